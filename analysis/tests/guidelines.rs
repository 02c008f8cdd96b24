//! The course's rules of thumb.

use ticklab_analysis::guidelines::{Warning, check};
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::MILLISECOND;

fn warnings(scheduler: &str, tasks: &str) -> Vec<Warning> {
    let text = format!(
        "format = 1\nduration = '1s'\n[[node]]\nname = 'n'\nscheduler = '{scheduler}'\ntick = '1ms'\ntask = [{tasks}]"
    );
    check(&Scenario::parse(&text).unwrap())
}

#[test]
fn each_guideline_holds_up_to_its_edge() {
    for (scheduler, keys, within, beyond, words) in [
        (
            "cooperative",
            "period = 5, takes",
            "1ms",
            "1001us",
            "does not fit in the 1 ms tick",
        ),
        (
            "hybrid",
            "period = 1, preemptive = true, takes",
            "500us",
            "1us..501us",
            "over half",
        ),
        ("rm", "takes = '1ms', period", "3ms", "2.5ms", "no multiple"),
    ] {
        let with = |value| warnings(scheduler, &format!("{{ name = 'a', {keys} = '{value}' }}"));
        assert_eq!(with(within), []);
        assert!(
            matches!(&with(beyond)[..], [only] if only.sentence.contains(words)),
            "{words}"
        );
    }
}

#[test]
fn an_overlap_is_at_the_first_tick_that_counting_finds() {
    let timings: Vec<(u64, u64)> = [0, 1, 4, 9]
        .into_iter()
        .flat_map(|delay| [0, 1, 4, 6, 7].map(|period| (delay, period)))
        .collect();
    let ticks = |(delay, period): (u64, u64)| (0..100).map(move |run| delay + run * period);
    for &first in &timings {
        for &second in &timings {
            let task = |name, (delay, period): (u64, u64)| {
                format!("{{ name = '{name}', delay = {delay}, period = {period}, takes = '1us' }},")
            };
            let counted = ticks(first).find(|tick| ticks(second).any(|other| other == *tick));
            let warned = warnings("cooperative", &(task("a", first) + &task("b", second)));
            assert_eq!(
                warned.first().and_then(|warning| warning.at),
                counted.map(|tick| tick * MILLISECOND),
                "{first:?} {second:?}"
            );
        }
    }
}
