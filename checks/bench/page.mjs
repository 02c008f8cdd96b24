// The built site in Chromium, with the browser's own controls.

import { startSite } from "../e2e/support/site.mjs";
import { Student } from "../e2e/support/student.mjs";

/**
 * @param {{ gzip?: boolean }} [options]
 * @returns {Promise<{ site: import("../e2e/support/site.mjs").Site, student: Student, browser: import("playwright-core").CDPSession }>}
 */
export async function openPage(options) {
  const site = await startSite(options);
  const context = await site.browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  const student = new Student(await context.newPage(), site.url);
  student.page.setDefaultTimeout(300_000);
  return { site, student, browser: await context.newCDPSession(student.page) };
}
