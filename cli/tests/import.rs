//! Task sets as INPUT, and the formats for a report.

mod common;

use common::Folder;

fn folder() -> Folder {
    Folder::new()
        .with(
            "set.csv",
            "name;wcet;period\n=1+1;0,5;2\n<b>&\u{1b}[2J;1;5\n",
        )
        .with("bare.txt", "1 4\n2 6\n")
        .with("main.c", "SCH_Add_Task(blink, 0, 50);")
}

#[test]
fn a_table_runs_and_is_analysed_with_its_report_on_standard_error() {
    let ended = folder().run("analyze set.csv --format json");
    assert_eq!(
        [0, 1].map(|task| ended.json()["tasks"][task]["wcrt_us"].clone()),
        [500, 1500]
    );
    assert!(
        ended.err.contains("understood: 2 tasks")
            && ended
                .err
                .contains("assumed: Times with no unit are in milliseconds"),
        "{}",
        ended.err
    );
    assert_eq!(
        folder()
            .run("run set.csv --policy edf --unit us --for 20us --format json")
            .json()["tasks"][0]["released"],
        10
    );
    assert_eq!(
        folder()
            .run("run main.c --tick 10ms --for 2s --format json")
            .json()["tasks"][0]["released"],
        4
    );
}

#[test]
fn a_question_names_its_flag_and_a_useless_flag_is_refused() {
    let folder = folder();
    folder
        .run("run bare.txt")
        .assert_refused(&["bare.txt", "no header", "--columns"]);
    assert_eq!(
        folder
            .run("analyze bare.txt --columns takes,period --format json")
            .json()["tasks"][1]["wcrt_us"],
        3000
    );
    folder
        .run("run bare.txt --columns takes,perod")
        .assert_refused(&["--columns", "`period`"]);
    folder
        .run("run hybrid --tick 2ms")
        .assert_refused(&["--tick", "--set"]);
}

#[test]
fn a_converted_scenario_and_a_link_run_as_the_table_does() {
    let folder = folder();
    let (text, link) = (
        folder.run("convert set.csv").text(),
        folder.run("convert set.csv --format link").text(),
    );
    let folder = folder.with("set.toml", text);
    let expected = folder.run("run set.csv").text();
    assert_eq!(folder.run("run set.toml").text(), expected);
    assert_eq!(
        folder
            .run(&format!("run https://example.org/{link}"))
            .text(),
        expected
    );
    folder
        .run(&format!("run {}", &link[..40]))
        .assert_refused(&["cut short"]);
    assert!(
        folder
            .run("convert main.c --format c")
            .text()
            .ends_with("SCH_Add_Task(blink, 0, 50);\n")
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = folder();
    for format in ["summary", "json", "csv", "vcd", "statistics", "svg"] {
        let ended = folder.run(&format!("run set.csv --format {format}"));
        assert!(
            !ended.err.contains('\u{1b}') && !ended.text().contains('\u{1b}'),
            "{format}"
        );
    }
    // In 10 ms, five runs of 0.5 ms.
    assert_eq!(
        folder
            .run("run set.csv --format statistics")
            .text()
            .lines()
            .nth(1),
        Some("main,'=1+1,5,5,0,0,0,500,500,0,2000,2000,0.250000")
    );
    assert!(
        folder
            .run("run set.csv --format svg")
            .text()
            .contains(">&lt;b&gt;&amp; [2J</text>")
    );
}
