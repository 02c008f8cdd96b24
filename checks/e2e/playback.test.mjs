import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

check("play moves the cursor, and pause holds it", async (student) => {
  await student.open("hybrid/blocked");
  await student.press("Play");
  await student.page.waitForFunction(() => document.querySelector("[role=slider]").ariaValueNow > 0.5);
  await student.press("Pause");
  const paused = await student.time();
  await student.settle();
  assert.equal(await student.time(), paused);
});

check("play stops at the end, at the slowest and the fastest kind of speed", async (student) => {
  await student.open("hybrid/blocked");
  await student.set("Speed", "100 ×");
  await student.page.locator(".play").click();
  await student.page.waitForFunction(() => document.querySelector("[role=slider]").ariaValueNow === "14");
  await student.button("Play").waitFor();
  await student.press("To the start");
  await student.set("Speed", "1 event/s");
  await student.press("Play");
  await student.page.getByText("The timer interrupts").waitFor();
});

check("stepping back undoes stepping on, in every panel", async (student) => {
  await student.open("hybrid/cutting-in");
  const screen = () => student.read(".bench");
  await student.press("Next tick");
  const screens = [];
  for (let step = 0; step < 10; step++) {
    screens.push(await screen());
    await student.press("Step");
  }
  assert.equal(new Set(screens).size, 10);
  for (const expected of screens.reverse()) {
    await student.press("Back");
    assert.equal(await screen(), expected);
  }
});

check("the table, the sentence and the code agree on the moment", async (student) => {
  await student.open("hybrid/cutting-in");
  assert.equal(await student.read(".sentence"), "Tick 3. display is running; sample has waited 1.4 ms.");
  assert.deepEqual(await student.counters("sample"), ["1", "1", "waiting"]);
  assert.deepEqual(await student.counters("display"), ["8", "1", "running"]);
  await student.follow("Go to 3.04");
  assert.equal(await student.time(), 3.04);
  assert.deepEqual(await student.counters("display"), ["8", "1", "pre-empted"]);
  assert.match(await student.read(".listing .marked"), /dispatch\(Kind::Preemptive/);
});

check("space and the arrow keys drive the cursor", async (student) => {
  await student.open("hybrid/cutting-in");
  for (const [key, time] of [["Shift+ArrowRight", 4], ["Shift+ArrowLeft", 3], ["ArrowLeft", 2.14], ["ArrowRight", 3], ["End", 14], ["Home", 0]]) {
    await student.key(key);
    assert.equal(await student.time(), time, key);
  }
  await student.key("Space");
  assert.equal(await student.read(".play"), "Pause");
  await student.key("Space");
  assert.equal(await student.read(".play"), "Play");
});

check("the timeline scrubs, zooms, pans and gives numbers", async (student) => {
  await student.open("hybrid/cutting-in");
  const { mouse, keyboard } = student.page;
  const box = await student.field("Time cursor").boundingBox();
  const middle = [box.x + box.width / 2, box.y + box.height / 2];
  await mouse.move(...middle);
  await mouse.down();
  await mouse.move(box.x + box.width + 15, middle[1]);
  await mouse.up();
  assert.equal(await student.time(), 14);

  // The last bar of `display`, in the middle lane of seven.
  await mouse.move(box.x + box.width - 30, middle[1]);
  assert.match(await student.read(".tip"), /Runs from 13.14 ms on.*Released at 11 ms, waited 140 µs/);

  await student.press("Zoom in");
  assert.equal(await student.read(".zoom output"), "7 ms to 14 ms");
  await mouse.move(box.x + 120, box.y + box.height - 6);
  await mouse.down();
  await mouse.up();
  assert.equal(await student.read(".zoom output"), "0 ms to 7 ms");
  await keyboard.down("Control");
  await mouse.wheel(0, -100);
  await keyboard.up("Control");
  await student.page.getByText(/^0(\.\d+)? (ms|µs) to 4\.\d+ ms$|µs to 4\.\d+ ms$/).waitFor();
  await student.press("Fit");
  assert.equal(await student.read(".zoom output"), "0 ms to 14 ms");
});

check("a worst case links to its moment", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.key("End");
  await student.press("3.14 ms");
  assert.equal(await student.time(), 5.14);
});

check("a long run shows progress, leaves the page alive, and can be stopped", async (student) => {
  await student.open("hybrid/cutting-in");
  // Slices are run from timers, so with the timers held the run cannot end before it is stopped.
  await student.page.clock.install();
  await student.page.clock.pauseAt(Date.now() + 1000);
  await student.page.evaluate(() => {
    let calls = 0;
    performance.now = () => (calls += 10);
  });
  await student.field("Run for").fill("30y");
  await student.field("Simulating").waitFor();
  await student.button("Stop").dispatchEvent("click");
  assert.match(await student.read(".timeline .notice"), /you stopped it/);
});

/** The share of the way along the timeline of each run of red pixels, between two heights counted from the top. */
function redMarks(student, top, bottom) {
  return student.field("Time cursor").evaluate((canvas, [top, bottom]) => {
    const [from, to] = [top, bottom].map((y) => (y < 0 ? canvas.height + y : y));
    const { data } = canvas.getContext("2d").getImageData(0, from, canvas.width, to - from);
    const isRed = (x) => Array.from({ length: to - from }, (_, y) => 4 * (y * canvas.width + x)).some((at) => data[at + 3] > 200 && data[at] > data[at + 1] + 60 && Math.abs(data[at + 1] - data[at + 2]) < 25);
    return Array.from({ length: canvas.width }, (_, x) => x).filter((x) => isRed(x) && !isRed(x - 1)).map((x) => x / canvas.width);
  }, [top, bottom]);
}

check("a run too long to keep can be visited anywhere, and hides neither its one miss nor its one reset", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.press("Scenario");
  await student.set("Scenario text", `format = 1
    duration = "600s"
    input = [{ at = "200s", set = "slow", to = 1, for = "1ms" }]
    fault = [{ at = "400s", kind = "reset" }]
    [[node]]
    name = "main"
    scheduler = "cooperative"
    tick = "1ms"
    pin = [{ name = "slow", device = "switch" }]
    task = [{ name = "beat", period = 2, deadline = "1ms", steps = ["work(100us)", "if_on(slow)", "work(1ms)"] }]`);
  await student.see("This run is long");
  await student.press("Fit");
  await student.key("End");
  assert.equal(await student.time(), 600_000);
  for (const heights of [[-10, -4], [40, 130]]) {
    const marks = await redMarks(student, ...heights);
    assert.ok(marks.some((x) => x > 0.35 && x < 0.43) && marks.some((x) => x > 0.66 && x < 0.72) && marks.every((x) => x > 0.35 && x < 0.72), `${heights}: ${marks}`);
  }

  // Ticks are numbered from the reset.
  await student.key("Shift+ArrowLeft");
  assert.match(await student.read(".sentence"), /^Tick 199999\./);
  await student.press("Timing");
  await student.press("1");
  assert.equal(await student.time(), 200_001);
  await student.key("Shift+ArrowRight");
  assert.match(await student.read(".sentence"), /^Tick 200002\./);
  await student.key("Home");
  assert.equal(await student.time(), 0);
});
