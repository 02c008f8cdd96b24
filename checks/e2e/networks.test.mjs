import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { check } from "./support/check.mjs";

/** The calculator's figures on paper and in the run, for one row. */
function figures(student, row) {
  return student.page.locator(".calculator tr", { hasText: row }).first().locator("td").allTextContents();
}

async function saved(student, format) {
  const path = await student.download(`Save as ${format}`);
  return [basename(path), await readFile(path, "utf8")];
}

check("the calculator and the run agree, and too low a baud rate is named and fails", async (student) => {
  await student.open("uart-network/latency");
  assert.deepEqual(await figures(student, "Latency"), ["382 µs", "382 µs"]);
  await student.set("Baud of cab", "375000");
  assert.deepEqual(await figures(student, "Latency"), ["29 µs", "29 µs"]);
  await student.set("Baud of cab", "4300");
  assert.deepEqual(await figures(student, "Baud needed"), ["4400", "4300 ✕"]);
  assert.match(await student.read(".table .notice"), /cannot carry a message and its ack/);
  assert.match(await student.read(".board .doing"), /^shut down/);
});

check("a lever moves the excavator", async (student) => {
  await student.open("uart-network/turns");
  await student.field("Turn Boom").fill("10");
  await student.field("Time cursor").focus();
  await student.key("End");
  assert.equal(await student.page.locator(".excavator").getAttribute("aria-label"), "An excavator: boom at 10°, arm at 85°");
});

check("a killed slave is missed within the bound, and a revived one waits", async (student) => {
  await student.open("can-network/frames");
  await student.press("Kill: slave1");
  assert.match(await student.read(".board .doing"), /no power/);
  // It dies at 318.15 ms, is called at 324 ms, and is missed a tick later.
  assert.deepEqual(await figures(student, "Loss noticed"), ["≤ 18 ms", "11.85 ms"]);
  await student.press("Next tick");
  await student.press("Revive: slave1");
  await student.field("Time cursor").focus();
  await student.key("End");
  assert.equal(await student.read(".board .doing"), "shut down safe state safe state");
});

check("a flipped bit and noise each raise a CAN controller's error count", async (student) => {
  for (const fault of ["Flip a bit", "Noise"]) {
    await student.open("can-bus/frame");
    await student.press(`${fault}: engine`);
    await student.follow("the ack slot");
    assert.match(await student.read(".board"), /tx [1-9]\d*, rx 0/, fault);
    await student.press("Undo my changes");
    assert.doesNotMatch(await student.read(".board"), /tx [1-9]/);
    await student.open();
  }
});

check("heat makes both lights green, and cooling in time prevents it", async (student) => {
  await student.open("clock-drift/heat");
  await student.follow("both ends are green");
  assert.match(await student.read(".board-head"), /Both ends are green/);
  await student.follow("at 1 s");
  await student.press("Cool: south");
  await student.follow("both ends are green");
  assert.doesNotMatch(await student.read(".board-head"), /green/);
});

check("slaves are added and removed, with or without a count", async (student) => {
  await student.open("shared-clock/one-clock");
  await student.press("Add a slave");
  assert.equal(await student.read(".board .title"), "master north south slave3");
  assert.match(await student.read(".table .notice"), /time-out of north is shorter than the wait for its turn/);
  await student.press("Remove the last slave");
  await student.press("Remove the last slave");
  assert.equal(await student.read(".board .title"), "master north");
  await student.open("can-network/many");
  await student.press("Add a slave");
  assert.equal(await student.page.locator(".crowd button").count(), 32);
  await student.press("32");
  assert.equal(await student.read(".board .title"), "master slave1 slave32");
});

check("the sequence chart shows the wrong spare being started, and the mended master the right one", async (student) => {
  await student.open("network-recovery/hunt");
  assert.match(await student.read(".message"), /156 ms tick→1 162 ms start→4$/);
  await student.open("network-recovery/backup");
  await student.follow("misses its ack");
  assert.match(await student.read(".message"), /156 ms tick→1 162 ms start→3$/);
});

check("the sweep plots a point for every run, and the error grows with the delay", async (student) => {
  await student.open("cruise-control/sweep");
  await student.press("Sweep");
  await student.page.getByText("21 of 21 runs").waitFor({ timeout: 120_000 });
  const labels = await student.page.locator(".jitter0 circle").evaluateAll((dots) => dots.map((dot) => dot.ariaLabel));
  const [first, last] = [labels[0], labels.at(-1)].map((label) => label.match(/[\d.]+/g).map(Number));
  // Four ticks of 25 ms in a sample of 1 s, and then 400 ms more.
  assert.deepEqual([first[0], last[0]], [10, 50]);
  assert.ok(last[1] > 2 * first[1], labels.join());
});

check("a run is saved as CSV, VCD and candump", async (student) => {
  await student.open("can-bus/frame");
  const [name, log] = await saved(student, "candump");
  assert.equal(name, "can-bus-frame.log");
  assert.match(log, /can0 123#DEADBEEF\n.*can0 0A0#2A\n$/);
  assert.match((await saved(student, "VCD"))[1], /\$var wire 1 \S+ bus_can \$end/);
  assert.match((await saved(student, "CSV"))[1], /\n1000,engine,frame,/);
  await student.open("hybrid/exercise");
  assert.equal(await student.button("Save as candump").count(), 0);
});

check("an exercise leads to its open setting, however far down that is", async (student) => {
  await student.open("cruise-control/exercise");
  await student.press("Go to the settings");
  assert.equal(await student.page.locator(":focus").getAttribute("aria-label"), "Delay of control on pid");
});
