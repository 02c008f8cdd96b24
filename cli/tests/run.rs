//! `ticklab run` and `ticklab lessons`.

mod common;

use common::Folder;
use serde_json::json;

/// The scenario by which the public interface is defined.
const SAMPLE: &str = r#"format = 1
duration = "14ms"

[[node]]
name = "main"
scheduler = "hybrid"
tick = "1ms"
tick_cost = "40us"

[[node.task]]
name = "check_stop"
delay = 0
period = 1
takes = "100us"
preemptive = true
"#;

fn sample() -> Folder {
    Folder::new().with("s.toml", SAMPLE)
}

#[test]
fn every_listed_lesson_has_a_title_and_runs() {
    let folder = Folder::new();
    let (lessons, summary) = (
        folder.run("lessons --format json").json(),
        folder.run("lessons"),
    );
    assert!(lessons.as_array().unwrap().len() >= 6);
    for lesson in lessons.as_array().unwrap() {
        let (id, title) = (
            lesson["id"].as_str().unwrap(),
            lesson["title"].as_str().unwrap(),
        );
        assert!(
            summary
                .out
                .lines()
                .any(|line| line.contains(id) && line.ends_with(title))
        );
        let report = folder.run(&format!("run {id} --format json")).json();
        assert!(
            report["tasks"][0]["completed"].as_u64().unwrap() > 0,
            "{id}"
        );
    }
}

#[test]
fn json_gives_each_tasks_counts_and_times() {
    let expected = json!({
        "duration_us": 14_000,
        "tasks": [{
            "node": "main", "name": "check_stop",
            "released": 14, "completed": 14, "missed": 0, "lost": 0, "aborted": 0,
            "response_us": { "min": 140, "max": 140 },
            "longest_wait_us": 40,
            "gap_us": { "min": 1000, "max": 1000 },
            "load": 0.1,
        }],
        "nodes": [{ "name": "main", "asleep": 0.86, "watchdog_resets": 0, "overruns": 0, "variables": {}, "error": 0, "network": null, "can": null, "out_of_control_us": 0, "battery_days": null }],
    });
    assert_eq!(sample().run("run s.toml --format json").json(), expected);
}

#[test]
fn json_has_null_for_no_response_and_a_fraction_below_a_microsecond() {
    let response = |flag| {
        sample()
            .run(&format!("run s.toml --format json {flag}"))
            .json()["tasks"][0]["response_us"]
            .clone()
    };
    assert_eq!(
        response("--set delay=99"),
        json!({ "min": null, "max": null })
    );
    assert_eq!(response("--set takes=500ns")["max"], 40.5);
}

#[test]
fn csv_gives_a_row_for_each_event() {
    let expected = "time_us,node,event,subject,value
0,main,boot,power-on,
0,main,tick,,0
0,main,release,check_stop,
40,main,start,check_stop,
140,main,finish,check_stop,
140,main,return,,
140,main,sleep,,
";
    assert_eq!(
        sample().run("run s.toml --for 1ms --format csv").out,
        expected
    );
}

#[test]
fn the_lessons_show_every_promised_csv_event_and_only_documented_ones() {
    let folder = Folder::new();
    let csv = |id| folder.run(&format!("run {id} --format csv")).out;
    let rows = ["hybrid", "watchdog", "pwm", "shared-clock"]
        .map(csv)
        .concat();
    let events: Vec<&str> = rows
        .lines()
        .filter_map(|row| row.split(',').nth(2))
        .collect();
    for event in "tick release start preempt resume finish miss reset signal frame".split(' ') {
        assert!(events.contains(&event), "{event}");
    }
    let manual = include_str!("../../docs/command.md");
    for event in events.iter().filter(|event| **event != "event") {
        assert!(manual.contains(&format!("`{event}`")), "{event}");
    }
}

#[test]
fn the_summary_gives_a_row_a_task_and_a_missed_deadline_is_no_failure() {
    let ended = sample().run("run s.toml --set deadline=100us");
    assert_eq!((ended.status, ended.err.as_str()), (0, ""));
    assert!(
        ended.out.contains("main: hybrid, 1 ms tick, asleep 86 %"),
        "{}",
        ended.out
    );
    let words = ended.out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words.contains("check_stop 14 14 14 40 µs 140 µs 0 ms 10 %"),
        "{words}"
    );
    assert!(
        words.contains("first misses a deadline at 100 µs"),
        "{words}"
    );
}

