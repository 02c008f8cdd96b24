//! The table of the chip's 43 interrupts. Every one that is unmasked is the runtime's.
//!
//! For ARMv6-M the start-up crate allows 32, so memory.x puts the others straight after them.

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

/// Built for ARMv6-M, `NVIC::unmask` reaches only the first 32.
pub fn unmask(interrupt: Interrupt) {
    const SET_ENABLE: *mut u32 = 0xE000_E100_usize as _;
    let number = interrupt as usize;
    // SAFETY: a 1 unmasks one interrupt. Critical sections mask all at once, so it breaks none.
    unsafe {
        SET_ENABLE
            .add(number / 32)
            .write_volatile(1 << (number % 32))
    };
}
