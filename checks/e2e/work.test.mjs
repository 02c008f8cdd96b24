// Nobody loses work or marks: through an edit to a lesson, a late id, or a move to another computer.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { check } from "./support/check.mjs";
import { folder, ticklab } from "./support/command.mjs";
import { RELEASED, edit, host } from "./support/pack.mjs";

const released = (name) => readFileSync(join(RELEASED, name), "utf8");
const shelved = (student) => student.field("Open").locator("option").allTextContents();

/** Publishes a copy of the first release's pack. The returned function edits a scenario, and publishes again. */
async function publish(student, name) {
  const [pack, site] = [join(folder, name), join(folder, `${name}-site`)];
  cpSync(join(RELEASED, "pack"), pack, { recursive: true });
  ticklab("pack", pack, "-o", site);
  await host(student, site);
  const change = async (lesson, changeText) => {
    for (const file of ["scenario.toml", "lesson.toml"]) edit(join(pack, lesson, file), changeText);
    ticklab("pack", pack, "-o", site);
    await student.reload();
  };
  return { pack, change };
}

/** Saves a hand-in, and checks that the page and the grader both give it these points. */
async function handIn(student, points, ...flags) {
  await student.open();
  const file = await student.download("Save my hand-in");
  await student.see(`Points in it: ${points} of`);
  ticklab("grade", file, "-o", folder, ...flags);
  assert.match(readFileSync(join(folder, "gradebook.csv"), "utf8"), new RegExp(`,${points}\\n$`));
  return file;
}

check("the first release's storage opens whole, and hands in its 30 points", async (student) => {
  await student.moveTo(JSON.parse(released("storage.json")));
  await handIn(student, 30);
  assert.equal(await student.read(".tally strong"), "30 of 30");
  await student.open("hybrid/stop");
  assert.match(await student.read(".reply"), /^Not quite\./);
  await student.open("watchdog/exercise");
  assert.equal(await student.field("Time-out").inputValue(), "soon");
  await student.open("hybrid/cutting-in");
  assert.equal(await student.field("Period of sample").inputValue(), "7");
  await student.follow("Sandbox");
  assert.deepEqual(await shelved(student), ["Lab 4"]);
});

check("the first release's hand-in can be dropped on any page, under any name", async (student) => {
  await student.open("hybrid/stop");
  await student.drop("work.txt", released("hand-in.json"));
  await student.page.getByText("Exercises solved: 30 of 30").waitFor({ timeout: 60_000 });
  assert.equal(await student.field("Student id").inputValue(), "s2001");
  await student.open("locks/exercise");
  await student.see("Solved.");
  await student.drop("cut.json", released("hand-in.json").slice(0, 500));
  await student.see("cut.json: The hand-in has been cut short");
  await student.drop("other.json", released("late-id-hand-in.json"));
  await student.see("This hand-in has the id s1002, and your id here is s2001.");
  await student.press("Add it to my work");
  await student.see("Lessons that are not in this course, and were only stored: 2.");
  assert.equal(await student.read(".tally strong"), "30 of 30");
});

check("a hand-in brings all work to another computer, and overwrites nothing newer", async (student) => {
  await student.open("hybrid/stop");
  await student.press("4.3 ms");
  await student.open("hybrid/cutting-in");
  await student.set("Period of sample", "7");
  await student.press("Copy this scenario to the sandbox");
  await student.set("Name of the scenario", "Mine");
  await student.open("super-loop/exercise");
  await student.set("Time taken by pause", "6.3 ms");
  await student.open("cooperative/exercise");
  await student.set("Slots", "6");
  await student.open();
  await student.set("Student id", "s1");
  const file = await handIn(student, 1);

  await student.moveTo();
  await student.open("cooperative/exercise");
  await student.set("Slots", "9");
  await student.open();
  await student.field("Load a hand-in").setInputFiles(file);
  await student.see(/1 of 30, of which 1 came just now\. Scenarios brought into the sandbox: 1\. Steps that had two drafts.*: 1\./);
  await student.field("Load a hand-in").setInputFiles(file);
  await student.see(/of which 0 came just now\.$/);
  for (const [step, label, value] of [["cooperative/exercise", "Slots", "9"], ["hybrid/cutting-in", "Period of sample", "7"]]) {
    await student.open(step);
    assert.equal(await student.field(label).inputValue(), value);
  }
  await student.open("hybrid/stop");
  assert.match(await student.read(".reply"), /^Not quite\./);
  await student.follow("Sandbox");
  assert.match((await shelved(student)).join("|"), /^The co-operative.*\(older\)\|Mine$/);
});

check("a mark survives a late id and a new label, and a change that voids it is explained", async (student) => {
  const { pack, change } = await publish(student, "edited");
  for (const lesson of ["first-lab", "second-lab"]) {
    await student.open(`${lesson}/exercise`);
    await student.set("Delay of sample", "3");
    await student.see("Solved.");
  }
  await student.open();
  await student.set("Student id", "s1002");
  const origins = JSON.parse(readFileSync(await handIn(student, 2, "--pack", pack), "utf8")).origins;
  assert.equal(origins["first-lab/exercise"].variant, 0);
  await student.open("first-lab/exercise");
  await student.see("You solved this with other numbers than your id chooses");
  await student.press("Try it with my own numbers");
  assert.equal(await student.field("Time taken by display").inputValue(), "4.5ms");

  await change("second-lab", (text) => text.replace('"Go"', '"Start"'));
  await student.open("second-lab/exercise");
  await student.see("Solved.");
  assert.match(await student.read(".told"), /^Your answers were carried over.*main\.go\.label/);
  await handIn(student, 2, "--pack", pack);

  await change("second-lab", (text) => text.replaceAll("2.5ms", "3.5ms").replace('" = 3', '" = 4').replace('before = "4ms"', 'before = "5ms"'));
  await student.see("Changed: solve it again");
  await handIn(student, 1, "--pack", pack);
  assert.match(readFileSync(join(folder, "report.html"), "utf8"), /The exercise has changed since, and that voids it/);
  await student.follow("Solve it again");
  await student.see("This exercise has changed since you solved it");
  assert.doesNotMatch(await student.read(".checks"), /You changed/);
  await student.set("Delay of sample", "4");
  await student.page.locator(".void").waitFor({ state: "detached" });
  await handIn(student, 2, "--pack", pack);

  await student.moveTo(JSON.parse(released("late-id-storage.json")));
  await change("second-lab", (text) => text.replaceAll("3.5ms", "2.5ms"));
  await handIn(student, 3, "--pack", pack);
});
