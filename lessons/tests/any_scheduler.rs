//! A student can switch any step to any scheduler, with or without a mistake.

mod common;

use std::sync::Arc;

use common::COURSE;
use ticklab_scenario::{MISTAKES, Path, SCHEDULERS, Scenario, edit};
use ticklab_sim::Recording;
use ticklab_trace::narration::Narrator;
use ticklab_trace::stats::Stats;
use ticklab_trace::timeline::Timeline;

fn run_and_observe(scenario: Arc<Scenario>, case: &str) {
    let mut recording = Recording::new(scenario.clone());
    // Every node boots in the first instant.
    recording.extend(600.max(20 * scenario.nodes.len() as u64));
    assert!(recording.end() > 0, "{case} never leaves its first instant");
    assert!(
        recording.records().is_sorted_by_key(|record| record.time),
        "{case}"
    );
    let (mut stats, mut timeline) = (Stats::new(&scenario), Timeline::new(&scenario));
    for record in recording.records() {
        stats.observe(record);
        timeline.observe(record);
        let narrator = Narrator::new(
            &scenario.nodes[record.node],
            &stats.nodes[record.node],
            record.time,
        );
        assert!(
            narrator.event(record.event).ends_with('.') && narrator.situation().ends_with('.'),
            "{case}"
        );
    }
    let replayed = recording.visit(recording.at_time(u64::MAX), None);
    assert_eq!(
        format!("{:?}", replayed.stats()),
        format!("{stats:?}"),
        "{case}"
    );
}

#[test]
fn every_step_runs_or_is_refused_under_every_scheduler() {
    let mut mistakes = MISTAKES.iter().cycle();
    for (scheduler, _) in SCHEDULERS {
        let mut accepted = 0;
        for lesson in &COURSE.lessons {
            for (step, (mistake, _)) in lesson.steps.iter().zip(&mut mistakes) {
                let set = |text: &str, key, value| {
                    edit::set(text, &Path::node(0).key(key), value).unwrap()
                };
                let text = set(
                    &set(&step.scenario, "scheduler", scheduler),
                    "mistake",
                    mistake,
                );
                if let Ok(scenario) = Scenario::parse(&text) {
                    accepted += 1;
                    run_and_observe(
                        Arc::new(scenario),
                        &format!("{}/{}, {scheduler}, {mistake}", lesson.id, step.id),
                    );
                }
            }
        }
        assert!(accepted >= 10, "{scheduler}: {accepted}");
    }
}
