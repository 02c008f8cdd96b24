import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

check("editing a period re-runs at once, keeps the cursor, and survives a reload", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.field("Period of sample").fill("5");
  await student.settle();
  assert.equal(await student.time(), 3.4);
  assert.deepEqual(await student.counters("sample"), ["2", "0", "idle"]);
  await student.reload();
  assert.equal(await student.field("Period of sample").inputValue(), "5");
  assert.deepEqual(await student.counters("sample"), ["2", "0", "idle"]);
  await student.press("Undo my changes");
  assert.equal(await student.field("Period of sample").inputValue(), "2");
});

check("tasks can be added, moved and removed", async (student) => {
  await student.open("cooperative/tick");
  await student.press("Add a task");
  await student.press("Move up task_4");
  await student.press("Remove sample");
  assert.equal(await student.read(".task th"), "blink task_4 greet");
  assert.equal(await student.field("Period of task_4").inputValue(), "10");
});

check("a super loop can be turned into a scheduled system from the list", async (student) => {
  await student.open("super-loop/round-and-round");
  await student.set("Scheduler", "co-operative");
  assert.equal(await student.page.locator(".problem").count(), 0);
  assert.equal(await student.field("Period of blink").inputValue(), "1");
});

check("a bad value gets its line and mend beside the field, over the last good run", async (student) => {
  await student.open("hybrid/cutting-in");
  const cases = [
    ["Tick", "0", ".settings + .problem", /tick is zero\. Use at least 1us.*Line 7 /],
    ["Period of log", "70000", '[data-task="log"] + tr', /period is 70000.*0 to 65535.*Line \d+ /],
    ["Time taken by sample", "200", '[data-task="sample"] + tr', /200 has no unit\. Write 200us.*Line \d+ /],
  ];
  for (const [label, value, place, message] of cases) {
    await student.set(label, value);
    assert.match(await student.read(place), message);
    assert.equal(await student.field(label).getAttribute("aria-invalid"), "true");
    await student.reload();
    assert.equal(await student.field(label).inputValue(), value);
    assert.deepEqual(await student.counters("display"), ["8", "1", "running"]);
    await student.press("Go back to it");
    assert.equal(await student.page.locator(".problem").count(), 0);
  }
});

check("a typo in the text is named, and a name is only ever text", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.press("Scenario");
  const text = await student.field("Scenario text").inputValue();
  const line = text.split("\n").indexOf("period = 2") + 1;
  await student.set("Scenario text", text.replace("period = 2", "peroid = 2"));
  assert.match(await student.read("#text-problem"), new RegExp(`peroid.*Did you mean period.*Line ${line} `));
  await student.set("Scenario text", text.replace('"display"', '"<img src=x>"'));
  assert.match(await student.read(".sentence"), /<img src=x> is running/);
  assert.equal(await student.page.locator("img").count(), 0);
});

check("the text can be replaced by a scenario of another shape, and back", async (student) => {
  await student.open("shared-clock/one-clock");
  await student.press("Scenario");
  await student.set("Scenario text", 'format = 1\nduration = "5ms"\nnode = [{ name = "n", scheduler = "hybrid", tick = "1ms" }]');
  assert.equal(await student.time(), 5);
  assert.equal(await student.page.locator(".task").count(), 0);
  await student.press("Undo my changes");
  assert.equal(await student.read(".task th"), "sequence lamps lamps");
});

check("a press happens at the cursor, and can be rewound over and taken back", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.press("Press Stop");
  await student.follow("at 5.14");
  assert.match(await student.read(".pcb"), /Motor: off/);
  await student.follow("Go to 3.04");
  assert.match(await student.read(".pcb"), /Motor: on/);
  await student.press("Inputs, faults");
  await student.press("Remove: stop is pressed");
  await student.key("End");
  assert.match(await student.read(".pcb"), /Motor: on/);
});

check("a hung task brings a reset one time-out after the last feed", async (student) => {
  await student.open("watchdog/feeding");
  await student.press("Next tick");
  await student.press("Next tick");
  await student.press("Hang brakes");
  await student.key("End");
  assert.match(await student.read(".pcb"), /Warning: on/);
  await student.page.locator(".remark button").click();
  assert.equal(await student.time(), 2.02 + 1.1);
  await student.key("Home");
  assert.match(await student.read(".pcb"), /Warning: off/);
});

check("unplugging a slave stops the network, and a reset brings it back", async (student) => {
  await student.open("shared-clock/one-clock");
  const states = () => student.read(".doing");
  await student.press("Unplug: south");
  for (let tick = 0; tick < 4; tick++) {
    await student.press("Next tick");
  }
  assert.equal(await states(), "shut down safe state safe state");
  await student.follow("arrives");
  assert.doesNotMatch(await states(), /shut down|safe state/);
  await student.key("End");
  await student.page.locator(".remark button").first().click();
  await student.press("Plug in: south");
  await student.press("Reset: master");
  await student.key("End");
  assert.doesNotMatch(await states(), /shut down|safe state/);
});

check("the knob changes the average voltage", async (student) => {
  await student.open("pwm/average");
  assert.match(await student.read(".plot .legend"), /0\.825 V/);
  await student.set("Turn Duty", "16");
  await student.key("End");
  assert.match(await student.read(".plot .legend"), /1\.65 V/);
});
