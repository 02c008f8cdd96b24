// A student at the page: what they can see and do, in the page's own words.

import assert from "node:assert/strict";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").Locator} Locator */

export class Student {
  /**
   * @param {Page} page
   * @param {string} url
   */
  constructor(page, url) {
    this.page = page;
    this.url = url;
    /** @type {string[]} */
    this.errors = [];
    page.setDefaultTimeout(15_000);
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("request", (request) => request.url().startsWith(this.url) || this.errors.push(`fetched ${request.url()}`));
  }

  /**
   * @param {string} [step] Such as `hybrid/stop`. Without it, the home page.
   * @returns {Promise<void>}
   */
  async open(step) {
    await this.page.goto(`${this.url}#/${step ? `lesson/${step}` : ""}`);
    await this.page.waitForSelector("main");
    await this.settle();
  }

  /** @returns {Promise<void>} */
  async reload() {
    await this.page.reload();
    await this.page.waitForSelector("main");
    await this.settle();
  }

  /**
   * Waits until the page has drawn what the last action changed.
   * @returns {Promise<void>}
   */
  async settle() {
    await this.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    await this.page.locator(".notice.fetching").first().waitFor({ state: "detached" });
    await this.page.locator(".notice.running").waitFor({ state: "detached" });
  }

  /**
   * @param {string} name
   * @returns {Locator}
   */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /**
   * @param {string} label
   * @returns {Locator}
   */
  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /**
   * @param {string} name A button's.
   * @returns {Promise<void>}
   */
  async press(name) {
    await this.button(name).first().click();
    await this.settle();
  }

  /**
   * @param {string} name A link's.
   * @returns {Promise<void>}
   */
  async follow(name) {
    await this.page.getByRole("link", { name }).first().click();
    await this.settle();
  }

  /**
   * @param {string} key
   * @returns {Promise<void>}
   */
  async key(key) {
    await this.page.keyboard.press(key);
    await this.settle();
  }

  /**
   * Types into a field and leaves it, or picks from a list.
   * @param {string} label
   * @param {string} value
   * @returns {Promise<void>}
   */
  async set(label, value) {
    const field = this.field(label);
    if (await field.evaluate((element) => element.tagName === "SELECT")) {
      await field.selectOption(value);
    } else {
      await field.fill(value);
      await field.blur();
    }
    await this.settle();
  }

  /**
   * @param {string} selector
   * @returns {Promise<string>} Its text, with all white space as single spaces.
   */
  async read(selector) {
    const texts = await this.page.locator(selector).allTextContents();
    assert.notEqual(texts.length, 0, `nothing matches ${selector}`);
    return texts.join(" ").replace(/\s+/g, " ").trim();
  }

  /**
   * @param {string} name A button that saves a file.
   * @returns {Promise<string>} Where that file is.
   */
  async download(name) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return file.path();
  }

  /**
   * Waits for words that are still to come.
   * @param {string | RegExp} words
   * @returns {Promise<void>}
   */
  async see(words) {
    await this.page.getByText(words).filter({ visible: true }).first().waitFor();
  }

  /** @returns {Promise<number>} The cursor's time in milliseconds. */
  async time() {
    return Number(await this.field("Time cursor").getAttribute("aria-valuenow"));
  }

  /**
   * @param {string} task
   * @returns {Promise<string[]>} Its Due in, RunMe and Now.
   */
  counters(task) {
    return Promise.all([".due-in", ".run-me", ".now"].map((cell) => this.read(`[data-task="${task}"] ${cell}`)));
  }
}
