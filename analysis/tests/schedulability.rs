//! Task sets whose answers come from a textbook, a paper, or a pencil.

mod common;

use common::{MS, parse, text};
use ticklab_analysis::schedulability::Verdict::{NotSchedulable, Schedulable, Unknown};
use ticklab_analysis::schedulability::{Resource, Strength, Test, analyze};
use ticklab_trace::stats::Stats;

fn node(scheduler: &str, options: &str, tasks: &[impl AsRef<str>]) -> Resource {
    let scenario = parse(&text(scheduler, "1s", options, tasks));
    analyze(&scenario).resources.remove(0)
}

/// Each task is its time, its period and perhaps its deadline, in milliseconds.
fn set(scheduler: &str, options: &str, tasks: &[&[f64]]) -> Resource {
    let keys = |task: &&[f64]| {
        let keys = ["takes", "period", "deadline"].iter().zip(*task);
        let keys: Vec<String> = keys
            .map(|(key, time)| format!("{key} = '{time}ms'"))
            .collect();
        keys.join(", ")
    };
    node(
        scheduler,
        options,
        &tasks.iter().map(keys).collect::<Vec<_>>(),
    )
}

/// In milliseconds, with infinity for no bound.
fn responses(resource: &Resource) -> Vec<f64> {
    let bounds = resource.tasks.iter().map(|bound| bound.wcrt);
    bounds
        .map(|wcrt| wcrt.map_or(NONE, |wcrt| wcrt as f64 / MS as f64))
        .collect()
}

const NONE: f64 = f64::INFINITY;

fn test<'a>(resource: &'a Resource, name: &str) -> &'a Test {
    resource
        .tests
        .iter()
        .find(|test| test.name.starts_with(name))
        .unwrap()
}

#[track_caller]
fn assert_says(lines: &[String], part: &str) {
    assert!(lines.iter().any(|line| line.contains(part)), "{lines:#?}");
}

#[test]
fn a_set_past_both_classic_bounds_can_be_schedulable() {
    let resource = set("rm", "", &[&[3., 7.], &[3., 12.], &[5., 20.]]);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![3., 6., 20.], Schedulable)
    );
    assert!(resource.tasks.iter().all(|bound| bound.is_exact));
    let steps = resource.tasks[2]
        .working
        .iter()
        .filter(|line| line.starts_with("w = "));
    let results: Vec<&str> = steps.filter_map(|line| line.rsplit("= ").next()).collect();
    assert_eq!(results, ["11 ms", "14 ms", "17 ms", "20 ms", "20 ms"]);
    for name in ["Liu and Layland", "Hyperbolic"] {
        let test = test(&resource, name);
        assert_eq!(
            (test.strength, test.passed),
            (Strength::Sufficient, Some(false))
        );
    }
    assert_says(
        &test(&resource, "Liu").working,
        "U = 3/7 + 3/12 + 5/20 = 0.929 > 0.78",
    );
}

#[test]
fn the_hyperbolic_bound_passes_at_exactly_two() {
    // (1/2 + 1)(1/3 + 1) = 2, though 0.833 is over Liu and Layland's 0.828.
    let resource = set("rm", "", &[&[1., 2.], &[1., 3.]]);
    assert_eq!(test(&resource, "Hyperbolic").passed, Some(true));
    assert_eq!(test(&resource, "Liu").passed, Some(false));
    assert_eq!(
        test(&set("rm", "", &[&[1., 2.], &[0.98, 3.]]), "Liu").passed,
        Some(true)
    );
    assert_eq!(
        test(&set("fp", "", &[&[1., 9.], &[1., 3.]]), "Liu").passed,
        None
    );
}

#[test]
fn a_set_can_miss_at_82_percent() {
    let resource = set("rm", "", &[&[10., 30.], &[10., 40.], &[12., 50.]]);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![10., 20., 52.], NotSchedulable)
    );
    assert_eq!((resource.utilization * 100.0).round(), 82.0);
}

#[test]
fn deadline_monotonic_meets_short_deadlines() {
    let tasks: [&[f64]; 4] = [&[1., 4., 3.], &[1., 5., 4.], &[2., 6., 5.], &[1., 11., 10.]];
    let resource = set("dm", "", &tasks);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![1., 2., 4., 10.], Schedulable)
    );
}

