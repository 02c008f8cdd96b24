//! Chooses the analyses that suit a node, and puts their results together.

use ticklab_core::node::config::Executive;
use ticklab_core::textbook::executives::arrivals::NEVER;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_scenario::{NodeSpec, Scenario};

use super::budget::Budget;
use super::task::{Pattern, Place, Task};
use super::working::{Working, relation};
use super::workload::Workload;
use super::{
    Bound, Resource, Strength, Test, Verdict, any_order, demand, earliest_deadline, fixed_priority,
    frames, hyperperiod, load, stream, table,
};

/// `blank` is a scenario with nothing in it. The caller fills in which node this is.
pub fn analyze(spec: &NodeSpec, blank: &Scenario, budget: &mut Budget) -> Resource {
    let workload = Workload::of(spec, budget);
    let mut resource = Resource {
        name: String::new(),
        node: None,
        method: method(&workload).to_owned(),
        utilization: utilization(&workload),
        verdict: Verdict::Unknown,
        tests: Vec::new(),
        tasks: workload.tasks.iter().map(no_bound_yet).collect(),
        notes: Vec::new(),
    };
    if let Some(reason) = workload.obstacle() {
        "No analysis applies to this node.".clone_into(&mut resource.method);
        resource
            .notes
            .push(format!("Nothing is proved, because {reason}."));
        (resource.tasks.iter_mut()).for_each(|bound| bound.give_up(&reason));
        return resource;
    }
    let (tests, bounds) = (&mut resource.tests, &mut resource.tasks[..]);
    bound_outside_main_loop(&workload, bounds);
    if spec.config.executive == Executive::ForegroundBackground {
        resource.verdict = by_frames(&workload, tests, bounds, budget);
        return resource;
    }
    tests.push(load::load_test(&workload));
    tests.extend(load::classic_tests(&workload));
    let obstacle = workload.threads().find_map(Task::obstacle);
    let by_formula =
        |budget: &mut Budget| by_formula(&workload, obstacle.as_deref(), tests, bounds, budget);
    budget.lend(if workload.policy().is_some() { 1 } else { 2 }, by_formula);
    tests.push(response_test(&workload, bounds));
    let is_settled = workload
        .running()
        .all(|task| bounds[usize::from(task.id)].is_exact);
    // An overloaded kernel never repeats. A table does, once RunMe is at its limit.
    let never_repeats = tests[0].passed == Some(false) && workload.policy().is_some();
    withdraw_exactness_if_work_is_shed(&workload, bounds);
    if obstacle.is_none() && !is_settled && !never_repeats {
        let verdict = Verdict::of(tests);
        tests.push(hyperperiod::test(&workload, blank, verdict, bounds, budget));
    }
    resource.verdict = Verdict::of(tests);
    resource.notes = notes(&workload, obstacle, resource.verdict);
    resource
}

/// The ways of bounding response times.
#[derive(Clone, Copy)]
enum Method {
    EarliestDeadline,
    LeastLaxity,
    /// Bounds that hold in whatever order the tasks take turns.
    AnyOrder,
    /// The fixed-priority analysis, with every task at the same priority.
    Fifo,
    FixedPriority,
    Frames,
    /// Bounds from the length of one pass through the tasks.
    Table,
}

impl Method {
    /// A method that does not fit its scheduler would prove things that are false, so no scheduler
    /// gets one by default.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn of(workload: &Workload) -> Method {
        match workload.spec.config.executive {
            Executive::Priority(policy) => match policy {
                Policy::EarliestDeadline => Method::EarliestDeadline,
                Policy::LeastLaxity => Method::LeastLaxity,
                Policy::RoundRobin => Method::AnyOrder,
                Policy::Fifo => Method::Fifo,
                Policy::FixedPriority | Policy::RateMonotonic | Policy::DeadlineMonotonic => {
                    Method::FixedPriority
                }
                _ => unreachable!(),
            },
            Executive::RoundRobin => Method::AnyOrder,
            Executive::Flags => Method::FixedPriority,
            Executive::ForegroundBackground => Method::Frames,
            Executive::SuperLoop
            | Executive::Cooperative
            | Executive::Hybrid
            | Executive::OneTask
            | Executive::ByteCooperative => Method::Table,
            _ => unreachable!(),
        }
    }
}

