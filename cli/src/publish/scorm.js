// Joins the page to a SCORM 1.2 platform. The two talk through attributes of the root element:
// this script sets `data-student` and `data-resumed`, and the page `data-solved` and `data-suspend`.

/** A commit is a request to the platform's server, so edits in quick succession share one. */
const COMMIT_AFTER_MS = 2000;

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
 * A score is a mark that was earned, so it never falls.
 * @param {Platform} platform
 * @returns {void}
 */
function reportScore(platform) {
  const [solved, all] = (page.solved ?? "").split("/").map(Number);
  if (!all) return;
  const score = Math.max(Math.floor((100 * solved) / all), Number(platform.LMSGetValue("cmi.core.score.raw")) || 0);
  platform.LMSSetValue("cmi.core.score.min", "0");
  platform.LMSSetValue("cmi.core.score.max", "100");
  platform.LMSSetValue("cmi.core.score.raw", String(score));
  platform.LMSSetValue("cmi.core.lesson_status", score === 100 ? "completed" : "incomplete");
}

/**
 * Runs before the program has loaded. When a visit ends, Moodle turns "not attempted" into
 * "completed", so the status must be set at once.
 * @param {Platform} platform
 * @returns {void}
 */
function begin(platform) {
  page.student = platform.LMSGetValue("cmi.core.student_id");
  page.resumed = platform.LMSGetValue("cmi.suspend_data");
  if (["", "not attempted"].includes(platform.LMSGetValue("cmi.core.lesson_status"))) {
    platform.LMSSetValue("cmi.core.lesson_status", "incomplete");
  }
  // Without this, a platform may begin the next visit as a new attempt, with no suspend_data.
  platform.LMSSetValue("cmi.core.exit", "suspend");
  platform.LMSCommit("");
}

/**
 * @param {Platform} platform
 * @returns {void}
 */
function reportEveryChange(platform) {
  let timer = 0;
  const commit = () => {
    window.clearTimeout(timer);
    timer = 0;
    platform.LMSCommit("");
  };
  new MutationObserver((changes) => {
    if (page.suspend) platform.LMSSetValue("cmi.suspend_data", page.suspend);
    if (changes.some((change) => change.attributeName === "data-solved")) {
      reportScore(platform);
      commit();
    } else {
      timer ||= window.setTimeout(commit, COMMIT_AFTER_MS);
    }
  }).observe(document.documentElement, { attributeFilter: ["data-solved", "data-suspend"] });
  // Browsers may block a request from a page that is closing, but not from one that is only hidden.
  document.addEventListener("visibilitychange", () => timer && commit());
  addEventListener("pagehide", () => {
    window.clearTimeout(timer);
    timer = 0;
    platform.LMSFinish("");
  });
}

const page = document.documentElement.dataset;
const platform = findPlatform(window) ?? findPlatform(window.top?.opener ?? null);
// A platform refuses a second start, as after a reload, but may still hold the visit open.
if (platform && (String(platform.LMSInitialize("")) === "true" || platform.LMSGetValue("cmi.core.student_id"))) {
  begin(platform);
  reportEveryChange(platform);
}
