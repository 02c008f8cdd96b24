//! The vector table for the chip's 43 interrupts. Every entry calls the runtime.
//!
//! When built for ARMv6-M, `cortex-m-rt` allows only 32 entries. So memory.x places the other 11
//! straight after those.

use stm32f1::stm32f103::Interrupt;

type Handler = extern "C" fn();

#[unsafe(link_section = ".vector_table.interrupts")]
#[unsafe(no_mangle)]
static __INTERRUPTS: [Handler; 32] = [on_interrupt; 32];

#[unsafe(link_section = ".high_vectors")]
#[used]
static HIGH_VECTORS: [Handler; 11] = [on_interrupt; 11];

extern "C" fn on_interrupt() {
    crate::RUNTIME.on_interrupt();
}

/// Enables an interrupt. This replaces `NVIC::unmask`, which reaches only the first 32 interrupts
/// when built for ARMv6-M.
pub fn unmask(interrupt: Interrupt) {
    const SET_ENABLE: *mut u32 = 0xE000_E100_usize as _;
    let number = interrupt as usize;
    // SAFETY: writing a 1 unmasks that interrupt alone. Critical sections disable all interrupts at
    // once, so this cannot break one.
    unsafe {
        SET_ENABLE
            .add(number / 32)
            .write_volatile(1 << (number % 32))
    };
}
