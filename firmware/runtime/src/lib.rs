//! Runs a [`ticklab_core::node::Node`] in real time, on any [`Board`].
//!
//! This is the board's counterpart of the simulator: it decides nothing, and only calls the
//! node when its time comes. A board's crate keeps a [`Runtime`] in a static, calls
//! [`Runtime::run`] from `main`, and [`Runtime::on_interrupt`] from each of its interrupts.

#![no_std]

mod arena;
mod board;
mod boot;
mod chip;
mod distress;
mod link;
mod machine;
mod memory;
mod requests;
mod script;
mod timeline;
mod tracer;

use core::cell::RefCell;
use core::sync::atomic::{AtomicBool, Ordering};

use critical_section::Mutex;

pub use board::{Board, Micros, Reception};
use machine::{Machine, Wait};
pub use memory::Memory;

/// What the main loop and the interrupts share. Up to `EVENTS` events can wait for the line.
pub struct Runtime<B, const EVENTS: usize> {
    /// Set by an interrupt, after which what the main loop was waiting for may have moved.
    disturbed: AtomicBool,
    machine: Mutex<RefCell<Option<Machine<B, EVENTS>>>>,
}

impl<B: Board, const EVENTS: usize> Runtime<B, EVENTS> {
    /// With nothing running yet.
    #[expect(clippy::new_without_default, reason = "only ever made in a static")]
    pub const fn new() -> Self {
        Runtime {
            disturbed: AtomicBool::new(false),
            machine: Mutex::new(RefCell::new(None)),
        }
    }

    /// Runs the program in `flash`, or signals that there is none.
    ///
    /// # Panics
    /// If called twice.
    pub fn run<const WORDS: usize>(
        &self,
        board: B,
        flash: &[u8],
        memory: &'static mut Memory<WORDS, EVENTS>,
    ) -> ! {
        let booted = critical_section::with(|section| {
            let mut machine = self.machine.borrow_ref_mut(section);
            assert!(machine.is_none());
            boot::boot(board, flash, memory, &mut machine)
        });
        if let Err(board) = booted {
            distress::signal(board)
        }
        loop {
            self.disturbed.store(false, Ordering::Relaxed);
            match self.with(Machine::turn) {
                Wait::Until(time) => {
                    #[expect(
                        clippy::missing_spin_loop,
                        reason = "there is no other core to yield to"
                    )]
                    while B::now() < time && !self.disturbed.load(Ordering::Relaxed) {}
                }
                Wait::Sleep => self.sleep(),
                Wait::No | Wait::Return => {}
            }
            B::poll_alarm();
        }
    }

    /// The alarm, the port or a pin has interrupted. None of them may interrupt another.
    /// A hybrid scheduler's pre-emptive task runs inside this.
    pub fn on_interrupt(&self) {
        self.disturbed.store(true, Ordering::Relaxed);
        // A board in distress has no machine, and uses the alarm only to wake.
        let wait = self.try_with(Machine::answer_interrupt);
        let mut wait = wait.unwrap_or(Wait::Return);
        while wait != Wait::Return {
            if let Wait::Until(time) = wait {
                while B::now() < time {}
            }
            wait = self.with(Machine::turn);
        }
    }

    /// Interrupts are masked from the last look until the processor sleeps, so one that comes
    /// in between stays pending and wakes it at once.
    fn sleep(&self) {
        critical_section::with(|_| {
            if self.with(Machine::prepare_to_sleep) {
                B::sleep();
            }
        });
    }

    fn with<T>(&self, action: impl FnOnce(&mut Machine<B, EVENTS>) -> T) -> T {
        self.try_with(action).expect("the machine has booted")
    }

    fn try_with<T>(&self, action: impl FnOnce(&mut Machine<B, EVENTS>) -> T) -> Option<T> {
        critical_section::with(|section| self.machine.borrow_ref_mut(section).as_mut().map(action))
    }
}
