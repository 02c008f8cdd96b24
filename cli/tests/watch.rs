//! `ticklab watch`, on a stream that an emulated Pico sent.

mod common;

use common::Folder;

/// Frozen: 60 ms of this scenario, in version 1 of the stream.
const CAPTURE: &[u8] = include_bytes!("stream-1/blink.trace");
const SCENARIO: &str = include_str!("stream-1/blink.toml");

fn folder() -> Folder {
    Folder::new()
        .with("blink.toml", SCENARIO)
        .with("blink.trace", CAPTURE)
}

#[test]
fn a_frozen_capture_matches_its_scenario() {
    let folder = folder();
    let result = folder
        .run("watch blink.toml --file blink.trace --format json --svg both.svg")
        .json();
    assert!(result["difference"].is_null());
    assert_eq!(result["matched"], result["events"]);
    let blink = &result["tasks"][0];
    assert_eq!(blink["starts"], 12);
    for end in ["min", "max"] {
        assert!(
            (blink["gap_us"][end].as_f64().unwrap() - 5000.0).abs() < 50.0,
            "{blink}"
        );
    }
    assert!(folder.read("both.svg").contains(">Board</text>"));
}

#[test]
fn another_scenario_is_a_result_and_no_error() {
    let text = folder()
        .run("watch blink.toml --file blink.trace --set blink.period=4")
        .text();
    assert!(
        text.starts_with("The first difference: at 4 ms the simulation has `release blink`"),
        "{text}"
    );
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let folder = folder();
    folder
        .run("watch blink.toml --file blink.toml")
        .assert_refused(&["blink.toml", "no frame", "raw bytes"]);
    folder
        .run("watch blink.toml --file nothing")
        .assert_refused(&["nothing", "cannot be read"]);
    folder
        .run("watch blink.toml --port nothing")
        .assert_refused(&["--port", "cannot be opened"]);
    folder
        .run("watch blink.toml --file blink.trace --save blink.trace")
        .assert_refused(&["cannot be made"]);
}

#[cfg(unix)]
#[test]
fn a_port_is_read_until_its_cable_is_pulled() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    use serialport::{SerialPort, TTYPort};

    let (inherited, computer) = TTYPort::pair().unwrap();
    // A clone is not passed on to the command, which would then hold both ends.
    let (mut board, port) = (
        inherited.try_clone_native().unwrap(),
        computer.name().unwrap(),
    );
    drop((inherited, computer));
    let mut command = Command::new(env!("CARGO_BIN_EXE_ticklab"));
    command.args([
        "watch",
        "tests/stream-1/blink.toml",
        "--for",
        "20s",
        "--port",
        &port,
    ]);
    let mut watch = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut told = BufReader::new(watch.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(told.next().unwrap().contains("921600 baud"));
    board.write_all(&CAPTURE[CAPTURE.len() / 2..]).unwrap();
    assert!(told.any(|line| line.starts_with("The board matches")));
    drop(board);
    assert!(told.any(|line| line.contains("cable pulled")));
    let summary = String::from_utf8(watch.wait_with_output().unwrap().stdout).unwrap();
    assert!(
        summary.contains("Events sent before listening began"),
        "{summary}"
    );
}
