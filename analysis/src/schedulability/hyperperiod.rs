//! What a run of the engine proves: everything if it repeats and no other run could be worse,
//! and otherwise only a miss that it finds.

use ticklab_core::Nanos;
use ticklab_core::node::config::Executive;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::show;

use super::budget::Budget;
use super::stream::{self, HORIZON, total};
use super::task::{Pattern, Place, Task};
use super::trial::{self, Cycle, Outcome, Times};
use super::workload::Workload;
use super::{Bound, Strength, Test, Verdict};

const NAME: &str = "Run over the hyperperiod";
/// A tick or a job takes at least about this many steps of the engine.
const STEPS_AN_EVENT: u64 = 3;

/// Tightens the bounds if it can. `verdict` is what the formulae have found.
pub fn test(
    workload: &Workload,
    blank: &Scenario,
    verdict: Verdict,
    bounds: &mut [Bound],
    budget: &mut Budget,
) -> Test {
    let cycle = cycle(workload, budget);
    let mut working = vec![match &cycle {
        Ok(cycle) if cycle.length == 1 => "Nothing recurs.".to_owned(),
        Ok(cycle) => format!("The releases repeat every {}.", show(cycle.length)),
        Err(reason) => format!("No run can show every case: {reason}."),
    }];
    let (cycle, is_open) = (cycle.ok(), verdict == Verdict::Unknown);
    if cycle.is_none() && !is_open {
        return Test::new(NAME, Strength::Necessary, None, working);
    }
    // A trial runs every step, which the real task may never do.
    let is_real = workload.running().all(|task| !task.profile.branches);
    let varies = workload.running().any(|task| task.profile.varies);
    let mut outcome = budget.lend(if cycle.is_some() && !varies { 1 } else { 2 }, |budget| {
        trial::run(workload, blank, Times::Longest, cycle, budget)
    });
    let is_proof = outcome.repeat.is_some() && (!varies || is_longest_worst(workload, &outcome));
    match outcome.repeat {
        Some((first, again)) if first < again => working.push(format!(
            "The state at {} is as it was at {}, so the run repeats.",
            show(again),
            show(first)
        )),
        None if cycle.is_some() => {
            working.push("The run had not repeated when it was stopped.".to_owned())
        }
        _ => {}
    }
    if is_proof {
        adopt(workload, &outcome, is_real, bounds);
    } else if outcome.repeat.is_some() {
        let doubt = "That was with the longest times, but here a shorter job can delay another.";
        working.push(doubt.to_owned());
    }
    if !is_proof && is_open && varies && is_real && outcome.first_miss.is_none() {
        outcome = trial::run(workload, blank, Times::AsDrawn, None, budget);
    }
    working.push(match outcome.first_miss {
        Some((task, time)) => {
            let name = &workload.spec.task(task).name;
            format!("A job of `{name}` is late or lost at {}.", show(time))
        }
        None => format!("No job is late or lost in {}.", show(outcome.reached)),
    });
    let met = outcome.first_miss.is_none();
    let (strength, passed) = match (is_proof, is_real) {
        (true, true) => (Strength::Exact, Some(met)),
        (true, false) => (Strength::Sufficient, Some(met)),
        (false, _) => (Strength::Necessary, (is_real && !met).then_some(false)),
    };
    Test::new(NAME, strength, passed, working)
}

