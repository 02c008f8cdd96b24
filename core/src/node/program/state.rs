//! A node's memory: all that a reset wipes.

use super::job::Job;
use super::rules::Rules;
use super::table::Table;
use crate::SignalId;
use crate::course::shared::Shared;
use crate::node::config::Config;
use crate::textbook::drivers::watchdog::ResetCause;
use crate::textbook::error::ErrorPort;
use crate::textbook::executives::priority::Kernel;
use crate::textbook::storage::Storage;

#[derive(Clone, Debug)]
pub(super) struct State<S: Storage> {
    pub config: Config<S>,
    pub scheduler: Table<S>,
    pub rules: Rules<S>,
    /// The running job has just unlocked the scheduler, and may have to give way.
    pub just_unlocked: bool,
    /// A variable with a planted fault, and what its faulty bit is stuck at.
    pub stuck: Option<(SignalId, i32)>,
    pub error_port: ErrorPort,
    /// The last value written to each signal.
    pub values: S::List<i32>,
    /// For each task, whether a hang has been planted in it.
    pub doomed: S::List<bool>,
    /// For each task, whether a mistake has wrapped its RunMe since its latest run began.
    pub wrapped: S::List<bool>,
    /// Holds the outputs in the safe state, against a task that was already under way.
    pub outputs_locked: bool,
    /// Under time slicing, the run that each task was in when its turn ended.
    pub set_aside: S::List<Option<Job>>,
    /// It has one entry if a step uses it, and otherwise none.
    pub shared: S::List<Shared>,
    pub masked: bool,
    /// An address that has arrived without its data yet.
    pub half_message: Option<u8>,
    pub cause: ResetCause,
    pub next_tick: u32,
}

impl<S: Storage> State<S> {
    pub fn kernel(&mut self) -> Option<&mut Kernel<S>> {
        match &mut self.rules {
            Rules::Priority(kernel) => Some(kernel),
            _ => None,
        }
    }

    /// The node's boot goes on to fill in `rules` and `shared`.
    pub fn new(config: Config<S>, cause: ResetCause) -> Self {
        State {
            scheduler: Table::new(&config),
            rules: Rules::None,
            just_unlocked: false,
            stuck: None,
            set_aside: config.tasks.iter().map(|_| None).collect(),
            shared: Default::default(),
            masked: false,
            half_message: None,
            error_port: ErrorPort::default(),
            values: config.signals.iter().map(|signal| signal.starts).collect(),
            doomed: config.tasks.iter().map(|_| false).collect(),
            wrapped: config.tasks.iter().map(|_| false).collect(),
            outputs_locked: false,
            cause,
            next_tick: 0,
            config,
        }
    }
}
