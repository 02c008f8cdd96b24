//! The priority kernel. Each schedule here was worked out on paper.

mod common;

use common::{Run, one_node};
use ticklab_scenario::policy;

/// Tasks `a`, `b` and so on, each with these keys.
fn scenario(scheduler: &str, duration: &str, options: &str, tasks: &[&str]) -> String {
    let rows: String = ('a'..)
        .zip(tasks)
        .map(|(name, keys)| format!("{{ name = '{name}', {keys} }},"))
        .collect();
    one_node(scheduler, duration, &format!("{options}\ntask = [{rows}]"))
}

fn run(scheduler: &str, duration: &str, options: &str, tasks: &[&str]) -> Run {
    Run::of(&scenario(scheduler, duration, options, tasks))
}

/// Who has the processor in the middle of each millisecond.
fn schedule(run: &Run) -> String {
    let owner = |millisecond: u64| {
        let so_far = run
            .records
            .partition_point(|record| record.time <= millisecond * 1_000_000 + 500_000);
        match ticklab_trace::stats::Stats::of(&run.scenario, &run.records[..so_far]).nodes[0]
            .status
            .activity
        {
            ticklab_trace::status::Activity::Task(task) => char::from(b'a' + task as u8),
            ticklab_trace::status::Activity::Scheduler => '*',
            _ => '.',
        }
    };
    (0..run.scenario.duration / 1_000_000).map(owner).collect()
}

fn worst_responses(run: &Run) -> Vec<u64> {
    run.stats().nodes[0]
        .tasks
        .iter()
        .map(|task| task.response.unwrap().max.length / 1000)
        .collect()
}

const TWO: [&str; 2] = ["period = 5, takes = '2ms'", "period = 7, takes = '4ms'"];

#[test]
fn the_textbook_sets_have_their_responses() {
    let worst = |scheduler, options, tasks: &[&str]| {
        worst_responses(&run(scheduler, "1400ms", options, tasks))
    };
    assert_eq!(
        worst(
            "rm",
            "",
            &[
                "period = 7, takes = '3ms'",
                "period = 12, takes = '3ms'",
                "period = 20, takes = '5ms'"
            ]
        ),
        [3000, 6000, 20_000]
    );
    assert_eq!(
        worst(
            "rm",
            "",
            &[
                "period = 30, takes = '10ms'",
                "period = 40, takes = '10ms'",
                "period = 50, takes = '12ms'"
            ]
        ),
        [10_000, 20_000, 52_000]
    );
    let by_deadline = [
        "period = 4, deadline = '3ms', takes = '1ms'",
        "period = 5, deadline = '4ms', takes = '1ms'",
        "period = 6, deadline = '5ms', takes = '2ms'",
        "period = 11, deadline = '10ms', takes = '1ms'",
    ];
    assert_eq!(worst("dm", "", &by_deadline), [1000, 2000, 4000, 10_000]);
    let frames = [
        "period = '2.5ms', takes = '1ms'",
        "period = '3.5ms', deadline = '3.25ms', takes = '1ms'",
        "period = '3.5ms', deadline = '3.25ms', takes = '1ms'",
    ];
    let bus = run("fp", "17.5ms", "preemption = false", &frames);
    assert_eq!(bus.times("main finish c")[..2], [3000, 7000]);
    assert_eq!(bus.times("main miss")[0], 6750);
}

#[test]
fn with_a_deadline_past_the_period_the_fifth_job_is_the_worst() {
    let run = run(
        "rm",
        "700ms",
        "",
        &[
            "period = 70, takes = '26ms'",
            "period = 100, deadline = '200ms', takes = '62ms'",
        ],
    );
    let responses: Vec<u64> = (0..)
        .zip(run.times("main finish b"))
        .map(|(job, end)| end / 1000 - 100 * job)
        .collect();
    assert_eq!(responses, [114, 102, 116, 104, 118, 106, 94]);
    assert_eq!(run.times("main miss"), []);
}

#[test]
fn rate_monotonic_misses_where_the_dynamic_policies_do_not() {
    assert_eq!(run("rm", "35ms", "", &TWO).times("main miss b"), [7000]);
    assert_eq!(schedule(&run("edf", "16ms", "", &TWO)), "aabbbbaabbbbaaba");
    // At 1 ms both have a laxity of 3 and 2, so `b` takes over; at 2 ms they tie, and the table decides.
    assert_eq!(schedule(&run("llf", "7ms", "", &TWO)), "ababbba");
    for policy in ["edf", "llf"] {
        assert_eq!(run(policy, "350ms", "", &TWO).times("main miss"), []);
    }
}

