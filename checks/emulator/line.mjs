// Gives UART0 a real line's speed. In rp2040js it sends every byte in no time.

const FIFO_DEPTH = 32;
const BITS_A_BYTE = 10;
const BUSY = 1 << 3;
const TX_FULL = 1 << 5;
const TX_EMPTY = 1 << 7;

/**
 * Bytes still in the FIFO when the chip stops are never received.
 * @param {import("./chip.mjs").Chip} chip
 * @param {(byte: number) => void} receive
 */
export function paceLine(chip, receive) {
  const uart = chip.mcu.uart[0];
  /** @type {number[]} The first is being sent. */
  const fifo = [];
  const sendFirst = () =>
    chip.after((BITS_A_BYTE * 1e9) / uart.baudRate, () => {
      receive(fifo[0]);
      fifo.shift();
      if (fifo.length > 0) sendFirst();
    });
  uart.onByte = (byte) => {
    if (fifo.length === FIFO_DEPTH) throw new Error("the firmware wrote to a full FIFO");
    if (fifo.push(byte) === 1) sendFirst();
  };
  Object.defineProperty(uart, "flags", {
    get: () => (fifo.length === 0 ? TX_EMPTY : BUSY) | (fifo.length === FIFO_DEPTH ? TX_FULL : 0),
  });
}
