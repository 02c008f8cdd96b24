//! Runs one node alone on the engine, until its state repeats or the budget is spent.

use std::sync::Arc;

use ticklab_core::node::event::Event;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::{NodeSpec, Scenario};
use ticklab_sim::Engine;
use ticklab_trace::Record;
use ticklab_trace::jobs::{Change, Ledger};

use super::budget::Budget;
use super::steps::time_of;
use super::stream::HORIZON;
use super::task::Place;
use super::workload::Workload;

/// How long each piece of work takes in a trial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Times {
    Longest,
    AsDrawn,
}

/// After `settles`, releases come in the same pattern every `length`.
#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    pub settles: Nanos,
    pub length: Nanos,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    /// The longest response, and that job's release.
    pub worst: Option<(Nanos, Nanos)>,
    /// Whether a job was aborted or lost, and so has no response.
    pub has_lost: bool,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub tasks: Vec<Seen>,
    pub first_miss: Option<(TaskId, Nanos)>,
    /// Two times at which the state was the same, so that nothing new can follow.
    pub repeat: Option<(Nanos, Nanos)>,
    pub reached: Nanos,
    /// Whether a task of the main loop was ever due outside the pass that its own tick began.
    pub passes_overlap: bool,
}

/// All that decides the future, at a moment when no job is part way through.
#[derive(PartialEq)]
struct State {
    event: Event,
    /// The task and the age of each job that waits.
    waiting: Vec<(usize, Nanos)>,
    /// Round robin goes on from here.
    last_thread: Option<TaskId>,
    /// Lost ticks can put the table's counters out of step with the clock.
    tick_in_cycle: u64,
    /// Tells apart the moments before and after the interrupts of one instant.
    released_just_now: usize,
}

/// The effort of one step of the engine, some of which look at every task.
pub fn effort_a_step(workload: &Workload) -> usize {
    30 + workload.tasks.len() / 4
}

/// With no `cycle` to wait for, it stops at the first miss.
pub fn run(
    workload: &Workload,
    blank: &Scenario,
    times: Times,
    cycle: Option<Cycle>,
    budget: &mut Budget,
) -> Outcome {
    let mut watch = Watch::new(workload, cycle);
    if budget.spend(100 * workload.tasks.len()).is_none() {
        return watch.outcome;
    }
    let mut scenario = blank.clone();
    (scenario.duration, scenario.nodes) = (HORIZON, vec![timing_only(workload.spec, times)]);
    let mut engine = Engine::new(Arc::new(scenario));
    while !watch.has_seen_enough() && budget.spend(effort_a_step(workload)).is_some() {
        if !engine.step(|record| watch.observe(record)) {
            let is_over = workload.running().all(|task| !task.stream.recurs());
            if is_over && watch.unfinished == 0 && cycle.is_some() {
                watch.outcome.repeat = Some((engine.now(), engine.now()));
            }
            break;
        }
    }
    watch.outcome.reached = engine.now();
    watch.outcome
}

/// The node with no link, no watchdog resets, and no steps but those that bear on time.
fn timing_only(spec: &NodeSpec, times: Times) -> NodeSpec {
    let mut spec = spec.clone();
    spec.link = None;
    if let Some(watchdog) = &mut spec.config.watchdog {
        (watchdog.timeout, spec.watchdog_drift_ppm) = (2 * HORIZON, 0);
    }
    for step in &mut spec.config.steps {
        let is_kept = matches!(step, Step::Mask(_) | Step::LockScheduler(_))
            || (matches!(step, Step::Work(_)) && times == Times::AsDrawn);
        if !is_kept {
            let (_, longest) = time_of(step).unwrap_or_default();
            *step = Step::Work(Work::new(longest, longest, 0));
        }
    }
    spec
}

struct Watch<'a> {
    workload: &'a Workload<'a>,
    cycle: Option<Cycle>,
    outcome: Outcome,
    ledger: Ledger,
    unfinished: usize,
    is_in_pass: bool,
    last_thread: Option<TaskId>,
    ticks: u64,
    /// The time of the latest release, and how many came then.
    latest_releases: (Nanos, usize),
    /// The state to look out for, and when it was.
    anchor: Option<(Nanos, State)>,
    /// The anchor may be in a transient, so it is moved after this many cycles, and then twice as many.
    patience: u64,
}