#[test]
fn the_dynamic_policies_meet_what_rate_monotonic_misses() {
    let verdicts =
        ["rm", "edf", "llf"].map(|policy| set(policy, "", &[&[2., 5.], &[4., 7.]]).verdict);
    assert_eq!(verdicts, [NotSchedulable, Schedulable, Schedulable]);
}

#[test]
fn the_fifth_job_of_a_busy_period_can_be_the_worst() {
    let resource = set("rm", "", &[&[26., 70.], &[62., 100., 200.]]);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![26., 118.], Schedulable)
    );
    assert_says(
        &resource.tasks[1].working,
        "The busy period lasts 694 ms. The worst is job 5",
    );
}

#[test]
fn without_preemption_the_second_instance_can_be_the_worst() {
    let tasks: [&[f64]; 3] = [&[1., 2.5], &[1., 3.5, 3.25], &[1., 3.5, 3.25]];
    let resource = set("fp", "preemption = false", &tasks);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![2., 3., 3.5], NotSchedulable)
    );
    assert_says(&resource.tasks[2].working, "The worst is job 2");
}

fn bus(senders: &[Vec<(&str, &str)>]) -> Resource {
    let mut text =
        "format = 1\nduration = '1s'\nlink = [{ name = 'bus', kind = 'can', baud = 125000 }]\n"
            .to_owned();
    for (place, frames) in senders.iter().enumerate() {
        text +=
            &format!("[[node]]\nname = 'n{place}'\nscheduler = 'fp'\ncan = {{ link = 'bus' }}\n");
        for (id, keys) in frames {
            text += &format!(
                "[[node.task]]\nname = 's{id}'\nsteps = ['send_frame({id}, 1 2 3 4 5 6 7)']\n{keys}\n"
            );
        }
    }
    analyze(&parse(&text)).resources.pop().unwrap()
}

#[test]
fn the_same_holds_for_frames_of_125_bits_on_a_real_bus() {
    let slow = "period = '3.5ms'\ndeadline = '3.25ms'";
    let resource = bus(&[
        vec![("0x001", "period = '2.5ms'")],
        vec![("0x002", slow)],
        vec![("0x003", slow)],
    ]);
    assert_eq!(
        (resource.node, responses(&resource)),
        (None, vec![2., 3., 3.5])
    );
    assert_ne!(resource.verdict, Schedulable);
}

#[test]
fn a_shared_mailbox_or_a_missing_ack_leaves_a_bus_unknown() {
    let [first, second] = ["0x001", "0x002"].map(|id| (id, "period = '10ms'"));
    assert_eq!(bus(&[vec![first], vec![second]]).verdict, Schedulable);
    assert_eq!(bus(&[vec![first, second], vec![]]).verdict, Unknown);
    assert_eq!(responses(&bus(&[vec![first]])), [NONE]);
    let flood = ["0x001", "0x002"].map(|id| vec![(id, "period = '1.5ms'")]);
    assert_eq!(bus(&flood).verdict, NotSchedulable);
}

#[test]
fn jitter_blocking_and_overheads_enter_the_iteration() {
    let with = |options: &str, high: &str, low: &str| {
        let high = format!("period = '10ms..1s', takes = '2ms'{high}");
        responses(&node(
            "fp",
            options,
            &[high, format!("period = '50ms..1s', {low}")],
        ))
    };
    assert_eq!(with("", "", "takes = '7ms'"), [2., 9.]);
    // w = 7 + ⌈(w + 3)/10⌉×2
    assert_eq!(with("", ", jitter = '3ms'", "takes = '7ms'"), [5., 11.]);
    assert_eq!(
        with("", ", blocking = '1ms'", "takes = '7ms', blocking = '2ms'"),
        [3., 13.]
    );
    assert_eq!(
        with(
            "",
            "",
            "steps = ['mask', 'work(3ms)', 'unmask', 'work(4ms)']"
        ),
        [5., 9.]
    );
    // w = 7.5 + ⌈w/10⌉×2.5
    assert_eq!(
        with("switch_cost = '250us'", "", "takes = '7ms'"),
        [2.5, 10.]
    );
    // w = 7 + ⌈w/10⌉×2 + ⌈w/5⌉×0.5
    assert_eq!(
        with("tick = '5ms'\ntick_cost = '500us'", "", "takes = '7ms'"),
        [2.5, 10.]
    );
}

