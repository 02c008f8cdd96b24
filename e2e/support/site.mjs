// Serves the built site from a sub-path on loopback, and opens it in Chromium.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { chromium } from "playwright-core";

const DIST = new URL("../../dist/", import.meta.url);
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
 * @returns {Promise<void>}
 */
async function answer(request, response, served) {
  const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
  const name = pathname.slice(SUB_PATH.length) || "index.html";
  const isInside = pathname.startsWith(SUB_PATH) && /^(lessons\/|firmware\/|program-\w+\/)?[^/]+$/.test(name);
  const body = isInside ? await readFile(new URL(name, DIST)).catch(() => null) : null;
  if (body) {
    served.push(name);
  }
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" });
  response.end(body);
}

/** @returns {Promise<Site>} */
export async function startSite() {
  const executablePath = process.env.TICKLAB_CHROMIUM;
  if (!executablePath) {
    throw new Error("TICKLAB_CHROMIUM is not set. Run these through `cargo xtask test e2e`.");
  }
  /** @type {string[]} */
  const served = [];
  const server = createServer((request, response) => answer(request, response, served));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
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
