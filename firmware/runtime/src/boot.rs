//! From a program to a machine.
//!
//! A node is large, and one board's stack is small. So the node is made in its final place, and
//! no stage is inlined: each gives its stack back before the next begins.

use core::mem::{self, MaybeUninit};

use ticklab_core::node::Node;
use ticklab_core::node::config::Config;
use ticklab_core::node::event::Event;
use ticklab_core::node::flash::{Program, Unusable};
use ticklab_core::node::hardware::Hardware;
use ticklab_core::textbook::drivers::watchdog::ResetCause;

use crate::arena::Arena;
use crate::board::Board;
use crate::chip::Chip;
use crate::machine::Machine;
use crate::memory::Memory;
use crate::requests::Requests;
use crate::script::Script;
use crate::tracer::Tracer;

/// Fills `machine`, or gives the board back if `flash` holds no program.
#[inline(never)]
pub fn boot<B: Board, const WORDS: usize, const EVENTS: usize>(
    board: B,
    flash: &[u8],
    memory: &'static mut Memory<WORDS, EVENTS>,
    machine: &mut Option<Machine<B, EVENTS>>,
) -> Result<(), B> {
    Arena::give(&mut memory.lists);
    let Ok(mut program) = read(flash) else {
        return Err(board);
    };
    // SAFETY: the cause is the board's own.
    let tracer = unsafe { Tracer::take(&mut memory.trace, board.reset_cause()) };
    let has_external_watchdog = program.config.watchdog_pin.is_some();
    let cause = match board.reset_cause() {
        // That chip pulls the same pin as the button.
        ResetCause::Button if has_external_watchdog => ResetCause::Watchdog,
        ResetCause::Button if B::BUTTON_IS_POWER_ON => ResetCause::PowerOn,
        cause => cause,
    };
    let script = Script::new(
        mem::take(&mut program.script),
        &mut memory.cues_played,
        cause,
    );
    let requests = Requests::new(&program.config, &program.fittings.sources, &program.gpios);
    let mut chip = Chip::new(board, tracer, &mut program);
    let node = boot_node(&mut memory.node, program.config, cause, &mut chip);
    if has_external_watchdog {
        chip.trace(Event::WatchdogStart);
    }
    Machine::start(machine, node, chip, requests, script);
    Ok(())
}

#[inline(never)]
fn read(flash: &[u8]) -> Result<Program<Arena>, Unusable> {
    Program::read(flash)
}

#[inline(never)]
fn boot_node(
    place: &'static mut MaybeUninit<Node<Arena>>,
    config: Config<Arena>,
    cause: ResetCause,
    hardware: &mut impl Hardware,
) -> &'static mut Node<Arena> {
    Node::boot_in(place, config, cause, hardware)
}