#[test]
fn with_offsets_the_formula_is_only_sufficient_and_a_run_decides() {
    let tasks = |jitter: &str| {
        [
            "period = '4ms', takes = '2ms', deadline = '2ms'".to_owned(),
            format!("period = '4ms', delay = '2ms', takes = '1ms', deadline = '2ms'{jitter}"),
        ]
    };
    let resource = node("fp", "", &tasks(""));
    let formula = test(&resource, "Response");
    assert_eq!(
        (formula.strength, formula.passed),
        (Strength::Sufficient, Some(false))
    );
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![2., 1.], Schedulable)
    );
    assert_eq!(
        node("fp", "", &tasks(", jitter = '500us'")).verdict,
        Unknown
    );
}

#[test]
fn the_demand_test_names_its_first_failure() {
    // Due by 3, 4 and 7: 2, 4 and 4 + 2 + 2.
    let resource = set("edf", "", &[&[2., 4., 3.], &[2., 8., 4.], &[2., 16., 7.]]);
    let demand = test(&resource, "Processor demand");
    assert_eq!(
        (demand.strength, demand.passed),
        (Strength::Exact, Some(false))
    );
    assert_says(
        &demand.working,
        "The first failure is h(7) = 2×2 + 1×2 + 1×2 = 8 > 7 ms",
    );
}

#[test]
fn jitter_past_the_deadline_is_a_miss_even_with_no_work() {
    let task = "period = '2ms', takes = '0ms', jitter = '3ms'";
    assert_eq!(node("edf", "", &[task]).verdict, NotSchedulable);
}

#[test]
fn a_shorter_run_can_make_a_task_miss_its_pass() {
    let tasks = |takes: &str| {
        [
            format!("period = 8, takes = '{takes}'"),
            "period = 8, delay = 1, takes = '100us', deadline = '1ms'".to_owned(),
            "period = 8, takes = '3ms'".to_owned(),
        ]
    };
    let table = |takes| node("cooperative", "tick = '1ms'", &tasks(takes));
    assert_eq!(
        (responses(&table("1.2ms")), table("1.2ms").verdict),
        (vec![1.2, 0.3, 4.3], Schedulable)
    );
    // At 0.9 ms the pass goes by the second task. It ends at 3.9 ms, and the next begins at 4 ms.
    assert_eq!(responses(&table("0.9ms"))[1], 3.1);
    let either = table("0.9ms..1.2ms");
    assert_eq!(either.verdict, NotSchedulable);
    let scenario = parse(&text(
        "cooperative",
        "1s",
        "tick = '1ms'",
        &tasks("0.9ms..1.2ms"),
    ));
    let seen = Stats::of(&scenario, &ticklab_sim::run(&scenario)).nodes[0].tasks[1].response;
    assert!(either.tasks[1].wcrt >= Some(seen.unwrap().max.length));
}

#[test]
fn a_hybrid_table_is_exact() {
    let tasks = [
        "period = 1, takes = '100us', preemptive = true",
        "period = 10, takes = '1ms..2ms'",
    ];
    let resource = node("hybrid", "tick = '1ms'\ntick_cost = '50us'", &tasks);
    assert_eq!(
        (responses(&resource), resource.verdict),
        (vec![0.15, 2.45], Schedulable)
    );
    assert!(resource.tasks.iter().all(|bound| bound.is_exact));
}

#[test]
fn what_cannot_be_bounded_says_why() {
    let plain = "period = 5, takes = '1ms'";
    for (scheduler, options, other, reason) in [
        (
            "cooperative",
            "",
            "period = 5, steps = ['hang']",
            "`hang()` in `t1`",
        ),
        (
            "cooperative",
            "",
            "period = 5, steps = ['delete(t0)']",
            "changes the task table",
        ),
        (
            "rm",
            "",
            "period = 9, steps = ['mask']",
            "leaves the interrupts masked",
        ),
        (
            "rm",
            "preemption = false",
            "period = 9, steps = ['hang']",
            "`hang()` in `t1`",
        ),
        ("rm", "drift_ppm = 100", plain, "drifts"),
        ("super-loop", "", plain, "super loop"),
    ] {
        let resource = node(
            scheduler,
            &format!("tick = '1ms'\n{options}"),
            &[plain, other],
        );
        assert_eq!(
            (responses(&resource), resource.verdict),
            (vec![NONE, NONE], Unknown)
        );
        assert_says(&resource.notes, reason);
    }
    let below = node(
        "rm",
        "tick = '1ms'",
        &[plain, "period = 9, steps = ['hang']"],
    );
    assert_eq!(
        (responses(&below), below.verdict),
        (vec![1., NONE], Unknown)
    );
}

