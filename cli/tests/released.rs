//! Files that the first release made. Every later release must open them whole.

mod common;

use common::Folder;

fn released() -> Folder {
    Folder::new().with_copy(".", "../marking/tests/release-1")
}

#[test]
fn the_hand_in_keeps_its_thirty_points() {
    let folder = released();
    folder.run("grade hand-in.json").text();
    assert!(
        folder
            .read("gradebook.csv")
            .ends_with("\ns2001,,s2001,s2001,,30\n"),
        "{}",
        folder.read("report.html")
    );
}

#[test]
fn the_pack_is_sound_and_its_hand_in_keeps_its_points_through_an_edit() {
    let folder = released();
    assert!(
        folder
            .run("check pack")
            .text()
            .ends_with("3 passed, 0 failed\n")
    );
    let scenario = folder.read("pack/second-lab/scenario.toml");
    assert!(scenario.contains("\"Go\""));
    let folder = folder.with(
        "pack/second-lab/scenario.toml",
        scenario.replace("\"Go\"", "\"Start\""),
    );
    let told = folder.run("grade late-id-hand-in.json --pack pack").err;
    assert!(
        folder.read("gradebook.csv").ends_with(",3\n"),
        "{}",
        folder.read("report.html")
    );
    assert!(
        told.contains("another variant than the id chooses, by `s1002`"),
        "{told}"
    );
}

#[test]
fn the_links_open() {
    let folder = released();
    let links = folder.read("links.txt");
    let marks = [
        "period = 7",
        "[[link]]",
        "kind = \"can\"",
        "\"kp\"",
        "voting",
    ];
    assert_eq!(links.lines().count(), marks.len());
    for (link, mark) in links.lines().zip(marks) {
        assert!(
            folder.run(&format!("convert {link}")).text().contains(mark),
            "{mark}"
        );
        assert!(
            folder
                .run(&format!("run {link} --for 20ms --format json"))
                .json()["tasks"][0]
                .is_object()
        );
    }
}

#[test]
fn the_boards_trace_matches_the_scenario_that_was_flashed() {
    let folder = released();
    let hand_in: serde_json::Value = serde_json::from_str(&folder.read("hand-in.json")).unwrap();
    let folder = folder.with(
        "hybrid.toml",
        hand_in["attempts"]["hybrid/exercise"].as_str().unwrap(),
    );
    let result = folder
        .run("watch hybrid.toml --file hybrid.trace --format json")
        .json();
    assert!(
        result["difference"].is_null() && result["events"].as_u64().unwrap() > 100,
        "{result}"
    );
    assert_eq!(result["matched"], result["events"]);
}
