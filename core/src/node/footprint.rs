//! How much of a board's RAM a node's lists take.
//!
//! The sizes are those on a 32-bit processor, so that every host gives the same answer. The
//! firmware does not compile if one of them is too small.

use super::step::Step;
use crate::Nanos;
use crate::node::config::Executive;
use crate::node::flash::Program;
use crate::node::plan::Activation;
use crate::textbook::executives::priority::{kernel::Urgency, tournament};
use crate::textbook::storage::Storage;

/// Every list begins at a multiple of this.
pub const ALIGNMENT: usize = 8;

/// The bytes in one entry of each list.
#[allow(missing_docs, reason = "each is named after its type")]
pub mod entry {
    pub const ARRIVALS: usize = 32;
    pub const CONTROL: usize = 144;
    pub const CUE: usize = 24;
    pub const DUTY: usize = 88;
    pub const JOB: usize = 24;
    /// The runtime's record of one interrupt.
    pub const LINE: usize = 40;
    pub const MAILBOX: usize = 12;
    pub const SHARED: usize = 200;
    pub const SIGNAL: usize = 32;
    pub const SLOT: usize = 8;
    pub const SOURCE: usize = 24;
    pub const STEP: usize = 64;
    pub const TASK: usize = 12;
}

/// The bytes that reading the program and booting its node take for lists.
pub fn of<S: Storage>(program: &Program<S>) -> usize {
    let (config, sources) = (&program.config, program.fittings.sources.len());
    let (tasks, signals) = (config.tasks.len(), config.signals.len());
    let count =
        |test: fn(&Activation) -> bool| config.plan.duties.iter().filter(|d| test(d)).count();
    let pin_flags = count(|duty| matches!(duty, Activation::Flag(flag) if flag.pin.is_some()));
    let lines = sources + pin_flags + usize::from(config.plan.on_port.is_some());
    let executive = match config.executive {
        Executive::Priority(_) => {
            let threads = count(|duty| matches!(duty, Activation::Thread(_)));
            threads * entry::CONTROL
                + tournament::entries_for(threads) * (size_of::<Nanos>() + size_of::<Urgency>())
        }
        Executive::Flags => config.plan.duties.len() * entry::ARRIVALS,
        Executive::Cooperative
        | Executive::Hybrid
        | Executive::ByteCooperative
        | Executive::RoundRobin => usize::from(config.slots) * entry::SLOT,
        Executive::SuperLoop | Executive::OneTask | Executive::ForegroundBackground => 0,
    };
    let from_flash = [
        tasks * entry::TASK,
        config.steps.len() * entry::STEP,
        signals * entry::SIGNAL,
        config.mailboxes.len() * entry::MAILBOX,
        config.plan.duties.len() * entry::DUTY,
        size_of_val(&*config.plan.releases),
        size_of_val(&*program.gpios),
        program.script.len() * entry::CUE,
        sources * entry::SOURCE,
    ];
    let (values, flags) = (signals * size_of::<i32>(), tasks * size_of::<bool>());
    let (jobs, lines) = (tasks * entry::JOB, lines * entry::LINE);
    let has_shared = config.steps.iter().any(Step::uses_shared_memory);
    let shared = usize::from(has_shared) * entry::SHARED;
    let at_boot = [executive, values, flags, flags, jobs, lines, shared];
    let lists = from_flash.into_iter().chain(at_boot);
    lists.map(|bytes| bytes.next_multiple_of(ALIGNMENT)).sum()
}
