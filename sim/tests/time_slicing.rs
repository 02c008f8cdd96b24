//! Round robin: turns, and what becomes of a run that is set aside.

mod common;

use common::{Run, one_node, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use ticklab_trace::timeline::Timeline;

fn sliced(duration: &str, rest: &str) -> Run {
    Run::of(&one_node("round-robin", duration, rest))
}

#[test]
fn due_tasks_take_turns_of_one_tick() {
    let run = sliced(
        "9ms",
        "task = [{ name = 'a', period = 0, takes = '2.5ms' }, { name = 'b', period = 0, takes = '1.2ms' }]",
    );
    assert_eq!(run.times("main preempt"), [1000, 2000, 3000]);
    assert_eq!(run.times("main finish b"), [3200]);
    assert_eq!(run.times("main finish a"), [3700]);
}

#[test]
fn a_hung_task_keeps_its_turns_and_the_others_still_finish() {
    let run = sliced(
        "9ms",
        "task = [{ name = 'a', period = 0, steps = ['hang'] }, { name = 'b', period = 0, takes = '1.5ms' }]",
    );
    assert_eq!(run.times("main finish"), [3500]);
    assert_eq!(run.times("main hang"), [0]);
    assert_eq!(run.times("main sleep"), []);
}

#[test]
fn deleting_a_task_that_is_set_aside_ends_its_run_everywhere() {
    let run = sliced(
        "9ms",
        "task = [{ name = 'a', period = 5, steps = ['hang'] }, { name = 'b', period = 0, takes = '100us', steps = ['delete(a)'] }]",
    );
    assert_eq!(run.times("main resume"), []);
    assert_eq!(run.times("main miss"), []);
    let status = &run.stats().nodes[0].status;
    assert_eq!((status.preempted, status.hung.len()), (None, 0));
    let mut timeline = Timeline::new(&run.scenario);
    run.records
        .iter()
        .for_each(|record| timeline.observe(record));
    let lane = &timeline.nodes[0].tasks[0];
    for spans in [&lane.preempted, &lane.hung, &lane.due] {
        assert_eq!(spans.all()[0].to, 1_000_000);
    }
}

#[test]
fn a_task_that_deletes_itself_still_finishes_its_run() {
    let run = sliced(
        "9ms",
        "task = [{ name = 'a', period = 5, takes = '2.5ms', steps = ['delete(a)'] }, { name = 'b', period = 0, takes = '100us' }]",
    );
    assert_eq!(run.times("main finish a"), [2500]);
    assert_eq!(run.times("main finish b"), [2600]);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn work_is_neither_lost_nor_done_twice(
        takes in vec(1..5000u32, 1..5),
        drift in prop_oneof![Just(0), -300_000..300_000],
        cost in 0..200u32,
    ) {
        let task = |(id, us)| format!("{{ name = 't{id}', period = 0, takes = '{us}us' }},");
        let tasks: String = takes.iter().enumerate().map(task).collect();
        let run = sliced("50ms", &format!("drift_ppm = {drift}\ntick_cost = '{cost}us'\ntask = [{tasks}]"));
        let (stats, end) = (run.stats(), run.scenario.duration);
        for (id, us) in (0..).zip(&takes) {
            let busy = stats.nodes[0].load(id, end) * end as f64;
            let expected = f64::from(*us) * 1000.0 / (1.0 + f64::from(drift) / 1e6);
            // Each turn may round by a nanosecond.
            prop_assert!((busy - expected).abs() < 20.0, "{busy} against {expected}");
            prop_assert_eq!(stats.nodes[0].tasks[usize::from(id)].completed, 1);
        }
        prop_assert!(run.times("main sleep")[0] >= *run.times("main finish").last().unwrap());
    }
}

#[test]
fn a_task_keeps_the_processor_while_no_other_is_due() {
    let run = sliced(
        "9ms",
        "task = [{ name = 'a', period = 0, takes = '4.5ms' }, { name = 'b', delay = 3, period = 0, takes = '1ms' }]",
    );
    assert_eq!(run.times("main preempt"), [3000]);
}
