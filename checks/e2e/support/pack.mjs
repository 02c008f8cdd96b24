// An instructor's pack, and a web server for what is published from it.

import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { folder, ticklab } from "./command.mjs";

/** The files that the first release made. */
export const RELEASED = fileURLToPath(new URL("../../../marking/tests/release-1/", import.meta.url));

/**
 * The types of a stock Moodle, which has none for `.wasm`.
 * @type {Record<string, string>}
 */
const TYPES = { ".html": "text/html", ".js": "application/x-javascript", ".svg": "image/svg+xml" };

/**
 * @param {string} path
 * @param {(text: string) => string} change
 * @returns {void}
 */
export function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/**
 * @param {string} name
 * @param {string} lessons As they stand in the list in course.toml.
 * @returns {string} Its folder.
 */
export function newPack(name, lessons = '"first-lab", "hybrid"') {
  const pack = join(folder, name);
  ticklab("new", pack);
  edit(join(pack, "course.toml"), (text) => text.replace(/lessons = \[.*\]/, `lessons = [${lessons}]`));
  return pack;
}

/**
 * Serves a folder as a stock Moodle would, and sends the student there.
 * @param {import("./student.mjs").Student} student
 * @param {string} root
 * @returns {Promise<import("node:http").Server>}
 */
export async function host(student, root) {
  const server = createServer((request, response) => {
    const path = join(root, new URL(request.url ?? "/", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html"));
    try {
      const body = readFileSync(path);
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "content-length": body.length, "x-content-type-options": "nosniff" }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.unref().listen(0, "127.0.0.1"), "listening");
  student.url = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
  return server;
}
