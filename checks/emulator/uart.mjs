// Gives UART1 what a link needs and rp2040js lacks: a line's speed, and the parity bit.

const BUSY = 1 << 3;
const RX_EMPTY = 1 << 4;
const LINE_CONTROL = 0x2c;
const PARITY_ON = 1 << 1;
const PARITY_EVEN = 1 << 2;
const FIFOS_ON = 1 << 4;
const PARITY_STICKS = 1 << 7;
const PARITY_ERROR = 1 << 9;

/**
 * @typedef {object} Word
 * @property {number} bits The data, with any parity bit as bit 8.
 * @property {number} length In bit times, with the start and stop bits.
 * @property {number} baud
 */

export class LinkUart {
  /** @type {number | undefined} The format of the word that is leaving, if one is. */
  #sending;

  /**
   * @param {import("./chip.mjs").Chip} chip
   * @param {(word: Word) => void} onSend Called as a word's start bit begins.
   */
  constructor(chip, onSend) {
    const uart = (this.uart = chip.mcu.uart[1]);
    uart.onByte = (byte) => {
      if (this.#sending !== undefined) throw new Error("the firmware wrote to a busy UART");
      this.#sending = this.#format;
      const word = { bits: byte | (this.#parity << 8), length: this.#length, baud: uart.baudRate };
      onSend(word);
      chip.after((word.length * 1e9) / word.baud, () => {
        if (this.#sending !== this.#format) throw new Error("the format changed within a word");
        this.#sending = undefined;
      });
    };
    Object.defineProperty(uart, "flags", {
      get: () => (this.#sending === undefined ? 0 : BUSY) | (this.#isEmpty ? RX_EMPTY : 0),
    });
  }

  get #isEmpty() {
    return this.uart["rxFIFO"].empty;
  }

  get #format() {
    return this.uart.readUint32(LINE_CONTROL) ?? 0;
  }

  get #length() {
    return this.#format & PARITY_ON ? 11 : 10;
  }

  /** The bit that it sends and expects. Stick parity is 1 if "odd", and 0 if "even". */
  get #parity() {
    if (!(this.#format & PARITY_ON)) return 0;
    if (!(this.#format & PARITY_STICKS)) throw new Error("only stick parity is modelled");
    return this.#format & PARITY_EVEN ? 0 : 1;
  }

  /** @param {Word} word Its stop bit has just been sampled. */
  receive({ bits, length, baud }) {
    const { uart } = this;
    if (!uart.enabled) return;
    if (length !== this.#length || baud !== uart.baudRate) throw new Error("the ends disagree");
    const isOverrun = !(this.#format & FIFOS_ON) && !this.#isEmpty;
    if (!isOverrun) uart.feedByte((bits & 0xff) | (bits >> 8 === this.#parity ? 0 : PARITY_ERROR));
  }
}
