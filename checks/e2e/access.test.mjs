import assert from "node:assert/strict";
import { violations } from "./support/axe.mjs";
import { check } from "./support/check.mjs";

check("a step explains its own terms by keyboard, and leads to the whole glossary", async (student) => {
  await student.open("watchdog/1");
  await student.page.locator(".glossary summary").focus();
  await student.page.keyboard.press("Enter");
  await student.see("A timer that resets the processor");
  assert.doesNotMatch(await student.read(".glossary"), /Windup/);
  await student.page.keyboard.press("Tab");
  await student.page.keyboard.press("Enter");
  await student.see("Windup");
});

check("the keyboard can throw the program counter at an address, and go to a message", async (student) => {
  student.byKeyboard = true;
  await student.open("program-flow/nop");
  await student.key("End");
  await student.page.keyboard.press("Shift+ArrowLeft");
  await student.set("Address", "70000");
  assert.ok(await student.button("Throw there").isDisabled());
  await student.set("Address", "0x9aBc");
  await student.press("Throw there");
  assert.equal(await student.read(".map .counter"), "PC 0x9ABC");

  await student.open("shared-clock/acks");
  await student.key("End");
  const message = student.page.locator(".message").first();
  const [, time] = (await message.getAttribute("aria-label")).match(/^([\d.]+) ms .+, from \w+ to \w+$/);
  await student.use(message);
  assert.ok(Math.abs((await student.time()) - time) < 0.001);
});

check("a plot has its numbers as a table", async (student) => {
  student.byKeyboard = true;
  await student.open("cruise-control/one-node");
  await student.use(student.page.locator(".as-table summary").first());
  await student.page.locator(".as-table td").first().waitFor();
  assert.equal(await student.read(".as-table th"), "Time speed set_speed");
  assert.match(await student.read(".as-table tbody tr:last-child td:last-child"), /^31\.30? m\/s$/);
  assert.deepEqual(await violations(student), []);
});
