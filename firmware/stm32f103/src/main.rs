//! Ticklab on the Nucleo-F103RB: its clocks, pins and peripherals, and nothing else.

#![no_std]
#![no_main]

mod adc;
mod board;
mod can;
mod clocks;
mod pins;
mod pwm;
mod timer;
mod uart;
mod vectors;
mod watchdog;

use stm32f1::stm32f103 as pac;
use ticklab_runtime::{Memory, Runtime};

use board::Nucleo;

/// The RAM set aside for a node's tasks, steps and signals. `ticklab image` refuses a node that
/// needs more.
const LIST_BYTES: usize = 3232;
const QUEUED_EVENTS: usize = 32;

// SAFETY: memory.x puts this sector in flash, which is always readable and which the firmware never
// writes.
unsafe extern "C" {
    safe static CONFIG_SECTOR: [u8; 4096];
}

// The start-up code does not clear `.uninit`, so this memory survives a watchdog reset.
#[unsafe(link_section = ".uninit.memory")]
static mut MEMORY: Memory<{ LIST_BYTES / 8 }, QUEUED_EVENTS> = Memory::UNTOUCHED;

static RUNTIME: Runtime<Nucleo, QUEUED_EVENTS> = Runtime::new();

#[cortex_m_rt::entry]
fn main() -> ! {
    let peripherals = pac::Peripherals::take().expect("nothing has run before");
    let memory = &raw mut MEMORY;
    // SAFETY: this is the only reference, since `main` runs once.
    let memory = unsafe { &mut *memory };
    RUNTIME.run(Nucleo::new(peripherals), &CONFIG_SECTOR, memory)
}

#[cortex_m_rt::exception]
fn SysTick() {
    if timer::alarm_is_due() {
        RUNTIME.on_interrupt();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}

#[cortex_m_rt::exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    halt()
}

/// Stops driving every pin, so that no motor keeps running, and waits for a reset.
fn halt() -> ! {
    cortex_m::interrupt::disable();
    // SAFETY: interrupts are off and this function never returns, so the code that owns the pins
    // will not run again.
    pins::release_all(&unsafe { pac::RCC::steal() });
    loop {
        cortex_m::asm::wfi();
    }
}
