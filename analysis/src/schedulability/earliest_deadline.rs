//! Response times under EDF, after Spuri, and George, Rivierre and Spuri for jobs that run to completion.

use ticklab_core::textbook::executives::arrivals::NEVER;

use super::Bound;
use super::budget::Budget;
use super::busy_period::{Contest, LastBusyPeriod, Peer};
use super::task::Task;
use super::working::Working;
use super::workload::Workload;

pub fn bound(workload: &Workload, bounds: &mut [Bound], budget: &mut Budget) {
    let threads: Vec<&Task> = workload.threads().collect();
    let mut last = LastBusyPeriod::default();
    for (place, task) in threads.iter().enumerate() {
        let others = threads.iter().filter(|other| other.id != task.id);
        let peers: Vec<Peer> = others.map(|other| peer(workload, task, other)).collect();
        let mut working = Working::among(threads.len());
        working.say("Only jobs whose deadlines are no later than its own count.".to_owned());
        let contest = Contest {
            peers: &peers,
            ..workload.contest(task, &mut working)
        };

        let parts = (threads.len() - place).min(16) as u64;
        let answer = budget.lend(parts, |budget| {
            contest.solve(&mut last, budget, &mut working)
        });

        bounds[usize::from(task.id)].record(answer, working);
    }
}

fn peer(workload: &Workload, task: &Task, other: &Task) -> Peer {
    let deadline = |task: &Task| i128::from(task.spec.deadline.unwrap_or(NEVER));
    let own = deadline(task) - i128::from(task.jitter);
    Peer {
        stream: other.stream,
        lead: match task.spec.deadline {
            Some(_) => own - (deadline(other) - i128::from(other.jitter)),
            // Jobs with no deadline tie, whenever they come.
            None => NEVER.into(),
        },
        hold_up: workload.hold_up_by(other),
        holds_up_before: task.spec.deadline.map_or(0, |_| deadline(other) - own),
    }
}
