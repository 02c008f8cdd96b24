//! A stretch of a survey is the same as that part of the whole run.

mod common;

use std::sync::Arc;

use common::{Run, fault, network, one_node};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_scenario::duration::MILLISECOND as MS;
use ticklab_sim::Survey;
use ticklab_trace::stats::Stats;
use ticklab_trace::timeline::{Spans, Timeline};

/// `slow` misses now and then, and the hang brings one reset.
fn troubled_node() -> Run {
    let rest = "watchdog = { timeout = '30ms' }\npin = [{ name = 'led' }]\ntask = [
        { name = 'fast', period = 1, takes = '100us', steps = ['feed', 'toggle(led)'] },
        { name = 'slow', period = 50, deadline = '900us', takes = '100us..810us' }]";
    Run::of(
        &(one_node("cooperative", "20s", rest) + &fault("7s", "main", "hang") + "task = 'slow'"),
    )
}

fn survey_of(run: &Run) -> Survey {
    let mut survey = Survey::new(Arc::new(run.scenario.clone()));
    while !survey.is_complete() {
        survey.extend(777);
    }
    survey
}

#[test]
fn a_stretch_has_the_runs_own_events_statistics_and_lanes() {
    let on_can =
        network(9600, 2, &[1, 2], "4s", "").replace("baud = 9600", "kind = 'can', baud = 62500");
    for run in [troubled_node(), Run::of(&on_can)] {
        let (survey, mut whole) = (survey_of(&run), Timeline::new(&run.scenario));
        run.records.iter().for_each(|record| whole.observe(record));
        for time in [0, 3 * MS, 1_234_567_891, 7_020 * MS, run.scenario.duration]
            .map(|time| time.min(run.scenario.duration))
        {
            let stretch = survey.stretch(time, 300);
            let (from, to) = (stretch.beginning().cursor().time, stretch.end());
            assert!((from..=to).contains(&time) && stretch.records().len() < run.records.len() / 4);
            let inside = run
                .records
                .iter()
                .filter(|record| (from..=to).contains(&record.time));
            assert!(stretch.records().iter().eq(inside), "{time}");

            let so_far = &run.records[..run.records.partition_point(|record| record.time <= time)];
            let (found, expected) = (
                stretch.visit(stretch.at_time(time), None),
                Stats::of(&run.scenario, so_far),
            );
            let (found, expected) = (&found.stats().nodes[0], &expected.nodes[0]);
            assert_eq!(
                (&found.tasks, &found.status),
                (&expected.tasks, &expected.status)
            );

            let mut lanes = Timeline::resumed(&run.scenario, from, stretch.beginning().stats());
            stretch
                .records()
                .iter()
                .for_each(|record| lanes.observe(record));
            let look = |timeline: &Timeline| {
                let node = &timeline.nodes[0];
                let tasks = node.tasks.iter().map(|task| {
                    [
                        task.runs.between(time, time).len(),
                        task.hung.between(time, time).len(),
                    ]
                });
                (
                    tasks.collect::<Vec<_>>(),
                    node.signals
                        .iter()
                        .map(|wave| wave.value_at(time))
                        .collect::<Vec<_>>(),
                    node.network.between(time, time).len(),
                )
            };
            assert_eq!(look(&lanes), look(&whole), "{time}");
        }
    }
}

#[test]
fn the_overview_covers_every_miss_and_reset_and_invents_none() {
    let run = troubled_node();
    let survey = survey_of(&run);
    let node = &survey.overview().nodes[0];
    let when = |event| {
        run.records
            .iter()
            .filter(|record| record.event == event)
            .map(|record| record.time)
            .collect()
    };
    let agree = |spans: &Spans, times: Vec<u64>| {
        assert!(
            !times.is_empty()
                && times
                    .iter()
                    .all(|time| spans.between(*time, *time).len() == 1)
        );
        assert!(
            spans
                .all()
                .iter()
                .all(|span| times.contains(&span.from) && times.contains(&span.to))
        );
    };
    agree(&node.misses[0], when(Event::Miss(0)));
    agree(&node.misses[1], when(Event::Miss(1)));
    agree(&node.resets, when(Event::Boot(ResetCause::Watchdog)));
    assert!(node.starts[0].all().len() < 3);
}
