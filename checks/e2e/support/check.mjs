// Starts the site for a test file, and declares tests that each get a new student.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startSite } from "./site.mjs";
import { Student } from "./student.mjs";

const site = await startSite();
after(() => site.close());

/**
 * A test that also fails on any console error, and on any request that leaves the site.
 * @param {string} name
 * @param {(student: Student) => Promise<void>} act
 * @param {import("playwright-core").BrowserContextOptions} [options]
 * @returns {void}
 */
export function check(name, act, options = {}) {
  test(name, async () => {
    const context = await site.browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block", ...options });
    const student = new Student(await context.newPage(), site.url);
    try {
      await act(student);
      assert.deepEqual(student.errors, []);
    } finally {
      await context.close();
    }
  });
}
