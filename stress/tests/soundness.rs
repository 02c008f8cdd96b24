//! Properties of the analysis, on seeded scenarios that use every policy and option.

use std::collections::BTreeMap;
use std::ops::Range;

use ticklab_analysis::dice::Dice;
use ticklab_analysis::schedulability::{Resource, Verdict, analyze_with};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::Scenario;
use ticklab_stress::task_set::TaskSet;
use ticklab_trace::stats::Stats;

/// Enough for these small sets, and quick in a debug build.
const EFFORT: u64 = 200_000;

/// `TICKLAB_SEEDS=20` tries twenty times as many.
fn seeds(count: u32) -> Range<u32> {
    let times = std::env::var("TICKLAB_SEEDS").map_or(1, |times| times.parse().unwrap());
    0..count * times
}

#[track_caller]
fn parse(text: &str) -> Scenario {
    Scenario::parse(text).unwrap_or_else(|problem| panic!("{problem:?}\n{text}"))
}

/// How often each kind of claim was put to the test.
#[derive(Debug, Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    fn count(&mut self, claim: &'static str) {
        *self.0.entry(claim).or_default() += 1;
    }

    fn assert_at_least(&self, least: usize, claims: &[&str]) {
        println!("{self:?}");
        for claim in claims {
            assert!(self.0.get(claim) >= Some(&least), "{claim}: {self:?}");
        }
    }
}

/// If `is_whole`, the run shows all that the scenario can do.
fn check(text: &str, effort: u64, is_whole: bool, tally: &mut Tally) {
    let mut scenario = parse(text);
    let resource: Resource = analyze_with(&scenario, effort).resources.remove(0);
    let has_missed = |stats: &Stats| {
        let node = &stats.nodes[0];
        node.overruns > 0 || node.tasks.iter().any(|task| task.missed > 0)
    };
    let mut stats = Stats::of(&scenario, &ticklab_sim::run(&scenario));
    let is_reached = |stats: &Stats| {
        let mut tasks = resource.tasks.iter().zip(&stats.nodes[0].tasks);
        (resource.verdict != Verdict::NotSchedulable || has_missed(stats))
            && tasks.all(|(bound, seen)| {
                !bound.is_exact || seen.response.map(|times| times.max.length) == bound.wcrt
            })
    };
    if is_whole && !is_reached(&stats) {
        // A slight overload takes long to show.
        scenario.duration *= 40;
        stats = Stats::of(&scenario, &ticklab_sim::run(&scenario));
        assert!(
            is_reached(&stats),
            "{text}{resource:#?}\n{:#?}",
            stats.nodes[0].tasks
        );
    }
    for (bound, seen) in resource.tasks.iter().zip(&stats.nodes[0].tasks) {
        let (Some(wcrt), Some(seen)) = (bound.wcrt, seen.response) else {
            continue;
        };
        assert!(seen.max.length <= wcrt, "{text}{seen:?}\n{bound:#?}");
        tally.count(if bound.is_exact { "exact" } else { "bound" });
    }
    match resource.verdict {
        Verdict::Schedulable => {
            assert!(!has_missed(&stats), "{text}{resource:#?}");
            tally.count("schedulable");
        }
        Verdict::NotSchedulable => tally.count("not schedulable"),
        _ => tally.count("unknown"),
    }
}

fn check_many(make: fn(&mut Dice, bool) -> TaskSet, count: u32, varies: bool) {
    let mut tally = Tally::default();
    for seed in seeds(count) {
        let text = make(&mut Dice::new(seed), varies).text("250ms");
        check(&text, EFFORT, !varies, &mut tally);
        // With too little effort for a run, the formulae stand alone. With less, their fallbacks do.
        if !varies {
            check(
                &text,
                [2500, 2500, 40][seed as usize % 3],
                false,
                &mut tally,
            );
        }
    }
    tally.assert_at_least(50, &["exact", "bound", "schedulable", "not schedulable"]);
}

#[test]
fn no_kernel_run_exceeds_a_bound() {
    check_many(TaskSet::on_a_kernel, 1000, true);
}

#[test]
fn a_kernel_with_one_run_reaches_what_is_called_exact() {
    check_many(TaskSet::on_a_kernel, 600, false);
}

#[test]
fn no_table_run_exceeds_a_bound() {
    check_many(TaskSet::on_a_tick, 500, true);
}

#[test]
fn a_table_with_one_run_reaches_what_is_called_exact() {
    check_many(TaskSet::on_a_tick, 300, false);
}

