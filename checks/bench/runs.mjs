// The page's first load, its pace against SimSo's, which is the argument in jobs a second, and a simulated hour.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { openPage } from "./page.mjs";

const { site, student, browser } = await openPage({ gzip: true });
const { page } = student;

/** @param {string[]} words */
const ticklab = (...words) => execFileSync("target/release/ticklab", words, { encoding: "utf8" });

/** @returns {Promise<{ seconds: number, peakMiB: number }>} Of the process that runs the tab. */
async function usage() {
  const { processInfo } = await (await site.browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const tab = processInfo.filter((own) => own.type === "renderer").reduce((most, own) => (own.cpuTime > most.cpuTime ? own : most));
  // Linux only. It counts the browser's own code, which all its processes share.
  const [, peak] = readFileSync(`/proc/${tab.id}/status`, "utf8").match(/VmHWM:\s*(\d+)/) ?? [];
  return { seconds: tab.cpuTime, peakMiB: Math.round(Number(peak) / 1024) };
}

/**
 * @param {string} duration
 * @returns {Promise<number>} The CPU seconds that the tab took to run it.
 */
async function runFor(duration) {
  const before = await usage();
  await student.field("Run for").fill(duration);
  await page.locator(".notice.running").waitFor();
  await page.waitForFunction("!document.querySelector('.notice.running')", null, { polling: 100 });
  assert.doesNotMatch(await student.read("#timeline"), /The run ends at/);
  return (await usage()).seconds - before.seconds;
}

// The first visit only fills the server's store of gzipped files.
await student.open("super-loop/1");
await page.goto("about:blank");
await browser.send("Network.enable");
await browser.send("Network.clearBrowserCache");
await browser.send("Network.emulateNetworkConditions", { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: 1e6 / 8 });
await student.open("super-loop/1");
await student.key("ArrowRight");
console.log(`First load at 10 Mbit/s and 40 ms: the first step answers a key after ${Math.round(await page.evaluate(() => performance.now()))} ms.`);
await browser.send("Network.disable");

await student.open("hybrid/cutting-in");
const seconds = await runFor("1h");
const JUMP = `(async () => {
  const canvas = document.querySelector("#timeline canvas");
  const { left, width, top } = canvas.getBoundingClientRect();
  const times = [];
  for (let jump = 1; jump <= 50; jump++) {
    const [began, before] = [performance.now(), canvas.ariaValueNow];
    for (const type of ["pointerdown", "pointerup"]) canvas.dispatchEvent(new PointerEvent(type, { clientX: left + width * (0.15 + ((jump * 0.618) % 1) * 0.84), clientY: top + 40, bubbles: true }));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    if (canvas.ariaValueNow === before) throw new Error("the cursor did not move");
    times.push(Math.round(performance.now() - began));
  }
  return Math.max(...times);
})()`;
await student.press("Fit");
const slowest = await page.evaluate(JUMP);
console.log(`An hour of 1 ms ticks runs in ${seconds.toFixed(1)} CPU seconds. The slowest of 50 jumps takes ${slowest} ms, and the tab's peak is ${(await usage()).peakMiB} MiB.`);

const FILE = "checks/bench/seven-tasks.toml";
const { tasks } = /** @type {{ tasks: { completed: number }[] }} */ (JSON.parse(ticklab("run", FILE, "--format", "json")));
await page.goto(site.url + ticklab("convert", FILE, "--set", "duration=1s", "--format", "link").trim());
await student.field("Run for").waitFor();
const rates = [];
for (const duration of ["5000s", "5000 s", "5000sec"]) rates.push(tasks.reduce((sum, task) => sum + task.completed, 0) / (await runFor(duration)));
const [, rate = NaN] = rates.sort((a, b) => a - b);
console.log(`In the page: ${Math.round(rate)} jobs a CPU second, ${Math.round(rate / Number(process.argv[2]))} times SimSo.`);

await student.open("small-schedulers/year");
const began = performance.now();
await student.press("Simulate a year");
await student.button("Simulate a year").waitFor();
console.log(`A simulated year: ${((performance.now() - began) / 1000).toFixed(1)} s.`);
await site.close();