/// The sentence that tells the reader of a report which method was used.
fn method(workload: &Workload) -> &'static str {
    let to_completion = workload.runs_to_completion();
    match Method::of(workload) {
        Method::EarliestDeadline if to_completion => {
            "The demand test for non-pre-emptive EDF, and George's bounds on response times."
        }
        Method::EarliestDeadline => {
            "The demand test for EDF, and Spuri's bounds on response times."
        }
        Method::LeastLaxity => {
            "The demand test, bounds that hold for any order of jobs, and a run over the hyperperiod."
        }
        Method::AnyOrder => {
            "Bounds that hold for any order of turns, and a run over the hyperperiod."
        }
        Method::Fifo => "Response times from the most work that can be queued before a job.",
        Method::FixedPriority if to_completion => {
            "Response-time analysis for non-pre-emptive fixed priorities, over every job of the busy period."
        }
        Method::FixedPriority => {
            "Response-time analysis for pre-emptive fixed priorities, over every job of the busy period."
        }
        Method::Frames => "The work of the busiest frame, against the tick.",
        Method::Table => {
            "A run of the table until it repeats, and bounds from the length of a pass."
        }
    }
}

fn utilization(workload: &Workload) -> f64 {
    let recurring = stream::load(&load::shares(workload));
    match workload.spec.config.executive {
        Executive::SuperLoop => 1.0,
        Executive::ForegroundBackground => recurring + frames::load(workload),
        _ => recurring,
    }
}

fn no_bound_yet(task: &Task) -> Bound {
    Bound {
        node: 0,
        task: task.id,
        name: task.spec.name.clone(),
        deadline: task.spec.deadline,
        wcrt: None,
        is_exact: false,
        working: Vec::new(),
    }
}

fn bound_outside_main_loop(workload: &Workload, bounds: &mut [Bound]) {
    table::bound_tick_tasks(workload, bounds);
    for task in workload.tasks_in(Place::Nowhere) {
        bounds[usize::from(task.id)].give_up("nothing releases it in a run with no faults");
    }
    // Otherwise the tick may keep a handler out for good.
    let is_served = workload.serves_every_interrupt();
    for task in workload.tasks_in(Place::Handler) {
        let bound = &mut bounds[usize::from(task.id)];
        let response = stream::total([task.stream.cost, task.spec.blocking]);
        (bound.wcrt, bound.is_exact) = (Some(response), is_served && !task.profile.branches);
        bound.working.push(format!(
            "A handler is released as it is entered, and nothing interrupts it: R = {}.",
            workload.unit.time(response)
        ));
    }
}

/// An overrun counts as a miss.
fn by_frames(
    workload: &Workload,
    tests: &mut Vec<Test>,
    bounds: &mut [Bound],
    budget: &mut Budget,
) -> Verdict {
    tests.push(frames::bound(workload, bounds, budget));
    let verdict = Verdict::of(tests);
    if workload.running().all(|task| task.spec.deadline.is_none()) {
        return verdict;
    }
    // With deadlines as well, a pass of either test is only half the answer.
    tests.push(response_test(workload, bounds));
    match (verdict, Verdict::of(&tests[1..])) {
        (Verdict::Schedulable, other) => other,
        (_, Verdict::NotSchedulable) => Verdict::NotSchedulable,
        (own, _) => own,
    }
}

fn by_formula(
    workload: &Workload,
    obstacle: Option<&str>,
    tests: &mut Vec<Test>,
    bounds: &mut [Bound],
    budget: &mut Budget,
) {
    match (Method::of(workload), obstacle) {
        (Method::EarliestDeadline | Method::LeastLaxity, None) => {
            let test = budget.lend(3, |budget| demand::test(workload, budget));
            budget.lend(2, |budget| match workload.policy() {
                Some(Policy::EarliestDeadline) => {
                    earliest_deadline::bound(workload, bounds, budget)
                }
                _ => any_order::bound(workload, bounds, budget),
            });
            let meets_deadlines = Verdict::of(std::slice::from_ref(&test)) == Verdict::Schedulable;
            if meets_deadlines {
                limit_to_deadlines(workload, bounds);
            }
            // The test says nothing of handlers, so it must not outvote a late one.
            let is_late = |task: &Task| bounds[usize::from(task.id)].wcrt > Some(task.allowed);
            if !workload.tasks_in(Place::Handler).any(is_late) {
                tests.push(test);
            }
        }
        (Method::AnyOrder, None) => {
            budget.lend(2, |budget| any_order::bound(workload, bounds, budget));
        }
        (Method::Fifo | Method::FixedPriority, _) => {
            fixed_priority::bound(workload, bounds, budget)
        }
        (Method::Table, None) => table::bound_passes(workload, bounds, budget),
        (Method::Frames, _) => unreachable!("frames are analysed by `by_frames`"),
        (_, Some(reason)) => {
            (workload.threads()).for_each(|task| bounds[usize::from(task.id)].give_up(reason));
        }
    }
}