/// Sporadic tasks may come at any time, so a list of releases can arrange their worst case.
#[test]
fn sporadic_tasks_reach_their_exact_bounds_when_the_worst_is_arranged() {
    let mut tally = Tally::default();
    for seed in seeds(150) {
        let mut dice = Dice::new(seed);
        let preemption = dice.one_in(2);
        let set: Vec<(u64, u64)> = (0..4)
            .map(|_| (dice.roll(1..=4), dice.roll(7..=20)))
            .collect();
        let scenario = |timing: &dyn Fn(usize, u64) -> String| {
            let rows: Vec<String> = (set.iter().enumerate())
                .map(|(place, (takes, period))| {
                    format!("takes = '{takes}ms', {}", timing(place, *period))
                })
                .collect();
            let options = format!("preemption = {preemption}");
            parse(
                &TaskSet {
                    scheduler: "fp",
                    options,
                    tasks: rows,
                }
                .text("400ms"),
            )
        };
        let sporadic = scenario(&|_, period| format!("period = '{period}ms..1s'"));
        let resource = analyze_with(&sporadic, EFFORT).resources.remove(0);
        for (own, bound) in resource
            .tasks
            .iter()
            .enumerate()
            .filter(|(_, bound)| bound.is_exact)
        {
            let blocker = (own + 1..set.len()).max_by_key(|place| set[*place].0);
            let arranged = scenario(&|place, period| {
                let delay = u8::from(Some(place) != blocker);
                format!("period = '{period}ms', delay = '{delay}ns'")
            });
            let stats = Stats::of(&arranged, &ticklab_sim::run(&arranged));
            let head_start = u64::from(!preemption && blocker.is_some());
            let seen = stats.nodes[0].tasks[own].response.unwrap().max.length;
            assert_eq!(Some(seen + head_start), bound.wcrt, "{set:?} {bound:#?}");
            tally.count(if preemption {
                "pre-emptive"
            } else {
                "to completion"
            });
        }
    }
    tally.assert_at_least(100, &["pre-emptive", "to completion"]);
}

#[test]
fn no_frame_exceeds_its_bound() {
    let mut tally = Tally::default();
    for seed in seeds(60) {
        let mut dice = Dice::new(seed);
        let baud = dice.pick(&[100_000, 125_000, 83_333]);
        let mut text = format!(
            "format = 1\nduration = '100ms'\nlink = [{{ name = 'bus', kind = 'can', baud = {baud} }}]\n"
        );
        let count = dice.roll(2..=4);
        let ids = dice.deal(
            &[
                "0x000",
                "0x001",
                "0x07F",
                "0x400",
                "0x00000001",
                "0x10000000",
            ],
            count,
        );
        for (place, id) in ids.iter().enumerate() {
            let bytes = " 00".repeat(dice.roll(1..=8) as usize);
            let (period, most, delay) =
                (dice.roll(2..=9), dice.pick(&[0, 10, 900]), dice.roll(0..=1));
            text += &format!(
                "[[node]]\nname = 'n{place}'\nscheduler = '{}'\ntick = '1ms'\ncan = {{ link = 'bus' }}
task = [{{ name = 'send', period = {period}, delay = {delay}, steps = ['work(0us..{most}us)', 'send_frame({id},{bytes})'] }}]\n",
                dice.pick(&["cooperative", "rm"])
            );
        }
        let scenario = parse(&text);
        let bus = analyze_with(&scenario, EFFORT).resources.pop().unwrap();
        // For each node: its latest release, and those of the frames that it has offered.
        let mut senders = vec![(0, Vec::new()); ids.len()];
        for record in ticklab_sim::run(&scenario) {
            let (released, offered) = &mut senders[record.node];
            match record.event {
                Event::Release(_) => *released = record.time,
                Event::Frame(_) => offered.push(*released),
                Event::FrameEnd(Delivery::Overrun) => {
                    assert_ne!(bus.verdict, Verdict::Schedulable, "{text}");
                    offered.pop();
                    tally.count("dropped");
                }
                Event::Can(CanEvent::Sent(_)) => {
                    let response = record.time - offered.remove(0);
                    let bound = bus
                        .tasks
                        .iter()
                        .find(|bound| bound.node == record.node)
                        .unwrap();
                    if let Some(wcrt) = bound.wcrt {
                        assert!(response <= wcrt, "{text}{response} {bound:#?}");
                        tally.count(if 10 * response > 8 * wcrt {
                            "near its bound"
                        } else {
                            "sent"
                        });
                    }
                }
                _ => {}
            }
        }
    }
    tally.assert_at_least(5, &["sent", "near its bound", "dropped"]);
}