#[test]
fn in_overload_the_high_priorities_keep_their_bounds() {
    let tasks: [&[f64]; 3] = [&[2., 5.], &[2., 7.], &[4., 11.]];
    assert_eq!(responses(&set("rm", "", &tasks)), [2., 4., NONE]);
    for policy in ["rm", "edf", "llf", "fifo", "round-robin", "cooperative"] {
        assert_eq!(
            set(policy, "tick = '1ms'", &tasks).verdict,
            NotSchedulable,
            "{policy}"
        );
    }
}

#[test]
fn a_load_of_exactly_one_is_told_from_a_nanosecond_more() {
    let verdict = |last: &str| {
        let tasks =
            ["1000s", "1000s", last].map(|takes| format!("period = '3000s', takes = '{takes}'"));
        node("edf", "", &tasks).verdict
    };
    assert_eq!(
        [verdict("1000s"), verdict("1000.000000001s")],
        [Schedulable, NotSchedulable]
    );
}

#[test]
fn a_huge_hyperperiod_is_no_obstacle() {
    let tasks = [9973, 9967, 9949, 9941, 9931]
        .map(|period| format!("period = {period}, delay = 1, takes = '150us'"));
    for scheduler in ["rm", "edf", "llf", "fifo", "round-robin", "cooperative"] {
        let resource = node(scheduler, "tick = '1ms'", &tasks);
        assert_eq!(resource.verdict, Schedulable, "{scheduler}");
        // Periods with no common factor do all meet, some day.
        assert_eq!(
            responses(&resource).into_iter().fold(0., f64::max),
            0.75,
            "{scheduler}"
        );
    }
}

#[test]
fn the_most_tasks_get_bounds_and_short_working() {
    let tasks: Vec<String> = (0..1024)
        .map(|place| format!("period = {}, takes = '900us'", 1000 + place))
        .collect();
    for scheduler in ["rm", "edf", "fifo", "round-robin"] {
        let resource = node(scheduler, "tick = '1ms'", &tasks);
        // All of them at once take 921.6 ms, which is less than any period.
        assert_eq!(resource.verdict, Schedulable, "{scheduler}");
        assert!(resource.tasks[1023].wcrt >= Some(1024 * 900_000));
        let lines = resource.tasks.iter().map(|bound| &bound.working);
        for working in lines.chain(resource.tests.iter().map(|test| &test.working)) {
            assert!(working.concat().len() < 3000, "{working:?}");
        }
    }
}

#[test]
fn the_longest_times_do_not_overflow() {
    let mut dice = ticklab_analysis::dice::Dice::new(1);
    for round in 0..400 {
        let mut time = || dice.pick(&["1us", "1ms", "29.9y", "30y"]);
        let scheduler = ["rm", "edf", "llf", "fifo", "round-robin", "hybrid", "flags"][round % 7];
        let options = format!(
            "tick = '{}'\nswitch_cost = '{}'\npreemption = {}",
            time(),
            ["0", time()][round % 2],
            round % 3 > 0
        );
        let tasks = [(); 3].map(|()| {
            let timing = match scheduler {
                "hybrid" => "period = 65535, delay = 65535".to_owned(),
                _ => format!("period = '{}', delay = '{}'", time(), time()),
            };
            let work = vec![format!("'work({})'", time()); [1, 32][round % 5 / 4]].join(", ");
            let (deadline, blocking) = (time(), ["0", time()][round % 4 / 3]);
            format!("{timing}, steps = [{work}], deadline = '{deadline}', blocking = '{blocking}'")
        });
        let scenario = parse(&text(scheduler, "30y", &options, &tasks));
        let resource =
            &ticklab_analysis::schedulability::analyze_with(&scenario, 20_000).resources[0];
        assert!(resource.utilization <= 1.0 || resource.verdict != Schedulable);
    }
}
