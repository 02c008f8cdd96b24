// Runs several Pico images in rp2040js, joined by their UART1s.
//
// Usage: node network.mjs < request.json > result.json
//
// The first node sends to all the others, and they to it. The result has an entry for each
// node, as run.mjs would give it, with the words that it sent. Times are in microseconds, and
// a request's count from the first node's time 0.

import { readFileSync } from "node:fs";

import { Chip } from "./chip.mjs";
import { paceLine } from "./line.mjs";
import { driveAdc, driveInputs, recordLevels } from "./pins.mjs";
import { LinkUart } from "./uart.mjs";

/**
 * @typedef {object} NodeRequest
 * @property {string} image The path of its UF2 file.
 * @property {import("./pins.mjs").Input[]} [inputs]
 * @property {import("./pins.mjs").Voltage[]} [voltages]
 * @property {number} [enable] The GPIO of its RS-485 driver's enable, without which it is mute.
 * @property {number} [unplugged] When its cable is cut.
 *
 * @typedef {{ duration: number, nodes: NodeRequest[] }} Request
 */

const NANOS_A_MICRO = 1000;
/** Shorter than any word, so that none arrives in a chip's past. */
const SLICE = 20_000;

/** @type {Request} */
const request = JSON.parse(readFileSync(0, "utf8"));

class Node {
  /** @type {number[]} */
  stream = [];
  /** @type {number[]} */
  words = [];
  /** @type {import("./run.mjs").Boot[]} */
  boots = [];
  /** The network's time at which the chip's own clock read 0, in nanoseconds. */
  offset = 0;
  /** The chip's clock at its time 0. */
  zero = 0;

  /** @param {NodeRequest} wanted */
  constructor(wanted) {
    this.wanted = wanted;
    this.uf2 = readFileSync(wanted.image);
    this.board = this.#boot("power-on");
    // The boot takes no network time, so that all nodes come to time 0 together.
    this.chip.run(() => this.zero > 0);
    this.offset = -this.zero;
  }

  get chip() {
    return this.board.chip;
  }

  get now() {
    return this.offset + this.chip.clock.nanos;
  }

  get isPlugged() {
    return this.now < (this.wanted.unplugged ?? Infinity) * NANOS_A_MICRO;
  }

  /**
   * @param {import("./chip.mjs").Cause} cause
   * @param {Chip} [before]
   * @returns {{ chip: Chip, uart: LinkUart, levels: import("./pins.mjs").Level[] }}
   */
  #boot(cause, before) {
    const chip = new Chip(this.uf2, cause);
    chip.actLikeSilicon(cause, before);
    paceLine(chip, (byte) => void this.stream.push(byte));
    chip.atTimeZero(() => {
      this.zero = chip.clock.nanos;
      const from = cause === "power-on" ? 0 : this.now / NANOS_A_MICRO;
      driveInputs(chip, this.wanted.inputs ?? [], from);
      driveAdc(chip, this.wanted.voltages ?? [], from);
    });
    return { chip, uart: new LinkUart(chip, (word) => this.#send(word)), levels: recordLevels(chip) };
  }

  /** @param {import("./uart.mjs").Word} word */
  #send(word) {
    const { enable } = this.wanted;
    if (!this.isPlugged || (typeof enable === "number" && !this.chip.mcu.gpio[enable].outputValue)) return;
    this.words.push(word.bits);
    // A receiver has the word in the middle of its stop bit.
    const arrival = this.now + ((word.length - 0.5) * 1e9) / word.baud;
    for (const other of this === nodes[0] ? nodes.slice(1) : [nodes[0]]) {
      other.chip.after(arrival - other.now, () => other.isPlugged && other.board.uart.receive(word));
    }
  }

  /** @param {number} time */
  runUntil(time) {
    if (this.now >= time) return;
    let isOver = false;
    this.chip.after(time - this.now, () => (isOver = true));
    this.chip.run(() => isOver);
    if (this.chip.bitten) {
      this.endBoot();
      this.offset = this.now;
      this.board = this.#boot("watchdog", this.chip);
    }
  }

  endBoot() {
    const zero = this.zero / NANOS_A_MICRO;
    this.boots.push({
      length: this.chip.clock.micros - zero,
      asleep: this.chip.nanosAsleep / NANOS_A_MICRO,
      baud: this.chip.mcu.uart[0].baudRate,
      levels: this.board.levels.map((level) => ({ ...level, at: level.at - zero })),
    });
  }
}

/** @type {Node[]} */
const nodes = request.nodes.map((wanted) => new Node(wanted));
for (let time = SLICE; time <= request.duration * NANOS_A_MICRO; time += SLICE) {
  for (const node of nodes) node.runUntil(time);
}
for (const node of nodes) node.endBoot();
const results = nodes.map(({ boots, stream, words }) => ({ boots, stream, words }));
process.stdout.write(JSON.stringify(results));
