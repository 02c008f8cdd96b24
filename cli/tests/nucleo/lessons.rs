//! The lessons, and the most that the board can hold.

use ticklab_image::Board;
use ticklab_scenario::Scenario;

use crate::boards::{ON_CHIP, lesson};
use crate::{assert_as_simulated, scenario};

/// Each on every one of its nodes, for this long.
fn assert_lessons(lessons: &[(&str, &str)], changes: &[(&str, &str)]) {
    for &(name, duration) in lessons {
        let text = lesson(name, &[changes, &[("duration", duration)]].concat());
        for node in Scenario::parse(&text).unwrap().nodes {
            assert_as_simulated(name, &text, &node.name);
        }
    }
}

#[test]
fn the_tick_schedulers_run_as_simulated() {
    let lessons = [
        ("super-loop", "40ms"),
        ("tick", "12ms"),
        ("tick/second-interrupt", "40ms"),
        ("cooperative", "400ms"),
        ("overrun", "45ms"),
        ("tick-design", "70ms"),
        ("hybrid", "14ms"),
        ("small-schedulers/bytes", "100ms"),
    ];
    assert_lessons(&lessons, &[]);
}

#[test]
fn the_lessons_with_peripherals_run_as_far_as_qemu_has_them() {
    assert_lessons(&[("adc", "20ms")], ON_CHIP);
    assert_lessons(
        &[("pwm", "40ms"), ("watchdog", "20ms"), ("recovery", "80ms")],
        &[],
    );
}

#[test]
fn the_controllers_and_the_other_executives_run_as_simulated() {
    let lessons = [
        ("pid", "3s"),
        ("motor", "560ms"),
        ("flag-executive", "110ms"),
        ("foreground-background/primitives", "200ms"),
    ];
    assert_lessons(&lessons, &[]);
}

#[test]
fn a_master_that_gets_no_answer_shuts_down_and_its_slaves_wait() {
    assert_lessons(&[("shared-clock", "60ms"), ("uart-network", "60ms")], &[]);
    assert_lessons(&[("rs485", "40ms")], &[("master.master.silence", "20ms")]);
}

/// Were `plan` too generous, the boot would halt for want of room.
#[test]
fn the_fullest_nodes_that_the_command_accepts_run() {
    for (scheduler, task) in [
        ("cooperative", "delay = #\nperiod = 64"),
        ("rm", "delay = '#ms'\nperiod = '64ms'"),
    ] {
        let with = |tasks: usize, variables: usize| {
            let task = format!("[[node.task]]\nname = 't#'\ntakes = '400us'\n{task}\n");
            let tables = [
                (tasks, task.as_str()),
                (variables, "[[node.variable]]\nname = 'v#'\n"),
            ];
            let tables = tables
                .iter()
                .flat_map(|(count, table)| (0..*count).map(|n| table.replace('#', &n.to_string())));
            let tables: String = tables.collect();
            scenario(
                "30ms",
                &format!("scheduler = '{scheduler}'\ntick = '1ms'\n{tables}"),
            )
        };
        let fits = |text: String| {
            ticklab_image::plan(Board::NucleoF103rb, &Scenario::parse(&text).unwrap(), 0).is_ok()
        };
        let tasks = (1..).take_while(|count| fits(with(*count, 0))).count();
        let variables = (1..).take_while(|count| fits(with(tasks, *count))).count();
        let title = format!("{scheduler} with {tasks} tasks and {variables} variables");
        assert!(tasks >= 8, "{title}");
        assert_as_simulated(&title, &with(tasks, variables), "main");
    }
}
