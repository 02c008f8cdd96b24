//! The stream's sender, kept in memory that a watchdog reset leaves alone.
//!
//! The last events before a reset are the ones that explain it, and the line is too slow to
//! carry them in time. So the next boot sends them.

use core::mem::MaybeUninit;
use core::sync::atomic::{Ordering, compiler_fence};

use ticklab_core::node::stream::Sender;
use ticklab_core::textbook::drivers::watchdog::ResetCause;

/// In `state` whenever `sender` holds a sender that nobody is changing.
const WHOLE: u32 = 0x7ACE_0C0D;

#[repr(C)]
pub struct Kept<const EVENTS: usize> {
    state: MaybeUninit<u32>,
    sender: MaybeUninit<Sender<EVENTS>>,
}

impl<const EVENTS: usize> Kept<EVENTS> {
    pub const UNTOUCHED: Self = Kept {
        state: MaybeUninit::uninit(),
        sender: MaybeUninit::uninit(),
    };

    fn set_state(&mut self, value: u32) {
        compiler_fence(Ordering::SeqCst);
        // SAFETY: the pointer comes from a reference.
        unsafe { self.state.as_mut_ptr().write_volatile(value) };
        compiler_fence(Ordering::SeqCst);
    }
}

/// Its `Kept` always holds a sender.
pub struct Tracer<const EVENTS: usize>(&'static mut Kept<EVENTS>);

impl<const EVENTS: usize> Tracer<EVENTS> {
    /// # Safety
    /// Give `Watchdog` only if the boot before ran this same firmware.
    #[inline(never)]
    pub unsafe fn take(kept: &'static mut Kept<EVENTS>, cause: ResetCause) -> Self {
        // SAFETY: any bits in RAM are a `u32`.
        let state = unsafe { kept.state.as_ptr().read_volatile() };
        if cause != ResetCause::Watchdog || state != WHOLE {
            kept.set_state(0);
            kept.sender.write(Sender::default());
        }
        let mut tracer = Tracer(kept);
        tracer.change(Sender::repeat_frame);
        tracer
    }

    pub fn has_work(&self) -> bool {
        // SAFETY: `take` made a sender, or found one that the boot before was not changing.
        unsafe { self.0.sender.assume_init_ref() }.has_work()
    }

    /// A reset in the middle of `action` leaves the sender marked as not to be trusted.
    pub fn change(&mut self, action: impl FnOnce(&mut Sender<EVENTS>)) {
        self.0.set_state(0);
        // SAFETY: as above.
        action(unsafe { self.0.sender.assume_init_mut() });
        self.0.set_state(WHOLE);
    }
}
