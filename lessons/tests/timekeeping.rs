//! The figures that the lessons on ticks and clocks must give. Times are in microseconds.

mod common;

use common::{Run, changed, step};
use ticklab_core::textbook::drivers::timer::Timer;
use ticklab_scenario::Scenario;
use ticklab_trace::battery::Drain;

fn asleep(run: &Run) -> f64 {
    100.0 * run.stats().nodes[0].sleep_share(run.scenario.duration)
}

#[test]
fn a_millisecond_at_12_mhz_needs_the_reload_0xfc18() {
    let timer = Timer {
        clock_hz: 12_000_000,
        clocks_a_count: 12,
    };
    assert_eq!(
        [1, 50, 66].map(|ms| timer.reload_for(ms * 1_000_000)),
        [Some(0xFC18), Some(0x3CB0), None]
    );
    let run = Run::of_step("tick", "timer", "");
    assert_eq!(run.values("reload"), [f64::from(0xFC18)]);
    assert_eq!(
        run.times("main tick"),
        Vec::from_iter((0..12).map(|ms| ms * 1000))
    );
}

#[test]
fn a_second_interrupt_makes_ticks_late_by_up_to_its_own_length() {
    let ticks = Run::of_step("tick", "second-interrupt", "").times("main tick");
    let latest = (0..).zip(ticks).map(|(ms, at)| at - ms * 1000).max();
    assert!((1..=350).contains(&latest.unwrap()));
}

#[test]
fn the_short_task_is_late_yet_runs_200_times_a_second() {
    let starts = Run::of_step("overrun", "late", "duration=1s").times("main start quick");
    assert_eq!(starts.len(), 200);
    // The backlog goes at one run a pass.
    assert_eq!(starts[..5], [0, 11_000, 12_000, 15_000, 20_000]);
}

#[test]
fn the_tick_is_a_common_factor_and_costs_its_share() {
    assert!((asleep(&Run::of_step("tick-design", "load", "")) - 86.0).abs() < 1e-9);
    for (tick, sleep) in [("tick=1ms", 77.3), ("tick=5ms", 88.5)] {
        assert!((asleep(&Run::of_step("tick-design", "longest-tick", tick)) - sleep).abs() < 0.05);
    }
    let text = &step("tick-design", "longest-tick").scenario;
    let fits = |ms: &u32| Scenario::parse(&changed(text, &format!("tick={ms}ms"))).is_ok();
    assert_eq!(Vec::from_iter((1..=30).filter(fits)), [1, 5]);
}

#[test]
fn a_delay_of_5_parts_the_colliding_tasks() {
    let starts =
        |changes| Run::of_step("tick-design", "collide", changes).times("main start second");
    assert_eq!(starts(""), [500, 3_000_500]);
    assert_eq!(starts("second.delay=5"), [5000, 3_005_000]);
}

#[test]
fn masking_over_two_overflows_loses_one_tick_a_run() {
    let run = Run::of_step("locks", "masking", "");
    assert_eq!(run.times("main tick")[..3], [0, 2500, 3000]);
    assert_eq!(run.times("main start alarm")[..3], [0, 11_000, 22_000]);
}

#[test]
fn the_255_tick_form_saves_three_bytes_a_task_and_refuses_256() {
    let [bytes, words] = ["", "scheduler=cooperative"]
        .map(|change| Run::of_step("small-schedulers", "bytes", change));
    assert_eq!(
        [&bytes, &words].map(|run| run.scenario.nodes[0].config.table_bytes()),
        [15, 24]
    );
    assert_eq!(bytes.records, words.records);
    let longer = changed(
        &step("small-schedulers", "bytes").scenario,
        "report.period=256",
    );
    assert!(Scenario::parse(&longer).unwrap_err().cause.contains("255"));
}

#[test]
fn a_cell_of_1850_mah_lasts_257_days_at_300_microamps() {
    let run = Run::of_step("small-schedulers", "battery", "");
    let battery = run.scenario.nodes[0].battery.unwrap();
    let drain = Drain::of(&battery, &run.stats().nodes[0], run.scenario.duration);
    assert!((drain.milliamps - 0.3).abs() < 1e-9);
    assert_eq!(drain.life_days.round(), 257.0);
}

#[test]
fn one_count_a_degree_undoes_20_ppm_from_10_to_30_degrees() {
    for celsius in 8..=32 {
        let weather = format!("duration=6s; temperature={celsius}");
        let run = Run::of_step("stable-clock", "table", &weather);
        let covered = i32::clamp(celsius, 10, 30);
        assert_eq!(
            run.values("reload").pop(),
            Some(f64::from(0x3CB0 + 20 - covered))
        );
        let plain = Run::of_step("stable-clock", "cold", &weather);
        for (run, degrees) in [(run, celsius - covered), (plain, celsius - 20)] {
            let ticks = run.times("main tick");
            let ppm = (5e6 / (ticks[110] - ticks[10]) as f64 - 1.0) * 1e6;
            assert!(
                (ppm - f64::from(20 * degrees)).abs() < 0.5,
                "{celsius}: {ppm}"
            );
        }
    }
}
