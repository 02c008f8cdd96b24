//! A node, reduced to what decides its timing.

use std::cmp::Ordering;

use ticklab_core::node::config::{Executive, Mistake, Role};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::arrivals::NEVER;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;

use super::budget::Budget;
use super::busy_period::Contest;
use super::stream::{self, Stream};
use super::task::{Place, Task};
use super::working::{Unit, Working};

#[derive(Debug)]
pub struct Workload<'a> {
    pub spec: &'a NodeSpec,
    pub tasks: Vec<Task<'a>>,
    /// All that takes time inside an interrupt: the tick, its tasks, and handlers.
    pub interrupts: Vec<Stream>,
    /// The longest from an interrupt's request to its end, if there is a limit.
    pub interrupt_span: Option<Nanos>,
    pub unit: Unit,
}

impl<'a> Workload<'a> {
    pub fn of(spec: &'a NodeSpec, budget: &mut Budget) -> Self {
        let config = &spec.config;
        let mut tasks: Vec<Task> = (0..spec.tasks.len() as TaskId)
            .map(|id| Task::of(spec, id))
            .collect();
        for step in &config.steps {
            if let (Step::Raise(raised), Executive::Flags) = (step, config.executive) {
                tasks[usize::from(*raised)].leave_to_chance();
            }
        }
        let tick = Stream::every(config.tick, config.tick_cost);
        let in_interrupts = tasks
            .iter()
            .filter(|task| matches!(task.place, Place::Tick | Place::Handler));
        let interrupts = (spec.has_ticks().then_some(tick).into_iter())
            .chain(in_interrupts.map(|task| task.stream))
            .filter(|stream| stream.cost > 0);
        let interrupts: Vec<Stream> = interrupts.collect();
        let masked = tasks.iter().map(|task| task.profile.masked).max();
        let interrupt_span = (stream::fullness(&interrupts) != Some(Ordering::Greater))
            .then(|| {
                budget.lend(8, |budget| {
                    stream::time_to_clear(masked.unwrap_or(0), &interrupts, 0, 0, budget)
                })
            })
            .flatten();
        let times = tasks.iter().map(|task| task.profile.longest);
        Workload {
            unit: Unit::suiting(times.filter(|time| *time != NEVER).max().unwrap_or(0)),
            spec,
            tasks,
            interrupts,
            interrupt_span,
        }
    }

    pub fn policy(&self) -> Option<Policy> {
        match self.spec.config.executive {
            Executive::Priority(policy) => Some(policy),
            _ => None,
        }
    }

