// In every step of every lesson: the time from an edit to its picture, and the frames a second.
// An argument, such as `rs485|pid`, picks some of the steps.

import { openPage } from "./page.mjs";

const EDITS_A_STEP = 7;

/** Runs in the page. It nudges the first open field to and fro, so that every edit is a real change. */
const TIME_EDITS = `(async () => {
  const field = document.querySelector(".bench :is(.tuning, .node) input[type=text]:enabled");
  const choice = document.querySelector(".bench .node select:enabled");
  const button = document.querySelector(".game .buttons button:nth-child(2)");
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  if (!field && !choice && !button) return [];
  const original = field?.value;
  const times = [];
  for (let edit = 0; edit < ${EDITS_A_STEP}; edit++) {
    await frame();
    const began = performance.now();
    if (field) {
      // The same value in another spelling, so that it is always sound.
      field.value = edit % 2 ? original : original === "" ? "0" : /^[0-9]+$/.test(original) ? "+" + original : /^0x/.test(original) ? String(Number(original)) : /s$/.test(original) ? original.replace(/[a-z]+$/, " $&") : original + "0";
      field.dispatchEvent(new Event("input", { bubbles: true }));
    } else if (choice) {
      choice.selectedIndex = edit % 2;
      choice.dispatchEvent(new Event("change", { bubbles: true }));
    } else {
      button.click();
    }
    await frame();
    const first = performance.now() - began;
    while (document.querySelector(".notice.running")) await frame();
    times.push([first, performance.now() - began]);
    if (edit === 0 && !document.querySelector(".table header .link")) throw new Error("the edit changed nothing");
  }
  return times;
})()`;

const FRAMES = 20;

/** Runs in the page. It gives the frames a second in play, and with a turn of the wheel in every frame. */
const COUNT_FRAMES = `(async () => {
  const canvas = document.querySelector("#timeline canvas");
  canvas.scrollIntoView({ block: "nearest" });
  const { right, top } = canvas.getBoundingClientRect();
  const wheel = (options) => canvas.dispatchEvent(new WheelEvent("wheel", { clientX: right - 300, clientY: top + 40, bubbles: true, ...options }));
  const rate = async (act) => {
    const began = await new Promise(requestAnimationFrame);
    let now = began;
    for (let frame = 0; frame < ${FRAMES}; frame++) {
      act(frame < ${FRAMES / 2} ? 1 : -1);
      now = await new Promise(requestAnimationFrame);
    }
    return Math.round(${FRAMES * 1000} / (now - began));
  };
  const play = document.querySelector(".play");
  play.click();
  const playing = await rate(() => {});
  if (play.textContent === "Pause") play.click();
  const zoom = await rate((way) => wheel({ ctrlKey: true, deltaY: -5 * way }));
  wheel({ ctrlKey: true, deltaY: -20 });
  const pan = await rate((way) => wheel({ shiftKey: true, deltaY: 10 * way }));
  wheel({ ctrlKey: true, deltaY: 20 });
  return [playing, zoom, pan];
})()`;

/** @param {number[]} all */
const median = (all) => Math.round(all.toSorted((a, b) => a - b)[all.length >> 1] ?? NaN);

const { site, student, browser } = await openPage();
await student.open();
await student.follow("Start:");
/** @type {Record<string, Record<string, number>>} */
const results = {};
while (student.page.url().includes("#/lesson/")) {
  const step = student.page.url().split("#/lesson/")[1] ?? "";
  if (step.match(process.argv[2] ?? "")) {
    const choices = student.page.locator(".choice");
    if (await choices.count()) await student.use(choices.first());
    const times = /** @type {[number, number][]} */ (await student.page.evaluate(TIME_EDITS));
    if (times.length === 0) console.log(`No edit is timed in ${step}, which has no field.`);
    const row = (results[step] = /** @type {Record<string, number>} */ ({ "first picture": median(times.map((own) => own[0])), "whole run": median(times.map((own) => own[1])) }));
    for (const [rate, suffix] of /** @type {const} */ ([[1, ""], [4, " slowed"]])) {
      await browser.send("Emulation.setCPUThrottlingRate", { rate });
      const rates = /** @type {number[]} */ (await student.page.evaluate(COUNT_FRAMES));
      ["play", "zoom", "pan"].forEach((act, index) => (row[act + suffix] = rates[index] ?? NaN));
    }
    await browser.send("Emulation.setCPUThrottlingRate", { rate: 1 });
  }
  await student.use(student.page.locator(".next"));
}
await site.close();

/** One frame lost in twenty is the noise of the machine. @type {[string[], string, (figure: number) => boolean][]} */
const TARGETS = [
  [["first picture", "whole run"], "50 ms or more from an edit", (ms) => ms >= 50],
  [["play", "zoom", "pan"], "under 57 frames a second", (rate) => rate < 57],
  [["play slowed", "zoom slowed", "pan slowed"], "under 30 frames a second", (rate) => rate < 30],
];
const rows = Object.entries(results);
console.table(Object.fromEntries(rows.filter(([, row]) => TARGETS.some(([columns, , misses]) => columns.some((column) => misses(row[column] ?? NaN))))));
for (const [columns, words, misses] of TARGETS) {
  for (const column of columns) {
    const all = rows.map(([, row]) => row[column] ?? NaN).filter((figure) => !Number.isNaN(figure));
    console.log(`${column}: median ${median(all)}, from ${Math.min(...all)} to ${Math.max(...all)}; ${all.filter(misses).length} of ${all.length} steps are ${words}.`);
  }
}
