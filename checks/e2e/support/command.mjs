// The `ticklab` command, to hold the page against.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

/** For this test file's own files. */
export const folder = mkdtempSync(join(tmpdir(), "ticklab-"));
after(() => rmSync(folder, { recursive: true }));

/**
 * @param {string[]} words
 * @returns {string} What it printed.
 */
export function ticklab(...words) {
  return execFileSync("cargo", ["run", "--quiet", "--package", "ticklab", "--", ...words], { encoding: "utf8", stdio: "pipe" });
}
