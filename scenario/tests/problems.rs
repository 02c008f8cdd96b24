//! Bad input gets a line, a path and a fix.

use ticklab_scenario::{Path, Problem, Scenario, settings};

const SOUND: &str = r#"format = 1
duration = "14ms"
[[node]]
name = "main"
scheduler = "hybrid"
tick = "2ms"
tick_cost = "40us"
[[node.task]]
name = "sample"
period = 1
takes = "100us"
"#;

const NETWORK: &str = include_str!("format-1/every-key.toml");

fn with_line(number: usize, line: &str) -> Problem {
    let mut lines: Vec<&str> = SOUND.lines().collect();
    lines[number - 1] = line;
    Scenario::parse(&lines.join("\n")).unwrap_err()
}

#[track_caller]
fn assert_says(problem: &Problem, cause: &str, fix: &str) {
    assert!(
        problem.cause.contains(cause) && problem.mend.contains(fix),
        "{problem}"
    );
}

#[test]
fn a_bad_value_is_placed_at_its_line_and_its_field() {
    let (node, task) = (Path::node(0), Path::task(0, 0));
    for (number, table, line, cause, fix) in [
        (
            1,
            &Path::root(),
            "format = 2",
            "has format 2",
            "newer Ticklab",
        ),
        (
            1,
            &Path::root(),
            "format = '1'",
            "whole number",
            "Write 1, without quotes",
        ),
        (
            4,
            &node,
            "nmae = 'main'",
            "no key called `nmae`",
            "Did you mean `name`?",
        ),
        (4, &node, "name = ' '", "cannot be a name", "1 to 64"),
        (
            5,
            &node,
            "scheduler = 'hybird'",
            "`hybird`",
            "Did you mean `hybrid`?",
        ),
        (
            5,
            &node,
            "scheduler = 'lottery'",
            "`lottery`",
            "super-loop, cooperative, hybrid",
        ),
        (6, &node, "tick = '0ms'", "`tick` is zero", "at least 1us"),
        (6, &node, "tick = 0", "`tick` is zero", "at least 1us"),
        (6, &node, "tick = 1", "has no unit", "1ms"),
        (
            7,
            &node,
            "tick_cost = '2ms'",
            "fills the whole",
            "Lower the cost",
        ),
        (
            7,
            &node,
            "voltage = 3",
            "no key called `voltage`",
            "Use one of: name, scheduler",
        ),
        (
            7,
            &node,
            "drift_ppm = 500001",
            "out of range",
            "-500000 to 500000",
        ),
        (10, &task, "perod = 1", "`perod`", "Did you mean `period`?"),
        (10, &task, "period = 65536", "out of range", "0 to 65535"),
        (10, &task, "period = -1", "out of range", "0 to 65535"),
        (10, &task, "period = 1.5", "whole number", "0 to 65535"),
        (
            10,
            &task,
            "period = '5ms'",
            "not a whole number of 2 ms ticks",
            "4 ms or 6 ms",
        ),
        (
            10,
            &task,
            "period = '200s'",
            "100000 ticks",
            "Lengthen the tick",
        ),
        (
            11,
            &task,
            "steps = 'hang'",
            "must be a list",
            "square brackets",
        ),
    ] {
        let problem = with_line(number, line);
        assert_says(&problem, cause, fix);
        let key = line.split(' ').next().unwrap();
        assert_eq!(
            (problem.line, problem.path),
            (Some(number), table.key(key)),
            "{line}"
        );
    }
}

#[test]
fn broken_syntax_gets_its_line_and_the_likely_fix() {
    for (line, fix) in [
        ("tick_cost = 40us", "tick_cost = \"40us\""),
        ("tick_cost = “40us”", "curly quotes"),
        ("tick_cost\u{a0}= '40us'", "no-break spaces"),
        ("tick_cost =", "Give `tick_cost` a value"),
        ("tick_cost = \"40us", "every quote and bracket"),
        ("tick = '2ms'", "Keep one of the two"),
        ("tick_cost: 40us", "key = value"),
        ("```toml", "backticks"),
    ] {
        let problem = with_line(7, line);
        assert_says(&problem, "cannot be read", fix);
        assert_eq!(problem.line, Some(7), "{line}");
    }
}

#[test]
fn a_missing_key_is_placed_at_its_heading_and_at_its_own_field() {
    let problem = with_line(11, "");
    assert_says(&problem, "`takes` is missing", "takes = \"100us\"");
    assert_eq!(
        (problem.line, problem.path),
        (Some(8), Path::task(0, 0).key("takes"))
    );
}

#[test]
fn a_bad_step_is_placed_at_its_entry() {
    for (step, cause, fix) in [
        ("togle(led)", "no step called", "`toggle`"),
        ("toggle(led", "does not end with a bracket", "toggle(led)"),
        ("toggle()", "needs 1", "toggle(pin)"),
        ("toggle(led)", "no pin or variable called `led`", "Add a"),
        ("add(sampel)", "no task called", "`sample`"),
        ("feed", "no watchdog", "[node.watchdog]"),
        ("work", "none left to spend", "work(100us)"),
    ] {
        let problem = with_line(11, &format!("steps = [\n'hang',\n'{step}',\n]"));
        assert_says(&problem, cause, fix);
        assert_eq!(
            (problem.line, problem.path),
            (Some(13), Path::task(0, 0).key("steps").index(1))
        );
    }
}

#[test]
fn settings_that_contradict_each_other_are_refused() {
    for (name, value, cause) in [
        ("slave.tick", "1ms", "ticks when its master does"),
        ("master.scheduler", "super-loop", "no tick to share"),
        ("slave.slave.receive", "red", "this is a pin"),
        ("slave.slave.link", "can", "no link called"),
        ("spin.takes", "0ms..1ms", "takes no time"),
        ("stop.pwm_period", "1ms", "is an input"),
        ("guard.steps", "['toggle(stop)']", "is an input"),
        ("guard.steps", "['toggle(dimmed)']", "belongs to a PWM unit"),
        ("guard.steps", "['if_pressed(stop)']", "there is none"),
        ("duty", "9", "out of range"),
        ("input.1.set", "motor", "is an output"),
        ("input.1.to", "2", "out of range"),
        ("fault.2.node", "loop", "has no cable"),
        ("fault.4.task", "spin", "Only a hang"),
    ] {
        let problem = Scenario::parse(&settings::set(NETWORK, name, value).unwrap()).unwrap_err();
        assert!(problem.cause.contains(cause), "{name}: {problem}");
    }
}

#[test]
fn a_name_used_twice_is_refused_at_the_second() {
    let problem = Scenario::parse(&format!("{SOUND}[[node.task]]\nname = 'sample'")).unwrap_err();
    assert_says(&problem, "`sample` is used twice", "Rename");
    assert_eq!(problem.line, Some(13));
}

#[test]
fn a_message_never_carries_control_characters_or_a_long_value() {
    let problem = with_line(
        5,
        &format!("scheduler = \"\\u001b[2J{}\"", "x".repeat(9000)),
    );
    assert!(
        !problem.cause.contains('\u{1b}') && problem.cause.len() < 200,
        "{problem}"
    );
}

#[test]
fn a_setting_without_effect_is_accepted_with_a_note() {
    let text = SOUND.replace("hybrid", "cooperative") + "preemptive = true\npriority = 1";
    let notes = Scenario::parse(&text).unwrap().notes;
    assert!(
        notes[0].contains("only a hybrid") && notes[1].contains("priority"),
        "{notes:?}"
    );
}
