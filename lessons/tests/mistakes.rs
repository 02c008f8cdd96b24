//! Each handout's mistake shows when it is switched on, and only then.

mod common;

use common::Run;

fn on_and_off(lesson: &str, changes: &str) -> [Run; 2] {
    ["", "; mistake=none"].map(|fix| Run::of_step(lesson, "hunt", &format!("{changes}{fix}")))
}

#[test]
fn a_late_reload_adds_a_tick_to_every_period() {
    let starts = on_and_off("cooperative", "").map(|run| run.times("main release report"));
    assert_eq!(
        starts,
        [
            [300_000, 1_301_000, 2_302_000],
            [300_000, 1_300_000, 2_300_000]
        ]
    );
}

#[test]
fn an_unguarded_runme_loses_a_release() {
    let counts = on_and_off("overrun", "").map(|run| run.stats().nodes[0].tasks[1].clone());
    assert_eq!(
        counts.map(|task| (task.released, task.completed, task.lost)),
        [(24, 23, 1), (24, 24, 0)]
    );
}

#[test]
fn an_unguarded_runme_wraps_in_silence_where_the_right_one_reports() {
    let [on, off] =
        ["mistake=unguarded-runme", ""].map(|change| Run::of_step("overrun", "limit", change));
    // The 256th release since 62 ms.
    assert_eq!(
        (on.times("main forget quick"), on.errors()),
        (vec![572_000], vec![])
    );
    assert_eq!(on.stats().nodes[0].tasks[0].lost, 256);
    assert_eq!((off.times("main forget"), off.errors()), (vec![], vec![7]));
}

#[test]
fn a_wrap_during_the_tasks_own_run_leaves_no_phantom_job() {
    let run = Run::of(
        "format = 1\nduration = '700ms'
        [[node]]\nname = 'main'\nscheduler = 'cooperative'\ntick = '1ms'\nmistake = 'unguarded-runme'
        pin = [{ name = 'ready', device = 'switch' }]
        variable = [{ name = 'timeout_ms', decimals = 3 }]
        task = [{ name = 'a', period = 2, steps = ['wait_for(ready, timeout_ms)'] }]
        [[input]]\nat = '520.5ms'\nset = 'ready'\nto = 1",
    );
    let task = &run.stats().nodes[0].tasks[0];
    assert_eq!(
        (task.released, task.completed, task.lost),
        (350, 350 - 256, 256)
    );
}

#[test]
fn the_handouts_pwm_pulses_once_a_cycle_at_duty_0() {
    let [on, off] =
        on_and_off("pwm", "duration=100ms").map(|run| run.times("main signal lamp 1").len());
    assert_eq!((on, off), (4, 0));
}

#[test]
fn a_stray_semicolon_waits_for_a_dead_chip_for_ever() {
    for tries in ["tries=1", "tries=3"] {
        let ends = on_and_off("adc", tries)
            .map(|run| (run.times("main finish sample").len(), run.errors()));
        assert_eq!(ends, [(2, vec![]), (4, vec![9])]);
    }
}
