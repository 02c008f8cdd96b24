import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

const PLOTS = "**/split_plots.wasm";

/** Keeps a file from arriving until the returned function is called, which waits for it. */
async function holdBack(student, file) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await student.page.route(file, (route) => released.then(() => route.continue()));
  return async () => {
    const finished = student.page.waitForEvent("requestfinished", (request) => request.url().endsWith(file.slice(2)));
    release();
    await finished;
    await student.page.waitForTimeout(300);
  };
}

/** Firefox's driver passes on only the word "Error". */
function forgetFailedFetches(student) {
  student.errors = student.errors.filter((error) => !/Failed to (fetch|load resource)|status code is not ok|^Error$/.test(error));
}

for (const [fault, answer] of [
  ["a dead connection", (route) => route.abort()],
  ["a missing file", (route) => route.fulfill({ status: 404, contentType: "application/wasm" })],
]) {
  check(`after ${fault} a panel says so, and can be tried again`, async (student) => {
    await student.page.route(PLOTS, answer);
    await student.open("super-loop/drift");
    assert.match(await student.read("#plots [role=alert]"), /could not be loaded/);
    await student.key("End");
    assert.ok((await student.time()) > 0, "the rest of the page still works");
    await student.press("Try again");
    assert.match(await student.read("#plots [role=alert]"), /could not be loaded/);

    await student.page.unroute(PLOTS);
    await student.press("Try again");
    await student.page.locator("#plots canvas").waitFor();
    assert.equal(await student.page.locator(".unfetched").count(), 0);
    forgetFailedFetches(student);
  });
}

check("a step can be left while its panel loads, and the panel then appears at once", async (student) => {
  const arrive = await holdBack(student, PLOTS);
  await student.page.goto(`${student.url}#/lesson/super-loop/drift`);
  await student.page.locator("#plots .notice.fetching").waitFor();
  await student.open("super-loop/round-and-round");
  await arrive();

  await student.page.evaluate(() => {
    const look = () => (window.sawNotice ||= document.querySelector(".fetching") !== null);
    new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
  });
  await student.open("super-loop/drift");
  await student.page.locator("#plots canvas").waitFor();
  assert.equal(await student.page.evaluate(() => window.sawNotice), false);
});

check("an exporter that fails to load says so, and the next press saves", async (student) => {
  await student.page.route("**/split_exporters.wasm", (route) => route.abort(), { times: 1 });
  await student.open("super-loop/round-and-round");
  await student.press("Save as CSV");
  await student.page.getByText("The exporter could not be loaded").waitFor();
  await student.download("Save as CSV");
  assert.equal(await student.read(".exports [role=alert]"), "");
  forgetFailedFetches(student);
});

check("a step can be left while an exporter loads", async (student) => {
  const arrive = await holdBack(student, "**/split_exporters.wasm");
  await student.open("super-loop/round-and-round");
  await student.press("Save as CSV");
  await student.open();
  await arrive();
  assert.equal(await student.page.getByRole("alertdialog").count(), 0);
});
