//! Whether every deadline is always met, and how long each task can take to respond.
//!
//! ```
//! use ticklab_analysis::schedulability::{Verdict, analyze};
//!
//! let analysis = analyze(&ticklab_scenario::Scenario::parse(r#"
//!     format = 1
//!     duration = "1s"
//!     [[node]]
//!     name = "main"
//!     scheduler = "rm"
//!     task = [
//!         { name = "a", period = "5ms", takes = "2ms" },
//!         { name = "b", period = "7ms", takes = "4ms" },
//!     ]
//! "#)?);
//! assert_eq!(analysis.verdict(), Verdict::NotSchedulable);
//! assert_eq!(analysis.resources[0].tasks[1].wcrt, Some(8_000_000));
//! # Ok::<(), ticklab_scenario::Problem>(())
//! ```

mod any_order;
mod budget;
mod busy_period;
mod can;
mod critical_instant;
mod demand;
mod earliest_deadline;
mod fixed_priority;
mod frames;
mod hyperperiod;
mod load;
mod processor;
mod steps;
mod stream;
mod table;
mod task;
mod trial;
mod working;
mod workload;

pub(crate) use steps::time_of;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::{Scenario, Stimulus};

use budget::Budget;
use busy_period::Answer;
use working::Working;

/// The effort of [`analyze`], which is little enough to spend after every edit.
/// The unit is about one term of a sum.
pub const USUAL_EFFORT: u64 = 6_000_000;

/// What can be proved of a scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// Each node that has tasks, and then each CAN bus that carries tasks' frames.
    pub resources: Vec<Resource>,
}

impl Analysis {
    /// The worst of the resources' verdicts.
    pub fn verdict(&self) -> Verdict {
        let has = |verdict: &Verdict| self.resources.iter().any(|one| one.verdict == *verdict);
        let worst = [Verdict::NotSchedulable, Verdict::Unknown]
            .into_iter()
            .find(has);
        worst.unwrap_or(Verdict::Schedulable)
    }
}

/// A processor or a bus.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resource {
    /// The node's or the link's.
    pub name: String,
    /// Its place in [`Scenario::nodes`], or `None` for a bus.
    pub node: Option<usize>,
    /// One sentence that says which analysis this is.
    pub method: String,
    /// The share of its time that is asked for in the long run. Work of unknown size is left out.
    pub utilization: f64,
    /// What the tests come to.
    pub verdict: Verdict,
    /// From the simplest to the most thorough.
    pub tests: Vec<Test>,
    /// A node's tasks in table order, or a bus's frames from the most urgent.
    pub tasks: Vec<Bound>,
    /// What was assumed, and why anything is unknown.
    pub notes: Vec<String>,
}

/// Whether every deadline is always met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// No job can be late or lost.
    Schedulable,
    /// Some job can be.
    NotSchedulable,
    /// No test has settled it.
    Unknown,
}

impl Verdict {
    fn of(tests: &[Test]) -> Self {
        let proves = |passed, unless| {
            let mut tests = tests.iter();
            tests.any(|test| test.passed == Some(passed) && test.strength != unless)
        };
        if proves(false, Strength::Sufficient) {
            Verdict::NotSchedulable
        } else if proves(true, Strength::Necessary) {
            Verdict::Schedulable
        } else {
            Verdict::Unknown
        }
    }
}

/// What a test's result proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strength {
    /// Either result settles it.
    Exact,
    /// A pass settles it, and a failure proves nothing.
    Sufficient,
    /// A failure settles it, and a pass proves nothing.
    Necessary,
}

/// One test of a resource.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// Such as "Liu and Layland".
    pub name: String,
    /// For this resource: with offsets, say, a test that is otherwise exact is only sufficient.
    pub strength: Strength,
    /// `None` if it does not apply, or gave up.
    pub passed: Option<bool>,
    /// Short lines to follow with a pencil. Names stand between backticks.
    pub working: Vec<String>,
}

impl Test {
    fn new(name: &str, strength: Strength, passed: Option<bool>, working: Vec<String>) -> Self {
        Test {
            name: name.to_owned(),
            strength,
            passed,
            working,
        }
    }
}

/// How long one task can take to respond.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// Its node's place in [`Scenario::nodes`].
    pub node: usize,
    /// On a bus, the task that sends the frame.
    pub task: TaskId,
    /// On a bus, the frame's identifier follows the task's name.
    pub name: String,
    /// From its release.
    pub deadline: Option<Nanos>,
    /// The worst-case response time, from release to finish, or `None` if no bound was found.
    pub wcrt: Option<Nanos>,
    /// Whether some job can really take that long.
    pub is_exact: bool,
    /// Short lines to follow with a pencil. Names stand between backticks.
    pub working: Vec<String>,
}

impl Bound {
    fn give_up(&mut self, reason: &str) {
        self.working.push(format!("No bound: {reason}."));
    }

    fn record(&mut self, answer: Result<Answer, &str>, working: Working) {
        self.working.extend(working.into_lines());
        match answer {
            Ok(answer) => self.wcrt = Some(answer.response),
            Err(reason) => self.give_up(reason),
        }
    }
}

/// Analyses every node and CAN bus, for all time and not only the scenario's `duration`.
pub fn analyze(scenario: &Scenario) -> Analysis {
    analyze_with(scenario, USUAL_EFFORT)
}

/// As [`analyze`]. Where the effort runs out, bounds are looser or missing, and say so.
pub fn analyze_with(scenario: &Scenario, effort: u64) -> Analysis {
    let mut budget = Budget::new(effort);
    let mut buses = budget.share(if scenario.links.is_empty() {
        u64::MAX
    } else {
        8
    });
    let mut blank = scenario.clone();
    (blank.nodes, blank.links, blank.couplings, blank.actions) = Default::default();

    let nodes = scenario.nodes.iter().enumerate();
    let nodes = nodes.filter(|(_, spec)| !spec.tasks.is_empty());
    let mut originals = nodes.clone().filter(|(_, spec)| !spec.is_copy).count() as u64;
    let mut resources: Vec<Resource> = Vec::new();
    for (node, spec) in nodes {
        let mut resource = match resources.last() {
            Some(original) if spec.is_copy => original.clone(),
            _ => {
                let mut share = budget.share(originals);
                originals = originals.saturating_sub(1);
                let resource = processor::analyze(spec, &blank, &mut share);
                budget.take_back(share);
                resource
            }
        };
        (resource.name, resource.node) = (spec.name.clone(), Some(node));
        (resource.tasks.iter_mut()).for_each(|bound| bound.node = node);
        resources.push(resource);
    }
    buses.take_back(budget);
    let links = scenario.links.iter();
    let buses: Vec<Resource> = links
        .filter_map(|link| can::analyze(scenario, link, &resources, &mut buses))
        .collect();
    resources.extend(buses);

    let mut stimuli = scenario.actions.iter().map(|action| action.deed);
    if stimuli.any(|stimulus| {
        !matches!(
            stimulus,
            Stimulus::Set(..) | Stimulus::Type(_) | Stimulus::Call(_)
        )
    }) {
        let note = "The scenario's faults are left out, so its run may do worse than this.";
        (resources.iter_mut()).for_each(|resource| resource.notes.push(note.to_owned()));
    }
    Analysis { resources }
}
