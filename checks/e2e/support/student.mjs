// A student at the page: what they can see and do, in the page's own words.

import assert from "node:assert/strict";
import { catchDownload } from "./downloads.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").Locator} Locator */

const MOST_TABS = 400;
const TABS_A_BURST = 8;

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
    /** Whether `press`, `follow` and `set` do without the mouse. */
    this.byKeyboard = false;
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
   * Presses Tab until the focus is on it.
   * @param {Locator} target
   * @returns {Promise<void>}
   */
  async tabTo(target) {
    // Keys are sent in bursts, for speed, so the page must ignore the ones that would go too far.
    const isAhead = await target.evaluate((element) => {
      const page = element.ownerDocument;
      page.onkeydown = (/** @type {{ key: string }} */ event) => event.key !== "Tab" || page.activeElement !== element;
      return !(element.compareDocumentPosition(page.activeElement ?? page) & element.DOCUMENT_POSITION_FOLLOWING);
    });
    const hasArrived = () => target.evaluate((element) => element === element.ownerDocument.activeElement);
    if (!isAhead) await this.page.keyboard.down("Shift");
    for (let bursts = 0; !(await hasArrived()); bursts++) {
      assert.ok(bursts < MOST_TABS / TABS_A_BURST, `Tab never reaches ${target}`);
      await Promise.all(Array.from({ length: TABS_A_BURST }, () => this.page.keyboard.press("Tab")));
    }
    await this.page.keyboard.up("Shift");
    await this.page.evaluate("document.onkeydown = null");
  }

  /**
   * @param {Locator} target A button or a link.
   * @returns {Promise<void>}
   */
  async use(target) {
    if (this.byKeyboard) {
      await this.tabTo(target);
      await this.page.keyboard.press("Enter");
    } else {
      await target.click();
    }
    await this.settle();
  }

  /**
   * @param {string} name A button's.
   * @returns {Promise<void>}
   */
  async press(name) {
    await this.use(this.button(name).first());
  }

  /**
   * @param {string} name A link's.
   * @returns {Promise<void>}
   */
  async follow(name) {
    await this.use(this.page.getByRole("link", { name }).first());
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
    if (this.byKeyboard) {
      await this.tabTo(field);
      await this.enter(field, value);
    } else if (await field.evaluate((element) => element.tagName === "SELECT")) {
      await field.selectOption(value);
    } else {
      await field.fill(value);
      // Firefox sends this after real typing, but not after its driver has filled a field.
      if (process.env.TICKLAB_BROWSER === "firefox") await field.dispatchEvent("change");
      await field.blur();
    }
    await this.settle();
  }

  /**
   * Gives the field that has the focus its value: by arrow keys if it is a list or a slider.
   * @param {Locator} field
   * @param {string} value
   * @returns {Promise<void>}
   */
  async enter(field, value) {
    const moves = await field.evaluate((element, wanted) => {
      if (element instanceof HTMLInputElement && element.type === "range") return Math.round((Number(wanted) - element.valueAsNumber) / Number(element.step || 1));
      if (!(element instanceof HTMLSelectElement)) return null;
      return [...element.options].findIndex((own) => [own.value, own.label].includes(wanted)) - element.selectedIndex;
    }, value);
    if (moves === null) {
      await this.page.keyboard.press("ControlOrMeta+A");
      return this.page.keyboard.type(value);
    }
    const [back, on] = (await field.getAttribute("type")) === "range" ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"];
    for (let move = 0; move < Math.abs(moves); move++) await this.key(moves < 0 ? back : on);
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
  download(name) {
    return catchDownload(this.page, () => this.press(name));
  }

  /**
   * Drops a file on the page.
   * @param {string} name
   * @param {string} text
   * @returns {Promise<void>}
   */
  async drop(name, text) {
    await this.page.evaluate((file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([file.text], file.name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, { name, text });
  }

  /**
   * Replaces all that the browser has stored, as if this were another computer, and loads the home page.
   * @param {Record<string, string>} [stored]
   * @returns {Promise<void>}
   */
  async moveTo(stored = {}) {
    await this.open();
    await this.page.evaluate((entries) => {
      localStorage.clear();
      Object.entries(entries).forEach(([key, value]) => localStorage.setItem(key, value));
    }, stored);
    await this.reload();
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
