//! The RAM that a board sets aside for the runtime.

use core::mem::MaybeUninit;

use ticklab_core::node::Node;

use crate::arena::{Arena, Word};
use crate::tracer::Kept;

/// Room for a node, for `WORDS` × 8 bytes of its lists, and for `EVENTS` events that wait for the line.
///
/// Put it in a section that the start-up code leaves alone, so that it outlives a watchdog reset.
pub struct Memory<const WORDS: usize, const EVENTS: usize> {
    pub(crate) lists: [Word; WORDS],
    pub(crate) node: MaybeUninit<Node<Arena>>,
    pub(crate) trace: Kept<EVENTS>,
    pub(crate) cues_played: MaybeUninit<usize>,
}

impl<const WORDS: usize, const EVENTS: usize> Memory<WORDS, EVENTS> {
    /// Whatever the RAM holds.
    pub const UNTOUCHED: Self = Memory {
        lists: [MaybeUninit::uninit(); WORDS],
        node: MaybeUninit::uninit(),
        trace: Kept::UNTOUCHED,
        cues_played: MaybeUninit::uninit(),
    };
}
