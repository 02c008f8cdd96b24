//! What the executives show of their state, and the corners of foreground and background.

mod common;

use common::{Run, one_node};
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::MICROSECOND;
use ticklab_sim::Engine;

fn stopped_at(microseconds: u64, scheduler: &str, rest: &str) -> Engine {
    let mut engine = Engine::new(
        Scenario::parse(&one_node(scheduler, "1s", rest))
            .unwrap()
            .into(),
    );
    engine.run_until(microseconds * MICROSECOND, |_| {});
    engine
}

const BUSY: &str = "task = [{ name = 'a', period = 1, delay = 8, takes = '1us' }, { name = 'b', period = 9, delay = 8, takes = '1us' },
    { name = 'c', period = 1, steps = ['work(1us)', 'work(1us)', 'work(5ms)'] }]";

#[test]
fn a_kernel_shows_each_threads_jobs_and_the_step_that_runs() {
    let engine = stopped_at(2500, "fifo", BUSY);
    let threads = engine.node(0).kernel().unwrap().threads().iter();
    let shown: Vec<_> = threads
        .map(|thread| (thread.task(), thread.pending(), thread.is_ready()))
        .collect();
    assert_eq!(shown, [(0, 0, false), (1, 0, false), (2, 3, true)]);
    let job = engine.node(0).job_of(2).unwrap();
    assert_eq!(
        (job.step(), job.is_between_read_and_write()),
        (Some(2), false)
    );
}

#[test]
fn the_unguarded_dispatcher_shows_its_race() {
    let engine = stopped_at(
        110,
        "cooperative",
        "mistake = 'unguarded-runme'\ntask = [{ name = 'a', period = 1, takes = '100us' }]",
    );
    assert!(
        engine
            .node(0)
            .job_of(0)
            .unwrap()
            .is_between_read_and_write()
    );
}

#[test]
fn a_flag_executive_shows_the_bit_that_it_tested_last() {
    assert_eq!(
        stopped_at(500, "flags", BUSY)
            .node(0)
            .status_register()
            .unwrap()
            .position(),
        Some(2)
    );
}

#[test]
fn a_preemptive_task_pushes_another_aside_even_if_the_tick_takes_no_time() {
    let tasks = "task = [{ name = 'long', period = 0, takes = '2ms' }, { name = 'urgent', delay = 1, period = 0, takes = '100us', preemptive = true }]";
    let run = Run::of(&one_node("hybrid", "3ms", tasks));
    assert_eq!(
        (
            run.times("main preempt long"),
            run.times("main resume long")
        ),
        (vec![1000], vec![1100])
    );
}

#[test]
fn a_task_runs_in_its_own_modes_and_a_started_one_in_its_own_frames() {
    let rest = "mode = 'mode'\nvariable = [{ name = 'mode', starts = 3 }]\ntask = [
        { name = 'other', frame_mask = 0xFFFF, modes = [0, 2], takes = '10us' },
        { name = 'own', frame_mask = 0x0001, modes = [3], steps = ['start(late)'] },
        { name = 'late', frame_mask = 0x0004, at_boot = false, takes = '10us' }]";
    let run = Run::of(&one_node("foreground-background", "5ms", rest));
    assert_eq!(
        ["other", "own", "late"].map(|task| run.times(&format!("main start {task}"))),
        [vec![], vec![0], vec![2000]]
    );
    assert_eq!(
        stopped_at(500, "foreground-background", rest)
            .node(0)
            .frames()
            .unwrap()
            .foreground()
            .iter()
            .flatten()
            .count(),
        3
    );
}

#[test]
fn background_tasks_take_turns() {
    let rest = "task = [{ name = 'a', background = true, takes = '300us' }, { name = 'b', background = true, takes = '100us' }]";
    let run = Run::of(&one_node("foreground-background", "900us", rest));
    assert_eq!(
        (run.times("main start a"), run.times("main start b")),
        (vec![0, 400, 800], vec![300, 700])
    );
}
