// What axe-core finds on a page.

import axe from "axe-core";

/**
 * @param {import("./student.mjs").Student} student
 * @returns {Promise<string[]>}
 */
export async function violations({ page }) {
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  const found = /** @type {import("axe-core").AxeResults} */ (await page.evaluate("axe.run({ resultTypes: ['violations'] })"));
  return found.violations.map((rule) => `${rule.id}: ${rule.nodes.slice(0, 3).map((node) => node.html.slice(0, 90) + (node.any[0]?.message ?? "")).join(" | ")}`);
}
