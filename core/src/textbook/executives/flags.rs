//! The flag executive: interrupts set bits in a status register, and one loop tests them.
//!
//! Each task has a bit. An interrupt handler does nothing but set one, so handlers stay short. The
//! main loop tests the bits in a fixed order. When it finds one set, it clears the bit, runs that
//! task, and begins again from the top. So a task's place in the order is its priority, although no
//! task is ever pre-empted.
//!
//! It suits a program that answers events more than it keeps time, and its whole state is one word.
//! But a bit cannot count as RunMe can: if a second request comes before the first is served, one
//! of them is lost.
//!
//! ```
//! use ticklab_core::textbook::executives::flags::{StatusRegister, Test};
//!
//! const RECEIVE: u8 = 0;
//! const DISPLAY: u8 = 1;
//! let mut register = StatusRegister::new([RECEIVE, DISPLAY].into());
//!
//! // Three interrupts come. The third finds its bit set already.
//! assert!(register.raise(DISPLAY));
//! assert!(register.raise(RECEIVE));
//! assert!(!register.raise(RECEIVE));
//!
//! let mut ran = Vec::new();
//! loop {
//!     match register.test_next() {
//!         Test::Set(task) => ran.push(task),
//!         Test::Clear => {}
//!         Test::Idle => break, // A firmware would sleep here.
//!     }
//! }
//! assert_eq!(ran, [RECEIVE, DISPLAY]);
//! ```

use heapless::Vec;

/// The width of the status register.
pub const BITS: usize = 16;

/// The status register, and where the loop has got to.
#[derive(Clone, Debug)]
pub struct StatusRegister {
    bits: u16,
    order: Vec<u8, BITS>,
    /// How many bits the loop has tested since it was last at the top.
    tested: usize,
    /// The bit that the loop tested last.
    latest: Option<u8>,
}

/// What the loop found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// This bit was set, and is now clear: run its task.
    Set(u8),
    /// Nothing here, so go on.
    Clear,
    /// The loop is at its end, and every bit is clear.
    Idle,
}

impl StatusRegister {
    /// Takes the bits in the order in which to test them.
    pub fn new(order: Vec<u8, BITS>) -> Self {
        StatusRegister {
            bits: 0,
            order,
            tested: 0,
            latest: None,
        }
    }

    /// Whether a bit is set.
    pub fn is_set(&self, bit: u8) -> bool {
        self.bits & (1 << bit) != 0
    }

    /// The order in which the bits are tested.
    pub fn order(&self) -> &[u8] {
        &self.order
    }

    /// The bit that the loop tested last, unless it is idle.
    pub fn position(&self) -> Option<u8> {
        self.latest
    }

    /// Sets a bit. Returns false if it was set already: a bit cannot count, so one request is lost.
    pub fn raise(&mut self, bit: u8) -> bool {
        let was_clear = !self.is_set(bit);
        self.bits |= 1 << bit;
        was_clear
    }

    /// Moves the loop on by one bit. If that bit is set, this clears it.
    pub fn test_next(&mut self) -> Test {
        if self.tested == self.order.len() {
            self.tested = 0;
            if self.bits == 0 {
                self.latest = None;
                return Test::Idle;
            }
        }
        let bit = self.order[self.tested];
        self.latest = Some(bit);
        if !self.is_set(bit) {
            self.tested += 1;
            return Test::Clear;
        }
        self.bits &= !(1 << bit);
        // Back to the top, so that a more urgent bit is seen before any later one.
        self.tested = 0;
        Test::Set(bit)
    }
}
