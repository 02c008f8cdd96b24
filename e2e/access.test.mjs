import assert from "node:assert/strict";
import axe from "axe-core";
import { check } from "./support/check.mjs";

async function violations(student) {
  await student.page.evaluate(axe.source);
  const found = await student.page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  return found.violations.map((rule) => `${rule.id}: ${rule.nodes.slice(0, 3).map((node) => node.html.slice(0, 90) + (node.any[0]?.message ?? "")).join(" | ")}`);
}

check("axe-core finds nothing on the home page, the sandbox or any lesson's exercise, in either theme", async (student) => {
  await student.open();
  const lessons = await student.page.locator(".lessons a").evaluateAll((all) => all.map((link) => link.hash.replace(/[^/]+$/, "exercise")));
  const found = [];
  for (const fragment of ["#/", "#/sandbox", "#/glossary", ...lessons]) {
    await student.page.goto(student.url + fragment);
    await student.page.waitForSelector("main");
    await student.settle();
    for (const theme of ["Dark", "Light"]) {
      await student.press(theme);
      found.push(...(await violations(student)).map((words) => `${fragment} ${theme} ${words}`));
    }
  }
  assert.deepEqual(found, []);
});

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
