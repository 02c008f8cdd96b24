import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { check } from "./support/check.mjs";
import { Student } from "./support/student.mjs";

const TABLE = "name\twcet (µs)\tperiod\n<img src=x>\t500\t2\n=cmd\t1500\t5\n";

async function visit(student, fragment = "#/sandbox") {
  await student.page.goto(student.url + fragment);
  await student.page.locator(".sandbox").waitFor({ state: "attached" });
  await student.settle();
}

async function give(student, name, content) {
  await student.field("Choose a file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await student.page.locator(".import", { hasText: name }).waitFor();
  await student.settle();
}

async function add(student, what, fields = {}) {
  await student.set("Add", what);
  for (const [label, value] of Object.entries(fields)) await student.set(label, value);
  await student.press("Add it");
}

const names = (student) => student.field("Open").locator("option:enabled").allTextContents();
const text = async (student) => (await student.press("Scenario"), student.field("Scenario text").inputValue());

check("forms and text keep in step, with undo and redo, and are saved as they are typed", async (student) => {
  await visit(student);
  await add(student, "an LED, motor, button or switch", { "New name": "lamp" });
  await add(student, "a step", { "New step": "toggle(pin)", "New arguments": "lamp" });
  await add(student, "a link", { "New kind": "uart" });
  await add(student, "a fault", { "New kind": "unplug" });
  assert.match(await text(student), /toggle\(lamp\).*name = "node_1"/s);
  await student.key("End");
  assert.match(await student.read(".board"), /shut down/);
  await student.press("Undo");
  assert.doesNotMatch(await text(student), /unplug/);
  await student.key("Control+y");
  await student.set("Change", "task main.task_1");
  await student.set("Scenario text", (await text(student)).replace("period = 5", "period = 7"));
  assert.equal(await student.field("period").inputValue(), "7");
  await student.set("deadline", "3ms");
  await student.set("Name of the scenario", "Mine");
  await student.reload();
  assert.match(await text(student), /period = 7.*deadline = "3ms"/s);
  assert.match(await text(student), /unplug/);
  assert.deepEqual(await names(student), ["Mine"]);
  await add(student, "a task", { "New name": "task_1" });
  assert.match(await student.read("form .refusal"), /task_1/);
});

check("it starts from a lesson, keeps several scenarios, and brings back a deleted one", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.set("Period of sample", "5");
  await student.press("Copy this scenario to the sandbox");
  await student.field("Name of the scenario").waitFor();
  assert.equal(await student.field("Period of sample").inputValue(), "5");
  await student.set("New from", "A node that votes");
  await student.see("Wrong outputs");
  await student.press("Delete");
  assert.equal((await names(student)).length, 1);
  await student.press("Bring it back");
  assert.equal((await names(student))[0], "A node that votes");
});

check("a design against the guidelines is warned of, and every extra view opens", async (student) => {
  await visit(student);
  assert.equal(await student.page.locator(".guidelines").count(), 0);
  await add(student, "a task", { "New takes": "2ms" });
  assert.match(await student.read(".guidelines"), /does not fit in the 1 ms tick.*overlaps task_1/);
  const panels = () => student.page.locator(".bench > .card").count();
  const plain = await panels();
  for (const list of ["Extra tool", "Plot"]) {
    for (const choice of (await student.field(list).locator("option").allTextContents()).slice(1)) {
      await student.set(list, choice);
      assert.equal(await panels(), plain + Number(!choice.includes("flag")), choice);
    }
    await student.set(list, "none");
  }
});

check("a table that is dropped on a lesson runs, and its names are only text", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.drop("week 3.txt", TABLE);
  await student.see("Understood");
  await student.settle();
  assert.match(await student.read(".import"), /2 tasks: <img src=x>, =cmd.*Assumed.*milliseconds/);
  await student.key("End");
  assert.match(await student.read(".details .timing"), /=cmd ?500 µs ?2 ms/);
  assert.equal(await student.page.locator("img").count(), 0);
  const saved = async (format) => readFileSync(await student.download(`Save as ${format}`));
  const labels = await student.page.evaluate(
    (svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text, parsererror")].map((own) => own.textContent),
    String(await saved("SVG")),
  );
  assert.ok(labels.includes("<img src=x>"), String(labels));
  const png = await saved("PNG");
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 1800]);
  assert.match(String(await saved("statistics")), /^main,'=cmd,2,2,0/m);
  assert.match(String(await saved("C")), /SCH_Add_Task\(task__cmd_, 0, 5\);/);
  assert.equal(String(await saved("scenario")), await text(student));
});

