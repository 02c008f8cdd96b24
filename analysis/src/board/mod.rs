//! Holds a board's stream against the simulation of its node, as the bytes come.
//!
//! A reader usually joins a board that is already running, so the simulation goes on for as long
//! as the board does, whatever the scenario's duration.

mod comparison;
mod expected;
mod kept;
mod reported;
mod state;

use std::collections::VecDeque;
use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::node::stream::{Decoder, Report};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_scenario::duration::{MICROSECOND, show};
use ticklab_scenario::{NodeSpec, Scenario, limits};

pub use comparison::{Comparison, Difference, TOLERANCE};
pub use kept::{Gaps, Kept};
pub use reported::is_reported;
use state::State;

#[derive(Clone, Copy, Debug)]
enum Heard {
    Event(Nanos, Event),
    Gap,
    Restart,
}

/// What has become of the bytes so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// All that were fed in.
    pub bytes: u64,
    /// Events that arrived whole.
    pub events: u64,
    /// Events that the board sent before the reader joined.
    pub before_joining: u64,
    /// Events that it sent after that, and that never arrived.
    pub missed: u64,
    /// Events that it had no room to queue.
    pub dropped: u64,
    /// Stretches of bytes that were no frame.
    pub damaged: u64,
    /// Times that it began to count afresh.
    pub restarts: u64,
    /// The version of any frame that this reader is too old for.
    pub other_version: Option<u8>,
}

/// A board's stream, and the simulation that follows it.
#[derive(Debug)]
pub struct Watch {
    scenario: Arc<Scenario>,
    node: usize,
    decoder: Decoder,
    heard: VecDeque<Heard>,
    line: Line,
    state: State,
    comparison: Comparison,
    caveats: Vec<&'static str>,
}

impl Watch {
    /// For a board that runs this node, and is left alone: the simulation has only the inputs and
    /// faults that a board brings on itself.
    pub fn new(scenario: &Scenario, node: usize) -> Self {
        let (alone, node, caveats) = expected::as_on_a_board(scenario, node);
        Watch {
            caveats,
            ..Watch::as_written(&alone, node)
        }
    }

    /// For a board that is given every input of the scenario, as an emulated one can be.
    pub fn as_written(scenario: &Scenario, node: usize) -> Self {
        let mut endless = scenario.clone();
        endless.duration = limits::TIME;
        let scenario = Arc::new(endless);
        Watch {
            comparison: Comparison::new(scenario.clone(), node),
            scenario,
            node,
            decoder: Decoder::default(),
            heard: VecDeque::new(),
            line: Line::default(),
            state: State::default(),
            caveats: Vec::new(),
        }
    }

    /// Takes the next bytes, cut up in any way. Then call [`Self::work`].
    pub fn feed(&mut self, bytes: &[u8]) {
        let (line, heard) = (&mut self.line, &mut self.heard);
        line.bytes += bytes.len() as u64;
        self.decoder.feed(bytes, |report| match report {
            Report::Event { time_us, event } => {
                line.events += 1;
                self.state.observe(event);
                heard.push_back(Heard::Event(
                    time_us.saturating_mul(MICROSECOND).min(limits::TIME),
                    event,
                ));
            }
            Report::Missed(count) if line.events == 0 => {
                line.before_joining = line.before_joining.saturating_add(count)
            }
            Report::Missed(count) => {
                line.missed = line.missed.saturating_add(count);
                heard.push_back(Heard::Gap);
            }
            Report::Dropped(count) => {
                line.dropped = line.dropped.saturating_add(count);
                heard.push_back(Heard::Gap);
            }
            Report::Restarted => {
                line.restarts += 1;
                heard.push_back(Heard::Restart);
            }
            Report::OtherVersion(version) => line.other_version = Some(version),
            _ => line.damaged += 1,
        });
    }

    /// Compares what has been fed, for about this many steps of the simulator. Returns whether
    /// there is more to do.
    pub fn work(&mut self, mut steps: u64) -> bool {
        while let Some(&heard) = self.heard.front() {
            match heard {
                Heard::Gap => self.comparison.lose_events(),
                Heard::Restart => self.begin_again(true),
                // The script is played only from power-on.
                Heard::Event(_, Event::Boot(cause)) if cause != ResetCause::Watchdog => {
                    self.begin_again(cause == ResetCause::PowerOn);
                    self.heard[0] = Heard::Event(0, Event::Boot(ResetCause::PowerOn));
                    let mut enough = u64::MAX;
                    self.comparison.hear(&self.heard, &mut enough);
                }
                Heard::Event(..) if !self.comparison.hear(&self.heard, &mut steps) => return true,
                Heard::Event(..) => {}
            }
            self.heard.pop_front();
        }
        false
    }

    fn begin_again(&mut self, with_script: bool) {
        let mut scenario = self.scenario.clone();
        if !with_script {
            Arc::make_mut(&mut scenario)
                .actions
                .retain(|action| action.node != self.node);
        }
        self.comparison = Comparison::new(scenario, self.node);
    }

    /// The node that the board is taken to be.
    pub fn node(&self) -> &NodeSpec {
        &self.scenario.nodes[self.node]
    }

    /// See [`Line`].
    pub fn line(&self) -> Line {
        self.line
    }

    /// Since the board was last switched on or had its reset button pressed.
    pub fn comparison(&self) -> &Comparison {
        &self.comparison
    }

    /// The one thing to say of how it stands.
    pub fn verdict(&self) -> String {
        let (line, comparison) = (self.line, &self.comparison);
        match (&comparison.difference, line.other_version) {
            (Some(difference), _) => format!("The first difference: {}", difference.sentence),
            _ if comparison.matched > 0 => format!(
                "The board matches the simulation in all {} events that were compared, each to within {}.",
                comparison.matched,
                show(comparison.worst_lateness.max(MICROSECOND))
            ),
            (_, Some(version)) => format!("The board writes version {version} of the stream, which this Ticklab cannot read. Flash it again from here."),
            _ if line.events > 0 && !self.heard.is_empty() => "The simulation is catching up with the board. To start both from 0, reset the board.".to_owned(),
            _ if line.events > 0 => "The board has not yet sent an event to compare. A slave is compared from its first tick.".to_owned(),
            _ if line.bytes > 0 => "These bytes hold no frame of Ticklab's. Check the baud rate, and that any capture was saved as raw bytes.".to_owned(),
            _ => "Nothing has come from the board.".to_owned(),
        }
    }

    /// What was lost on the way, a sentence for each kind of loss.
    pub fn losses(&self) -> Vec<String> {
        let line = self.line;
        let losses = [
            (line.before_joining, "Events sent before listening began"),
            (line.missed, "Events lost on the line"),
            (line.dropped, "Events that the board had no time to send"),
            (line.damaged, "Damaged or cut frames"),
            (
                line.restarts,
                "Restarts of the board, each of which begins the comparison again",
            ),
        ];
        let sentence = |(count, what)| (count > 0).then(|| format!("{what}: {count}."));
        losses.into_iter().filter_map(sentence).collect()
    }

    /// What the board last said of itself, whether or not that was expected.
    pub fn state(&self) -> Option<String> {
        self.state.sentence(self.node())
    }

    /// How this simulation differs from the scenario's own.
    pub fn caveats(&self) -> &[&'static str] {
        &self.caveats
    }
}
