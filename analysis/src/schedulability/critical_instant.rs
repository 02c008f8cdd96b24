//! Whether the worst case that the formulae assume, with every task ready at once, can happen.

use ticklab_core::Nanos;
use ticklab_scenario::duration::common_factor;

use super::budget::Budget;
use super::task::{Pattern, Place, Task};
use super::workload::Workload;

/// Tasks join it one by one.
pub struct CriticalInstant<'a> {
    members: Vec<&'a Task<'a>>,
    /// The period of a tick that takes time, and so must fall on that instant too.
    tick: Option<Nanos>,
    are_in_step: bool,
    is_possible: bool,
}

impl<'a> CriticalInstant<'a> {
    /// With the interrupts in it.
    pub fn new(workload: &'a Workload<'a>, budget: &mut Budget) -> Self {
        let config = &workload.spec.config;
        let mut instant = CriticalInstant {
            members: Vec::new(),
            tick: (workload.spec.has_ticks() && config.tick_cost > 0).then_some(config.tick),
            are_in_step: true,
            is_possible: workload.policy().is_some()
                && workload.switch_cost() == 0
                && workload.serves_every_interrupt(),
        };
        (workload.tasks_in(Place::Handler)).for_each(|handler| instant.add(handler, budget));
        instant
    }

    pub fn add(&mut self, task: &'a Task<'a>, budget: &mut Budget) {
        if !self.is_possible {
            return;
        }
        let meets_tick = |tick: Nanos| match task.pattern {
            Pattern::Periodic => {
                ready(task).is_multiple_of(common_factor([tick, task.stream.period]))
            }
            Pattern::Sporadic => true,
            _ => ready(task).is_multiple_of(tick),
        };
        self.are_in_step &= (self.members.first()).is_none_or(|first| ready(first) == ready(task));
        // By the Chinese remainder theorem, all can coincide if every two can.
        self.is_possible = can_do_its_worst(task)
            && self.tick.is_none_or(meets_tick)
            && (self.are_in_step
                || (budget.spend(10 * self.members.len()).is_some()
                    && (self.members.iter()).all(|member| can_coincide(member, task))));
        self.members.push(task);
    }

    pub fn is_possible(&self) -> bool {
        self.is_possible
    }
}

/// When its first job is ready, at the latest.
fn ready(task: &Task) -> Nanos {
    task.first_release + task.jitter
}

/// Whether its jobs can take as long, and come as fast, as its stream says.
fn can_do_its_worst(task: &Task) -> bool {
    !task.profile.branches
        && task.pattern != Pattern::Unknown
        && (task.stream.recurs() || task.stream.jobs == 1)
}

fn can_coincide(one: &Task, other: &Task) -> bool {
    match (one.pattern, other.pattern) {
        _ if ready(one) == ready(other) => true,
        (Pattern::Periodic, Pattern::Periodic) => {
            let step = common_factor([one.stream.period, other.stream.period]);
            ready(one) % step == ready(other) % step
        }
        _ => one.stream.recurs() && other.stream.recurs(),
    }
}
