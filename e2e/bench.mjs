// Times an edit in every step of every lesson, from the input event to the painted end of its run,
// and counts the frames while large networks play.

import { startSite } from "./support/site.mjs";
import { Student } from "./support/student.mjs";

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
    do await frame(); while (document.querySelector(".notice.running"));
    times.push(performance.now() - began);
    if (edit === 0 && !document.querySelector(".table header .link")) throw new Error("the edit changed nothing");
  }
  return times;
})()`;

const PLAY_SECONDS = 2;
const COUNT_FRAMES = `(async () => {
  const began = performance.now();
  let frames = 0;
  for (; performance.now() - began < ${PLAY_SECONDS * 1000}; frames++) await new Promise(requestAnimationFrame);
  return frames;
})()`;

const site = await startSite();
const context = await site.browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
const student = new Student(await context.newPage(), site.url);
await student.open();
await student.follow("Start:");
/** @type {{ step: string, median: number, worst: number }[]} */
const results = [];
while (student.page.url().includes("#/lesson/")) {
  const choices = student.page.locator(".choice");
  if (await choices.count()) {
    await choices.first().click();
  }
  const times = /** @type {number[]} */ (await student.page.evaluate(TIME_EDITS)).map(Math.round).sort((a, b) => a - b);
  const step = student.page.url().split("#/lesson/")[1] ?? "";
  if (times.length === 0) console.log(`Not timed, since it has no field to edit: ${step}`);
  else results.push({ step, median: times[times.length >> 1] ?? 0, worst: Math.max(...times) });
  await student.page.locator(".next").click();
  await student.settle();
}
console.log(`Milliseconds from an edit to its picture: the slowest of ${results.length} steps, ${EDITS_A_STEP} edits each.`);
console.table(results.sort((a, b) => b.worst - a.worst).slice(0, 16));

for (const step of ["can-network/many", "rs485/many"]) {
  await student.open(step);
  await student.page.locator(".play").click();
  const frames = /** @type {number} */ (await student.page.evaluate(COUNT_FRAMES));
  console.log(`Playing ${step}: ${Math.round(frames / PLAY_SECONDS)} frames a second.`);
}

await student.open("small-schedulers/year");
await student.press("Undo my changes");
const began = performance.now();
await student.press("Simulate a year");
await student.button("Simulate a year").waitFor({ timeout: 600_000 });
console.log(`A simulated year: ${((performance.now() - began) / 1000).toFixed(1)} s.`);
await site.close();
