// Runs `cargo xtask serve` in a copy of the checkout, whose path is the argument, and edits that copy
// while Chromium watches. Prints how long each thing took, and fails if one missed its target.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "./support/site.mjs";
import { Student } from "./support/student.mjs";

const FIRST_PAGE_TARGET_S = 7 * 60;
const LESSON_EDIT_TARGET_S = 5;
/** Far beyond the targets, so that a slow machine still gives its figures. */
const PATIENCE_MS = 30 * 60 * 1000;

const [checkout] = process.argv.slice(2);
assert.ok(checkout, "Run this through `cargo xtask test serve`.");

/** @returns {Promise<number>} */
async function freePort() {
  const trial = createServer().listen(0, "127.0.0.1");
  await once(trial, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (trial.address());
  await once(trial.close(), "close");
  return port;
}

/**
 * @param {string} path From the top of the copy.
 * @param {string} from
 * @param {string} to
 * @returns {void}
 */
function edit(path, from, to) {
  const text = readFileSync(join(checkout, path), "utf8");
  assert.ok(text.includes(from), `${path} no longer holds ${from}`);
  writeFileSync(join(checkout, path), text.replace(from, to));
}

/** @type {{ what: string, seconds: number, target?: number }[]} */
const figures = [];

/**
 * @param {string} what
 * @param {() => Promise<unknown>} act
 * @param {number} [target] In seconds.
 * @returns {Promise<void>}
 */
async function time(what, act, target) {
  const started = performance.now();
  await act();
  figures.push({ what, seconds: (performance.now() - started) / 1000, target });
}

/**
 * Waits for the first build to end, from outside the browser, which would take a share of the processor.
 * @param {string} url
 * @param {import("node:child_process").ChildProcess} server
 * @returns {Promise<void>}
 */
async function firstBuild(url, server) {
  const deadline = performance.now() + PATIENCE_MS;
  while (server.exitCode === null && performance.now() < deadline) {
    const page = await fetch(url).then((response) => response.text(), () => "");
    assert.doesNotMatch(page, /The site has a problem/);
    if (page.includes("ticklab-course")) return;
    await sleep(500);
  }
  assert.fail("The server stopped, or never finished its first build.");
}

/**
 * @param {Student} student
 * @returns {Promise<void>}
 */
async function playAndSolve(student) {
  await student.open("hybrid/blocked");
  await student.press("Play");
  await student.page.locator('[role=slider][aria-label="Time cursor"]:not([aria-valuenow="0"])').waitFor();
  assert.ok((await student.time()) > 0);
  await student.open("super-loop/exercise");
  assert.match(await student.read(".checks .failed"), /Expected/);
  await student.set("Time taken by pause", "6.3 ms");
  await student.see(/^Solved\./);
}

/**
 * Nothing here reloads the page: the server must make it do so.
 * @param {Student} student
 * @returns {Promise<void>}
 */
async function editWhileWatching(student) {
  const lesson = "lessons/course/cooperative/lesson";
  await student.open("cooperative/tick");
  await time("A changed lesson text is on screen", () => {
    edit(`${lesson}.md`, "{#tick}\n", "{#tick}\n\nThese words are new.\n");
    return student.see("These words are new.");
  }, LESSON_EDIT_TARGET_S);
  await time("A mistake in a lesson is explained", () => {
    edit(`${lesson}.toml`, 'id = "tick"', 'idd = "tick"');
    return student.see(/cooperative.lesson\.toml: line \d+: .*idd/);
  });
  edit(`${lesson}.toml`, 'idd = "tick"', 'id = "tick"');
  await student.see("These words are new.");
  await time("A changed style is on screen", () => {
    edit("ui/style/base.css", "*/", "*/ body { --edited: yes; }");
    return student.page.waitForFunction(() => getComputedStyle(document.body).getPropertyValue("--edited") === "yes");
  });

  student.page.setDefaultTimeout(PATIENCE_MS);
  for (const board of ["pico", "nucleo-f103rb"]) {
    // The answer waits for the firmware's first build, and a request has a time-out of its own.
    const firmware = await student.page.request.get(`${student.url}firmware/${board}.elf`, { timeout: PATIENCE_MS });
    assert.equal((await firmware.body()).toString("latin1", 1, 4), "ELF");
  }
  await time("A change to the page's Rust is on screen", () => {
    edit("ui/src/main.rs", "fn main() {", 'fn main() { leptos::prelude::document().body().unwrap().set_id("edited");');
    return student.page.locator("#edited main").waitFor();
  });
}

const port = await freePort();
const url = `http://127.0.0.1:${port}/`;
const browser = await launch();
const server = spawn("cargo", ["xtask", "serve", "--port", String(port)], { cwd: checkout, stdio: ["ignore", "inherit", "inherit"] });
try {
  const student = new Student(await browser.newPage({ viewport: { width: 1440, height: 900 } }), url);
  await time("A lesson has played, and an exercise is marked", async () => {
    await firstBuild(url, server);
    await playAndSolve(student);
  }, FIRST_PAGE_TARGET_S);
  await editWhileWatching(student);
  assert.deepEqual(student.errors, []);
} finally {
  server.kill();
  await browser.close();
  for (const { what, seconds, target } of figures) {
    console.log(`${seconds.toFixed(1).padStart(7)} s  ${what}${target ? ` (the target is ${target} s)` : ""}`);
  }
}
assert.deepEqual(figures.filter(({ seconds, target }) => target && seconds > target), [], "A target was missed.");
