//! The sentence gives the right names and figures. Its wording is free to change.

mod common;

use common::{US, scenario, story};
use ticklab_core::node::event::Event::{self, *};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::error::Error;
use ticklab_trace::narration::Narrator;
use ticklab_trace::stats::Stats;

fn about_event(microsecond: u64, event: Event) -> String {
    let (scenario, story, now) = (scenario(), story(), microsecond * US);
    let index = story
        .iter()
        .position(|record| (record.time, record.event) == (now, event));
    let stats = Stats::of(&scenario, &story[..=index.unwrap()]);
    Narrator::new(&scenario.nodes[0], &stats.nodes[0], now).event(event)
}

fn situation_at(microsecond: u64) -> String {
    let (scenario, mut story, now) = (scenario(), story(), microsecond * US);
    story.retain(|record| record.time <= now);
    let stats = Stats::of(&scenario, &story);
    Narrator::new(&scenario.nodes[0], &stats.nodes[0], now).situation()
}

#[track_caller]
fn assert_mentions(sentence: String, parts: &[&str]) {
    assert!(
        parts.iter().all(|part| sentence.contains(part)),
        "{sentence}"
    );
}

#[test]
fn an_event_is_told_with_its_subject_and_its_figure() {
    assert_mentions(about_event(4000, Release(0)), &["`slow`", "RunMe", " 2"]);
    assert_mentions(about_event(1180, Finish(0)), &["`slow`", "RunMe", " 0"]);
    assert_mentions(about_event(2050, Start(0)), &["`slow`", "50 µs"]);
    assert_mentions(about_event(1040, Start(1)), &["`fast`", "interrupt"]);
    assert_mentions(
        about_event(
            1040,
            Signal {
                signal: 0,
                value: 1,
            },
        ),
        &["`fast`", "`led` on"],
    );
    assert_mentions(
        about_event(4040, Boot(ResetCause::Watchdog)),
        &["watchdog", "3 ms"],
    );
}

#[test]
fn between_events_it_tells_who_runs_and_who_waits() {
    assert_mentions(situation_at(30), &["interrupt", "`slow`", "30 µs"]);
    assert_mentions(situation_at(1100), &["`fast`", "interrupt", "`slow`"]);
    assert_mentions(situation_at(1500), &["sleeps"]);
    assert_mentions(situation_at(3000), &["`slow`", "hung"]);
}

#[test]
fn an_error_is_told_with_its_code_and_the_value_on_the_port() {
    let scenario = scenario();
    let stats = Stats::new(&scenario);
    let narrator = Narrator::new(&scenario.nodes[0], &stats.nodes[0], 0);
    let sentence = narrator.event(Event::Error(Some(Error::CannotDeleteTask)));
    assert_mentions(sentence, &["cannot delete", "255 − 2", "253"]);
}
