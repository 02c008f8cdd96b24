//! The values that the flag and foreground executives must produce.

mod common;

use std::sync::Arc;

use common::{Run, changed, step};
use ticklab_core::course::station::StationEvent;
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_sim::Engine;

/// Ten bits at 19,200 baud, in microseconds.
const CHARACTER: f64 = 1e7 / 19_200.0;

#[test]
fn a_message_takes_5_73_ms_and_never_holds_sampling_off_for_6() {
    let run = Run::of_step("flag-executive", "message", "");
    assert_eq!(
        run.times("pc frame-end")[0] - run.times("pc frame bytes")[0],
        (11.0 * CHARACTER) as u64
    );
    for start in (43_000..50_000).step_by(250) {
        let run = Run::of_step(
            "flag-executive",
            "message",
            &format!("poll.delay={start}us; duration=60ms"),
        );
        assert!(run.times("station start sample")[1] < 56_000, "{start}");
    }
}

#[test]
fn a_receive_that_starts_over_a_character_late_loses_the_message() {
    // `lcd` starts at 101.17 ms, and the first byte is in 100.8 µs after that.
    for (lateness, lost) in [(500, 0), (520, 0), (521, 1), (3000, 1), (9000, 1)] {
        let takes = 100_834 + lateness * 1000;
        let run = Run::of_step(
            "flag-executive",
            "late",
            &format!("lcd.takes={takes}ns; duration=116ms"),
        );
        assert_eq!(run.times("station station lost").len(), lost, "{lateness}");
    }
}

#[test]
fn the_pc_retries_and_with_no_tries_left_interpolates() {
    let retried = Run::of_step("flag-executive", "late", "duration=130ms");
    assert_eq!(
        [
            retried.times("pc station retry").len(),
            retried.times("pc station gap").len()
        ],
        [1, 0]
    );

    // 1.2 V is 93, and 2.4 V is 186. The poll at 100.75 ms is lost between them.
    let text = changed(
        &step("flag-executive", "late").scenario,
        "retries=0; poll.delay=40.75ms; poll.period=60ms; duration=170ms",
    );
    let run = Run::of(&format!(
        "{text}\n[[input]]\nat = '110ms'\nnode = 'station'\nset = 'sensor'\nto = 2.4"
    ));
    assert_eq!(
        [
            run.times("pc station gap").len(),
            run.times("pc station interpolated 139").len()
        ],
        [1, 1]
    );
}

#[test]
fn only_the_readings_0x00_and_0xff_are_faults() {
    // A step of the top eight bits is 3.3 V ÷ 256, or 12.9 mV.
    for (volts, is_fault) in [
        (0.0, true),
        (0.012, true),
        (0.013, false),
        (3.286, false),
        (3.288, true),
        (3.3, true),
    ] {
        let run = Run::of_step(
            "flag-executive",
            "register",
            &format!("sensor={volts}; duration=1ms"),
        );
        assert_eq!(run.values("fault").contains(&1.0), is_fault, "{volts}");
    }
}

#[test]
fn a_day_loses_about_as_many_messages_as_the_window_predicts() {
    let text = changed(&step("flag-executive", "day").scenario, "duration=1d");
    let (mut engine, mut whole, mut lost) =
        (Engine::new(Arc::new(Scenario::parse(&text).unwrap())), 0, 0);
    while engine.step(|record| match record.event {
        Event::Station(StationEvent::Received) => whole += 1,
        Event::Station(StationEvent::Lost(_)) => lost += 1,
        _ => {}
    }) {}
    assert!((86_300..86_500).contains(&(whole + lost)), "{whole}");
    // 86,400 × (600 − 520.8) µs ÷ 1 s is 6.8, and 99 % of such Poisson counts lie from 1 to 14.
    assert!((1..=14).contains(&lost), "{lost}");
}

#[test]
fn a_pin_raises_its_flag_and_a_set_bit_cannot_count() {
    let presses = "[[input]]\nat = '21ms'\nnode = 'station'\nset = 'key'\nto = 1\nfor = '1ms'\n\
                   [[input]]\nat = '23ms'\nnode = 'station'\nset = 'key'\nto = 1\nfor = '1ms'";
    let run = Run::of(&format!(
        "{}\n{presses}",
        step("flag-executive", "register").scenario
    ));
    let [released, lost, started] =
        ["release", "overflow", "start"].map(|what| run.times(&format!("station {what} keyboard")));
    assert_eq!(
        (released, lost, started.len()),
        (vec![21_000], vec![23_000], 1)
    );
}

