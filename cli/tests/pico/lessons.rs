//! The lessons, as shipped.

use ticklab_core::node::event::Event;
use ticklab_core::node::stream::{BAUD, Report};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_lessons::Course;
use ticklab_scenario::Scenario;

use crate::boards::{ON_CHIP, lesson};
use crate::emulator::{Chip, Flashed, Run};
use crate::{assert_as_simulated, compare};

fn on_both_chips(lesson: &str) -> [Run; 2] {
    let flashed = Flashed::lesson(lesson);
    [Chip::Plain, Chip::Silicon].map(|chip| assert_as_simulated(lesson, &flashed, chip))
}

#[test]
fn cooperative_blinks_the_boards_led_and_sleeps() {
    let run = assert_as_simulated("cooperative", &Flashed::lesson("cooperative"), Chip::Plain);
    let [boot] = &run.boots[..] else {
        panic!("it reset");
    };
    let led = boot.levels.iter().filter(|level| level.0 == 25);
    let flashes = led.filter(|level| level.2).count();
    assert!(flashes as f64 >= boot.length_us / 1e6, "{flashes} flashes");
    assert!(boot.asleep_us > 0.9 * boot.length_us, "{}", boot.asleep_us);
    // A receiver copes with a few per cent.
    assert!((boot.baud / f64::from(BAUD) - 1.0).abs() < 0.01);
}

#[test]
fn hybrid_stops_the_motor_from_inside_the_tick() {
    for run in on_both_chips("hybrid") {
        let events = compare::events_in(&run);
        assert!(events.iter().any(|e| matches!(e.1, Event::Preempt(_))));
    }
}

#[test]
fn pwm_follows_the_scenarios_change_of_duty() {
    on_both_chips("pwm");
}

#[test]
fn super_loop_never_sleeps() {
    for run in on_both_chips("super-loop") {
        assert_eq!(run.boots[0].asleep_us, 0.0);
    }
}

#[test]
fn watchdog_resets_the_chip_once_and_the_cause_is_read_back() {
    let runs = on_both_chips("watchdog");
    // On a line of real speed the reset cuts a frame short, and yet no event is lost.
    assert!(runs[1].reports.contains(&Report::Damaged));
    for run in runs {
        let mut boots = compare::events_in(&run);
        boots.retain(|event| matches!(event.1, Event::Boot(_)));
        let causes = [ResetCause::PowerOn, ResetCause::Watchdog];
        assert_eq!(boots, causes.map(|cause| (0.0, Event::Boot(cause))));
    }
}

#[test]
fn tick_runs_its_one_task_from_the_reload_value() {
    on_both_chips("tick");
}

#[test]
fn overrun_works_off_its_backlog() {
    on_both_chips("overrun");
}

#[test]
fn small_schedulers_runs_from_a_table_of_bytes() {
    let course = Course::built_in();
    let lesson = course.lesson("small-schedulers").unwrap();
    let step = &lesson.steps[lesson.step_index("bytes").unwrap()];
    assert_as_simulated("bytes", &Flashed::scenario(&step.scenario), Chip::Silicon);
}

fn assert_lesson_as_simulated(name: &str, changes: &[(&str, &str)]) {
    let text = lesson(name, changes);
    for node in 0..Scenario::parse(&text).unwrap().nodes.len() {
        assert_as_simulated(name, &Flashed::node(&text, node), Chip::Silicon);
    }
}

#[test]
fn tick_is_held_up_by_a_second_interrupt() {
    assert_lesson_as_simulated("tick/second-interrupt", &[]);
}

#[test]
fn tick_design_has_its_offsets() {
    assert_lesson_as_simulated("tick-design", &[]);
}

#[test]
fn small_schedulers_sleeps_for_long_ticks() {
    assert_lesson_as_simulated("small-schedulers", &[]);
}

#[test]
fn adc_reads_the_voltage_on_its_pin_and_times_out_when_killed() {
    assert_lesson_as_simulated("adc", ON_CHIP);
    assert_lesson_as_simulated("adc/exercise", ON_CHIP);
}

#[test]
fn recovery_takes_each_way_out_of_a_permanent_fault() {
    assert_lesson_as_simulated("recovery", &[]);
    assert_lesson_as_simulated("recovery/forced", &[]);
}

#[test]
fn pid_holds_the_car_through_the_first_gust() {
    let mut flashed = Flashed::scenario(&lesson("pid", &[("duration", "61s")]));
    // The Pico works out floating point in software, where the simulator takes no time.
    flashed.tolerance_us = 200.0;
    assert_as_simulated("pid", &flashed, Chip::Silicon);
}

#[test]
fn motor_counts_pulses_and_drives_its_pwm() {
    assert_lesson_as_simulated("motor", &[("duration", "1200ms")]);
}

#[test]
fn foreground_background_switches_tasks_and_takes_calls() {
    for step in ["", "/background", "/overrun", "/primitives"] {
        assert_lesson_as_simulated(&format!("foreground-background{step}"), &[]);
    }
}

#[test]
fn the_comparison_notices_a_board_that_runs_something_else() {
    let course = Course::built_in();
    let text = &course.lesson("watchdog").unwrap().scenario;
    let mut flashed = Flashed::scenario(text);
    let run = flashed.run(Chip::Plain);
    // The first moves things in time only; the second changes their order.
    for (key, value) in [("tick_cost", "120us"), ("tick", "900us")] {
        let path = ticklab_scenario::Path::node(0).key(key);
        let changed = ticklab_scenario::edit::set(text, &path, value).unwrap();
        flashed.scenario = Scenario::parse(&changed).unwrap();
        assert!(compare::events(&flashed, &run).is_err(), "{key}");
        assert!(compare::pins(&flashed, &run).is_err(), "{key}");
    }
}
