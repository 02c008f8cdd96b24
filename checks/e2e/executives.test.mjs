import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

const panel = (name) => `section[aria-label="${name}"]`;

check("two policies run side by side on one cursor", async (student) => {
  await student.open("priorities/two-policies");
  await student.press("EDF");
  await student.key("End");
  assert.match(await student.read(panel("Comparison")), /rate-monotonic: 1 missed.*EDF: 0 missed/);
  await student.set("Compare with", "dm");
  assert.match(await student.read(panel("Comparison")), /deadline-monotonic: 1 missed/);
});

check("the status register lights a bit that waits, and its arrows reorder the loop", async (student) => {
  await student.open("flag-executive/message");
  await student.press("About 5.4 ms");
  await student.follow("starts at");
  assert.match(await student.read(panel("Status register")), /sample.0.▲ running.*leds.1.*1 ?messages received/);
  await student.press("Test sample sooner");
  assert.match(await student.read(panel("Status register")), /sample.*receive.*clock/);
});

check("each of the six primitives acts from the page, at the cursor", async (student) => {
  await student.open("foreground-background/background");
  await student.press("26 ms");
  await student.follow("finishes at");
  const calls = ["end control", "start control", "wait blink", "bkend checksum", "bkstart checksum"];
  const states = [];
  for (const call of calls) {
    await student.press(call);
    await student.press("Next tick");
    states.push(await student.read(panel("Frames")));
  }
  assert.match(states[0], /2 of 20 in front/);
  assert.match(states[1], /3 of 20 in front/);
  assert.match(states[2], /blink ?waits/);
  assert.match(states[3], /0 of 10 behind/);
  assert.match(states[4], /1 of 10 behind/);
  assert.ok(await student.button("when sense").isDisabled());

  await student.open("foreground-background/primitives");
  await student.press("when fill");
  await student.press("Next tick");
  assert.match(await student.read(panel("Frames")), /fill ?when level = full/);
});

check("a stuck line is found by its own test, and the console shows the real bytes", async (student) => {
  await student.open("self-test/boot");
  await student.press("Break A5 ok");
  await student.key("End");
  assert.match(await student.read(panel("Built-in tests")), /RAM✓ passed.*lines✗ failed: A5 is stuck/);
  await student.press("Break D3 ok");
  assert.match(await student.read(panel("Built-in tests")), /RAM✗ failed at 0xA000: wrote 0xAA, read 0xA2/);

  await student.open("self-test/monitor");
  await student.follow("read C000");
  await student.set("Command", "readb 11D");
  await student.press("Send");
  assert.match(await student.read(panel("Monitor")), /sent 39 05 02 1D 01 25 ?back 39 05 82 24 00 AB ?24/);
  await student.set("Command", "read <b>");
  await student.press("Send");
  assert.match(await student.read(panel("Monitor")), /"<b>" is not a hexadecimal number/);
});

for (const fault of ["Corrupt", "Hang", "Babble", "Unplug"]) {
  check(`${fault} on the voting master hands the node to another, with no wrong output`, async (student) => {
    await student.open("voting/frame");
    await student.press(`${fault}: module1`);
    await student.key("End");
    const node = await student.read(panel("Voting node"));
    assert.match(node, /Wrong outputs: 0/);
    assert.match(node, /module[234] ?master/);
  });
}

check("the paper's life time stands beside the worst gap that a run can make", async (student) => {
  await student.open("node-guarding/methods");
  await student.page.getByText("The worst is of").waitFor();
  assert.match(await student.read(panel("Life times")), /right ?4510 ms ?✗ 4550 ms/);
  await student.set("Method", "3");
  await student.page.getByText("The worst is of").waitFor();
  assert.match(await student.read(panel("Life times")), /right ?4470 ms ?4470 ms/);
  assert.match(await student.read(panel("CANopen frames")), /70[123] remote/);
});

check("the analysis shows its working beside the run, and follows an edit into overload", async (student) => {
  await student.open("priorities/iteration");
  assert.match(await student.read('[data-bound="logger"]'), /20 ms ?20 ms ?20 ms/);
  await student.page.locator('[data-bound="logger"]').getByText("Working").click();
  assert.match(await student.read(".working"), /11 ms.*14 ms.*17 ms.*20 ms/);
  assert.match(await student.read(".analysis .checks"), /Liu and Layland: failed, but it is only sufficient/);
  await student.follow("finishes at");
  assert.match(await student.read(".sentence"), /^logger (finishes|ends|has finished)/);
  await student.set("Time taken by logger", "15ms");
  assert.match(await student.read(".verdict"), /A deadline can be missed · load 142\.9 %/);
  assert.match(await student.read('[data-bound="logger"]'), /no bound/);
});
