//! A task, reduced to what decides its timing.

use ticklab_core::node::config::Executive;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::arrivals::{Arrivals, NEVER};
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::textbook::executives::priority::{MAX_PENDING, OnMiss, Policy, Thread};
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::{NodeSpec, TaskSpec};

use super::steps::Profile;
use super::stream::{Stream, total};

/// Where a task runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    MainLoop,
    Tick,
    Handler,
    /// It is never released.
    Nowhere,
}

/// How its releases come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Periodic,
    /// No closer than the period, and so in any phase with the others.
    Sporadic,
    /// At given times, and then no more.
    Listed,
    /// When something outside decides.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Task<'a> {
    pub id: TaskId,
    pub spec: &'a TaskSpec,
    pub place: Place,
    pub pattern: Pattern,
    pub profile: Profile,
    /// Its cost includes the executive's overhead.
    pub stream: Stream,
    pub first_release: Nanos,
    /// Its last listed release, or else its first.
    pub settles: Nanos,
    /// The most from release to readiness.
    pub jitter: Nanos,
    /// The longest response with which no job is late, aborted or lost, or [`NEVER`].
    pub allowed: Nanos,
    /// Whether a late job is aborted, or has releases skipped.
    pub sheds_work: bool,
    /// Under fixed priorities, smaller wins.
    pub rank: i128,
}

impl<'a> Task<'a> {
    pub fn of(node: &'a NodeSpec, id: TaskId) -> Self {
        let (config, spec) = (&node.config, node.task(id));
        let row = config.tasks[usize::from(id)];
        let profile = Profile::of(config.steps_of(&row));
        let mut task = Task {
            id,
            spec,
            place: match config.kind_of(id) {
                _ if row.limp_home => Place::Nowhere,
                _ if row.handler => Place::Handler,
                Kind::Preemptive => Place::Tick,
                Kind::Cooperative => Place::MainLoop,
            },
            pattern: Pattern::Periodic,
            stream: Stream::every(
                NEVER,
                total([profile.longest, overhead(node, id, &profile)]),
            ),
            profile,
            first_release: 0,
            settles: 0,
            jitter: 0,
            allowed: spec.deadline.unwrap_or(NEVER),
            sheds_work: false,
            rank: 0,
        };
        match config.plan.duties.get(usize::from(id)) {
            _ if row.limp_home => {}
            _ if row.handler => match &spec.requests {
                Some(gaps) => task.recur(gaps.shortest(), gaps),
                None => task.pattern = Pattern::Unknown,
            },
            Some(Activation::Thread(thread)) => {
                task.follow(&thread.arrivals, thread.period, &config.plan.releases);
                task.jitter = thread.jitter.longest();
                task.stream.spread = task.jitter - thread.jitter.shortest();
                task.sheds_work = thread.on_miss != OnMiss::RunOn;
                if let Executive::Priority(policy) = config.executive {
                    task.rank = fixed_rank(policy, thread);
                }
                if thread.on_miss == OnMiss::Abort && task.allowed != NEVER {
                    task.allowed -= task.lookahead();
                }
                let skips = thread.on_miss == OnMiss::Skip;
                task.queue_up_to(if skips { 1 } else { MAX_PENDING.into() });
            }
            Some(Activation::Flag(flag)) => {
                let period = if flag.period > 0 { flag.period } else { NEVER };
                task.follow(&flag.timer, period, &config.plan.releases);
                task.rank = flag.priority.into();
                task.queue_up_to(1);
                if flag.pin.is_some() || config.plan.on_port == Some(id) {
                    task.leave_to_chance();
                }
            }
            Some(_) => task.pattern = Pattern::Unknown,
            None if !row.at_boot && config.has_table() => task.place = Place::Nowhere,
            None => {
                task.first_release = config.tick.saturating_mul(row.delay.into());
                task.settles = task.first_release;
                match config.period_of(id) {
                    0 => (task.pattern, task.stream.jobs) = (Pattern::Listed, 1),
                    period => task.stream.period = period,
                }
                task.queue_up_to(u8::MAX.into());
            }
        }
        task
    }

    fn recur(&mut self, first: Nanos, gaps: &Work) {
        (self.first_release, self.settles) = (first, first);
        self.stream.period = gaps.shortest();
        if gaps.longest() > gaps.shortest() {
            self.pattern = Pattern::Sporadic;
        }
    }

