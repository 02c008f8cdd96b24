//! An instructor's own pack. The browser's tests serve and publish one.

mod common;

use common::Folder;

fn pack() -> Folder {
    let folder = Folder::new();
    folder.run("new lab").text();
    folder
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
fn an_instructors_lesson_works_wherever_a_built_in_one_does() {
    let plan = pack().read("lab/first-lab/lesson.toml");
    let plan = plan.replace(
        "id = \"clash\"",
        "id = \"clash\"\nset = { \"display.takes\" = \"4ms\" }",
    );
    let folder = pack()
        .with("lab/first-lab/lesson.toml", plan)
        .with("drive/INFO_UF2.TXT", "Board-ID: RPI-RP2\n");
    let wait = |input: &str| {
        folder.run(&format!("run {input} --format json")).json()["tasks"][1]["longest_wait_us"]
            .as_f64()
    };
    assert_eq!(wait("lab/first-lab"), Some(2500.0));
    for input in [
        "lab/first-lab",
        "lab/first-lab/",
        "lab/first-lab/lesson.toml",
        "first-lab --pack lab",
    ] {
        assert_eq!(
            wait(&format!("{input} --step clash")),
            Some(4000.0),
            "{input}"
        );
    }
    let analysis = folder.run("analyze lab/first-lab --step 1").text();
    assert!(analysis.contains("4.2"), "{analysis}");
    folder
        .run("image lab/first-lab --step clash --board pico -o step.uf2")
        .text();
    folder
        .run("image lab/first-lab/scenario.toml --set display.takes=4ms --board pico -o file.uf2")
        .text();
    folder
        .run("flash lab/first-lab --step clash --drive drive")
        .text();
    assert!(folder.bytes("step.uf2") == folder.bytes("file.uf2"));
    assert!(folder.bytes("step.uf2") == folder.bytes("drive/ticklab.uf2"));

    folder
        .run("run lab")
        .assert_refused(&["whole pack", "--pack lab", "first-lab"]);
    folder
        .run("run frist-lab --pack lab")
        .assert_refused(&["Did you mean `first-lab`"]);
    folder
        .run("run lab/first-lab --step crash")
        .assert_refused(&["Did you mean `clash`"]);

    let folder = folder
        .with(
            "lab/first-lab/scenario.toml",
            include_str!("stream-1/blink.toml"),
        )
        .with(
            "lab/first-lab/lesson.toml",
            "format = 1\n[[step]]\nid = \"slow\"\nset = { \"blink.period\" = 4 }",
        )
        .with("lab/first-lab/lesson.md", "# Blink\n## Slow {#slow}")
        .with("blink.trace", include_bytes!("stream-1/blink.trace"));
    let watch = |flags: &str| {
        folder
            .run(&format!("watch lab/first-lab --file blink.trace {flags}"))
            .text()
    };
    assert!(watch("").starts_with("The board matches"));
    assert!(watch("--step slow").starts_with("The first difference: at 4 ms"));
}

#[test]
fn check_names_what_students_would_not_be_shown() {
    let prose = pack().read("lab/first-lab/lesson.md");
    let extras = "![A scope](scope.png) [notes](notes.pdf)\n<img src=x.png> [the sheet][sheet] [fine](https://example.org) Both tasks";
    let folder = pack()
        .with(
            "lab/first-lab/lesson.md",
            prose.replace("Both tasks", extras) + "\n[sheet]: https://example.org\n",
        )
        .with("lab/week-2/lesson.md", "# Later");
    let ended = folder.run("check lab");
    for words in [
        "lesson.md, line 7: The picture `scope.png`",
        "lesson.md, line 7: The link to `notes.pdf`",
        "lesson.md, line 8: The HTML `<img src=x.png>`",
        "lesson.md, line 5: The link `[sheet]`",
        "week-2: course.toml leaves this lesson out",
    ] {
        assert!(ended.err.contains(words), "{words}: {}", ended.err);
    }
    assert_eq!(
        (ended.status, ended.err.matches("warning:").count()),
        (0, 5)
    );
    assert_eq!(pack().run("check lab").err, "");

    pack()
        .with(
            "lab/first-lab/lesson.md",
            prose + "\n## Another hint {#hint}\n",
        )
        .run("check lab")
        .assert_refused(&["lesson.md, line 21", "`{#hint}` is repeated: line 13"]);
}
