//! Runs a [`ticklab_core::node::Node`] in real time, on any [`Board`].
//!
//! This is the board's counterpart of the simulator: it decides nothing, and only calls the
//! node when its time comes. A board's crate keeps a [`Runtime`] in a static, calls
//! [`Runtime::run`] from `main`, and [`Runtime::on_interrupt`] from each of its interrupts.

#![no_std]

mod arena;
mod board;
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
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering};

use critical_section::Mutex;
use ticklab_core::config::{Config, Executive};
use ticklab_core::flash::Program;
use ticklab_core::hardware::ResetCause;
use ticklab_core::node::Node;

use arena::Arena;
pub use board::{Board, Micros, Reception};
use chip::Chip;
use machine::{Machine, Wait};
pub use memory::Memory;
use requests::Requests;
use script::Script;
use tracer::Tracer;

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
        Arena::give(&mut memory.lists);
        // SAFETY: the cause is the board's own.
        let tracer = unsafe { Tracer::take(&mut memory.trace, board.reset_cause()) };
        let Some(mut program) = read(flash) else {
            distress::signal(board)
        };
        self.boot(board, &mut program, tracer, &mut memory.cues_played);
        loop {
            self.disturbed.store(false, Ordering::Relaxed);
            match self.with(Machine::turn) {
                Wait::Until(time) => {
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

    /// Never inlined, so that the copies which it makes do not stay on the stack.
    #[inline(never)]
    fn boot(
        &self,
        board: B,
        program: &mut Program<Arena>,
        tracer: Tracer<EVENTS>,
        cues_played: &'static mut MaybeUninit<usize>,
    ) {
        let has_external_watchdog = program.config.watchdog_pin.is_some();
        let cause = match board.reset_cause() {
            // That chip pulls the same pin as the button.
            ResetCause::Button if has_external_watchdog => ResetCause::Watchdog,
            ResetCause::Button if B::BUTTON_IS_POWER_ON => ResetCause::PowerOn,
            cause => cause,
        };
        let script = Script::new(core::mem::take(&mut program.script), cues_played, cause);
        let requests = Requests::new(&program.config, &program.fittings.sources, &program.gpios);
        critical_section::with(|section| {
            let mut chip = Chip::new(board, tracer, program);
            let blank = Config::new(Executive::SuperLoop, 0);
            let node = Node::boot(core::mem::replace(&mut program.config, blank), cause, &mut chip);
            let mut machine = self.machine.borrow_ref_mut(section);
            assert!(machine.is_none());
            let machine = machine.insert(Machine::new(node, chip, requests, script));
            machine.start(has_external_watchdog);
        });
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

/// Never inlined, for the same reason as [`Runtime::boot`].
#[inline(never)]
fn read(flash: &[u8]) -> Option<Program<Arena>> {
    Program::read(flash).ok()
}
