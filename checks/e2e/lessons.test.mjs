import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

/** Each exercise's answer, as buttons to press, or as fields to fill in with `null` for a button. */
const ANSWERS = {
  "super-loop": { "Time taken by pause": "6.3 ms" },
  cooperative: { Slots: "5", "Delay of report": "7", "Period of report": "20" },
  hybrid: { "Kind of check_stop": "pre-empt", "Delay of sample": "0", "Delay of log": "6" },
  pwm: { Tick: "250us", Bits: "4", "Duty at start": "5" },
  watchdog: { "Time-out": "25ms", "Fed by": "a task" },
  tick: { Reload: "0xF060" },
  overrun: { "Time-out (ms)": "3.5" },
  "tick-design": { Tick: "5ms", "Delay of control": "1", "Delay of display": "3" },
  locks: ["Run one line", "Switch tasks", "Run one line", "Run one line", "Switch tasks"],
  "small-schedulers": { Tick: "30s" },
  "stable-clock": { Trim: "5", "Period of compensate": "30" },
  adc: { Tries: "3" },
  recovery: { "After a reset": "limp home", "Time-out": "20ms" },
  "program-flow": { Memory: "32 kB", Fill: "jump" },
  pid: { "Slide KP": "0.5", "Slide KD": "0.1" },
  motor: { "P divisor": "3", "I divisor": "0" },
  "shared-clock": { "Time-out of north": "11ms", "Time-out of south": "13ms" },
  "clock-drift": { "Tick of south": "10.19ms" },
  "uart-network": { "Baud of cab": "22500" },
  rs485: { "Time-out of unit1": "600ms" },
  "can-bus": { "Filter of dash": "0x123", "Mask of dash": "0x7FD" },
  "can-network": { "Baud of master": "500000" },
  "network-recovery": { "On a loss of master": "engage the backup", "Tick of master": "1ms" },
  "cruise-control": { "Delay of control on pid": "4" },
  priorities: { "Priority of alarm": "1", "Priority of control": "3", "Priority of display": "4" },
  "flag-executive": { "Priority of receive on station": "-1", "Priority of sample on station": "0" },
  "foreground-background": [
    ...[0, 4, 8, 12, 1, 5, 9, 13].map((frame) => `Frame ${frame} of radio`),
    ...[0, 8, 3, 11].map((frame) => `Frame ${frame} of display`),
    ...[0, 7].map((frame) => `Frame ${frame} of log`),
  ],
  "self-test": { Command: "write 11C 2400", Send: null },
  voting: { "Tolerance of module1": "0.04" },
  "node-guarding": { "Life factor": "38" },
};

check("every exercise starts unsolved, is solved by keyboard alone, and stays solved", async (student) => {
  student.byKeyboard = true;
  await student.open();
  const count = await student.page.locator(".lessons li").count();
  assert.equal(Object.keys(ANSWERS).length, count);
  for (const [lesson, answer] of Object.entries(ANSWERS)) {
    await student.open(`${lesson}/exercise`);
    assert.match(await student.read(".checks .failed"), /Expected .*, but .*Show me/, lesson);
    assert.equal(await student.page.locator(".solved").count(), 0, lesson);
    await student.press("Go to the settings");
    assert.equal(await student.page.locator(".bench :focus").count(), 1, lesson);
    for (const [label, value] of Object.entries(answer)) {
      await (Array.isArray(answer) || value === null ? student.press(value ?? label) : student.set(label, value));
    }
    assert.match(await student.read(".solved"), /^Solved\./, lesson);
  }
  await student.open();
  await student.reload();
  assert.equal(await student.read(".tally strong"), `${count} of ${count}`);
});

check("a failed check says what happened, and links to that moment", async (student) => {
  await student.open("hybrid/exercise");
  await student.set("Kind of check_stop", "pre-empt");
  assert.match(await student.read(".checks .failed"), /at most 200 µs, but the run released at 2 ms waits 3\.14 ms/);
  await student.press("Show me");
  assert.equal(await student.time(), 5.14);
  await student.press("Hint");
  assert.match(await student.read(".aside"), /Start with the Kind/);
  await student.press("Solution");
  await student.press("Use these values");
  assert.match(await student.read(".solved"), /Pre-emption protects/);
});

check("shortening the awkward task does not pass, and can be put back", async (student) => {
  await student.open("hybrid/exercise");
  assert.ok(await student.field("Time taken by display").isDisabled());
  await student.set("Kind of check_stop", "pre-empt");
  await student.press("Scenario");
  const text = await student.field("Scenario text").inputValue();
  await student.set("Scenario text", text.replace("2.6ms", "100us"));
  assert.match(await student.read(".checks .failed"), /^✗Only the open.*main\.display\.takes.*Put it back$/);
  await student.press("Put it back");
  assert.equal(await student.field("Time taken by display").inputValue(), "2.6ms");
  assert.equal(await student.field("Kind of check_stop").inputValue(), "true");
});

check("the run stays covered until the prediction is answered", async (student) => {
  await student.open("hybrid/stop");
  await student.key("End");
  assert.equal(await student.time(), 2.7);
  await student.press("4.3 ms");
  assert.match(await student.read(".reply"), /^Not quite\./);
  await student.reload();
  await student.follow("3.14");
  assert.equal(await student.read(".sentence"), "Tick 3. check_stop switches motor off.");
});

check("a wrong URL says so, and the theme is remembered", async (student) => {
  await student.open("hybrid/nowhere");
  assert.match(await student.read("h1"), /no such lesson or step/);
  await student.press("Dark");
  await student.reload();
  assert.equal(await student.page.locator("html").getAttribute("data-theme"), "dark");
});

check("a lesson that cannot be fetched says so, and opens after a reload", async (student) => {
  await student.page.route("**/lessons/*", (route) => route.fulfill({ body: "cut short" }), { times: 1 });
  await student.open("hybrid/stop");
  assert.equal(await student.read("main h1"), "This lesson could not be loaded");
  await student.button("Reload").click();
  await student.field("Time cursor").waitFor();
});
