import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { extname, join } from "node:path";
import { check } from "./support/check.mjs";
import { folder, ticklab } from "./support/command.mjs";

/** Its variant of the template's exercise is the second: see cli/tests/teaching.rs. */
const STUDENT = "s1002";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

function newPack(name, lessons = '"first-lab", "hybrid"') {
  const pack = join(folder, name);
  ticklab("new", pack);
  edit(join(pack, "course.toml"), (text) => text.replace(/lessons = \[.*\]/, `lessons = [${lessons}]`));
  return pack;
}

/** Serves a folder as any web server would, and sends the student there. */
async function host(student, root) {
  const server = createServer((request, response) => {
    const path = join(root, new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html"));
    try {
      response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", "content-length": readFileSync(path).length }).end(readFileSync(path));
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.unref().listen(0, "127.0.0.1"), "listening");
  student.url = `http://127.0.0.1:${server.address().port}/`;
  return server;
}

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

check("the SCORM package reports progress and score to scorm-again", async (student) => {
  const [zip, site] = [join(folder, "scorm.zip"), join(folder, "platform")];
  ticklab("pack", newPack("scorm"), "--scorm", "-o", zip);
  execFileSync("python3", ["-m", "zipfile", "-e", zip, join(site, "course")]);
  copyFileSync("node_modules/scorm-again/dist/scorm12.js", join(site, "scorm12.js"));
  writeFileSync(join(site, "index.html"), '<link rel="icon" href="data:,"><script src="scorm12.js"></script><iframe width="1400" height="850"></iframe>');
  await host(student, site);
  await student.page.goto(student.url);
  const manifest = readFileSync(join(site, "course/imsmanifest.xml"), "utf8");
  const listed = await student.page.evaluate(([xml, id]) => {
    globalThis.API = new globalThis.Scorm12API({ logLevel: 4 });
    globalThis.API.cmi.core.student_id = id;
    const resource = new DOMParser().parseFromString(xml, "text/xml").querySelector("resource");
    document.querySelector("iframe").src = `course/${resource.getAttribute("href")}#/lesson/first-lab/exercise`;
    return resource.children.length;
  }, [manifest, STUDENT]);
  assert.equal(listed + 1, readdirSync(join(site, "course"), { recursive: true, withFileTypes: true }).filter((own) => own.isFile()).length);
  const reaches = (score, status) => student.page.waitForFunction(`API.cmi.core.score.raw === "${score}" && API.cmi.core.lesson_status === "${status}"`);
  const frame = student.page.frameLocator("iframe");
  await reaches(0, "incomplete");
  await frame.getByLabel("Delay of sample", { exact: true }).fill("5");
  await reaches(50, "incomplete");
  await student.page.frames()[1].evaluate(() => (location.hash = "#/lesson/hybrid/exercise"));
  await frame.getByText("Make everyone punctual").waitFor();
  for (const name of ["Solution", "Use these values"]) await frame.getByRole("button", { name }).click();
  await reaches(100, "completed");
  await student.page.evaluate(() => (document.querySelector("iframe").src = "about:blank"));
  await student.page.waitForFunction("API.isTerminated()");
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