impl<'a> Watch<'a> {
    fn new(workload: &'a Workload<'a>, cycle: Option<Cycle>) -> Self {
        Watch {
            workload,
            cycle,
            outcome: Outcome {
                tasks: vec![Seen::default(); workload.tasks.len()],
                ..Outcome::default()
            },
            ledger: Ledger::new(workload.tasks.len()),
            unfinished: 0,
            is_in_pass: false,
            last_thread: None,
            ticks: 0,
            latest_releases: (0, 0),
            anchor: None,
            patience: 1,
        }
    }

    fn has_seen_enough(&self) -> bool {
        match self.cycle {
            Some(_) => self.outcome.repeat.is_some(),
            None => self.outcome.first_miss.is_some(),
        }
    }

    fn is_thread(&self, task: TaskId) -> bool {
        self.workload.tasks[usize::from(task)].place == Place::MainLoop
    }

    fn observe(&mut self, Record { time, event, .. }: Record) {
        self.ledger.observe(time, event, |change, job| {
            let seen = &mut self.outcome.tasks[usize::from(job.task)];
            let response = time - job.released;
            match change {
                Change::Released => self.unfinished += 1,
                Change::Started => {}
                Change::Finished | Change::Abandoned => self.unfinished -= 1,
            }
            if change == Change::Finished && seen.worst.is_none_or(|(worst, _)| response > worst) {
                seen.worst = Some((response, job.released));
            }
        });
        match event {
            Event::Tick(_) => self.ticks += 1,
            Event::Release(task) => {
                self.outcome.passes_overlap |= self.is_in_pass && self.is_thread(task);
                let (latest, count) = self.latest_releases;
                self.latest_releases = (time, if latest == time { count + 1 } else { 1 });
            }
            Event::Start(task) | Event::Resume(task) if self.is_thread(task) => {
                (self.is_in_pass, self.last_thread) = (true, Some(task));
            }
            Event::Switch(task) => self.last_thread = Some(task),
            Event::Miss(task) | Event::Overflow(task) | Event::Abort(task) => {
                self.outcome.first_miss.get_or_insert((task, time));
                self.outcome.tasks[usize::from(task)].has_lost |= event != Event::Miss(task);
            }
            Event::Sleep => {
                self.is_in_pass = false;
                self.outcome.passes_overlap |= self.unfinished > 0;
                self.look_for_repeat(time, event);
            }
            // A kernel with a load of 1 never sleeps.
            Event::Finish(task)
                if self.unfinished == 0
                    && self.is_thread(task)
                    && self.workload.policy().is_some() =>
            {
                self.look_for_repeat(time, event)
            }
            _ => {}
        }
    }

    fn look_for_repeat(&mut self, time: Nanos, event: Event) {
        let Some(cycle) = self.cycle.filter(|cycle| time > cycle.settles) else {
            return;
        };
        if let Some((then, state)) = &self.anchor {
            let since = time - then;
            if since > 0
                && since.is_multiple_of(cycle.length)
                && *state == self.state(time, event, cycle)
            {
                self.outcome.repeat.get_or_insert((*then, time));
            }
            if since <= cycle.length.saturating_mul(self.patience) {
                return;
            }
            self.patience *= 2;
        }
        self.anchor = Some((time, self.state(time, event, cycle)));
    }

    fn state(&self, now: Nanos, event: Event, cycle: Cycle) -> State {
        let tasks = 0..self.workload.tasks.len();
        let waiting = tasks.flat_map(|task| {
            let jobs = self.ledger.unfinished(task as TaskId).iter();
            jobs.map(move |job| (task, now - job.released))
        });
        let ticks_a_cycle = cycle.length / self.workload.spec.config.tick.max(1);
        let (latest, count) = self.latest_releases;
        State {
            event,
            waiting: waiting.collect(),
            last_thread: self.last_thread,
            tick_in_cycle: self.ticks % ticks_a_cycle.max(1),
            released_just_now: if latest == now { count } else { 0 },
        }
    }
}