#[test]
fn fifo_and_non_preemptive_priorities_differ_only_in_who_is_next() {
    let tasks = [
        "period = 0, delay = 2, takes = '1ms'",
        "period = 0, delay = 1, takes = '2ms'",
        "period = 0, takes = '3ms'",
    ];
    assert_eq!(schedule(&run("fifo", "7ms", "", &tasks)), "cccbba.");
    assert_eq!(
        schedule(&run("fp", "7ms", "preemption = false", &tasks)),
        "cccabb."
    );
    assert_eq!(schedule(&run("fp", "7ms", "", &tasks)), "cbabcc.");
}

#[test]
fn smaller_priorities_win_and_ties_follow_the_table_or_arrival() {
    let tasks = [
        "period = 0, delay = 1, takes = '2ms', priority = 5",
        "period = 0, takes = '2ms', priority = 5",
        "period = 0, delay = 2, takes = '1ms', priority = 0",
    ];
    assert_eq!(schedule(&run("fp", "5ms", "", &tasks)), "bacab");
    assert_eq!(
        schedule(&run("fp", "5ms", "ties = 'arrival'", &tasks)),
        "bbcaa"
    );
}

#[test]
fn round_robin_gives_whole_turns_on_the_table_and_on_the_kernel() {
    let tasks = [
        "period = 0, takes = '2ms'",
        "period = 0, takes = '3ms'",
        "period = 0, takes = '3ms'",
    ];
    assert_eq!(
        schedule(&run("round-robin", "9ms", "", &tasks)),
        "abcabcbc."
    );
    assert_eq!(
        schedule(&run("round-robin", "9ms", "quantum = '1ms'", &tasks)),
        "abcabcbc."
    );
    assert_eq!(
        schedule(&run("round-robin", "9ms", "quantum = '2ms'", &tasks)),
        "aabbccbc."
    );
}

#[test]
fn a_turn_that_runs_out_in_a_handler_or_a_lock_ends_straight_after_it() {
    let rival = "period = 0, takes = '1ms'";
    let start_of_rival =
        |tasks: &[&str]| run("round-robin", "9ms", "quantum = '2ms'", tasks).times("main start b");
    let handler = "interrupt = '1.9ms', takes = '200us'";
    assert_eq!(
        start_of_rival(&["period = 0, takes = '5ms'", rival, handler]),
        [2100]
    );
    let locks =
        "period = 0, steps = ['lock_scheduler', 'work(3ms)', 'unlock_scheduler', 'work(3ms)']";
    assert_eq!(start_of_rival(&[locks, rival]), [3000]);
}

#[test]
fn a_late_job_runs_on_is_aborted_or_has_releases_skipped() {
    let tasks = ["period = 0, takes = '3ms'", "period = 4, takes = '2ms'"];
    let with = |choice| run("fp", "12ms", &format!("on_miss = '{choice}'"), &tasks);
    assert_eq!(schedule(&with("run-on")), "aaabbbb.bb..");
    assert_eq!(schedule(&with("abort")), "aaabbb..bb..");
    assert_eq!(schedule(&with("skip")), "aaabb...bb..");
    let aborted = &with("abort").stats().nodes[0].tasks[1];
    assert_eq!(
        (
            aborted.released,
            aborted.completed,
            aborted.missed,
            aborted.aborted
        ),
        (3, 2, 1, 1)
    );
    // One that ends exactly at its deadline is in time.
    assert_eq!(
        run(
            "fp",
            "9ms",
            "on_miss = 'abort'",
            &["period = 4, takes = '4ms'"]
        )
        .times("main finish"),
        [4000, 8000]
    );
}

#[test]
fn a_switch_is_paid_for_at_each_start_and_each_resumption() {
    let tasks = [
        "period = 0, delay = 2, takes = '1ms'",
        "period = 0, takes = '3ms'",
    ];
    assert_eq!(
        schedule(&run("fp", "8ms", "switch_cost = '1ms'", &tasks)),
        "*b*a*bb."
    );
}

#[test]
fn a_locked_scheduler_blocks_until_the_unlock() {
    let tasks = [
        "period = 0, delay = 1, takes = '1ms'",
        "period = 0, steps = ['lock_scheduler', 'work(3ms)', 'unlock_scheduler', 'work(1ms)']",
    ];
    let run = run("fp", "6ms", "", &tasks);
    assert_eq!(
        (schedule(&run).as_str(), worst_responses(&run)[0]),
        ("bbbab.", 3000)
    );
}

#[test]
fn sporadic_jobs_come_when_listed_or_within_their_range() {
    let listed = run(
        "edf",
        "12ms",
        "",
        &["releases = [1, '2ms', '9ms'], takes = '2ms', deadline = '5ms'"],
    );
    assert_eq!(schedule(&listed), ".aaaa....aa.");
    let releases =
        run("rm", "2s", "", &["period = '10ms..30ms', takes = '1ms'"]).times("main release");
    let gaps: Vec<u64> = releases.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(gaps.iter().all(|gap| (10_000..=30_000).contains(gap)));
    assert!(gaps.iter().any(|gap| *gap < 12_000) && gaps.iter().any(|gap| *gap > 28_000));
}

