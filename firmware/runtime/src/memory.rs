//! The RAM that a board sets aside for the runtime.

use core::mem::MaybeUninit;

use crate::arena::Word;
use crate::tracer::Kept;

/// Room for `WORDS` × 8 bytes of lists, and for `EVENTS` events that wait for the line.
///
/// Put it in a section that the start-up code leaves alone, so that it outlives a watchdog reset.
pub struct Memory<const WORDS: usize, const EVENTS: usize> {
    pub(crate) lists: [Word; WORDS],
    pub(crate) trace: Kept<EVENTS>,
    pub(crate) cues_played: MaybeUninit<usize>,
}

impl<const WORDS: usize, const EVENTS: usize> Memory<WORDS, EVENTS> {
    /// Whatever the RAM holds.
    pub const UNTOUCHED: Self = Memory {
        lists: [MaybeUninit::uninit(); WORDS],
        trace: Kept::UNTOUCHED,
        cues_played: MaybeUninit::uninit(),
    };
}