check("pasted cells with no header are asked about, and the answers can be changed", async (student) => {
  await visit(student);
  await student.page.evaluate(() => {
    document.addEventListener("copy", (event) => {
      event.clipboardData.setData("text/plain", "1\t4\n2\t6\n");
      event.preventDefault();
    });
  });
  await student.key("ControlOrMeta+C");
  await student.key("ControlOrMeta+V");
  await student.see("the order of its columns is unknown");
  await student.set("Column 1", "takes");
  await student.set("Column 2", "period");
  await student.press("Use these columns");
  await student.see("Understood");
  assert.equal(await student.field("Period of task_2").inputValue(), "6ms");
  await student.set("Bare numbers are", "s");
  await student.see("The run lasts 12 s");
  assert.deepEqual(await names(student), ["Pasted"]);
  await give(student, "main.c", "int main() {\n SCH_Add_Task(blink, 0, SLOW); }");
  assert.match(await student.read(".import .refusal"), /^Line 2: .*SLOW/);
  assert.equal(await student.field("Period of task_2").inputValue(), "6s");
  assert.ok(await student.page.evaluate("document.documentElement.scrollWidth <= 360"));
}, { viewport: { width: 360, height: 800 } });

check("a link holds the scenario and the cursor, overwrites nothing, and says if it is cut", async (student) => {
  await visit(student);
  await give(student, "set.txt", TABLE);
  await student.press("Previous release");
  const cursor = await student.time();
  await student.press("Share");
  const link = await student.field("Link").inputValue();
  await student.set("Period of =cmd", "9ms");
  await visit(student, link.slice(student.url.length));
  await student.see("came from a link");
  assert.deepEqual([await student.field("Period of =cmd").inputValue(), await student.time(), cursor > 0], ["5ms", cursor, true]);
  await student.set("Period of =cmd", "6ms");
  await student.field("Open").selectOption({ index: 1 });
  await student.settle();
  assert.equal(await student.field("Period of =cmd").inputValue(), "9ms");
  await visit(student, link.slice(student.url.length, -7));
  await student.see("This link has been cut short");
  assert.equal((await names(student)).length, 2);
});

check("two tabs on one scenario, or on one lesson's step, keep both versions", async (student) => {
  await visit(student);
  await student.set("Period of task_1", "6");
  const other = new Student(await student.page.context().newPage(), student.url);
  await visit(other);
  await other.set("Period of task_1", "7");
  await student.set("Period of task_1", "8");
  await student.see("Another tab has changed this scenario");
  await other.reload();
  assert.equal(await other.field("Period of task_1").inputValue(), "7");
  assert.deepEqual(await names(other), ["Untitled (copy)", "Untitled"]);

  for (const tab of [student, other]) await tab.open("hybrid/cutting-in");
  await other.set("Period of sample", "11");
  await student.set("Period of sample", "12");
  await student.see("It is now in the sandbox");
  await visit(student);
  assert.equal(await student.field("Period of sample").inputValue(), "11");
});

check("damaged storage is left as it is, and full storage keeps work for the visit", async (student) => {
  await student.open();
  await student.page.evaluate(() => localStorage.setItem("ticklab/sandbox/a1", '{"format":1,"te'));
  await visit(student);
  await student.see("This scenario is damaged");
  await student.press("Go back to it");
  assert.equal(await student.page.evaluate(() => localStorage.getItem("ticklab/sandbox/a1")), '{"format":1,"te');
  await student.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await student.set("Period of task_1", "9");
  assert.match(await student.read(".banner"), /full or blocked/);
  await student.open();
  await visit(student);
  assert.equal(await student.field("Period of task_1").inputValue(), "9");
  assert.ok(await student.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true }))));
});

check("with storage blocked it still works, and says so", async (student) => {
  await student.page.addInitScript(() => Object.defineProperty(globalThis, "localStorage", { get: () => { throw new DOMException("", "SecurityError"); } }));
  await visit(student);
  await give(student, "set.txt", TABLE);
  assert.deepEqual([await student.read(".saved"), await names(student)], ["Not saved", ["set"]]);
});