    fn follow(&mut self, arrivals: &Arrivals, period: Nanos, list: &[Nanos]) {
        (self.first_release, self.settles) = (arrivals.time(), arrivals.time());
        if arrivals.time() == NEVER {
            self.place = Place::Nowhere;
        } else if let Some(gaps) = arrivals.gaps() {
            self.recur(arrivals.time(), gaps);
        } else if period != NEVER {
            // With a period, the list is only one example of how the releases may come.
            (self.pattern, self.stream.period) = (Pattern::Sporadic, period);
        } else {
            (self.pattern, self.stream.jobs) = (Pattern::Listed, 1);
            let mut arrivals = arrivals.clone();
            arrivals.advance(list);
            while arrivals.time() != NEVER {
                self.stream.period = self.stream.period.min(arrivals.time() - self.settles);
                self.stream.jobs += 1;
                self.settles = arrivals.time();
                arrivals.advance(list);
            }
        }
    }

    /// Its releases turn out to depend on something outside.
    pub fn leave_to_chance(&mut self) {
        if self.place == Place::Nowhere {
            self.place = Place::MainLoop;
        }
        self.pattern = Pattern::Unknown;
        // A request can be lost even if the task has no deadline.
        self.allowed = self.allowed.min(NEVER - 1);
    }

    /// A release is lost if it finds this many jobs unfinished.
    fn queue_up_to(&mut self, room: u64) {
        if let (true, Some(full)) = (
            self.stream.jobs > room,
            self.stream.period.checked_mul(room),
        ) {
            self.allowed = self.allowed.min(full - self.lookahead());
        }
    }

    /// 1 ns if a job that comes just as this one's work ends still goes first.
    pub fn lookahead(&self) -> Nanos {
        self.profile.can_be_caught_at_end.into()
    }

    /// Why its demand for the processor is unknown, if it is.
    pub fn obstacle(&self) -> Option<String> {
        let name = &self.spec.name;
        match self.profile.unknown_step {
            Some(step) => Some(format!(
                "nothing limits the time of `{}` in `{name}`",
                self.spec.steps[step]
            )),
            None => (self.pattern == Pattern::Unknown && self.stream.cost > 0)
                .then(|| format!("nothing limits how often `{name}` is released")),
        }
    }

    /// Why it puts every task of its node beyond analysis, if it does.
    pub fn upset(&self) -> Option<String> {
        let name = &self.spec.name;
        match self.profile.upset {
            Some((step, what)) => Some(format!("`{}` in `{name}` {what}", self.spec.steps[step])),
            None if self.place == Place::MainLoop => None,
            None if self.profile.has_sections => {
                Some(format!("`{name}` locks or masks inside an interrupt"))
            }
            None => self.obstacle(),
        }
    }
}

/// A task's rank, where the smallest runs first. It is 0 under a policy that ranks jobs and not tasks.
#[deny(clippy::wildcard_enum_match_arm)]
fn fixed_rank(policy: Policy, thread: &Thread) -> i128 {
    match policy {
        Policy::FixedPriority => thread.priority.into(),
        Policy::RateMonotonic => thread.period.into(),
        Policy::DeadlineMonotonic => thread.deadline.into(),
        Policy::Fifo | Policy::RoundRobin | Policy::EarliestDeadline | Policy::LeastLaxity => 0,
        _ => unreachable!(),
    }
}

/// The most that the executive spends on account of one job.
#[deny(clippy::wildcard_enum_match_arm)]
fn overhead(node: &NodeSpec, task: TaskId, profile: &Profile) -> Nanos {
    let (config, options) = (&node.config, node.config.plan.options);
    let switches = match config.executive {
        _ if config.kind_of(task) == Kind::Preemptive => 0,
        // After each task the loop starts from the top, and may test every bit.
        Executive::Flags => return (config.plan.test_cost).saturating_mul(node.tasks.len() as u64),
        Executive::Priority(policy) if options.runs_to_completion || policy == Policy::Fifo => 1,
        Executive::Priority(Policy::RoundRobin) => profile.longest / options.quantum + 1,
        // One to start it, and one to resume the job that it pre-empted.
        Executive::Priority(_) => 2,
        Executive::SuperLoop
        | Executive::Cooperative
        | Executive::Hybrid
        | Executive::OneTask
        | Executive::ByteCooperative
        | Executive::RoundRobin
        | Executive::ForegroundBackground => 0,
        _ => unreachable!(),
    };
    options.switch_cost.saturating_mul(switches)
}
