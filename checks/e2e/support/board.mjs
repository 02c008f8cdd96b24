// A Pico in an emulator, and a stand-in for the serial port that it would be on.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const EMULATOR = fileURLToPath(new URL("../../emulator/run.mjs", import.meta.url));

/**
 * @param {string} image The path of a UF2 file.
 * @param {number} milliseconds
 * @returns {number[]} What came out of its trace port.
 */
export function boot(image, milliseconds) {
  const input = JSON.stringify({ duration: milliseconds * 1000, silicon: true });
  return JSON.parse(execFileSync("node", [EMULATOR, image], { input, encoding: "utf8", maxBuffer: 1 << 28 })).stream;
}

/**
 * Runs in the page. `line` is the port's other end: `send` bytes, make `noise`, or `pull` the cable.
 * @returns {void}
 */
export function addSerialPort() {
  /** @type {ReadableStreamDefaultController<Uint8Array>} */
  let controller;
  const stream = () => new ReadableStream({ start: (own) => void (controller = own) });
  const port = {
    /** @type {ReadableStream<Uint8Array> | null} */
    readable: null,
    /** @param {{ baudRate: number }} options */
    open: async (options) => {
      line.baud = options.baudRate;
      port.readable = stream();
    },
    close: async () => void (line.baud = 0),
  };
  const line = {
    baud: 0,
    /** @param {number[]} bytes */
    send: (bytes) => controller.enqueue(new Uint8Array(bytes)),
    noise: () => {
      controller.error(new DOMException("", "FramingError"));
      port.readable = stream();
    },
    pull: () => {
      controller.error(new DOMException("", "NetworkError"));
      port.readable = null;
    },
  };
  Object.assign(globalThis, { line });
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}
