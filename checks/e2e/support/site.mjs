// Serves the built site from a sub-path on loopback, and opens it in a browser.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium, firefox } from "playwright-core";
import { FIREFOX_DOWNLOADS } from "./downloads.mjs";

const DIST = new URL("../../../dist/", import.meta.url);
const SUB_PATH = "/courses/embedded/ticklab/";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @typedef {object} Site
 * @property {string} url Where the site is, ending in a slash.
 * @property {import("playwright-core").Browser} browser
 * @property {string[]} served The file of each request that was answered, in order.
 * @property {() => Promise<void>} close
 */

/**
 * Anything outside the sub-path is a 404, so an absolute link in the site shows as an error.
 * @param {import("node:http").IncomingMessage} request
 * @param {import("node:http").ServerResponse} response
 * @param {string[]} served
 * @param {Map<string, Buffer>} [zipped] With this, files are sent gzipped, and kept in it.
 * @returns {Promise<void>}
 */
async function answer(request, response, served, zipped) {
  const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
  const name = pathname.slice(SUB_PATH.length) || "index.html";
  const isInside = pathname.startsWith(SUB_PATH) && /^(lessons\/|firmware\/|program-\w+\/)?[^/]+$/.test(name);
  const body = isInside ? await readFile(new URL(name, DIST)).catch(() => null) : null;
  if (body) {
    served.push(name);
  }
  if (body && zipped) {
    zipped.set(name, zipped.get(name) ?? gzipSync(body));
    response.setHeader("content-encoding", "gzip");
  }
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" });
  response.end(zipped?.get(name) ?? body);
}

/** @returns {Promise<import("playwright-core").Browser>} */
export function launch() {
  const { TICKLAB_BROWSER, TICKLAB_CHROMIUM, TICKLAB_FIREFOX } = process.env;
  if (TICKLAB_BROWSER === "firefox" && TICKLAB_FIREFOX) {
    // This channel drives an ordinary Firefox. From 1.65, Playwright sends it a command that ESR 153 lacks.
    return firefox.launch({
      channel: "moz-firefox",
      executablePath: TICKLAB_FIREFOX,
      downloadsPath: FIREFOX_DOWNLOADS,
      // A headless window never has the focus, and so would send no blur events.
      firefoxUserPrefs: { "focusmanager.testmode": true },
    });
  }
  if (TICKLAB_BROWSER !== "firefox" && TICKLAB_CHROMIUM) {
    return chromium.launch({ executablePath: TICKLAB_CHROMIUM, args: ["--disable-quic"] });
  }
  throw new Error("No browser is named. Run these through `cargo xtask test e2e` or `cargo xtask test firefox`.");
}

/**
 * @param {{ gzip?: boolean }} [options]
 * @returns {Promise<Site>}
 */
export async function startSite({ gzip } = {}) {
  const zipped = gzip ? new Map() : undefined;
  const browser = await launch();
  /** @type {string[]} */
  const served = [];
  const server = createServer((request, response) => answer(request, response, served, zipped));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}${SUB_PATH}`,
    browser,
    served,
    async close() {
      await browser.close();
      server.close();
    },
  };
}
