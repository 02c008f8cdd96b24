//! A pack of format 1 keeps opening, and each way of breaking it is caught.

mod common;

use common::Pack;
use ticklab_lessons::{Plot, prove};

#[test]
fn the_frozen_pack_opens_and_is_proved() {
    let lesson = Pack(&[]).lesson().unwrap();
    assert_eq!(prove(&lesson), [""; 0]);
    assert_eq!(
        [&lesson.id, &lesson.part, &lesson.title],
        ["offsets", "Week 1", "Offsets"]
    );
    assert_eq!(
        [&lesson.summary, &lesson.credit],
        ["Keep two tasks apart.", "Written for this test."]
    );
    let [clash, link, last] = &lesson.steps[..] else {
        panic!("there should be three steps");
    };
    assert_eq!([&link.title, &link.text], ["A link", "The slave is reset."]);
    let view = &clash.view;
    assert_eq!(
        (view.from, view.to, view.cursor),
        (1_000_000, Some(12_000_000), Some(3_000_000))
    );
    assert_eq!(view.plots, [Plot::Gaps("sample".into())]);
    assert!(clash.prediction.as_ref().unwrap().choices[1].right);
    assert_eq!(
        last.view.plots,
        [Plot::Average(vec!["led".into()], 4_000_000)]
    );
    assert!(last.scenario.contains("300us"));
    assert_eq!(last.exercise.as_ref().unwrap().hint, "Try an odd tick.");
}

#[test]
fn a_step_is_found_by_its_id_or_its_number() {
    let lesson = Pack(&[]).lesson().unwrap();
    let found = ["link", "3", "0", "4", "nope"].map(|step| lesson.step_index(step));
    assert_eq!(found, [Some(1), Some(2), None, None, None]);
}

#[test]
fn proving_catches_each_kind_of_broken_lesson() {
    for (old, new, fault) in [
        (
            "is = 250",
            "is = 251",
            "step `clash`: A claim is false. Expected 251 Hz",
        ),
        ("at:4.2ms", "at:21ms", "link to 21ms leads past the end"),
        ("at:4.5ms", "at:21ms", "link to 21ms leads past the end"),
        (
            "next start?",
            "[start](at:1s)?",
            "link to 1s leads past the end",
        ),
        (
            "odd tick",
            "[odd tick](at:17ms)",
            "step `exercise`: The link to 17ms",
        ),
        ("at:4.2ms", "at:4.2ms/reset", "names no event"),
        ("at:4.2ms", "at:4.2", "`4.2` has no unit"),
        ("from = \"1ms\"", "from = \"12ms\"", "view shows no part"),
        (
            "cursor = \"3ms\"",
            "cursor = \"3s\"",
            "cursor is past the end",
        ),
        ("\"3.5ms\"", "\"20ms\"", "prediction hides nothing"),
        (
            "at_most = \"0ms\"",
            "at_most = \"1ms\"",
            "passes before anything is changed",
        ),
        (
            "delay\" = 1",
            "delay\" = 2",
            "The solution fails. Expected a longest wait",
        ),
        (
            "delay\" = 1",
            "delay\" = 1, seed = 2",
            "changes `seed`, which is not in `may_change`",
        ),
        ("Try an odd tick.", "", "hint or the explanation is empty"),
        (
            "`blink` has the even ticks.",
            "",
            "hint or the explanation is empty",
        ),
    ] {
        let faults = prove(&Pack(&[(old, new)]).lesson().unwrap());
        assert!(
            faults.len() == 1 && faults[0].contains(fault),
            "{new}: {faults:?}"
        );
    }
}

#[test]
fn a_lesson_needs_an_exercise() {
    let mut lesson = Pack(&[]).lesson().unwrap();
    lesson.steps.pop();
    assert_eq!(prove(&lesson), ["The lesson has no exercise."]);
}

#[test]
fn loading_names_the_file_the_line_and_the_cause() {
    for (old, new, place, cause) in [
        (
            "[\"offsets\"]",
            "[\"../offsets\"]",
            "course.toml: line 6",
            "cannot be used here",
        ),
        (
            "[\"offsets\"]",
            "[\"offsets\", \"offsets\"]",
            "course.toml: line 6",
            "listed twice",
        ),
        ("[\"offsets\"]", "[\"other\"]", "other/lesson.md", "Missing"),
        (
            "period = 4",
            "perod = 4",
            "scenario.toml: line 11",
            "`period`",
        ),
        ("# Offsets", "Offsets", "lesson.md: line 1", "no title"),
        (
            "The slave is reset.",
            "## Aside",
            "lesson.md: line 11",
            "No step shows the section `Aside`",
        ),
        (
            "{#credit}",
            "{#sources}",
            "lesson.md: line 25",
            "No step shows the section `Source`",
        ),
        (
            "{#credit}",
            "{#link}",
            "lesson.md: line 25",
            "`{#link}` is repeated: line 9 has it too",
        ),
        (
            "{#clash}",
            "{#other}",
            "lesson.toml: line 4",
            "no section for `clash`",
        ),
        (
            "id = \"link\"",
            "id = \"clash\"",
            "lesson.toml: line 35",
            "Two steps",
        ),
        (
            "\"linked.toml\"",
            "\"../course.toml\"",
            "lesson.toml: line 36",
            "cannot be used here",
        ),
        (
            "kind = \"gap\"",
            "kind = \"gaps\"",
            "lesson.toml: line 9",
            "Did you mean `gap`?",
        ),
        (
            "\"misses\", is = 0",
            "\"misses\"",
            "lesson.toml: line 13",
            "could never fail",
        ),
        (
            "after = \"1ms\"",
            "after = \"20ms\"",
            "lesson.toml: line 16",
            "no part of the run",
        ),
        ("right = true", "", "lesson.toml: line 21", "one is right"),
        ("\"16ms\"", "\"16\"", "lesson.toml: line 47", "no unit"),
        (
            "[\"sample.delay\"]",
            "[\"delay\"]",
            "lesson.toml: line 51",
            "fits 2 settings",
        ),
        (
            "says = ",
            "# ",
            "lesson.toml: line 50",
            "does not tell the student",
        ),
    ] {
        let problem = Pack(&[(old, new)]).lesson().unwrap_err().to_string();
        assert!(
            problem.contains(&format!("{place}: ")) && problem.contains(cause),
            "{new}: {problem}"
        );
    }
}
