import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

check("the timetable button takes the longest tick, and removes the jitter", async (student) => {
  await student.open("tick-design/search");
  await student.press("Find the best timetable");
  // The greatest common factor of 30, 50, 75 and 150 ms.
  assert.equal(await student.field("Tick").inputValue(), "5ms");
  assert.match(await student.read(".histogram figcaption"), /^Before: worst jitter [1-9].* After: worst jitter 0 ms$/);
});

check("a switch after the lock is taken does not win, and the search finds no order under hybrid", async (student) => {
  await student.open("locks/exercise");
  for (const move of ["Run one line", "Run one line", "Switch tasks", "Run one line", "Run one line"]) {
    await student.press(move);
  }
  assert.equal(await student.page.locator(".solved").count(), 0);
  await student.open("locks/search");
  await student.press("Try every order");
  assert.equal(await student.read(".orders td:last-child"), "✗ broken ✓ sound ✓ sound");
});

check("the 255-tick scheduler refuses 256, and its table is smaller", async (student) => {
  await student.open("small-schedulers/bytes");
  assert.equal(await student.read(".size"), "Table: 15 bytes");
  await student.set("Period of report", "256");
  assert.match(await student.read(".problem"), /counts only to 255/);
  await student.set("Scheduler", "co-operative");
  assert.equal(await student.read(".size"), "Table: 24 bytes");
});

check("a simulated year flattens the battery when the gauge says it will", async (student) => {
  await student.open("small-schedulers/year");
  assert.match(await student.read(".battery"), /257 days/);
  await student.press("Simulate a year");
  // A year of 365¼ days, in ticks of 5 s.
  await student.page.getByText("Day 365: 6311520 ticks. The battery went flat after 257 days.").waitFor({ timeout: 300_000 });
});

check("the knob changes the bytes on the wire, and a dead chip times out", async (student) => {
  await student.open("adc/i2c");
  await student.set("Slide Knob", "2.5");
  assert.match(await student.read(".pcb"), /code 2048 = 2\.5 V/);
  const box = await student.field("Time cursor").boundingBox();
  const tips = [];
  for (let x = 130; x < box.width; x += 40) {
    await student.page.mouse.move(box.x + x, box.y + box.height - 28);
    tips.push(...(await student.page.locator(".tip div:first-child").allTextContents()));
  }
  assert.deepEqual([...new Set(tips)].filter((tip) => tip.startsWith("0x")), ["0x28 W ack", "0x80 ack", "0x28 R ack", "0x00 nack"]);
  await student.key("Home");
  await student.press("To the start");
  await student.press("Kill the ADC: main");
  await student.press("Next tick");
  await student.press("Next tick");
  assert.match(await student.read(".pcb"), /timed out/);
});

check("three recoveries stand side by side, each with its distance", async (student) => {
  await student.open("recovery/compare");
  await student.key("End");
  // At 110 km/h: 200 ms to the end of the run, 29 ms to the reset, and 0.5 ms more to steer again.
  assert.equal(await student.read(".road span"), ["6.11", "0.89", "0.90"].map((metres) => `${metres} m out of control`).join(" "));
});

check("a thousand throws are caught about as often as memory is empty", async (student) => {
  await student.open("program-flow/aliasing");
  await student.press("Throw 1000 times");
  const [, caught, time] = /^(\d+) of 1000 (.*)$/.exec(await student.read(".figure strong"));
  // Half of it is empty, and 80 is five standard deviations.
  assert.ok(Math.abs(caught - 500) < 80, caught);
  assert.equal(time, "302 µs");
  await student.page.locator(".map .fill").first().click();
  assert.match(await student.read(".sentence"), /thrown to 0x1[0-9A-F]{3}, in filled memory/);
});

check("a slider re-runs the loop, and keeps the previous run to compare", async (student) => {
  await student.open("pid/open-loop");
  await student.set("Slide KP", "0.2");
  assert.match(await student.read(".response"), /109 ssettling time, was 75 s/);
  assert.match(await student.read(".plot .legend"), /previous run/);
});

check("wild gains give a plot and an explanation, and never NaN", async (student) => {
  await student.open("pid/proportional");
  for (const [gain, words] of [["1", /keeps swinging/], ["100000", /keeps swinging/], ["-1", /runs away.*comes to a stop/]]) {
    await student.set("KP", gain);
    assert.match(await student.read(".response"), words);
    await student.key("End");
    assert.doesNotMatch(await student.read(".bench"), /NaN|inf\b/);
  }
});

for (const [step, answer] of [
  ["cooperative/hunt", "Each period is one tick too long"],
  ["overrun/hunt", "RunMe is written back stale"],
  ["adc/hunt", "The count is outside the wait"],
  ["pwm/hunt", "Each cycle starts by switching on"],
]) {
  check(`the bug in ${step} can be named, and then taken out`, async (student) => {
    await student.open(step);
    assert.equal(await student.button("Run the corrected code").count(), 0);
    await student.press(answer);
    await student.press("Run the corrected code");
    await student.press("Scenario");
    assert.match(await student.field("Scenario text").inputValue(), /mistake = "none"/);
  });
}
