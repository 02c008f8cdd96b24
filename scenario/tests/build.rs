//! Scenarios that are made with forms alone.

use ticklab_core::node::config::Role;
use ticklab_scenario::build::{Addition, parts};
use ticklab_scenario::{Problem, Scenario, Stimulus};

const HEADINGS: &str = "format = 1\nduration = '100ms'\n\n[[node]]\nname = 'main' # ours\nscheduler = 'cooperative'\ntick = '1ms'\n\n[[node.task]]\nname = 'blink'\nperiod = 5\ntakes = '1us'\n";
const INLINE: &str = "format = 1\nduration = '100ms'\nnode = [{ name = 'main', scheduler = 'cooperative', tick = '1ms', task = [{ name = 'blink', period = 5, takes = '1us' }] }] # ours\n";

/// Leaves each field as the form has it, but for these.
fn add(
    text: &str,
    node: usize,
    addition: Addition,
    changes: &[(&str, &str)],
) -> Result<String, Problem> {
    let scenario = Scenario::parse(text).unwrap();
    let answer = |blank: ticklab_scenario::build::Blank| {
        changes
            .iter()
            .find(|own| own.0 == blank.label)
            .map_or(blank.starts, |own| own.1.to_owned())
    };
    let answers: Vec<String> = addition
        .blanks(&scenario, node)
        .into_iter()
        .map(answer)
        .collect();
    addition.add(text, &scenario, node, &answers)
}

#[test]
fn every_form_adds_its_part_however_the_file_is_laid_out() {
    use Addition::*;
    for start in [HEADINGS, INLINE] {
        let forms: [(usize, Addition, &[_]); 13] = [
            (0, Task, &[("Name", "12")]),
            (0, Pin, &[]),
            (0, Pin, &[("Name", "go"), ("Device", "button")]),
            (
                0,
                Step,
                &[
                    ("Task", "12"),
                    ("Step", "toggle(pin)"),
                    ("Arguments", "pin_1"),
                ],
            ),
            (0, Variable, &[]),
            (0, Watchdog, &[]),
            (0, Adc, &[]),
            (0, Battery, &[]),
            (0, Input, &[("Set", "go"), ("For", "2ms")]),
            (0, Fault, &[("Task that hangs", "12")]),
            (0, Link, &[("Kind", "rs485")]),
            (0, Node, &[]),
            (2, Member, &[]),
        ];
        let text = forms
            .iter()
            .fold(start.to_owned(), |text, (node, addition, changes)| {
                add(&text, *node, *addition, changes)
                    .unwrap_or_else(|problem| panic!("{addition:?}: {problem}\n{text}"))
            });
        let scenario = Scenario::parse(&text).unwrap();
        let main = &scenario.nodes[0];
        assert_eq!(main.tasks[0].steps, ["feed()", "read_adc()", "work(1us)"]);
        assert_eq!(main.tasks[1].steps, ["toggle(pin_1)", "work(100us)"]);
        assert!(main.battery.is_some() && main.config.role.is_master() && text.contains("# ours"));
        assert_eq!(
            main.config
                .mailboxes
                .iter()
                .map(|slave| slave.id)
                .collect::<Vec<_>>(),
            [1, 2]
        );
        assert!(
            scenario.nodes[1..]
                .iter()
                .all(|node| node.config.role == Role::Slave && node.config.driver_enable.is_some())
        );
        assert_eq!(
            scenario
                .actions
                .iter()
                .map(|action| action.deed)
                .collect::<Vec<_>>(),
            [Stimulus::Set(1, 1), Stimulus::Hang(1), Stimulus::Set(1, 0)]
        );
        assert_eq!(scenario.notes, [""; 0]);
        let titles: Vec<String> = parts(&text)
            .unwrap()
            .into_iter()
            .map(|part| part.title)
            .collect();
        for title in [
            "the whole run",
            "node main",
            "task main.12",
            "pin main.go",
            "variable main.code",
            "main.watchdog",
            "link link_1",
            "fault.1",
        ] {
            assert!(
                titles.iter().any(|own| own == title),
                "{title} in {titles:?}"
            );
        }
    }
}

#[test]
fn every_choice_of_link_and_of_scheduler_is_sound() {
    let scenario = Scenario::parse(HEADINGS).unwrap();
    for (addition, label) in [(Addition::Link, "Kind"), (Addition::Node, "Scheduler")] {
        for choice in addition.blanks(&scenario, 0)[1].choices.clone().unwrap() {
            let text = add(HEADINGS, 0, addition, &[(label, &choice)])
                .unwrap_or_else(|problem| panic!("{choice}: {problem}"));
            assert_eq!(Scenario::parse(&text).unwrap().nodes.len(), 2);
        }
    }
}

#[test]
fn a_form_that_would_break_the_scenario_says_why() {
    let cause =
        |addition, changes: &[(&str, &str)]| add(HEADINGS, 0, addition, changes).unwrap_err().cause;
    assert!(cause(Addition::Task, &[("Name", "blink")]).contains("blink"));
    assert!(cause(Addition::Task, &[("Period", "2.5ms")]).contains("tick"));
    assert_eq!(cause(Addition::Member, &[]), "There is no link to choose.");
    let watched = add(HEADINGS, 0, Addition::Watchdog, &[]).unwrap();
    assert!(
        add(&watched, 0, Addition::Watchdog, &[])
            .unwrap_err()
            .cause
            .contains("already")
    );
}
