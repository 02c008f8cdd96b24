// Runs a Pico image in rp2040js, through its resets, and tells what came out of its pins.
//
// Usage: node run.mjs IMAGE.uf2 < request.json > result.json
//
// Times are in microseconds. A request's are the scenario's: they stand still while a chip boots.
// A result's count from the time 0 of their own boot.

import { readFileSync } from "node:fs";

import { Chip } from "./chip.mjs";
import { paceLine } from "./line.mjs";
import { driveAdc, driveInputs, recordLevels } from "./pins.mjs";

/**
 * @typedef {object} Request
 * @property {number} duration
 * @property {import("./pins.mjs").Input[]} [inputs] In order of time.
 * @property {import("./pins.mjs").Voltage[]} [voltages] On the ADC's pin, in order of time.
 * @property {number[]} [resets] When the reset button is pressed, in order.
 * @property {boolean} [silicon] Whether to add what rp2040js lacks: the line's speed, the boot
 *   ROM's signature, and memory that outlives a watchdog reset.
 * @property {import("./chip.mjs").Cause} [cause] Of the first boot.
 *
 * @typedef {object} Boot
 * @property {number} length From time 0 to the reset, or to the end.
 * @property {number} asleep How much of that the processor slept.
 * @property {number} baud
 * @property {{ at: number, gpio: number, high: boolean }[]} levels Each that a pin was driven to.
 */

const NANOS_A_MICRO = 1000;

const uf2 = readFileSync(process.argv[2]);
/** @type {Request} */
const request = JSON.parse(readFileSync(0, "utf8"));
/** @type {number[]} */
const stream = [];

/**
 * @param {Chip} chip
 * @param {number} from The scenario's time at this boot's time 0.
 * @param {number} until
 * @returns {Boot}
 */
function runBoot(chip, from, until) {
  const levels = recordLevels(chip);
  let [zero, over] = [0, false];
  // Firmware that has no program never comes to time 0, and is timed from its reset.
  const end = chip.clock.createAlarm(() => (over = true));
  const BOOT_ALLOWANCE = 20_000;
  end.schedule((until - from + BOOT_ALLOWANCE) * NANOS_A_MICRO);
  chip.atTimeZero(() => {
    zero = chip.clock.micros;
    end.schedule((until - from) * NANOS_A_MICRO);
    driveInputs(chip, request.inputs ?? [], from);
    driveAdc(chip, request.voltages ?? [], from);
  });
  chip.run(() => over);
  return {
    length: chip.clock.micros - zero,
    asleep: chip.nanosAsleep / NANOS_A_MICRO,
    baud: chip.mcu.uart[0].baudRate,
    levels: levels.map((level) => ({ ...level, at: level.at - zero })),
  };
}

/** @type {Boot[]} */
const boots = [];
/** @type {Chip | undefined} */
let before;
let cause = request.cause ?? "power-on";
for (let now = 0; now < request.duration; ) {
  const chip = new Chip(uf2, cause);
  /** @param {number} byte */
  const receive = (byte) => void stream.push(byte);
  chip.mcu.uart[0].onByte = receive;
  if (request.silicon) {
    chip.actLikeSilicon(cause, before);
    paceLine(chip, receive);
  }
  const until = request.resets?.find((at) => at > now) ?? request.duration;
  const boot = runBoot(chip, now, until);
  boots.push(boot);
  now = chip.bitten ? now + boot.length : until;
  cause = chip.bitten ? "watchdog" : "button";
  before = chip;
}
process.stdout.write(JSON.stringify({ boots, stream }));
