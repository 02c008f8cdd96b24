// Prints each file that the browser fetches to show the home page and then the first lesson's first step.
// The `size` stage adds them up.

import assert from "node:assert/strict";
import { startSite } from "./support/site.mjs";
import { Student } from "./support/student.mjs";

const site = await startSite();
try {
  const page = await site.browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  const student = new Student(page, site.url);
  await student.open();
  await student.follow("Start:");
  await page.waitForSelector(".bench");
  await student.settle();
  // Longer than any fetch that is put off to a later frame would take to begin.
  await page.waitForTimeout(1000);
  // A broken page would be small for the wrong reason.
  assert.deepEqual(student.errors, []);
  for (const name of site.served) {
    console.log(name);
  }
} finally {
  await site.close();
}
