import assert from "node:assert/strict";
import { violations } from "./support/axe.mjs";
import { check } from "./support/check.mjs";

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
