// Tries an installed command, whose path is the argument, from an empty folder.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "./support/site.mjs";
import { Student } from "./support/student.mjs";

const [command = ""] = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), "ticklab-"));
execFileSync(command, ["image", "cooperative", "--board", "pico", "-o", "blink.uf2"], { cwd });
assert.equal(readFileSync(join(cwd, "blink.uf2")).toString("latin1", 0, 4), "UF2\n");

const server = spawn(command, ["serve", "--port", "0"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
const browser = await launch();
try {
  const [url = ""] = String(await once(server.stdout, "data")).match(/http:\S+/) ?? [];
  // A browser opens connections before it needs them. Idle ones must hold up no other.
  const idle = Array.from({ length: 20 }, () => connect(Number(new URL(url).port), "127.0.0.1").unref());
  await Promise.all(idle.map((socket) => once(socket.on("error", () => {}), "connect")));
  const student = new Student(await browser.newPage(), url);
  await student.open();
  assert.equal(await student.page.locator(".lessons li").count(), 30);
  await student.open("tick/exercise");
  await student.set("Reload", "0xF060");
  await student.see("Solved.");
  for (const board of ["pico", "nucleo-f103rb"]) {
    assert.equal((await (await fetch(`${url}firmware/${board}.elf`)).text()).slice(1, 4), "ELF");
  }
  assert.deepEqual(student.errors, []);
  console.log("The installed command serves the course and its firmware, and makes an image.");
} finally {
  server.kill();
  await browser.close();
  rmSync(cwd, { recursive: true });
}
