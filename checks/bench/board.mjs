// Counts the instructions of a tick and its dispatch on an emulated Cortex-M0+, in Ticklab's scheduler and in a plain C one.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Simulator } from "rp2040js";

const PERIODS = [5, 1, 2, 10, 20, 50, 4, 8, 25, 40, 100, 200];
const TICKS = 1000;
const FLASH = 0x10000000;
const RETURN = FLASH + 0x8000;
const [ADD, TICK, DISPATCH, RUNS_SO_FAR] = [0, 1, 2, 3];

/**
 * @param {string} line Split at spaces.
 * @param {Record<string, string>} [more] For its environment.
 * @returns {void}
 */
function run(line, more) {
  const [program = "", ...words] = line.split(" ");
  execFileSync(program, words, { env: { ...process.env, ...more }, stdio: "inherit" });
}

/**
 * @param {string} elf
 * @param {number[]} periods
 * @returns {{ tick: number, dispatch: number }} The mean instructions, with those of the tasks, which count their runs.
 */
function count(elf, periods) {
  run(`arm-none-eabi-objcopy -O binary ${elf} target/bench.bin`);
  const { rp2040 } = new Simulator();
  const { core } = rp2040;
  rp2040.flash.set(readFileSync("target/bench.bin"));
  const call = (/** @type {number} */ entry, /** @type {number[]} */ ...values) => {
    core.registers.set(values);
    [core.SP, core.LR, core.PC] = [0x20040000, RETURN | 1, rp2040.readUint32(FLASH + 4 * entry) & ~1];
    let instructions = 0;
    for (; (core.PC & ~1) !== RETURN; instructions++) {
      assert.ok(instructions < 10_000, "it does not return");
      core.executeInstruction();
    }
    return instructions;
  };
  periods.forEach((period, slot) => call(ADD, slot, period));
  const total = { tick: 0, dispatch: 0 };
  for (let tick = 0; tick < TICKS; tick++) {
    total.tick += call(TICK);
    total.dispatch += call(DISPATCH);
  }
  call(RUNS_SO_FAR);
  assert.equal(core.registers[0], periods.reduce((runs, period) => runs + TICKS / period, 0));
  return { tick: total.tick / TICKS, dispatch: total.dispatch / TICKS };
}

for (const tasks of [1, 6, 12]) {
  run(`arm-none-eabi-gcc -O2 -mcpu=cortex-m0plus -mthumb -ffreestanding -nostdlib -Wall -Wextra -Werror -DTASKS=${tasks} -T firmware/bench/link.x checks/bench/plain.c -o target/plain.elf`);
  run("cargo build --quiet --release --manifest-path firmware/bench/Cargo.toml --target thumbv6m-none-eabi --target-dir firmware/target", { TASKS: String(tasks) });
  for (const [load, periods] of Object.entries({ "mixed periods": PERIODS.slice(0, tasks), "all due on every tick": Array(tasks).fill(1) })) {
    const figures = ["firmware/target/thumbv6m-none-eabi/release/ticklab-bench", "target/plain.elf"].map((elf) => count(elf, periods));
    const [own, plain] = figures.map(({ tick, dispatch }) => `${(tick + dispatch).toFixed(1)} (${tick.toFixed(1)} + ${dispatch.toFixed(1)})`);
    console.log(`Tasks: ${tasks}, ${load}. Ticklab ${own}, C ${plain}.`);
  }
}
