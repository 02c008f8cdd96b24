//! The kernel against SimSo, job by job.

use std::ops::Range;

use serde_json::{Value, json};
use ticklab_core::node::event::Event;
use ticklab_trace::jobs::{Change, Ledger};

use crate::common::{MS, parse, text};
use crate::python;
use ticklab_analysis::dice::Dice;

struct Case {
    text: String,
    for_simso: Value,
}

/// SimSo's RM and EDF break ties by arrival, so no two periods or absolute deadlines are equal:
/// releases fall on multiples of `grain`, and each task's deadlines have a remainder of their own.
/// Its LLF looks every millisecond and follows the table in a tie, as ours does.
fn case(policy: &str, seed: u32) -> Case {
    let mut dice = Dice::new(seed);
    let count = dice.roll(2..=5);
    let (grain, duration) = match policy {
        "edf" | "dm" => (count, 150 * count),
        _ => (1, 150),
    };
    // SimSo's FP cannot take an aborted job out of its queue.
    let aborts = !matches!(policy, "fp" | "dm") && dice.one_in(2);
    let percent = dice.roll(60..=135);
    let periods = dice.deal(&[5, 6, 7, 8, 10, 12, 15, 17, 20, 24, 30], count);
    let priorities = dice.deal(&[1, 2, 3, 4, 5], count);
    let (mut rows, mut tasks) = (Vec::new(), Vec::new());
    for ((place, period), priority) in (0..).zip(periods).zip(priorities) {
        let most = (2 * period * grain * percent / 100 / count).max(1);
        let takes = dice.roll(1..=most);
        let deadline = match dice.roll(1..=3) {
            1 => period,
            2 => dice.roll(period / 2..=period),
            _ => dice.roll(period..=2 * period),
        };
        let deadline = deadline * grain + place % grain;
        let delay = dice.roll(0..=1) * dice.roll(0..=period) * grain;
        let mut releases = Vec::new();
        if dice.one_in(4) {
            let next = |time: &u64| Some(time + dice.roll(period..=2 * period) * grain);
            let times = std::iter::successors(Some(delay), next);
            releases.extend(times.take_while(|time| *time < duration));
        }
        let timing = match &releases[..] {
            [] => format!("delay = {delay}"),
            times => format!("releases = {times:?}"),
        };
        let period = period * grain;
        rows.push(format!(
            "{timing}, period = {period}, takes = '{takes}ms', deadline = '{deadline}ms', priority = {priority}"
        ));
        tasks.push(json!({
            "delay": delay, "releases": releases, "period": period, "takes": takes, "deadline": deadline,
            "priority": if policy == "dm" { deadline } else { priority },
        }));
    }
    let scheduler = match policy {
        "rm" => "RM_mono",
        "edf" => "EDF_mono",
        "llf" => "LLF",
        _ => "FP",
    };
    let on_miss = if aborts { "abort" } else { "run-on" };
    let options = format!("tick = '1ms'\nquantum = '1ms'\non_miss = '{on_miss}'");
    Case {
        text: text(policy, &format!("{duration}ms"), &options, &rows),
        for_simso: json!({ "scheduler": scheduler, "duration": duration, "aborts": aborts, "tasks": tasks }),
    }
}

fn compare(policy: &str, seeds: Range<u32>) {
    let cases: Vec<Case> = seeds.map(|seed| case(policy, seed)).collect();
    let questions = cases.iter().map(|case| case.for_simso.clone()).collect();
    let (mut jobs, mut aborted, mut sets_with_misses) = (0, 0, 0);
    for (case, theirs) in cases.iter().zip(python::ask("run_simso.py", questions)) {
        let scenario = parse(&case.text);
        let tasks = scenario.nodes[0].tasks.len();
        let (mut ledger, mut ours) = (Ledger::new(tasks), vec![Vec::new(); tasks]);
        let records = ticklab_sim::run(&scenario);
        for record in &records {
            ledger.observe(record.time, record.event, |change, job| {
                if let Change::Finished | Change::Abandoned = change {
                    let is_abort = change == Change::Abandoned;
                    assert_eq!(record.time % MS, 0, "{}", case.text);
                    ours[usize::from(job.task)].push((
                        job.released / MS,
                        record.time / MS,
                        is_abort,
                    ));
                    (jobs, aborted) = (jobs + 1, aborted + usize::from(is_abort));
                }
            });
        }
        assert_eq!(json!(ours).to_string(), theirs.to_string(), "{}", case.text);
        let has_miss = records
            .iter()
            .any(|record| matches!(record.event, Event::Miss(_)));
        sets_with_misses += usize::from(has_miss);
    }
    println!(
        "{policy}: {} sets, {sets_with_misses} with misses; {jobs} jobs, {aborted} aborted",
        cases.len()
    );
    assert!((10..cases.len() - 10).contains(&sets_with_misses));
    assert!(aborted > 100 || matches!(policy, "fp" | "dm"));
}

#[test]
fn rate_monotonic_agrees() {
    compare("rm", 0..100);
}

#[test]
fn fixed_priority_agrees() {
    compare("fp", 100..200);
}

#[test]
fn deadline_monotonic_agrees() {
    compare("dm", 200..300);
}

#[test]
fn earliest_deadline_agrees() {
    compare("edf", 300..400);
}

#[test]
fn least_laxity_agrees() {
    compare("llf", 400..500);
}
