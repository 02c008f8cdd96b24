//! `ticklab flash`, with folders for drives. Each test names its drive, so none finds a real board.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit status, and all that it printed.
fn ticklab(folder: &Path, arguments: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ticklab"));
    let output = command
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code(), printed)
}

fn drives() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (drive, file, text) in [
        (
            "E",
            "INFO_UF2.TXT",
            "UF2 Bootloader v3.0\nBoard-ID: RPI-RP2\n",
        ),
        ("F", "MBED.HTM", "url=http://mbed.org/device/?code=07000221"),
        ("photos", "cat.jpg", ""),
    ] {
        fs::create_dir(folder.path().join(drive)).unwrap();
        fs::write(folder.path().join(drive).join(file), text).unwrap();
    }
    folder
}

#[test]
fn the_drive_tells_the_board_and_gets_that_boards_image() {
    let drives = drives();
    for (board, drive, file) in [
        ("pico", "E", "E/ticklab.uf2"),
        ("nucleo-f103rb", "F", "F/ticklab.bin"),
    ] {
        let (status, printed) = ticklab(drives.path(), &format!("flash pwm --drive {drive}"));
        assert!(
            status == Some(0) && printed.contains("event stream"),
            "{printed}"
        );
        ticklab(
            drives.path(),
            &format!("image pwm --board {board} -o wanted"),
        );
        let read = |name| fs::read(drives.path().join(name)).unwrap();
        assert!(read(file) == read("wanted"), "{board}");
    }
}

#[test]
fn a_refusal_copies_nothing() {
    let drives = drives();
    for (arguments, cause) in [
        ("pwm --drive G", "no such folder"),
        ("pwm --drive photos", "say which with --board"),
        ("pwm --drive E --board nucleo-f103rb", "the drive of a Pico"),
        ("stable-clock --drive E", "a tick that changes"),
    ] {
        let (status, printed) = ticklab(drives.path(), &format!("flash {arguments}"));
        assert!(status == Some(2) && printed.contains(cause), "{printed}");
    }
    for drive in ["E", "photos"] {
        assert_eq!(fs::read_dir(drives.path().join(drive)).unwrap().count(), 1);
    }
}

#[test]
fn a_copy_that_fails_is_reported() {
    let drives = drives();
    fs::create_dir(drives.path().join("E/ticklab.uf2")).unwrap();
    let (status, printed) = ticklab(drives.path(), "flash pwm --drive E");
    assert!(
        status == Some(2) && printed.contains("cannot be copied"),
        "{printed}"
    );
}
