import assert from "node:assert/strict";
import { check } from "./support/check.mjs";

const KEY = "ticklab/lesson/hybrid";
const stored = (student, key) => student.page.evaluate((name) => localStorage.getItem(name), key);

async function store(student, value) {
  await student.open();
  await student.page.evaluate(([key, text]) => localStorage.setItem(key, text), [KEY, value]);
  await student.reload();
  await student.open("hybrid/cutting-in");
}

check("a panic shows a message, and keeps the student's work", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.page.evaluate(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await student.field("Period of sample").fill("7");
  await student.page.getByRole("alertdialog").waitFor();
  assert.match(await student.read("#panic-message"), /no canvas/);
  assert.match(await student.page.locator("#panic-work").inputValue(), /period = 7/);
  const reloaded = student.page.waitForEvent("load");
  await student.page.getByRole("link", { name: "Reload" }).click();
  await reloaded;
  assert.equal(await student.field("Period of sample").inputValue(), "7");
  assert.match(student.errors.splice(0).join(), /panicked/);

  await student.page.goto(`${student.url}?fresh#/lesson/hybrid/cutting-in`);
  await student.page.waitForSelector("main");
  await student.settle();
  assert.equal(await student.field("Period of sample").inputValue(), "2");
  assert.match(await stored(student, KEY), /period = 7/);
});

check("damaged storage is set aside, and the page says so", async (student) => {
  await store(student, '{"format":1,"seen":[');
  assert.match(await student.read(".banner"), /could not be read/);
  assert.equal(await stored(student, "ticklab/damaged/hybrid"), '{"format":1,"seen":[');
});

check("work from a newer version is never overwritten", async (student) => {
  await store(student, '{"format":2}');
  await student.set("Period of sample", "5");
  assert.equal(await student.read(".saved"), "Not saved");
  assert.equal(await stored(student, KEY), '{"format":2}');
});

check("with storage full, edits last for the visit and the page says so", async (student) => {
  await student.open("hybrid/cutting-in");
  await student.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await student.set("Period of sample", "5");
  assert.match(await student.read(".banner"), /full or blocked/);
  await student.follow("Next");
  await student.follow("Previous");
  assert.equal(await student.field("Period of sample").inputValue(), "5");
});