#[test]
fn a_step_is_chosen_by_its_id_or_its_number() {
    let by_id = Folder::new().run("run watchdog --step distance").out;
    assert!(by_id.contains("500 ms and 15.3 m"), "{by_id}");
    assert_eq!(Folder::new().run("run watchdog --step 4").out, by_id);
}

#[test]
fn for_and_set_change_the_run_and_the_last_set_wins() {
    let flags = "--for 1s --set tick=2ms --set period=9 --set main.check_stop.period=5";
    let report = sample()
        .run(&format!("run s.toml {flags} --format json"))
        .json();
    assert_eq!(report["tasks"][0]["released"], 100);
}

#[test]
fn policy_changes_the_scheduler_and_its_note_stays_out_of_the_output() {
    let ended = Folder::new().run("run hybrid --policy cooperative --format json");
    assert!(ended.json()["tasks"][0]["missed"].as_u64().unwrap() > 0);
    assert!(
        ended
            .err
            .starts_with("note: `check_stop` is marked pre-emptive"),
        "{}",
        ended.err
    );
}

#[test]
fn a_file_saved_by_windows_gives_the_same_result() {
    let windows = format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = sample().with("8.toml", windows).with("16.toml", utf16);
    let report = |file| folder.run(&format!("run {file} --format json")).json();
    assert_eq!(
        [report("8.toml"), report("16.toml")],
        [report("s.toml"), report("s.toml")]
    );
}

#[test]
fn a_bad_file_is_refused_with_its_name_its_line_the_cause_and_the_fix() {
    let folder = Folder::new().with("s.toml", SAMPLE.replace("period", "perod"));
    for flags in ["", "--set seed=2 --for 1s"] {
        let parts = [
            "s.toml, line 13",
            "no key called `perod`",
            "Did you mean `period`?",
        ];
        folder
            .run(&format!("run s.toml {flags}"))
            .assert_refused(&parts);
    }
}

#[test]
fn a_bad_argument_is_refused_by_name() {
    let folder = sample().with("big.toml", "#".repeat(2 << 20));
    for (arguments, parts) in [
        ("s.toml --for 10", ["--for 10:", "no unit"]),
        ("s.toml --for -1s", ["--for -1s:", "negative"]),
        ("s.toml --for 31y", ["--for 31y:", "30 simulated years"]),
        (
            "s.toml --policy lottery",
            ["--policy lottery:", "cooperative"],
        ),
        ("s.toml --set tick", ["--set tick:", "KEY=VALUE"]),
        ("s.toml --set tik=1ms", ["--set tik=1ms:", "`tick`"]),
        ("s.toml --set tick=0", ["--set tick=0:", "is zero"]),
        (
            "s.toml --set tick=10us",
            ["s.toml with --set tick=10us:", "tick cost"],
        ),
        ("s.toml --step 1", ["--step:", "Only a lesson"]),
        ("s.toml --format xml", ["xml", "csv"]),
        ("hybrid --step 9", ["--step:", "no step called `9`"]),
        ("hybird", ["hybird", "Did you mean `hybrid`?"]),
        ("gone.toml", ["gone.toml:", "cannot be read"]),
        ("big.toml", ["big.toml:", "1 MiB"]),
    ] {
        folder
            .run(&format!("run {arguments}"))
            .assert_refused(&parts);
    }
}

#[test]
fn a_closed_pipe_ends_even_a_very_long_run_quietly() {
    for arguments in ["run s.toml --for 30y --format csv", "run s.toml", "lessons"] {
        let ended = sample().run_into_closed_pipe(arguments);
        assert_eq!((ended.status, ended.err.as_str()), (0, ""), "{arguments}");
    }
}

#[test]
fn the_pid_lesson_gives_one_speed_row_a_sample() {
    let ended = Folder::new().run("run pid --set kp=0.5 --set ki=0 --set kd=0.1 --format csv");
    let rows = ended
        .out
        .lines()
        .filter_map(|row| row.split_once(",main,signal,speed,"));
    let speeds: Vec<f64> = rows.map(|(_, speed)| speed.parse().unwrap()).collect();
    assert_eq!((ended.status, speeds.len()), (0, 1000));
    for (sample, speed) in [(0, 31.3), (50, 35.8), (51, 34.057), (60, 31.34)] {
        assert!((speeds[sample] - speed).abs() <= 0.002, "{sample}");
    }
}