/// The pattern of releases, or why it is of no use.
fn cycle(workload: &Workload, budget: &Budget) -> Result<Cycle, String> {
    for task in workload.running() {
        let what = match task.pattern {
            Pattern::Sporadic | Pattern::Unknown => "is sporadic",
            _ if task.stream.spread > 0 => "has jitter",
            _ if task.spec.blocking > 0 => "has a `blocking`, which is not simulated",
            _ => continue,
        };
        return Err(format!("`{}` {what}", task.spec.name));
    }
    let config = &workload.spec.config;
    let recurring = workload.running().filter(|task| task.stream.recurs());
    let mut periods: Vec<Nanos> = recurring.map(|task| task.stream.period).collect();
    periods.extend(workload.spec.has_ticks().then_some(config.tick));
    let looks =
        (workload.policy() == Some(Policy::LeastLaxity)).then_some(config.plan.options.quantum);
    let length = stream::hyperperiod(periods.iter().copied().chain(looks))
        .ok_or("the hyperperiod is over 120 years")?;
    let settles = workload
        .running()
        .map(|task| task.settles)
        .max()
        .unwrap_or(0);
    let span = total([settles, length]);
    let events = total(periods.iter().map(|period| span / period));
    let effort = events.saturating_mul(STEPS_AN_EVENT * trial::effort_a_step(workload) as u64);
    if effort > budget.left() || span > HORIZON / 2 {
        return Err(format!(
            "a hyperperiod of {} is too long to run",
            show(length)
        ));
    }
    Ok(Cycle { settles, length })
}

/// Whether no response can grow when a job takes less than its longest time.
fn is_longest_worst(workload: &Workload, outcome: &Outcome) -> bool {
    let has_handlers = workload.tasks_in(Place::Handler).next().is_some();
    let has_lost = outcome.tasks.iter().any(|seen| seen.has_lost);
    if has_handlers || has_lost || workload.has_sections() || !workload.serves_every_interrupt() {
        return false;
    }
    // One of these is done before an interrupt only if the job before it ends at that very instant.
    let has_empty_jobs = workload.threads().any(|task| task.profile.longest == 0);
    #[deny(clippy::wildcard_enum_match_arm)]
    match workload.spec.config.executive {
        Executive::Priority(_) if has_empty_jobs && !workload.interrupts.is_empty() => false,
        Executive::Priority(policy) => match policy {
            // The order of the jobs is settled before they run.
            Policy::Fifo => workload.switch_cost() == 0,
            Policy::RoundRobin | Policy::LeastLaxity => false,
            Policy::FixedPriority
            | Policy::RateMonotonic
            | Policy::DeadlineMonotonic
            | Policy::EarliestDeadline => {
                workload.switch_cost() == 0 && !workload.runs_to_completion()
            }
            _ => unreachable!(),
        },
        // Otherwise a pass that gets to a slot sooner may get there just before the task is due.
        Executive::Cooperative | Executive::ByteCooperative | Executive::Hybrid => {
            !outcome.passes_overlap
        }
        Executive::OneTask => true,
        Executive::SuperLoop
        | Executive::RoundRobin
        | Executive::Flags
        | Executive::ForegroundBackground => false,
        _ => unreachable!(),
    }
}

/// Takes the run's responses for the bounds. Where tasks start together under a textbook's policy,
/// the textbook's figure stands, since it holds for any offsets, unless it shows a miss that cannot happen.
fn adopt(workload: &Workload, outcome: &Outcome, is_real: bool, bounds: &mut [Bound]) {
    let is_textbook = (workload.policy())
        .is_some_and(|policy| !matches!(policy, Policy::RoundRobin | Policy::LeastLaxity));
    let starts_at_0 = |task: &Task| task.settles == 0 && task.stream.recurs();
    let keeps_formula =
        is_textbook && workload.switch_cost() == 0 && workload.threads().all(starts_at_0);
    for ((task, seen), bound) in workload.tasks.iter().zip(&outcome.tasks).zip(bounds) {
        let Some((worst, released)) = seen.worst.filter(|_| !seen.has_lost) else {
            continue;
        };
        let (time, released) = (workload.unit.time(worst), show(released));
        let belies = |formula: Nanos| formula > task.allowed && worst <= task.allowed;
        if keeps_formula
            && bound
                .wcrt
                .is_some_and(|formula| formula > worst && !belies(formula))
        {
            let line =
                format!("That allows for any offsets. With these, no job takes over {time}.");
            bound.working.push(line);
            continue;
        }
        let opening = bound.wcrt.map_or("But in", |_| "In");
        (bound.wcrt, bound.is_exact) = (Some(worst), is_real);
        bound.working.push(format!(
            "{opening} the run over the hyperperiod, the worst job is released at {released}: R = {time}."
        ));
    }
}
