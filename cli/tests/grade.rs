//! `ticklab grade`.

mod common;

use std::io::{Cursor, Write};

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
fn answers_are_judged_with_the_lessons_own_values_for_all_that_is_fixed() {
    let harder = |delay| delayed(delay).replace("2.5ms", "4.5ms");
    for (student, scenario, words) in [
        (PLAIN_ID, delayed(3), "passed"),
        (VARIANT_ID, harder(5), "passed"),
        (VARIANT_ID, harder(3), "waits 1.5 ms"),
        (
            VARIANT_ID,
            delayed(3).replace("2.5ms", "0ms"),
            "waits 1.5 ms",
        ),
        (PLAIN_ID, delayed(1), "waits 1.5 ms"),
        (
            PLAIN_ID,
            START.replace("2.5ms", "0ms"),
            "differs from the lesson in <code>main.display.takes</code>",
        ),
        (
            PLAIN_ID,
            delayed(1).replace("40ms", "29y"),
            "differs from the lesson in <code>duration</code>",
        ),
        (
            PLAIN_ID,
            START.replace(
                "[[node.task]]\nname = \"display\"\nperiod = 10\ntakes = \"2.5ms\"",
                "",
            ),
            "differs from the lesson in <code>main.task</code>",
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

/// A hand-in that records its variant, its time and its course. The edition is one that no lesson has.
fn recorded(student: &str, scenario: &str, time: u64) -> String {
    json!({
        "ticklab_hand_in": 1,
        "student": student,
        "attempts": { "first-lab/exercise": scenario },
        "origins": { "first-lab/exercise": { "variant": 0, "edition": 1, "changed": time, "passed": true } },
        "exercises": ["cooperative/exercise", "first-lab/exercise"],
    })
    .to_string()
}

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Two students with 1 of 2 points and with none, and a third who has mistyped `s1003`.
fn class() -> Folder {
    pack()
        .with("in/a.json", hand_in("S1001", &delayed(3)))
        .with("in/b.json", hand_in("s1002@example.org", START))
        .with(
            "in/c.json",
            hand_in("s1030", &format!("{}# Mine.", delayed(3))),
        )
}

#[test]
fn the_report_says_when_a_change_to_the_lesson_voids_an_answer() {
    let folder = pack()
        .with(
            "lab/first-lab/scenario.toml",
            START.replace("2.5ms", "3.5ms"),
        )
        .with("in/a.json", recorded(PLAIN_ID, &delayed(3), 1));
    let ended = folder.run("grade in --pack lab");
    assert!(
        ended.err.contains("has voided the answers of `s1001`"),
        "{}",
        ended.err
    );
    let report = folder.read("report.html");
    assert!(
        report.contains("The exercise has changed since, and that voids it"),
        "{report}"
    );
    assert!(
        report.contains("0 of 2") && !report.contains("was changed"),
        "{report}"
    );
}

#[test]
fn moodle_gets_percentages_and_only_ids_that_are_on_the_class_list() {
    let list = "\u{feff}\"First name\",\"Last name\",\"ID number\",\"Email address\"\r\n\
                Student,One,s1001,s1001@example.org\r\nStudent,Two,s1002,s1002@example.org\r\nStudent,Three,s1003,s1003@example.org\r\n";
    let folder = class().with("in/class.csv", list);
    let ended = folder.run("grade in --pack lab --gradebook moodle --class-list in/class.csv");
    assert_eq!(
        folder.read("gradebook.csv"),
        "Student id,Ticklab\ns1001,50.00\ns1002,0.00\n"
    );
    assert_eq!(ended.status, 1);
    for words in [
        "is not on the class list. Did you mean",
        "It scores 1 of 2, and is left out",
        "with no hand-in",
    ] {
        assert!(
            ended.err.contains(words) && folder.read("report.html").contains(words),
            "{words}: {}",
            ended.err
        );
    }
    assert!(
        class()
            .run("grade in --pack lab --gradebook moodle")
            .err
            .contains("Give --class-list")
    );
}

#[test]
fn canvas_gets_a_row_of_maximum_points_and_its_own_ids() {
    let export = "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (5)\n    Points Possible,,,,,10.00\n\
                  \"One, Student\",71,s1001,s1001@example.org,A,4\n\"Two, Student\",72,s1002,s1002@example.org,B,7\n";
    let folder = class().with("class.csv", export);
    folder.run("grade in --pack lab --gradebook canvas --class-list class.csv --item Labs");
    assert_eq!(
        folder.read("gradebook.csv"),
        "Student,ID,SIS User ID,SIS Login ID,Section,Labs\nPoints Possible,,,,,2\n\
         \"One, Student\",71,s1001,s1001@example.org,A,1\n\"Two, Student\",72,s1002,s1002@example.org,B,0\ns1030,,s1030,s1030,,1\n"
    );
    folder
        .run("grade in --pack lab --gradebook canvas --item Section")
        .assert_refused(&["--item", "import no marks"]);
}

#[test]
fn a_class_list_may_be_bare_ids_or_have_a_header_in_any_language() {
    for list in [
        "s1001\ns1030\ns1002@example.org\n",
        "Name;Matrikelnummer\nEins, A;s1001\nZwei, B;s1002@example.org\nDrei, C;s1030\n",
    ] {
        let ended = class()
            .with("class.txt", list)
            .run("grade in --pack lab --class-list class.txt");
        assert!(
            ended.status == 0 && ended.err.contains("on the class list: 3"),
            "{}",
            ended.err
        );
    }
    // Two Chinese characters in GBK, of which the first is also sound UTF-8.
    let in_gbk = class().with(
        "class.txt",
        b"\xc2\xa5\xb8\xab,s1001\nB,s1030\nC,s1002@example.org\n",
    );
    assert_eq!(
        in_gbk
            .run("grade in --pack lab --class-list class.txt")
            .status,
        0
    );
    let another_class = class().with("class.txt", "t1\nt2\n");
    another_class
        .run("grade in --pack lab --class-list class.txt")
        .assert_refused(&["class.txt", "No id of any hand-in"]);
}

#[test]
fn a_platforms_zip_is_read_as_it_is() {
    let zipped_by_the_student = zip_of(&[
        ("work.json", hand_in("b", START).as_bytes()),
        ("__MACOSX/._work.json", b"\0"),
    ]);
    let download = zip_of(&[
        (
            "Student A_101_assignsubmission_file/ticklab-s1001.json",
            hand_in(PLAIN_ID, &delayed(3)).as_bytes(),
        ),
        (
            "Student B_102_assignsubmission_file/work.zip",
            &zipped_by_the_student,
        ),
        (
            "Student C_103_assignsubmission_file/essay.docx",
            &zip_of(&[("word/document.xml", b"<w/>")]),
        ),
    ]);
    let folder = pack()
        .with("cut.zip", &download[..300])
        .with("all.zip", download);
    let ended = folder.run("grade all.zip --pack lab");
    assert!(
        folder
            .read("gradebook.csv")
            .ends_with("b,,b,b,,0\ns1001,,s1001,s1001,,1\n")
    );
    assert!(
        ended
            .err
            .contains("Student C_103_assignsubmission_file/essay.docx: The file is not"),
        "{}",
        ended.err
    );
    assert_eq!(ended.err.matches("error:").count(), 1, "{}", ended.err);
    folder
        .run("grade cut.zip --pack lab")
        .assert_refused(&["cut.zip", "Download it again"]);
}

#[test]
fn copies_are_pointed_out_and_equal_answers_at_other_times_are_not() {
    let folder = pack()
        .with("in/a", recorded("a", &delayed(3), 1000))
        .with("in/b", recorded("b", &delayed(3), 1000))
        .with("in/c", recorded("c", &delayed(3), 1001))
        .with("in/d", hand_in("d", &delayed(2)))
        .with("in/e", hand_in("e", &delayed(2)));
    let told = folder.run("grade in --pack lab").err;
    assert!(
        told.contains("of `a` (a), `b` (b) are the same but for the id, even in when"),
        "{told}"
    );
    assert!(
        told.contains("of `d` (d), `e` (e) are the same but for the id. They record no times"),
        "{told}"
    );
}

#[test]
fn the_wrong_pack_is_an_error_and_writes_no_marks() {
    let folder = pack().with("in/a.json", recorded(PLAIN_ID, &delayed(3), 1));
    folder
        .run("grade in")
        .assert_refused(&["--pack", "this one lacks: `first-lab/exercise`"]);
    let course = folder
        .read("lab/course.toml")
        .replace("\"first-lab\"", "\"first-lab\", \"hybrid\"");
    let folder = folder.with("lab/course.toml", course);
    folder
        .run("grade in --pack lab")
        .assert_refused(&["no student was set: `hybrid/exercise`"]);
    assert!(!folder.has("gradebook.csv"));
    assert!(
        folder
            .run("grade in --pack lab --pack-changed")
            .text()
            .contains("out of 3")
    );
}

#[test]
fn one_hand_in_for_another_course_is_an_error_and_not_a_zero() {
    let folder = class().with(
        "in/d.json",
        hand_in("d", START).replace("first-lab", "other-lab"),
    );
    let ended = folder.run("grade in --pack lab");
    assert!(
        ended.status == 1 && ended.err.contains("it is for another course"),
        "{}",
        ended.err
    );
    assert_eq!(folder.read("gradebook.csv").lines().count(), 4);
}