#[test]
fn jitter_counts_in_the_response_and_leaves_the_period_alone() {
    let run = run(
        "rm",
        "2s",
        "",
        &["period = 10, jitter = '4ms', takes = '1ms'"],
    );
    assert!(
        run.times("main release")
            .iter()
            .all(|time| time % 10_000 == 0)
    );
    let response = run.stats().nodes[0].tasks[0].response.unwrap();
    assert!(
        (1_000_000..1_200_000).contains(&response.min.length)
            && (4_800_000..=5_000_000).contains(&response.max.length)
    );
}

#[test]
fn a_tick_cost_is_still_paid_and_a_drifting_clock_stretches_periods() {
    let ticking = run(
        "rm",
        "5ms",
        "tick_cost = '100us'",
        &["period = 5, takes = '1.8ms'"],
    );
    assert_eq!(ticking.times("main finish"), [2000]);
    assert_eq!(
        run(
            "rm",
            "11ms",
            "drift_ppm = -200000",
            &["period = 4, takes = '1ms'"]
        )
        .times("main release"),
        [0, 5000, 10_000]
    );
}

#[test]
fn an_overloaded_task_keeps_only_so_many_jobs() {
    let starved = &run(
        "fp",
        "1500ms",
        "",
        &["period = 0, steps = ['hang']", "period = 1, takes = '1ms'"],
    )
    .stats()
    .nodes[0]
        .tasks[1];
    assert_eq!((starved.released, starved.lost), (1500, 500));
}

#[test]
fn a_scheduler_that_needs_a_tick_gets_the_periods_common_factor() {
    let text = scenario(
        "rm",
        "1s",
        "",
        &[
            "period = '10ms', takes = '1ms'",
            "period = '25ms', takes = '1ms'",
        ],
    )
    .replace("tick = '1ms'", "");
    for scheduler in ["cooperative", "round-robin"] {
        let run = Run::of(&policy::switch(&text, 0, scheduler).unwrap());
        assert_eq!(
            (
                run.scenario.nodes[0].config.tick,
                run.times("main finish b").len()
            ),
            (5_000_000, 40)
        );
    }
}

#[test]
fn forty_threads_are_released_in_order_of_time_and_run_in_order_of_priority() {
    let (delay, priority) = (
        |task: u64| 1 + task * 11 % 40 / 2,
        |task: u64| task * 7 % 40,
    );
    let rows = (0..40).map(|task| {
        format!(
            "{{ name = 't{task}', period = 0, delay = '{}us', priority = {}, takes = '10us' }},",
            delay(task),
            priority(task)
        )
    });
    let tasks = format!(
        "task = [{} {{ name = 'first', period = 0, priority = -1, takes = '1ms' }}]",
        rows.collect::<String>()
    );
    let run = Run::of(&one_node("fp", "2ms", &tasks));
    for task in 0..40 {
        assert_eq!(run.times(&format!("main release t{task}")), [delay(task)]);
        assert_eq!(
            run.times(&format!("main start t{task}")),
            [1000 + 10 * priority(task)]
        );
    }
    assert_eq!(run.at(1), "release t0, release t11");
}

#[test]
fn a_lone_jobs_turns_go_on_being_counted_until_a_rival_comes() {
    let tasks = |delay| {
        [
            "period = 0, takes = '20ms'".to_owned(),
            format!("period = 0, delay = '{delay}us', takes = '1ms'"),
        ]
    };
    for (arrives, starts) in [(2000, 3000), (6000, 6000), (6001, 9000), (10_500, 12_000)] {
        let [first, rival] = tasks(arrives);
        let run = run("round-robin", "20ms", "quantum = '3ms'", &[&first, &rival]);
        assert_eq!(run.times("main start b"), [starts], "{arrives}");
    }
}

#[test]
fn least_laxity_does_not_count_an_interrupt_as_work_done() {
    // By 2 ms, `a` has had 1 ms and has a laxity of 5. If the ticks counted, that would be 6.
    let tasks = [
        "period = 0, deadline = '10ms', takes = '4ms'",
        "period = 0, delay = '2ms', deadline = '6.2ms', takes = '1ms'",
    ];
    let run = run("llf", "3ms", "tick_cost = '500us'\nquantum = '1ms'", &tasks);
    assert_eq!(
        (run.times("main release b"), run.times("main start b")),
        (vec![2000], vec![])
    );
}
