import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addSerialPort, boot } from "./support/board.mjs";
import { check } from "./support/check.mjs";
import { folder, ticklab } from "./support/command.mjs";

const send = (student, bytes) => student.page.evaluate((own) => globalThis.line.send(own), bytes);

async function flashed(student, milliseconds) {
  await student.open("hybrid/exercise");
  await student.set("Kind of check_stop", "pre-empt");
  await student.press("Run on a board");
  return boot(await student.download("Download the image"), milliseconds);
}

check("an edited period goes into the image, and the board's trace shows it", async (student) => {
  await student.page.addInitScript(addSerialPort);
  const fetched = [];
  student.page.on("request", (request) => request.url().includes("/firmware/") && fetched.push(request.url()));
  await student.open("cooperative/exercise");
  await student.set("Slots", "5");
  await student.set("Period of report", "13");
  await student.press("Run on a board");
  assert.match(await student.read(".wiring"), /GP25.*LED on the board.*GP0 pin 1/);
  assert.deepEqual(fetched, []);
  const stream = boot(await student.download("Download the image"), 200);

  await student.press("Listen");
  assert.equal(await student.page.evaluate("line.baud"), 921_600);
  await send(student, stream);
  await student.see(/The board matches the simulation in all \d{3,} events/);
  const [least, most] = (await student.read(".lab .timing tr:has-text('report')")).match(/[\d.]+(?= ms)/g).map(Number);
  assert.ok(least > 12.95 && most < 13.05, `${least} to ${most}`);
  assert.match(await student.read(".sheet"), /Simulation.*report.*Board.*report/);

  await student.set("Period of report", "14");
  await student.see(/The first difference: at .* the board has release report|but the board goes on with release report/);
  await student.press("Close");
  await student.page.waitForFunction("line.baud === 0");
});

check("each board's image is byte for byte the command's", async (student) => {
  await student.open("pwm/exercise");
  await student.set("Bits", "4");
  await student.press("Run on a board");
  for (const board of await student.field("Board").locator("option").evaluateAll((all) => all.map((own) => own.value))) {
    await student.set("Board", board);
    const file = join(folder, `${board}.image`);
    ticklab("image", "pwm", "--step", "exercise", "--set", "main.bits=4", "--board", board, "-o", file);
    assert.ok(readFileSync(await student.download("Download the image")).equals(readFileSync(file)), board);
  }
});

check("joining late, noise and a pulled cable lose only their own events, and the page says so", async (student) => {
  await student.page.addInitScript(addSerialPort);
  const stream = await flashed(student, 120);
  const part = (from, to) => stream.slice(stream.length * from, stream.length * to);
  await student.press("Listen");
  await send(student, part(0.3, 0.5));
  await student.see("Events sent before listening began");
  await student.page.evaluate("line.noise()");
  await send(student, part(0.51, 0.7));
  await student.see("Events lost on the line");
  await student.page.evaluate("line.pull()");
  await student.see("The port has closed");
  const before = await student.read(".lab .verdict");
  await student.press("Listen");
  await send(student, part(0.8, 1));
  await student.page.getByText(before).waitFor({ state: "detached" });
  assert.match(await student.read(".lab .verdict"), /^The board matches/);
});

check("a browser with no Web Serial reads a capture", async (student) => {
  await student.page.addInitScript("delete Navigator.prototype.serial");
  const buffer = Buffer.from(await flashed(student, 40));
  assert.match(await student.read(".lab"), /no Web Serial/);
  const open = (bytes) => student.field("Open a capture").setInputFiles({ name: "a.log", mimeType: "text/plain", buffer: bytes });
  await open(Buffer.from(buffer.toString("hex")));
  await student.see("These bytes hold no frame");
  await open(buffer);
  await student.see("The board matches");
  assert.ok(readFileSync(await student.download("Save the capture")).equals(buffer));
  assert.ok(await student.page.evaluate("document.documentElement.scrollWidth <= 360"));
}, { viewport: { width: 360, height: 800 } });

check("a scenario that the board cannot run is refused with the reason, and no file is offered", async (student) => {
  await student.open("can-network/exercise");
  await student.press("Run on a board");
  assert.match(await student.read(".refusal"), /CAN/);
  assert.equal(await student.button("Download the image").count(), 0);
});

check("the manual's own task runs in the page, shows in the code panel, and runs on the board", async (student) => {
  const [, scenario] = readFileSync("docs/own-task.md", "utf8").match(/```toml\n(.*?)```/s);
  await student.open("cooperative/1");
  await student.press("Scenario");
  await student.set("Scenario text", scenario);
  await student.press("To the start");
  while (!(await student.read(".sentence")).includes("switches")) await student.press("Step");
  assert.match(await student.read(".listing .marked"), /^fn heartbeat\(io/);
  await student.press("Run on a board");
  const buffer = Buffer.from(boot(await student.download("Download the image"), 200));
  await student.field("Open a capture").setInputFiles({ name: "a", mimeType: "text/plain", buffer });
  await student.see(/The board matches the simulation in all \d{3,} events/);
});
