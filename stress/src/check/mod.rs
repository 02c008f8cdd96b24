//! What every trace must show. Each check works out what to expect from the scenario's settings.

mod bounds;
mod device;
mod guarding;
mod hangs;
mod network;
mod releases;
mod voting;

use std::collections::BTreeMap;
use std::panic;
use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_sim::Engine;
use ticklab_trace::Record;
use ticklab_trace::stats::Stats;

/// Something that `core` and the simulator always do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`words` says what each is")]
pub enum Promise {
    Runs,
    Releases,
    Bounds,
    Hangs,
    InStepOrSafe,
    Recovery,
    Voting,
    Guarding,
    Pwm,
    Adc,
    SelfTest,
    Replay,
}

impl Promise {
    /// The promise, as a clause.
    pub fn words(self) -> &'static str {
        match self {
            Promise::Runs => "the scenario runs with no panic",
            Promise::Releases => "no release is lost or run twice",
            Promise::Bounds => "no response exceeds its analysed bound",
            Promise::Hangs => "a hang ends in a reset within the time-out",
            Promise::InStepOrSafe => "a network ends in step or safe",
            Promise::Recovery => "a network recovers where its strategy says so",
            Promise::Voting => "one fault gets no wrong value out of the voting node",
            Promise::Guarding => "CANopen nodes notice a silence, and its end",
            Promise::Pwm => "a PWM pin has its duty",
            Promise::Adc => "a dead ADC times out",
            Promise::SelfTest => "the self-test finds a stuck bit",
            Promise::Replay => "a replay is identical",
        }
    }
}

/// A broken promise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Breach {
    /// Which one.
    pub promise: Promise,
    /// The moment that shows it.
    pub at: Nanos,
    /// What happened.
    pub sentence: String,
}

/// How many scenarios have put each promise to the test.
pub type Tally = BTreeMap<Promise, u64>;

/// Whether the run put the promise to the test, or else when and how it broke it.
type Finding = Result<bool, (Nanos, String)>;

struct Run {
    scenario: Arc<Scenario>,
    records: Vec<Record>,
    stats: Stats,
}

impl Run {
    fn events(&self, node: usize) -> impl DoubleEndedIterator<Item = (Nanos, Event)> {
        let own = self
            .records
            .iter()
            .filter(move |record| record.node == node);
        own.map(|record| (record.time, record.event))
    }

    fn last(&self, node: usize, is_one: impl Fn(Event) -> bool) -> Option<(Nanos, Event)> {
        self.events(node).rfind(|(_, event)| is_one(*event))
    }

    fn name(&self, node: usize) -> &str {
        &self.scenario.nodes[node].name
    }

    /// Whether it ends with its supply, its clock and its cable.
    fn is_whole(&self, node: usize) -> bool {
        let status = &self.stats.nodes[node].status;
        status.plugged && status.activity != ticklab_trace::status::Activity::Stopped
    }

    /// A finding about how the run ends.
    fn ends(&self, is_sound: bool, otherwise: impl FnOnce() -> String) -> Finding {
        if is_sound {
            Ok(true)
        } else {
            Err((self.scenario.duration, otherwise()))
        }
    }

    /// Checks each node in turn.
    fn each_node(&self, check: impl Fn(usize) -> Finding) -> Finding {
        (0..self.scenario.nodes.len())
            .try_fold(false, |is_tested, node| Ok(check(node)? || is_tested))
    }
}

type Check = fn(&Run) -> Finding;

const CHECKS: [(Promise, Check); 11] = [
    (Promise::Releases, releases::check),
    (Promise::Bounds, bounds::check),
    (Promise::Hangs, hangs::check),
    (Promise::InStepOrSafe, network::is_in_step_or_safe),
    (Promise::Recovery, network::recovers),
    (Promise::Voting, voting::check),
    (Promise::Guarding, guarding::check),
    (Promise::Pwm, device::pwm),
    (Promise::Adc, device::adc),
    (Promise::SelfTest, device::self_test),
    (Promise::Replay, replay),
];

/// Runs a scenario that a seed made, or one like it, and checks its trace.
///
/// # Errors
/// The first promise that it breaks.
pub fn check(text: &str, tally: &mut Tally) -> Result<(), Breach> {
    let breach = |promise, (at, sentence)| Breach {
        promise,
        at,
        sentence,
    };
    let scenario =
        Scenario::parse(text).map_err(|problem| breach(Promise::Runs, (0, problem.to_string())))?;
    let findings = panic::catch_unwind(|| {
        let records = ticklab_sim::run(&scenario);
        let run = Run {
            stats: Stats::of(&scenario, &records),
            scenario: Arc::new(scenario),
            records,
        };
        CHECKS.map(|(promise, check)| (promise, check(&run)))
    });
    for (promise, finding) in
        findings.map_err(|_| breach(Promise::Runs, (0, "It panics.".to_owned())))?
    {
        if finding.map_err(|found| breach(promise, found))? {
            *tally.entry(promise).or_default() += 1;
        }
    }
    Ok(())
}

/// A second run, a step at a time, which goes on halfway from a checkpoint.
fn replay(run: &Run) -> Finding {
    let (mut engine, mut expected) = (Engine::new(run.scenario.clone()), run.records.iter());
    let mut differs_at = None;
    let mut compare = |record: Record| {
        if expected.next() != Some(&record) {
            differs_at.get_or_insert(record.time);
        }
    };
    while engine.now() < run.scenario.duration / 2 && engine.step(&mut compare) {}
    let mut checkpoint = engine.clone();
    while checkpoint.step(&mut compare) {}
    match differs_at.or(expected.next().map(|record| record.time)) {
        Some(at) => Err((at, "The second run differs from the first.".to_owned())),
        None => Ok(true),
    }
}