    pub fn tasks_in(&self, place: Place) -> impl Iterator<Item = &Task<'a>> + Clone {
        self.tasks.iter().filter(move |task| task.place == place)
    }

    /// The tasks that share the time which interrupts leave.
    pub fn threads(&self) -> impl Iterator<Item = &Task<'a>> + Clone {
        self.tasks_in(Place::MainLoop)
    }

    pub fn running(&self) -> impl Iterator<Item = &Task<'a>> + Clone {
        (self.tasks.iter()).filter(|task| task.place != Place::Nowhere)
    }

    /// The interrupts, and then the threads.
    pub fn streams(&self) -> Vec<Stream> {
        let threads = self.threads().map(|task| task.stream);
        self.interrupts.iter().copied().chain(threads).collect()
    }

    /// Whether a thread that has started keeps the processor from other threads.
    pub fn runs_to_completion(&self) -> bool {
        let config = &self.spec.config;
        config.executive == Executive::Flags
            || (self.policy().is_some() && config.plan.options.runs_to_completion)
    }

    /// The longest for which a task can hold up a more urgent one.
    pub fn hold_up_by(&self, task: &Task) -> Nanos {
        if self.runs_to_completion() {
            task.stream.cost
        } else {
            task.profile.section
        }
    }

    pub fn switch_cost(&self) -> Nanos {
        (self.policy()).map_or(0, |_| self.spec.config.plan.options.switch_cost)
    }

    pub fn has_sections(&self) -> bool {
        self.running().any(|task| task.profile.has_sections)
    }

    /// Whether the tasks are as in a textbook: pre-emptive, independent, and with no overheads.
    pub fn is_ideal(&self) -> bool {
        let is_plain = |task: &Task| {
            task.spec.blocking == 0 && task.jitter == 0 && !task.profile.can_be_caught_at_end
        };
        self.interrupts.is_empty()
            && self.switch_cost() == 0
            && !self.runs_to_completion()
            && !self.has_sections()
            && self.threads().all(is_plain)
    }

    /// Whether each request is served before the next from its source, which would be lost.
    pub fn serves_every_interrupt(&self) -> bool {
        let handlers = self.tasks_in(Place::Handler).map(|task| task.stream.period);
        let mut gaps = handlers.chain(self.spec.has_ticks().then_some(self.spec.config.tick));
        gaps.all(|gap| self.interrupt_span.is_some_and(|span| span <= gap))
    }

    /// The most by which the trace can show a release after its proper time.
    pub fn release_lag(&self) -> Option<Nanos> {
        let can_delay_tick = self.has_sections() || self.tasks_in(Place::Handler).next().is_some();
        let is_by_tick = self.policy().is_none() && self.spec.has_ticks();
        if is_by_tick && !can_delay_tick && self.serves_every_interrupt() {
            Some(0)
        } else {
            self.interrupt_span
        }
    }

    /// How long the main loop takes over some work, with interrupts on top of it.
    pub fn stretched(&self, work: Nanos, lookahead: Nanos, budget: &mut Budget) -> Option<Nanos> {
        // One that was held up may still be waiting as the work begins.
        let spread = self.release_lag()?;
        let late = |stream: &Stream| Stream { spread, ..*stream };
        let interrupts: Vec<Stream> = self.interrupts.iter().map(late).collect();
        (stream::fullness(&interrupts)? == Ordering::Less).then_some(())?;
        stream::time_to_clear(work, &interrupts, lookahead, 0, budget)
    }

    /// A thread against the interrupts, with the terms of its working explained.
    pub fn contest(&self, task: &Task, working: &mut Working) -> Contest<'_> {
        let time = |time| self.unit.time(time);
        if task.stream.cost > task.profile.longest {
            let overhead = time(task.stream.cost - task.profile.longest);
            working.say(format!(
                "Its time includes {overhead} for the executive, as others' do."
            ));
        }
        if task.jitter > 0 {
            working.say(format!(
                "R includes its release jitter of {}.",
                time(task.jitter)
            ));
        }
        if task.spec.blocking > 0 {
            working.say(format!("Its `blocking` adds {}.", time(task.spec.blocking)));
        }
        if self.runs_to_completion() {
            working.say("It is not pre-empted, so w is its wait to start.".to_owned());
        }
        Contest {
            interrupts: &self.interrupts,
            blocking: task.spec.blocking,
            runs_to_completion: self.runs_to_completion(),
            lookahead: task.lookahead(),
            ..Contest::new(task.stream, task.jitter, self.unit)
        }
    }

    /// Why nothing on this node can be bounded, if that is so.
    pub fn obstacle(&self) -> Option<String> {
        let (spec, config) = (self.spec, &self.spec.config);
        let reason = match config.role {
            _ if config.executive == Executive::SuperLoop => {
                "a super loop has no releases to count from"
            }
            Role::Slave => "its ticks come from a master, when the link delivers them",
            Role::Master { .. } => "a master's ticks stop and start with its network",
            _ if spec.drift_ppm != 0 => "its clock drifts",
            _ if spec.timer.is_some() => "its tick depends on the timer's reload value",
            _ if matches!(
                config.mistake,
                Some(Mistake::LateReload | Mistake::UnguardedRunMe)
            ) =>
            {
                "its scheduler has a `mistake`"
            }
            _ => return self.running().find_map(Task::upset),
        };
        Some(reason.to_owned())
    }
}
