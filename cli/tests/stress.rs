//! `ticklab stress`.

mod common;

use common::Folder;
use ticklab_exchange::link::Shared;

#[test]
fn sound_seeds_pass_and_say_what_they_tested() {
    let report = Folder::new().run("stress --seed 500 --count 20").text();
    assert!(
        report.contains("Seeds 500 to 519") && report.contains("20  a replay is identical"),
        "{report}"
    );
}

#[test]
fn a_failure_gives_its_seed_and_a_link_to_a_scenario_that_shows_the_bug() {
    let ended = Folder::new().run("stress --mistake late-reload --site https://example.org/");
    assert_eq!(ended.status, 1, "{}", ended.err);
    let (_, alone) = ended
        .out
        .lines()
        .next()
        .unwrap()
        .split_once(": ticklab ")
        .unwrap();
    let again = Folder::new().run(&format!("{alone} --site https://example.org/"));
    assert_eq!(again.out, ended.out);

    let link = ended.out.lines().last().unwrap();
    let shared = Shared::from_link(link).unwrap();
    assert!(link.starts_with("https://example.org/#/open/") && ended.out.contains(&shared.text));
    let events = |text: &str| {
        Folder::new()
            .with("shrunk.toml", text)
            .run("run shrunk.toml --format csv")
            .text()
    };
    assert_ne!(
        events(&shared.text),
        events(&shared.text.replace("late-reload", "none"))
    );
}

#[test]
fn bad_flags_are_refused() {
    let folder = Folder::new();
    folder
        .run("stress --seed 4294967295")
        .assert_refused(&["--count", "4294967295"]);
    folder.run("stress --count 0").assert_refused(&["--count"]);
    folder
        .run("stress --mistake typo")
        .assert_refused(&["late-reload"]);
}
