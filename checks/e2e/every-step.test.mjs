import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

for (const [width, byKeyboard] of [[1440, true], [360, false]]) {
  const name = `at ${width} px and by ${byKeyboard ? "keyboard" : "mouse"}, Next leads through every step, each with its own URL, and none is too wide`;
  check(name, async (student) => {
    await student.open();
    student.byKeyboard = byKeyboard;
    const steps = await student.page.locator(".pips i").count();
    await student.follow("Start:");
    const urls = new Set();
    while (student.page.url().includes("#/lesson/")) {
      const url = student.page.url();
      urls.add(url);
      assert.notEqual(await student.read(".sentence"), "", url);
      const tooWide = await student.page.evaluate(() =>
        [document.documentElement, ...document.querySelectorAll(".card, .tab")]
          .filter((element) => element.checkVisibility() && element.scrollWidth > element.clientWidth)
          .map((element) => element.className || element.tagName),
      );
      assert.deepEqual(tooWide, [], url);
      if (byKeyboard && (await student.page.locator(".choice").count())) {
        await student.use(student.page.locator(".choice").first());
        assert.notEqual(await student.read(".reply"), "", url);
      }
      await student.use(student.page.locator(".next"));
    }
    assert.equal(urls.size, steps);
  }, { viewport: { width, height: 800 } });
}
