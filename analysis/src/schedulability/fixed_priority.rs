//! Response times under fixed priorities. FIFO is the case of one priority, taken in order of arrival.

use std::cmp::Ordering;

use ticklab_core::Nanos;
use ticklab_core::textbook::executives::arrivals::NEVER;
use ticklab_core::textbook::executives::priority::{Policy, Ties};

use super::Bound;
use super::budget::Budget;
use super::busy_period::{Contest, LastBusyPeriod, Peer};
use super::critical_instant::CriticalInstant;
use super::stream::{self, Stream};
use super::task::{Pattern, Task};
use super::working::Working;
use super::workload::Workload;

/// The threads from the most urgent, with ties in table order.
pub fn by_rank<'a>(workload: &'a Workload) -> Vec<&'a Task<'a>> {
    let mut order: Vec<&Task> = workload.threads().collect();
    order.sort_by_key(|task| task.rank);
    order
}

pub fn bound(workload: &Workload, bounds: &mut [Bound], budget: &mut Budget) {
    let order = by_rank(workload);
    let streams: Vec<Stream> = order.iter().map(|task| task.stream).collect();
    let shares_levels = workload.policy().is_some_and(|policy| {
        policy == Policy::Fifo || workload.spec.config.plan.options.ties == Ties::Arrival
    });
    let has_spare_time = stream::fullness(&workload.streams()) == Some(Ordering::Less);
    let mut instant = CriticalInstant::new(workload, budget);
    let (mut above, mut obstacle) = (0, None);
    let mut last = LastBusyPeriod::default();
    for level in order.chunk_by(|one, next| shares_levels && one.rank == next.rank) {
        let below = above + level.len();
        obstacle = obstacle.or_else(|| level.iter().find_map(|task| task.obstacle()));
        let blocker = (order[below..].iter()).max_by_key(|task| workload.hold_up_by(task));
        let hold_up = blocker.map_or(0, |task| workload.hold_up_by(task));
        let unknown_hold_up = blocker.filter(|_| hold_up == NEVER);
        // A less urgent job must begin just before the critical instant, which only a sporadic one can.
        let can_be_held_up = blocker.filter(|_| hold_up > 0).is_none_or(|task| {
            workload.runs_to_completion()
                && workload.interrupts.is_empty()
                && has_spare_time
                && task.pattern == Pattern::Sporadic
                && !task.profile.branches
                && order[..below].iter().all(|task| task.stream.recurs())
        });
        for (place, task) in level.iter().enumerate() {
            let bound = &mut bounds[usize::from(task.id)];
            budget.lend(4, |budget| instant.add(task, budget));
            if let Some(reason) = obstacle.clone().or_else(|| unknown_hold_up?.obstacle()) {
                bound.give_up(&reason);
                continue;
            }
            let mut working = Working::among(order.len());
            if let Some(blocker) = blocker.filter(|_| hold_up > 0) {
                let (name, time) = (&blocker.spec.name, workload.unit.time(hold_up));
                working.say(format!("`{name}` can block it for {time}."));
            }
            let equals = level
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != place);
            let peers: Vec<Peer> = equals.map(|(_, equal)| peer(equal)).collect();
            let mut contest = Contest {
                higher: &streams[..above],
                peers: &peers,
                hold_up,
                ..workload.contest(task, &mut working)
            };
            if workload.policy().is_none() {
                allow_for_polling(&mut contest, task);
            }

            let answer = budget.lend(4, |budget| contest.solve(&mut last, budget, &mut working));
            bound.record(answer, working);
            let Ok(answer) = answer else { continue };

            // The trace shows a release only once an interrupt is over, which could hide some wait.
            let is_seen_whole =
                workload.interrupts.is_empty() || (answer.worst_is_first && task.jitter == 0);
            bound.is_exact = answer.is_complete
                && instant.is_possible()
                && can_be_held_up
                && is_seen_whole
                && peers.is_empty()
                && !task.profile.has_sections
                && task.lookahead() == 0;
        }
        above = below;
    }
}

/// An equal goes first if it was ready no later.
fn peer(task: &Task) -> Peer {
    Peer {
        stream: task.stream,
        lead: task.stream.spread.into(),
        hold_up: 0,
        holds_up_before: 0,
    }
}

/// A flag's bit may be set just after the loop has tested it, and then waits for the loop to come round.
fn allow_for_polling(contest: &mut Contest, task: &Task) {
    let one_round: Nanos = task.stream.cost - task.profile.longest;
    contest.blocking = contest.blocking.saturating_add(one_round);
    contest.start_lookahead = Some(one_round + 1);
}
