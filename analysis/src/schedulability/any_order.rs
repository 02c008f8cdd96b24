//! Response times for round robin and least laxity, where any other job may go first.

use ticklab_core::textbook::executives::priority::Policy;

use super::Bound;
use super::budget::Budget;
use super::busy_period::{Contest, LastBusyPeriod};
use super::stream::{Stream, total};
use super::task::Task;
use super::working::Working;
use super::workload::Workload;

pub fn bound(workload: &Workload, bounds: &mut [Bound], budget: &mut Budget) {
    let threads: Vec<&Task> = workload.threads().collect();
    let switches_freely = workload.switch_cost() > 0 && !workload.runs_to_completion();
    let mut interrupts = workload.interrupts.clone();
    if switches_freely && workload.policy() == Some(Policy::RoundRobin) {
        // An interrupt uses up turns, and each of those costs a switch.
        for interrupt in &mut interrupts {
            let turns = (interrupt.cost).div_ceil(workload.spec.config.plan.options.quantum);
            interrupt.cost = total([interrupt.cost, turns.saturating_mul(workload.switch_cost())]);
        }
    }
    let mut last = LastBusyPeriod::default();
    for (place, task) in threads.iter().enumerate() {
        let bound = &mut bounds[usize::from(task.id)];
        if switches_freely && workload.policy() == Some(Policy::LeastLaxity) {
            bound.give_up("jobs of equal laxity may switch back and forth, at a cost each time");
            continue;
        }
        let others = threads.iter().filter(|other| other.id != task.id);
        let higher: Vec<Stream> = others.map(|other| other.stream).collect();
        let mut working = Working::among(threads.len());
        working.say("At worst, every job of every other task goes first.".to_owned());
        let contest = Contest {
            higher: &higher,
            interrupts: &interrupts,
            ..workload.contest(task, &mut working)
        };
        let parts = (threads.len() - place).min(16) as u64 + 1;
        let mut answer = budget.lend(parts, |budget| {
            contest.solve(&mut last, budget, &mut working)
        });

        let mut by_turns = Working::among(threads.len());
        if let Some(own) = with_others_turns(workload, task, &mut by_turns) {
            let contest = Contest {
                own,
                runs_to_completion: false,
                higher: &[],
                ..contest
            };
            let mut alone = LastBusyPeriod::default();
            if let Ok(other) = budget.lend(parts, |budget| {
                contest.solve(&mut alone, budget, &mut by_turns)
            }) && !answer.is_ok_and(|answer| answer.response <= other.response)
            {
                (answer, working) = (Ok(other), by_turns);
            }
        }
        bound.record(answer, working);
    }
}

/// Under the kernel's round robin, each other task has at most one turn before each of this one's.
/// That holds in overload too, but not if an interrupt or a lock can change the length of a turn.
fn with_others_turns(workload: &Workload, task: &Task, working: &mut Working) -> Option<Stream> {
    let is_undisturbed = workload.interrupts.is_empty() && !workload.has_sections();
    (workload.policy() == Some(Policy::RoundRobin) && is_undisturbed).then_some(())?;
    let quantum = match workload.runs_to_completion() {
        true => u64::MAX,
        false => workload.spec.config.plan.options.quantum,
    };
    let others = workload.threads().filter(|other| other.id != task.id);
    let turn = |other: &Task| total([other.profile.longest.min(quantum), workload.switch_cost()]);
    let round = total(others.map(turn));
    let turns = task.profile.longest.div_ceil(quantum).max(1);
    let cost = total([task.stream.cost, round.saturating_mul(turns)]);
    let unit = workload.unit;
    working.say(format!(
        "Before each of its turns the others have one each, so a job takes {} + {turns}×{} = {}.",
        unit.number(task.stream.cost),
        unit.number(round),
        unit.time(cost)
    ));
    Some(Stream {
        cost,
        ..task.stream
    })
}
