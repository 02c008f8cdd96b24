import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { check } from "./support/check.mjs";
import { folder, ticklab } from "./support/command.mjs";
import { edit, host, newPack } from "./support/pack.mjs";

/** Its variant of the template's exercise is the second: see cli/tests/grade.rs. */
const STUDENT = "s1002";

check("serve shows a pack, follows each save, and runs none of its script", async (student) => {
  const pack = newPack("served");
  const server = spawn(join(process.cwd(), "target/debug/ticklab"), ["serve", pack, "--port", "0"], { cwd: folder });
  try {
    [student.url] = String(await once(server.stdout, "data")).match(/http:\/\/127\.0\.0\.1:\d+\//);
    await student.open();
    assert.match(await student.read(".lessons h3"), /^1Keeping out of the way 2The hybrid scheduler$/);
    await student.open("first-lab/clash");
    const script = "<script>hit = 1</script> <img src=x onerror='hit = 1'> [press](javascript:hit=1)";
    edit(join(pack, "first-lab/lesson.md"), (text) => text.replace("Both tasks", `Changed. ${script}`).replace("on one tick", script));
    await student.see("Changed.");
    await student.page.locator(".prose a", { hasText: "press" }).click();
    assert.equal(await student.page.evaluate("typeof hit"), "undefined");
    edit(join(pack, "first-lab/scenario.toml"), (text) => text.replace("1ms", "1 mile"));
    await student.see(/scenario\.toml, line 7/);
    const [response] = await once(get(student.url, { headers: { host: "elsewhere.example" } }), "response");
    assert.equal(response.statusCode, 403);
    await student.page.close();
    student.errors = student.errors.filter((error) => !error.includes("404"));
  } finally {
    server.kill();
  }
});

check("a published pack has no solutions, and its hand-in is graded with a link to the failure", async (student) => {
  const [pack, site, handIns] = [newPack("graded"), join(folder, "site"), join(folder, "in")];
  ticklab("pack", pack, "-o", site);
  ticklab("pack", pack, "-o", site, "--no-solutions");
  const lessons = readdirSync(join(site, "lessons")).map((name) => readFileSync(join(site, "lessons", name), "utf8"));
  assert.ok(lessons.length === 2 && !/delay = 5|runs to its end, so/.test(lessons[0]));
  await host(student, site);
  await student.open();
  await student.set("Student id", STUDENT);
  await student.open("first-lab/exercise");
  assert.equal(await student.field("Time taken by display").inputValue(), "4.5ms");
  assert.equal(await student.button("Solution").count(), 0);
  await student.set("Delay of sample", "5");
  await student.press("Start again");
  await student.open("hybrid/exercise");
  await student.set("Kind of check_stop", "pre-empt");
  await student.open();
  mkdirSync(handIns);
  copyFileSync(await student.download("Save my hand-in"), join(handIns, "work.json"));
  ticklab("grade", handIns, "--pack", pack, "-o", site, "--site", student.url);
  assert.match(readFileSync(join(site, "gradebook.csv"), "utf8"), new RegExp(`^${STUDENT},.*,1$`, "m"));
  await student.page.goto(`${student.url}report.html`);
  assert.deepEqual(await student.page.locator("td:not(:first-child)").allTextContents(), ["1", "0", "0", "0", "1", "0"]);
  await student.page.locator("summary").click();
  assert.match(await student.read("details"), /1 of 2.*passed.*failed.*the run released at 2 ms waits 3\.14 ms/);
  await student.page.getByRole("link", { name: "Show me" }).first().click();
  await student.see("came from a link");
  assert.equal(await student.time(), 5.14);
  student.errors = student.errors.filter((error) => !error.includes("404"));
});

check("a site that is packed as a zip works from a server that has no type for .wasm", async (student) => {
  const [zip, site] = [join(folder, "site.zip"), join(folder, "unzipped")];
  ticklab("pack", newPack("zipped"), "-o", zip);
  execFileSync("python3", ["-m", "zipfile", "-e", zip, site]);
  await host(student, site);
  await student.open("first-lab/exercise");
  await student.set("Delay of sample", "3");
  await student.see("Solved.");
  assert.equal((await student.page.request.get(student.url + readFileSync(join(site, "index.html"), "utf8").match(/program-\w+\/main_bg\.wasm/))).headers()["content-type"], "application/octet-stream");
});

check("after one visit it works with no server, and an update keeps the work", async (student) => {
  const [pack, site] = [newPack("offline", '"first-lab", "voting"'), join(folder, "kept")];
  ticklab("pack", pack, "-o", site);
  const server = await host(student, site);
  const { port } = server.address();
  await student.open();
  await student.page.waitForFunction("navigator.serviceWorker.controller", null, { timeout: 60_000 });
  server.close().closeAllConnections();
  await student.reload();
  await student.open("voting/frame");
  await student.see("Wrong outputs");
  await student.open("first-lab/exercise");
  await student.set("Delay of sample", "3");
  await student.see("Solved.");

  edit(join(pack, "first-lab/lesson.md"), (text) => text.replace("Move the sample", "A newer title"));
  ticklab("pack", pack, "-o", site);
  await once(server.listen(port, "127.0.0.1"), "listening");
  await student.reload();
  await student.see("A newer title");
  assert.equal(await student.field("Delay of sample").inputValue(), "3");
}, { serviceWorkers: "allow" });

check("presenting enlarges the run, and the pointer still finds the same time", async (student) => {
  await student.open("hybrid/cutting-in");
  const clickAtTheEnd = async () => {
    const box = await student.field("Time cursor").boundingBox();
    await student.page.mouse.click(box.x + box.width * 0.9, box.y + box.height / 2);
    return [box.height, await student.time()];
  };
  const [height, time] = await clickAtTheEnd();
  await student.key("Home");
  await student.press("Present");
  const [enlarged, again] = await clickAtTheEnd();
  assert.ok(enlarged > 1.3 * height && Math.abs(again - time) < 0.02 * time, `${height} ${enlarged} ${time} ${again}`);
});
