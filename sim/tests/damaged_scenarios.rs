//! The reader never panics, and neither does anything that uses what it accepts.

mod common;

use std::cell::Cell;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use ticklab_scenario::{Scenario, settings};
use ticklab_sim::Recording;
use ticklab_trace::export::columns;
use ticklab_trace::narration::Narrator;
use ticklab_trace::stats::Stats;
use ticklab_trace::timeline::Timeline;

const EVERY_KEY: &str = include_str!("../../scenario/tests/format-1/every-key.toml");
const EVERY_PART: &str = include_str!("../../scenario/tests/format-1/every-part.toml");
const FROZEN: &[&str] = &[EVERY_KEY, EVERY_PART];

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "50",
    "255",
    "65535",
    "-1",
    "500000",
    "-500000",
    "2147483647",
    "-2147483648",
];
const TIMES: &[&str] = &["0ms", "1ns", "1us", "999us", "5ms", "1h", "30y", "0ms..1h"];
const OTHERS: &[&str] = &[
    "true",
    "false",
    "",
    "super-loop",
    "hybrid",
    "switch",
    "reset",
    "[]",
    "['hang']",
    "['add(once)', 'add(once)']",
    "['delete(guard)']",
    "['add(spin)']",
    "[[1]]",
    "é",
];
/// Values that few settings take, so that drawing both at random would seldom pair them.
const CHOICES: &[(&str, &[&str])] = &[
    (
        "scheduler",
        &[
            "super-loop",
            "one-task",
            "cooperative",
            "255-tick",
            "hybrid",
            "round-robin",
        ],
    ),
    (
        "mistake",
        &[
            "late-reload",
            "unguarded-runme",
            "pulse-at-zero",
            "stray-semicolon",
        ],
    ),
    ("recovery", &["reset", "fail-silent", "limp-home"]),
    ("chip", &["on-chip", "max150", "max1110"]),
    ("kind", &["reset", "switch", "stop-clock", "start-clock"]),
    ("fill", &["none", "nop", "jump"]),
    ("sampled", &["true"]),
    ("preemptive", &["true"]),
    ("at", &["0ms", "90us", "1ms", "8.2ms"]),
    ("timeout", &["1us", "130us", "2ms"]),
    (
        "steps",
        &[
            "['mask']",
            "['delete(guard)']",
            "['add(once)']",
            "['force_reset']",
            "['read_adc']",
        ],
    ),
];

/// Returns whether the text was accepted.
fn read_and_use(text: &str) -> bool {
    let scenario = match Scenario::parse(text) {
        Ok(scenario) => Arc::new(scenario),
        Err(problem) => {
            assert!(
                problem
                    .line
                    .is_some_and(|line| line <= text.lines().count() + 1),
                "{problem}"
            );
            assert!(!problem.cause.is_empty() && !problem.mend.is_empty());
            return false;
        }
    };
    assert_eq!(settings::differences(text, text), Ok(Vec::new()));
    let mut recording = Recording::new(scenario.clone());
    recording.extend(1500);
    let end = recording.at_time(u64::MAX);
    assert_eq!(
        format!("{:?}", recording.visit(end, None).stats()),
        format!("{:?}", recording.stats())
    );
    assert!(recording.records().is_sorted_by_key(|record| record.time));
    let (mut stats, mut timeline) = (Stats::new(&scenario), Timeline::new(&scenario));
    for record in recording.records() {
        stats.observe(record);
        timeline.observe(record);
        let node = &scenario.nodes[record.node];
        assert_ne!(columns(node, record.event).0, "unknown");
        let narrator = Narrator::new(node, &stats.nodes[record.node], record.time);
        assert!(narrator.event(record.event).ends_with('.') && narrator.situation().ends_with('.'));
    }
    for bus in ticklab_trace::decode::buses(&scenario, &timeline) {
        assert!(bus.spans.all().is_sorted_by_key(|span| span.from));
    }
    true
}

#[test]
fn extreme_settings_are_refused_or_run() {
    let values = select([NUMBERS, TIMES, OTHERS].concat());
    let cases = (select(FROZEN), vec((any::<Index>(), values), 1..12));
    let (ran, refused) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(common::seeded(128)).run(&cases, |(frozen, changes)| {
        let all = settings::list(frozen).unwrap();
        let mut text = frozen.to_owned();
        // Only accepted changes are kept, so that several extremes can meet in one run.
        for (which, value) in changes {
            match ticklab_scenario::edit::set(&text, &which.get(&all).path, value) {
                Ok(changed) if changed == text => {}
                Ok(changed) if read_and_use(&changed) => {
                    ran.update(|count| count + 1);
                    text = changed;
                }
                _ => refused.update(|count| count + 1),
            }
        }
        Ok(())
    });
    outcome.unwrap();
    // A refusal is a correct result for any one edit, so only the totals can show that extreme
    // values reached the simulator, and that the reader still refuses some.
    let (ran, refused) = (ran.get(), refused.get());
    println!("{ran} edits ran, and {refused} were refused");
    assert!(ran >= 64, "only {ran} edits ran; {refused} were refused");
    assert!(refused >= 64, "only {refused} edits were refused");
}

#[test]
fn any_mix_of_features_is_refused_or_runs() {
    let cases = vec((select(CHOICES), any::<Index>(), any::<Index>()), 1..8);
    let all = settings::list(EVERY_PART).unwrap();
    let mixes = Cell::new(0);
    let outcome = TestRunner::new(common::seeded(128)).run(&cases, |changes| {
        let mut text = EVERY_PART.to_owned();
        for ((key, values), place, value) in changes {
            let places =
                Vec::from_iter(all.iter().filter(|setting| setting.path.last_key() == key));
            let changed = ticklab_scenario::edit::set(
                &text,
                &place.get(&places).path,
                value.get::<&str>(values),
            )
            .unwrap();
            if Scenario::parse(&changed).is_ok() {
                text = changed;
            }
        }
        mixes.update(|count| count + u32::from(text != EVERY_PART));
        prop_assert!(read_and_use(&text));
        Ok(())
    });
    outcome.unwrap();
    assert!(
        mixes.get() >= 32,
        "only {} of 128 cases changed the scenario",
        mixes.get()
    );
}

proptest! {
    #![proptest_config(common::seeded(128))]

    #[test]
    fn lost_and_swapped_lines_are_refused_or_run(frozen in select(FROZEN), moves in vec(any::<(Index, Index, bool)>(), 1..3)) {
        let mut lines: Vec<&str> = frozen.lines().collect();
        for (from, to, lost) in moves {
            let line = lines.remove(from.index(lines.len()));
            if !lost {
                lines.insert(to.index(lines.len()), line);
            }
        }
        read_and_use(&lines.join("\n"));
    }

    #[test]
    fn stray_characters_are_refused_or_run(frozen in select(FROZEN), at: Index, removed in 0..4usize, stray in vec(any::<char>(), 0..4)) {
        let at = at.index(frozen.len() - removed);
        let mut text = frozen.to_owned();
        text.replace_range(at..at + removed, &String::from_iter(stray));
        read_and_use(&text);
    }
}

#[test]
fn the_undamaged_scenarios_run() {
    assert!(read_and_use(EVERY_KEY) && read_and_use(EVERY_PART));
}
