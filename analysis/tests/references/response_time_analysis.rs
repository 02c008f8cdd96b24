//! Our bounds against those of the package response-time-analysis.

use std::ops::Range;

use serde_json::{Value, json};
use ticklab_analysis::schedulability::{Verdict, analyze};

use crate::common::{MS, parse, text};
use crate::python;
use ticklab_analysis::dice::Dice;

const TENTH: u64 = MS / 10;

/// Every task is sporadic, as the package assumes, so no run tightens our bounds.
/// The package counts a response from readiness and we from release, so the two can differ by up
/// to a task's own jitter.
fn case(policy: &str, preemption: bool, seed: u32) -> (String, Value) {
    let mut dice = Dice::new(seed);
    let count = dice.roll(2..=6);
    let percent = dice.roll(50..=110);
    let priorities = dice.deal(&[1, 2, 3, 4, 5, 6], count);
    let (mut rows, mut tasks) = (Vec::new(), Vec::new());
    for priority in priorities {
        let period = dice.roll(30..=400);
        let takes = dice
            .roll(2..=2 * period * percent / 100 / count)
            .min(period - 1)
            * TENTH;
        let deadline = dice.roll(period / 2..=2 * period) * TENTH;
        let has_jitter = policy == "fp" && dice.one_in(4);
        let jitter = u64::from(has_jitter) * dice.roll(1..=period) * TENTH;
        let has_section = preemption && policy != "fifo" && dice.one_in(5);
        let section = u64::from(has_section) * dice.roll(1..=takes / TENTH - 1) * TENTH;
        let work = match section {
            0 => format!("takes = '{takes}ns'"),
            _ => format!(
                "steps = ['lock_scheduler', 'work({section}ns)', 'unlock_scheduler', 'work({}ns)']",
                takes - section
            ),
        };
        let period = period * TENTH;
        rows.push(format!(
            "period = '{period}ns..1s', {work}, deadline = '{deadline}ns', jitter = '{jitter}ns', priority = {priority}"
        ));
        tasks.push(json!({
            "period": period, "takes": takes, "deadline": deadline, "jitter": jitter,
            "section": section, "urgency": 10 - priority,
        }));
    }
    (
        text(policy, "1s", &format!("preemption = {preemption}"), &rows),
        json!({ "policy": policy, "preemption": preemption, "tasks": tasks }),
    )
}

fn compare(policy: &str, preemption: bool, seeds: Range<u32>) {
    let cases: Vec<_> = seeds.map(|seed| case(policy, preemption, seed)).collect();
    let questions = cases.iter().map(|(_, question)| question.clone()).collect();
    let (mut bounded, mut unbounded, mut schedulable) = (0, 0, 0);
    for ((text, question), theirs) in cases
        .iter()
        .zip(python::ask("bound_responses.py", questions))
    {
        let analysis = analyze(&parse(text));
        let mut all_in_time = true;
        for (place, ours) in analysis.resources[0].tasks.iter().enumerate() {
            // Its time is discrete, so a job that blocks has already run for 1 ns.
            let theirs = theirs[place]
                .as_u64()
                .map(|bound| bound + bound % TENTH / (TENTH - 1));
            let jitter = question["tasks"][place]["jitter"].as_u64().unwrap();
            if jitter > 0 {
                assert!(
                    (theirs..=theirs.map(|bound| bound + jitter)).contains(&ours.wcrt),
                    "{text}"
                );
                all_in_time &= ours.wcrt.is_some_and(|wcrt| Some(wcrt) <= ours.deadline);
                continue;
            }
            assert_eq!(ours.wcrt, theirs, "{text}{:#?}", ours.working);
            all_in_time &= theirs.is_some_and(|wcrt| Some(wcrt) <= ours.deadline);
            *(if theirs.is_some() {
                &mut bounded
            } else {
                &mut unbounded
            }) += 1;
        }
        assert_eq!(
            analysis.verdict() == Verdict::Schedulable,
            all_in_time,
            "{text}"
        );
        schedulable += usize::from(all_in_time);
    }
    println!(
        "{policy}, preemption {preemption}: {} sets, {schedulable} schedulable; {bounded} bounds, {unbounded} with none",
        cases.len()
    );
    assert!(bounded > 200 && unbounded > 5 && (5..cases.len() - 5).contains(&schedulable));
}

#[test]
fn fixed_priority_bounds_agree() {
    compare("fp", true, 0..120);
    compare("fp", false, 200..320);
}

#[test]
fn earliest_deadline_bounds_agree() {
    compare("edf", true, 400..520);
    compare("edf", false, 600..720);
}

#[test]
fn fifo_bounds_agree() {
    compare("fifo", true, 800..920);
}
