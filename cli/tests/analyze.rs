//! `ticklab analyze`. The responses are textbook figures.

mod common;

use common::Folder;
use common::networks::can_senders;
use serde_json::{Value, json};

/// Times and periods in milliseconds.
fn tasks(set: &[(u32, u32)]) -> Folder {
    let rows: String = ('a'..)
        .zip(set)
        .map(|(name, (time, period))| {
            format!("{{ name = '{name}', takes = '{time}ms', period = '{period}ms' }},")
        })
        .collect();
    let node = format!("[[node]]\nname = 'main'\nscheduler = 'rm'\ntask = [{rows}]");
    Folder::new().with("s.toml", format!("format = 1\nduration = '30y'\n{node}"))
}

fn column(rows: &Value, key: &str) -> Value {
    let rows = rows.as_array().unwrap().iter();
    rows.map(|row| row[key].clone()).collect()
}

#[test]
fn a_bound_past_the_deadline_is_a_number_and_tasks_are_in_table_order() {
    let folder = tasks(&[(12, 50), (10, 30), (10, 40)]);
    let report = folder.run("analyze s.toml --format json").json();
    assert_eq!(report["schedulable"], false);
    let load = 12.0 / 50.0 + 10.0 / 30.0 + 10.0 / 40.0;
    assert!((report["utilization"].as_f64().unwrap() - load).abs() < 1e-12);
    assert_eq!(column(&report["tasks"], "name"), json!(["a", "b", "c"]));
    for key in ["wcrt_us", "simulated_worst_us"] {
        assert_eq!(
            column(&report["tasks"], key),
            json!([52_000, 10_000, 20_000])
        );
    }
    let edf = folder.run("analyze s.toml --policy edf --set duration=1s --format json");
    assert_eq!(edf.json()["schedulable"], true);
}

#[test]
fn what_has_no_bound_or_no_verdict_is_null() {
    let overload = tasks(&[(2, 5), (5, 7)]).run("analyze s.toml --set duration=1s --format json");
    assert_eq!(
        column(&overload.json()["tasks"], "wcrt_us"),
        json!([2000, null])
    );
    let super_loop = Folder::new().run("analyze super-loop --format json").json();
    assert_eq!(super_loop.get("schedulable"), Some(&Value::Null));
}

#[test]
fn the_summary_says_which_tests_prove_nothing_and_can_show_the_working() {
    let folder = tasks(&[(3, 7), (3, 12), (5, 20)]);
    let plain = folder.run("analyze s.toml --set duration=1s").text();
    let words = plain.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "Verdict: schedulable",
        "Liu and Layland: fails (only sufficient, so this proves nothing)",
        "Response times: passes (exact)",
        "b 12 ms 6 ms 6 ms yes",
    ] {
        assert!(words.contains(part), "{plain}");
    }
    let step = "w = 5 + ⌈11/7⌉×3 + ⌈11/12⌉×3 = 14 ms";
    assert!(!plain.contains(step));
    for format in ["summary", "json"] {
        let arguments = format!("analyze s.toml --set duration=1s --working --format {format}");
        assert!(folder.run(&arguments).text().contains(step));
    }
}

#[test]
fn frames_are_apart_from_tasks() {
    let folder = can_senders(&[("bus", 0, "0x200, 00"), ("bus", 0, "0x100, 00")]);
    let report = folder.run("analyze s.toml --format json").json();
    assert_eq!(column(&report["tasks"], "node"), json!(["n0", "n1"]));
    let frames = &report["buses"][0]["frames"];
    assert_eq!(column(frames, "name"), json!(["send 0x100", "send 0x200"]));
    // The sender's 10 µs, and then two frames of 65 bits at 2 µs.
    assert_eq!(column(frames, "wcrt_us"), json!([270, 270]));
}

#[test]
fn bad_input_is_refused() {
    let ended = tasks(&[(1, 2)]).run("analyze s.toml --policy best");
    ended.assert_refused(&["--policy best"]);
}
