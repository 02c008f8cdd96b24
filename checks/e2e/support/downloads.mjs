// Catches the file that a page saves.

import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const kept = mkdtempSync(join(tmpdir(), "ticklab-"));
process.on("exit", () => rmSync(kept, { recursive: true, force: true }));

/** Where Firefox saves. It gives Playwright no event for a download, so the folder is watched. */
export const FIREFOX_DOWNLOADS = join(kept, "firefox");
mkdirSync(FIREFOX_DOWNLOADS);

/**
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<void>} save
 * @returns {Promise<string>} The file's path, which ends in the name that the page gave it.
 */
export async function catchDownload(page, save) {
  const folder = mkdtempSync(join(kept, "saved-"));
  if (process.env.TICKLAB_BROWSER !== "firefox") {
    const [file] = await Promise.all([page.waitForEvent("download"), save()]);
    await file.saveAs(join(folder, file.suggestedFilename()));
    return join(folder, file.suggestedFilename());
  }
  await save();
  for (let looks = 0; looks < 300; looks++) {
    // An empty file holds the name while a `.part` is written.
    const [name, ...others] = readdirSync(FIREFOX_DOWNLOADS);
    if (name && others.length === 0 && !name.endsWith(".part") && statSync(join(FIREFOX_DOWNLOADS, name), { throwIfNoEntry: false })?.size) {
      renameSync(join(FIREFOX_DOWNLOADS, name), join(folder, name));
      return join(folder, name);
    }
    await setTimeout(50);
  }
  throw new Error("The page saved no file.");
}
