// What is wired to a chip's pins. Times are in microseconds, and lists are in order of time.

import { GPIOPinState } from "rp2040js";

/** @typedef {import("./chip.mjs").Chip} Chip */
/** @typedef {{ at: number, gpio: number, grounded: boolean }} Input */
/** @typedef {{ at: number, millivolts: number }} Voltage */
/** @typedef {{ at: number, gpio: number, high: boolean }} Level */

const NANOS_A_MICRO = 1000;

/**
 * rp2040js has no pull-up resistors, so this supplies them where the firmware asks for one.
 * @param {Chip} chip
 * @param {Input[]} inputs
 * @param {number} from The scenario's time now.
 */
export function driveInputs(chip, inputs, from) {
  for (const pin of chip.mcu.gpio) pin.setInputValue(pin.pullupEnabled);
  for (const { at, gpio, grounded } of inputs) {
    const pin = chip.mcu.gpio[gpio];
    schedule(chip, at - from, () => pin.setInputValue(!grounded && pin.pullupEnabled));
  }
}

/**
 * Puts voltages on GP26, for a converter of 12 bits and 3.3 V.
 * @param {Chip} chip
 * @param {Voltage[]} voltages
 * @param {number} from The scenario's time now.
 */
export function driveAdc(chip, voltages, from) {
  for (const { at, millivolts } of voltages) {
    const code = Math.min(4095, Math.round((millivolts * 4096) / 3300));
    schedule(chip, at - from, () => (chip.mcu.adc.channelValues[0] = code));
  }
}

/**
 * The list grows by each level that a pin is driven to, timed by the chip's own clock.
 * @param {Chip} chip
 */
export function recordLevels(chip) {
  /** @type {Level[]} */
  const levels = [];
  for (const pin of chip.mcu.gpio) {
    pin.addListener((state) => {
      const high = state === GPIOPinState.High;
      if (high || state === GPIOPinState.Low) {
        levels.push({ at: chip.clock.micros, gpio: pin.index, high });
      }
    });
  }
  return levels;
}

/**
 * @param {Chip} chip
 * @param {number} delay
 * @param {() => void} action
 */
function schedule(chip, delay, action) {
  if (delay <= 0) action();
  else chip.after(delay * NANOS_A_MICRO, action);
}
