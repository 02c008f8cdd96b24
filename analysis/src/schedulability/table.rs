//! Bounds for a co-operative table that hold however long each run takes, up to its longest.

use ticklab_core::Nanos;

use super::Bound;
use super::budget::Budget;
use super::stream::total;
use super::task::{Place, Task};
use super::workload::Workload;

/// A task in the tick waits only for the tick's own work, and for those above it.
pub fn bound_tick_tasks(workload: &Workload, bounds: &mut [Bound]) {
    let mut before = workload.spec.config.tick_cost;
    for (place, task) in workload.tasks_in(Place::Tick).enumerate() {
        let (bound, unit) = (&mut bounds[usize::from(task.id)], workload.unit);
        let wait = total([before, task.spec.blocking]);
        let response = total([wait, task.stream.cost]);
        (bound.wcrt, bound.is_exact) = (Some(response), place == 0 && !task.profile.branches);
        bound.working.push(format!(
            "It runs inside the tick, and nothing interrupts it: R = {} + {} = {}.",
            unit.number(wait),
            unit.number(task.stream.cost),
            unit.time(response)
        ));
        before = total([before, task.stream.cost]);
    }
}

pub fn bound_passes(workload: &Workload, bounds: &mut [Bound], budget: &mut Budget) {
    let (tick, unit) = (workload.spec.config.tick, workload.unit);
    let threads: Vec<&Task> = workload.threads().collect();
    let lookahead = threads.iter().map(|task| task.lookahead()).max();
    let lookahead = lookahead.unwrap_or(0);
    let mut stretched = |work| budget.lend(8, |budget| workload.stretched(work, lookahead, budget));
    let all = total(threads.iter().map(|task| task.stream.cost));
    let fits_in_tick = stretched(all).is_some_and(|pass| pass + lookahead <= tick);
    let mut so_far: Nanos = 0;
    for (place, task) in threads.iter().enumerate() {
        let bound = &mut bounds[usize::from(task.id)];
        so_far = total([so_far, task.stream.cost]);
        let own_pass = stretched(total([so_far, task.spec.blocking]));
        let rest = match fits_in_tick || place + 1 == threads.len() {
            true => Some(None),
            false => stretched(all - so_far).map(Some),
        };
        let (Some(own_pass), Some(rest), true) =
            (own_pass, rest, workload.serves_every_interrupt())
        else {
            bound.give_up("interrupts can take so long that one is lost");
            continue;
        };
        bound.working.push(format!(
            "If all are due, a pass finishes it within {}, interrupts included.",
            unit.time(own_pass)
        ));
        let mut response = own_pass;
        if let Some(rest) = rest {
            let wait = (rest + lookahead).max(1).next_multiple_of(tick);
            response += wait;
            bound.working.push(format!(
                "A pass may have just gone by it, and take {} more. The next begins on a tick: R = {} + {} = {}.",
                unit.time(rest),
                unit.number(wait),
                unit.number(own_pass),
                unit.time(response)
            ));
        }
        if fits_in_tick || response + lookahead <= task.stream.period {
            bound.wcrt = Some(response);
        } else {
            bound.give_up(
                "that is over its period, and a task that falls behind has one run a pass",
            );
        }
    }
}
