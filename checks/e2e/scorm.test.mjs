// The SCORM package, under scorm-again and a server with a stock Moodle's file types.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { check } from "./support/check.mjs";
import { folder, ticklab } from "./support/command.mjs";
import { RELEASED, host } from "./support/pack.mjs";

const [zip, site] = [join(folder, "scorm.zip"), join(folder, "platform")];
ticklab("pack", join(RELEASED, "pack"), "--scorm", "-o", zip);
execFileSync("python3", ["-m", "zipfile", "-e", zip, join(site, "course")]);
copyFileSync("checks/node_modules/scorm-again/dist/scorm12.js", join(site, "scorm12.js"));
writeFileSync(join(site, "index.html"), '<link rel="icon" href="data:,"><script src="scorm12.js"></script><iframe width="1400" height="850"></iframe>');

/** A learner's visit. `record` is what the platform has kept from their last one. */
async function visit(student, id, record = {}) {
  const { page } = student;
  await page.goto(student.url);
  await page.evaluate(([learner, kept]) => {
    const api = (globalThis.API = new globalThis.Scorm12API({ logLevel: 4 }));
    Object.assign(api.cmi.core, { student_id: learner, lesson_status: kept.status ?? "not attempted" });
    api.cmi.core.score.raw = kept.score ?? "";
    api.cmi.suspend_data = kept.suspended ?? "";
    const finish = api.LMSFinish.bind(api);
    api.LMSFinish = (nothing) => {
      // As Moodle does, in StoreData of mod/scorm/datamodels/scorm_12.js.
      const { lesson_status: status, score } = api.cmi.core;
      globalThis.record = { status: status === "not attempted" ? "completed" : status, score: score.raw, suspended: api.cmi.suspend_data };
      return finish(nothing);
    };
    document.querySelector("iframe").src = "course/index.html";
  }, [id, record]);
  const frame = page.frameLocator("iframe");
  return {
    frame,
    reaches: (score, status) => page.waitForFunction(`API.cmi.core.score.raw === "${score}" && API.cmi.core.lesson_status === "${status}"`),
    async open(step, title) {
      await page.evaluate((hash) => (document.querySelector("iframe").contentWindow.location.hash = hash), `#/lesson/${step}`);
      await frame.getByText(title).first().waitFor();
    },
    delay: frame.getByLabel("Delay of sample", { exact: true }),
    async leave() {
      await page.evaluate(() => (document.querySelector("iframe").src = "about:blank"));
      return (await page.waitForFunction("globalThis.record")).jsonValue();
    },
  };
}

check("the manifest lists every file, and leaving before the page has loaded completes nothing", async (student) => {
  const manifest = readFileSync(join(site, "course/imsmanifest.xml"), "utf8");
  await host(student, site);
  await student.page.route("**/main_bg.wasm", () => {});
  const learner = await visit(student, "s1001");
  const listed = await student.page.evaluate((xml) => {
    const resource = new DOMParser().parseFromString(xml, "text/xml").querySelector("resource");
    return [resource.getAttribute("href"), resource.children.length + 1];
  }, manifest);
  assert.deepEqual(listed, ["index.html", readdirSync(join(site, "course"), { recursive: true, withFileTypes: true }).filter((own) => own.isFile()).length]);
  await student.page.waitForFunction("API.isInitialized()");
  assert.deepEqual(await learner.leave(), { status: "incomplete", score: "", suspended: "" });
  // The download that was held back fails as the page goes.
  student.errors = student.errors.filter((error) => !/fetch|abort|^Error$/i.test(error));
});

check("each learner has their own work, and it follows them to another computer", async (student) => {
  await host(student, site);
  let learner = await visit(student, "s1002");
  await learner.reaches(0, "incomplete");
  await learner.open("first-lab/exercise", "Move the sample");
  await learner.delay.fill("5");
  await learner.reaches(33, "incomplete");
  await learner.open("second-lab/exercise", /waits 2\.5.ms/);
  await learner.delay.fill("2");
  await learner.frame.getByText(/waits 500.µs/).waitFor();
  const record = await learner.leave();

  learner = await visit(student, "s1001");
  await learner.reaches(0, "incomplete");
  await learner.open("first-lab/exercise", "Move the sample");
  await learner.frame.getByText(/waits 2\.5.ms/).waitFor();
  assert.equal((await learner.leave()).score, "0");

  await student.page.evaluate(() => localStorage.clear());
  learner = await visit(student, "s1002", record);
  await learner.frame.getByText("1 of 3", { exact: true }).waitFor();
  await learner.open("second-lab/exercise", /waits 500.µs/);
  await learner.delay.fill("3");
  await learner.open("hybrid/exercise", "Make everyone punctual");
  for (const name of ["Solution", "Use these values"]) await learner.frame.getByRole("button", { name }).click();
  await learner.reaches(100, "completed");
  assert.equal((await learner.leave()).status, "completed");
});

check("work from the first release's package is offered, and goes to one learner only", async (student) => {
  await host(student, site);
  await student.page.goto(student.url);
  const stored = JSON.parse(readFileSync(join(RELEASED, "late-id-storage.json"), "utf8"));
  await student.page.evaluate((entries) => Object.entries(entries).forEach(([key, value]) => localStorage.setItem(key, value)), stored);
  let learner = await visit(student, "s1002");
  await learner.reaches(0, "incomplete");
  await learner.frame.getByRole("button", { name: "Add it to my work" }).click();
  await learner.reaches(100, "completed");
  await learner.leave();

  learner = await visit(student, "s1001");
  await student.page.waitForFunction("API.cmi.suspend_data");
  assert.equal(await learner.frame.getByRole("status").textContent(), "");
  assert.equal((await learner.leave()).score, "0");
});

check("a platform's record from a newer release is never overwritten", async (student) => {
  await host(student, site);
  const learner = await visit(student, "s1001", { status: "incomplete", score: "66", suspended: "ticklab2.later" });
  await learner.frame.getByText("from a newer Ticklab").waitFor();
  await learner.open("first-lab/exercise", "Move the sample");
  await learner.delay.fill("3");
  await learner.frame.getByText("Solved.").waitFor();
  assert.deepEqual(await learner.leave(), { status: "incomplete", score: "66", suspended: "ticklab2.later" });
});
