//! An instructor's own pack, and the grading of hand-ins. The browser's tests serve and publish one.

mod common;

use common::Folder;
use serde_json::json;
use ticklab_lessons::Course;

const START: &str = include_str!("../template/first-lab/scenario.toml");

/// By Python's zlib, the CRC-32 of `first-lab/exercise/ID` is under 2³¹ for the first, and over for the second.
const PLAIN_ID: &str = "s1001";
const VARIANT_ID: &str = "s1002";

fn pack() -> Folder {
    let folder = Folder::new();
    folder.run("new lab").text();
    folder
}

fn hand_in(student: &str, scenario: &str) -> String {
    json!({ "ticklab_hand_in": 1, "student": student, "attempts": { "first-lab/exercise": scenario }, "passed": true }).to_string()
}

fn delayed(delay: u32) -> String {
    format!("{START}delay = {delay}\n")
}

#[test]
fn a_new_pack_is_sound_mixes_in_a_built_in_lesson_and_overwrites_nothing() {
    let folder = pack();
    assert_eq!(
        folder.run("check lab").text(),
        "ok      cooperative\nok      first-lab\n2 passed, 0 failed\n"
    );
    folder.run("new lab").assert_refused(&["not empty"]);
    let course = folder
        .read("lab/course.toml")
        .replace("cooperative\"", "coperative\"");
    folder
        .with("lab/course.toml", course)
        .run("check lab")
        .assert_refused(&["Did you mean `cooperative`"]);
}

#[test]
fn a_variant_that_cannot_be_solved_fails_the_check() {
    let folder = pack();
    let plan = folder
        .read("lab/first-lab/lesson.toml")
        .replace("4.5ms", "5.5ms");
    let ended = folder
        .with("lab/first-lab/lesson.toml", plan)
        .run("check lab");
    assert!(
        ended.status == 1 && ended.out.contains("Variant 1: The solution fails"),
        "{}",
        ended.out
    );
}

#[test]
fn each_student_is_held_to_their_own_variant_and_to_what_may_change() {
    let harder = |delay| delayed(delay).replace("2.5ms", "4.5ms");
    for (student, scenario, words) in [
        (PLAIN_ID, delayed(3), "passed"),
        (VARIANT_ID, harder(5), "passed"),
        (
            VARIANT_ID,
            delayed(3),
            "<code>main.display.takes</code> was changed",
        ),
        (PLAIN_ID, delayed(1), "waits 1.5 ms"),
        (
            PLAIN_ID,
            START.replace("2.5ms", "0ms"),
            "<code>main.display.takes</code> was changed",
        ),
        (
            PLAIN_ID,
            delayed(3).replace("40ms", "29y"),
            "<code>duration</code> was changed",
        ),
        (
            PLAIN_ID,
            START.replace(
                "[[node.task]]\nname = \"display\"\nperiod = 10\ntakes = \"2.5ms\"",
                "",
            ),
            "<code>main.task</code> was changed",
        ),
        (PLAIN_ID, "format = ".to_owned(), "line 1"),
    ] {
        let folder = pack().with("in/a.json", hand_in(student, &scenario));
        folder.run("grade in --pack lab").text();
        assert!(
            folder.read("report.html").contains(words),
            "{words}: {}",
            folder.read("report.html")
        );
        let score = u8::from(words == "passed");
        assert_eq!(
            folder.read("gradebook.csv"),
            format!(
                "Student,ID,SIS User ID,SIS Login ID,Section,Ticklab\n{student},,{student},{student},,{score}\n"
            )
        );
    }
}

#[test]
fn a_damaged_hand_in_is_reported_and_the_rest_are_graded() {
    let sound = hand_in(PLAIN_ID, &delayed(3));
    let utf16: Vec<u8> = format!("\u{feff}{sound}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let folder = pack()
        .with(
            "in/first try.json",
            hand_in(&PLAIN_ID.to_uppercase(), START),
        )
        .with("in/submission_7/work.txt", utf16)
        .with("in/cut.json", &sound[..60])
        .with("in/essay.pdf", b"%PDF\0")
        .with("in/newer.json", sound.replace(":1,", ":2,"))
        .with("in/formula.json", hand_in("=1+1<script>", START));
    let ended = folder.run("grade in --pack lab -o out");
    assert_eq!(ended.status, 1);
    for words in [
        "cut.json: The hand-in has been cut short",
        "essay.pdf",
        "newer Ticklab",
        "first try.json has the same id, and scores 0",
    ] {
        assert!(
            ended.err.contains(words) && folder.read("out/report.html").contains(words),
            "{words}: {}",
            ended.err
        );
    }
    let rows: Vec<String> = folder
        .read("out/gradebook.csv")
        .lines()
        .skip(1)
        .map(str::to_owned)
        .collect();
    assert!(
        matches!(&rows[..], [formula, best] if formula.starts_with("'=1+1") && best.ends_with(",1")),
        "{rows:?}"
    );
    assert!(!folder.read("out/report.html").contains("<script>"));
    assert!(folder.run("grade in").err.contains("Is --pack right?"));
}

#[test]
fn the_built_in_solutions_earn_full_marks_and_the_starts_none() {
    let course = Course::built_in();
    let of = |student: &str, pick: fn(&ticklab_lessons::Exercise) -> &String| {
        let steps = course
            .lessons
            .iter()
            .flat_map(|lesson| lesson.steps.iter().map(move |step| (lesson, step)));
        let attempts: serde_json::Map<_, _> = steps
            .filter_map(|(lesson, step)| {
                Some((
                    format!("{}/{}", lesson.id, step.id),
                    json!(pick(step.exercise.as_ref()?)),
                ))
            })
            .collect();
        json!({ "ticklab_hand_in": 1, "student": student, "attempts": attempts }).to_string()
    };
    let folder = Folder::new()
        .with("in/a", of("a", |own| &own.solution))
        .with("in/b", of("b", |own| &own.start));
    folder.run("grade in").text();
    assert!(
        folder
            .read("gradebook.csv")
            .ends_with("a,,a,a,,30\nb,,b,b,,0\n"),
        "{}",
        folder.read("gradebook.csv")
    );
}
