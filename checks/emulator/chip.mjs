// One boot of an RP2040 in rp2040js, which cannot itself reset a chip.

import { ConsoleLogger, LogLevel, Simulator } from "rp2040js";

/** @typedef {import("rp2040js").RP2040} RP2040 */
/** @typedef {"power-on" | "flashed" | "watchdog" | "button"} Cause */

const FLASH = 0x10000000;
const BOOT_STAGE_SIZE = 256;
const NANOS_A_CYCLE = 8;
const WATCHDOG = 0x40058;
const CHIP_RESET = 0x40064;
const REASON_TIMER = 1;
const HAD_POR = 1 << 8;
const HAD_RUN = 1 << 16;

export class Chip {
  /** Set when the watchdog has reset the chip, which then runs no further. */
  bitten = false;
  nanosAsleep = 0;

  /**
   * Starts from the vector table, as the boot ROM and the boot stage would have.
   * @param {Buffer} uf2
   * @param {Cause} cause
   */
  constructor(uf2, cause) {
    const { rp2040, clock } = new Simulator();
    this.mcu = rp2040;
    this.clock = clock;
    rp2040.logger = new ConsoleLogger(LogLevel.Error, true);
    for (let block = 0; block < uf2.length; block += 512) {
      const [address, size] = [uf2.readUInt32LE(block + 12), uf2.readUInt32LE(block + 16)];
      rp2040.flash.set(uf2.subarray(block + 32, block + 32 + size), address - FLASH);
    }
    const vectors = FLASH + BOOT_STAGE_SIZE;
    rp2040.core.VTOR = vectors;
    rp2040.core.SP = rp2040.readUint32(vectors);
    rp2040.core.PC = rp2040.readUint32(vectors + 4) & ~1;

    // rp2040js leaves a vector's Thumb bit in the PC, which a jump table then reads one byte off.
    const { core } = rp2040;
    const enter = core.exceptionEntry.bind(core);
    core.exceptionEntry = (number) => {
      enter(number);
      core.PC &= ~1;
    };

    // The boot ROM restarts a chip that it has flashed by way of the watchdog.
    this.watchdog.reason = cause === "watchdog" || cause === "flashed" ? REASON_TIMER : 0;
    this.watchdog.onWatchdogTrigger = () => {
      // Left enabled, it would fire for ever at this one instant.
      this.watchdog.writeUint32(0, 0);
      this.bitten = true;
    };
  }

  /** @returns {any} rp2040js exports no type for it, and keeps `reason` private. */
  get watchdog() {
    return this.mcu.peripherals[WATCHDOG];
  }

  /**
   * Adds what a real chip has at boot and rp2040js lacks.
   * @param {Cause} cause
   * @param {Chip | undefined} before
   */
  actLikeSilicon(cause, before) {
    const ROM_SIGNATURE_WORD = 4;
    this.mcu.bootrom[ROM_SIGNATURE_WORD] = Buffer.from("Mu\x01\x03").readUInt32LE();
    this.mcu.peripherals[CHIP_RESET].readUint32 = () => (cause === "button" ? HAD_RUN : HAD_POR);
    if (before && cause === "watchdog") {
      this.mcu.sram.set(before.mcu.sram);
      this.watchdog.scratchData.set(before.watchdog.scratchData);
    } else {
      this.mcu.sram.fill(0xa5);
    }
  }

  /**
   * Runs until the watchdog bites or `done` says to stop. Sleep is skipped to the next alarm.
   * @param {() => boolean} done
   */
  run(done) {
    const { clock } = this;
    const { core } = this.mcu;
    while (!this.bitten && !done()) {
      // A real processor does not sleep while an interrupt is pending. rp2040js does.
      if (core.waiting && !(core.pendingInterrupts & core.enabledInterrupts)) {
        const nanos = clock.nanosToNextAlarm;
        this.nanosAsleep += nanos;
        clock.tick(nanos);
      } else {
        core.waiting = false;
        clock.tick(core.executeInstruction() * NANOS_A_CYCLE);
      }
    }
  }

  /**
   * @param {number} nanos from now
   * @param {() => void} action
   */
  after(nanos, action) {
    this.clock.createAlarm(action).schedule(nanos);
  }

  /**
   * The firmware starts its PWM slices at time 0, with its only write to their enable register.
   * @param {() => void} action
   */
  atTimeZero(action) {
    const ENABLE = 0xa0;
    const { pwm } = this.mcu;
    const write = pwm.writeUint32.bind(pwm);
    pwm.writeUint32 = (offset, value) => {
      write(offset, value);
      if (offset === ENABLE) action();
    };
  }
}
