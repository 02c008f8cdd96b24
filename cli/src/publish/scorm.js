// Tells a SCORM 1.2 platform how many exercises are solved, which the page keeps in `data-solved`.

/**
 * @typedef {object} Platform
 * @property {(nothing: "") => string} LMSInitialize
 * @property {(nothing: "") => string} LMSCommit
 * @property {(nothing: "") => string} LMSFinish
 * @property {(name: string) => string} LMSGetValue
 * @property {(name: string, value: string) => string} LMSSetValue
 */

/**
 * @param {(Window & { API?: Platform }) | null} frame
 * @returns {Platform | undefined}
 */
function findPlatform(frame) {
  try {
    if (frame?.API) return frame.API;
  } catch {
    // A frame from another origin may not be looked into, but the one above it may.
  }
  return frame && frame.parent !== frame ? findPlatform(frame.parent) : undefined;
}

/**
 * Work is kept in one browser, so a visit from another must not lower the score.
 * @param {Platform} platform
 * @returns {void}
 */
function report(platform) {
  const [solved, all] = (document.documentElement.dataset.solved ?? "").split("/").map(Number);
  if (!all) return;
  const score = Math.max(Math.floor((100 * solved) / all), Number(platform.LMSGetValue("cmi.core.score.raw")) || 0);
  platform.LMSSetValue("cmi.core.score.min", "0");
  platform.LMSSetValue("cmi.core.score.max", "100");
  platform.LMSSetValue("cmi.core.score.raw", String(score));
  platform.LMSSetValue("cmi.core.lesson_status", score === 100 ? "completed" : "incomplete");
  platform.LMSSetValue("cmi.core.exit", "suspend");
  platform.LMSCommit("");
}

const platform = findPlatform(window) ?? findPlatform(window.top?.opener ?? null);
if (platform && String(platform.LMSInitialize("")) === "true") {
  document.documentElement.dataset.student = platform.LMSGetValue("cmi.core.student_id");
  new MutationObserver(() => report(platform)).observe(document.documentElement, { attributeFilter: ["data-solved"] });
  addEventListener("pagehide", () => platform.LMSFinish(""));
}