/// A node with a 10 ms frame. `rest` has its tasks, and then any inputs.
fn frames(duration: &str, rest: &str) -> String {
    format!(
        "format = 1\nduration = '{duration}'\n[[node]]\nname = 'main'\nscheduler = 'foreground-background'\ntick = '10ms'\n\
         mode = 'mode'\nvariable = [{{ name = 'mode' }}, {{ name = 'a' }}, {{ name = 'b', starts = 1 }}]\n{rest}"
    )
}

fn input(at: u64, what: &str) -> String {
    format!("\n[[input]]\nat = '{at}ms'\n{what}\n")
}

fn call(at: u64, primitive: &str) -> String {
    input(at, &format!("call = '{primitive}'"))
}

fn frames_of(run: &Run, task: &str) -> Vec<u64> {
    run.times(&format!("main start {task}"))
        .iter()
        .map(|time| time / 10_000)
        .collect()
}

#[test]
fn the_mask_0x0101_is_frames_0_and_8_and_an_overrun_skips_frames() {
    let run = Run::of_step("foreground-background", "masks", "duration=2s");
    assert_eq!(
        (
            &frames_of(&run, "blink")[..4],
            frames_of(&run, "blink").len()
        ),
        (&[0, 8, 16, 24][..], 25)
    );
    let overrun = Run::of_step("foreground-background", "overrun", "duration=160ms");
    assert_eq!(
        frames_of(&overrun, "sense"),
        [0, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15]
    );
    assert_eq!(overrun.stats().nodes[0].overruns, 4);
}

#[test]
fn each_primitive_and_the_mode_work_from_outside() {
    let tasks = "task = [{ name = 'f', frame_mask = 0xFFFF, modes = [0], at_boot = false, takes = '1ms' }, \
                 { name = 'k', background = true, at_boot = false, takes = '12ms' }]";
    let calls = [
        call(15, "start(f)"),
        call(16, "start(f)"),
        call(35, "wait(f, 2)"),
        call(65, "when(f, a, b)"),
        input(85, "set = 'a'\nto = 1"),
        input(105, "set = 'mode'\nto = 1"),
        input(115, "set = 'mode'\nto = 0"),
        call(125, "end(f)"),
        call(135, "bkstart(k)"),
        call(136, "bkstart(k)"),
        call(155, "bkend(k)"),
    ];
    let run = Run::of(&frames("200ms", &(tasks.to_owned() + &calls.concat())));
    assert_eq!(frames_of(&run, "f"), [2, 3, 6, 9, 10, 12]);
    assert_eq!(
        (run.times("main finish k"), run.errors()),
        (vec![152_000, 164_000], vec![])
    );
    for refused in ["end(f)", "wait(f, 1)", "bkend(k)"] {
        assert_eq!(
            Run::of(&frames("20ms", &(tasks.to_owned() + &call(1, refused)))).errors(),
            [13]
        );
    }
}

#[test]
fn the_tables_hold_20_of_40_and_10_of_20() {
    for (keys, primitive, active, listed) in [
        ("frame_mask = 1", "start", 20, 40),
        ("background = true", "bkstart", 10, 20),
    ] {
        let with = |count: usize, at_boot: usize, calls: &str| {
            let rows = (0..count).map(|n| {
                format!(
                    "{{ name = 't{n}', {keys}, at_boot = {}, takes = '10us' }},",
                    n < at_boot
                )
            });
            frames(
                "1ms",
                &format!("task = [{}]{calls}", rows.collect::<String>()),
            )
        };
        let start = |task: usize| call(0, &format!("{primitive}(t{task})"));
        assert_eq!(
            Run::of(&with(listed, active - 1, &(start(0) + &start(active - 1)))).errors(),
            []
        );
        assert_eq!(Run::of(&with(listed, active, &start(active))).errors(), [1]);
        for (text, most) in [
            (with(listed + 1, 0, ""), listed),
            (with(listed, active + 1, ""), active),
        ] {
            assert!(
                Scenario::parse(&text)
                    .unwrap_err()
                    .cause
                    .contains(&format!("only {most} "))
            );
        }
    }
}
