//! The table of the chip's 43 interrupts. Every one that is unmasked is the runtime's.
//!
//! For ARMv6-M the start-up crate allows 32, so memory.x puts the others straight after them.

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