fn limit_to_deadlines(workload: &Workload, bounds: &mut [Bound]) {
    for task in workload.threads() {
        let bound = &mut bounds[usize::from(task.id)];
        if let Some(deadline) = bound.deadline
            && bound.wcrt.is_none_or(|wcrt| wcrt > deadline)
        {
            bound.wcrt = Some(deadline);
            let deadline = workload.unit.time(deadline);
            bound.working.push(format!(
                "But the demand test passes, so R is at most its deadline, {deadline}."
            ));
        }
    }
}

fn response_test(workload: &Workload, bounds: &[Bound]) -> Test {
    let mut working = Working::among(0);
    let (mut late, mut unbounded, mut all_exact, mut surely_late) = (0, 0, true, false);
    for task in workload.running().filter(|task| task.allowed != NEVER) {
        let (bound, unit) = (&bounds[usize::from(task.id)], workload.unit);
        let name = &bound.name;
        all_exact &= bound.is_exact;
        // Requests that come at any time can be lost, however quick the task.
        let is_open =
            task.pattern == Pattern::Unknown && task.allowed != bound.deadline.unwrap_or(NEVER);
        let Some(wcrt) = bound.wcrt.filter(|_| !is_open) else {
            unbounded += 1;
            working.step(|| format!("`{name}` has no bound"));
            continue;
        };
        let is_in_time = wcrt <= task.allowed;
        late += usize::from(!is_in_time);
        surely_late |= !is_in_time && bound.is_exact;
        working.step(|| {
            let (wcrt, sign) = (unit.number(wcrt), relation(is_in_time));
            let why = if bound.deadline == Some(task.allowed) {
                ""
            } else {
                ", past which a job is lost"
            };
            format!(
                "`{name}`: R = {wcrt} {sign} {}{why}",
                unit.time(task.allowed)
            )
        });
    }
    let is_exact = all_exact || surely_late;
    let passed = (late > 0 || unbounded == 0).then_some(late == 0);
    let conclusion = match (passed, is_exact) {
        (Some(true), _) => "Every task is in time.",
        (Some(false), true) => "So a deadline can be missed.",
        (Some(false), false) => "The worst case that these bounds assume may never come about.",
        (None, _) => "That leaves it open.",
    };
    let strength = if is_exact {
        Strength::Exact
    } else {
        Strength::Sufficient
    };
    Test::new(
        "Response times",
        strength,
        passed,
        working.end(conclusion.to_owned()),
    )
}

/// The formulae let every job run to its end.
fn withdraw_exactness_if_work_is_shed(workload: &Workload, bounds: &mut [Bound]) {
    let mut is_shed = false;
    for task in fixed_priority::by_rank(workload) {
        let bound = &mut bounds[usize::from(task.id)];
        let is_late = bound.wcrt.is_none_or(|wcrt| wcrt > task.allowed);
        let loses_releases = task.allowed < bound.deadline.unwrap_or(NEVER);
        is_shed |= is_late && (task.sheds_work || loses_releases);
        bound.is_exact &= !is_shed;
    }
}

fn notes(workload: &Workload, obstacle: Option<String>, verdict: Verdict) -> Vec<String> {
    let any = |is_so: fn(&Task) -> bool| workload.running().any(is_so);
    let has_offsets = workload.threads().any(|task| task.settles > 0);
    let notes = [
        (
            has_offsets && workload.policy().is_some(),
            "The formulae take all tasks to be ready at once. Where offsets prevent that, they are only sufficient.",
        ),
        (
            any(|task| task.pattern == Pattern::Sporadic),
            "A sporadic task is taken to come at any times that are at least its period apart.",
        ),
        (
            any(|task| task.spec.blocking > 0),
            "A task's `blocking` is taken at its word. A run does not show it.",
        ),
        (
            any(|task| task.profile.branches),
            "Steps that may be skipped are all counted.",
        ),
        (
            any(|task| task.sheds_work) && verdict != Verdict::Schedulable,
            "The formulae let late jobs run on. Aborting or skipping can only shorten a response.",
        ),
        (
            workload.spec.config.watchdog.is_some(),
            "The watchdog is taken never to reset the node.",
        ),
    ];
    let notes = notes.into_iter().filter(|(applies, _)| *applies);
    let unknown = obstacle.map(|reason| format!("Some tasks have no bound, because {reason}."));
    unknown
        .into_iter()
        .chain(notes.map(|(_, note)| note.to_owned()))
        .collect()
}
