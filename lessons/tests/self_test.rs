//! The built-in tests against every stuck line, and the monitor's bytes.

mod common;

use common::{Run, changed, lesson};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::monitor::Request;
use ticklab_scenario::console::{parse_command, write_command};

fn with(changes: &str, more: &str) -> Run {
    Run::of(&format!(
        "{}\n{more}",
        changed(&lesson("self-test").scenario, changes)
    ))
}

fn fault(keys: &str) -> String {
    format!("[[fault]]\nat = '0ms'\nnode = 'module'\n{keys}\n")
}

fn stuck(line: &str, level: u8) -> String {
    fault(&format!("kind = 'stick'\nline = '{line}'\nto = {level}"))
}

fn typed(at: &str, command: &str) -> String {
    format!("[[input]]\nat = '{at}'\nnode = 'pc'\ntype = '{command}'\n")
}

/// Whether the RAM, address and ROM tests pass, and whether the green and the red LED end lit.
fn results(changes: &str, more: &str) -> [bool; 5] {
    let run = with(&format!("duration=2.3s; {changes}"), more);
    ["ram_ok", "lines_ok", "rom_ok", "green", "red"]
        .map(|name| run.values(name).last() == Some(&1.0))
}

fn bytes_from(run: &Run, node: usize) -> Vec<u8> {
    let own = run.records.iter().filter(|record| record.node == node);
    own.filter_map(|record| {
        if let Event::Byte(byte) = record.event {
            Some(byte)
        } else {
            None
        }
    })
    .collect()
}

#[test]
fn both_leds_flash_four_times_at_2_hz_before_the_verdict() {
    let run = with("duration=3s", "");
    let flashes = [60_000, 560_000, 1_060_000, 1_560_000];
    assert_eq!(run.times("module signal red 1"), flashes);
    assert_eq!(
        run.times("module signal green 1"),
        [&flashes[..], &[2_278_000]].concat()
    );
}

#[test]
fn each_stuck_line_is_found_by_its_own_test_alone() {
    assert_eq!(results("", ""), [true, true, true, true, false]);
    for level in 0..2 {
        for bit in 0..8 {
            assert_eq!(
                results("", &stuck(&format!("d{bit}"), level)),
                [false, true, true, false, true],
                "d{bit}"
            );
        }
        for line in 0..14 {
            let run = with("duration=2.3s", &stuck(&format!("a{line}"), level));
            assert_eq!(
                run.times(&format!("module self-test address lines failed: A{line}"))
                    .len(),
                1,
                "a{line}"
            );
            assert_eq!(
                [run.values("ram_ok").last(), run.values("red").last()],
                [Some(&1.0); 2]
            );
        }
    }
}

#[test]
fn so_are_one_bad_byte_at_the_rams_very_end_and_a_changed_rom() {
    assert_eq!(
        results("", &(stuck("d7", 1) + "address = 0xDFFF")),
        [false, true, true, false, true]
    );
    for address in ["0x2000", "0x3FFD", "0x3FFF"] {
        assert_eq!(
            results(
                "",
                &fault(&format!("kind = 'corrupt-rom'\naddress = {address}"))
            ),
            [true, true, false, false, true]
        );
    }
}

#[test]
fn the_twelve_line_test_misses_just_the_top_two() {
    let passes = |line: u8| {
        results(
            "module.mistake=twelve-lines",
            &stuck(&format!("a{line}"), 0),
        )[1]
    };
    assert_eq!([0, 11, 12, 13].map(passes), [false, false, true, true]);
}

#[test]
fn the_four_requests_and_their_replies_are_these_bytes() {
    let commands = [
        "write A000 1234",
        "writeb A001 AB",
        "read A000",
        "readb A000",
    ];
    let run = with(
        "duration=3s",
        &commands.map(|command| typed("2.5s", command)).concat(),
    );
    // Each ends with the sum of all its bytes but the first.
    #[rustfmt::skip]
    assert_eq!(bytes_from(&run, 1), [
        0x39, 7, 3, 0x00, 0xA0, 0x34, 0x12, 0xF0,
        0x39, 7, 4, 0x01, 0xA0, 0xAB, 0x00, 0x57,
        0x39, 5, 1, 0x00, 0xA0, 0xA6,
        0x39, 5, 2, 0x00, 0xA0, 0xA7,
    ]);
    #[rustfmt::skip]
    assert_eq!(bytes_from(&run, 0), [
        0x39, 5, 0x83, 0x34, 0x12, 0xCE,
        0x39, 5, 0x84, 0xAB, 0x00, 0x34,
        0x39, 5, 0x81, 0x34, 0xAB, 0x65,
        0x39, 5, 0x82, 0x34, 0x00, 0xBB,
    ]);
    assert_eq!(run.times("pc monitor answered 0xAB34").len(), 1);
}

#[test]
fn a_request_with_any_bit_flipped_is_not_carried_out() {
    let sound = Request::Write(0xA000, 0x1234).encode();
    for bit in 0..8 * sound.len() {
        let mut bytes = sound.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(Request::decode(&bytes), None, "bit {bit}");
    }
}

#[test]
fn the_console_waits_two_seconds_and_the_next_command_works() {
    let flip = "[[fault]]\nat = '2.5033s'\nnode = 'pc'\nkind = 'flip'\n";
    let run = with(
        "duration=5s",
        &(typed("2.5s", "write A000 1234") + flip + &typed("2.6s", "read A000")),
    );
    assert_eq!(run.times("pc monitor timed out"), [4_500_000]);
    assert_eq!(run.times("pc monitor answered 0x0000"), [4_510_000]);
}

#[test]
fn a_handler_runs_only_while_its_vector_leads_to_it() {
    let run = with(
        "duration=6s",
        &(typed("3.1s", "write 11C 2100")
            + &typed("3.5s", "write 118 2100")
            + &typed("3.6s", "read 118")),
    );
    assert_eq!(
        run.times("module signal beat"),
        [0, 2_400_000, 2_600_000, 2_800_000, 3_000_000]
    );
    assert_eq!(run.times("pc monitor timed out"), [5_600_000]);
}

#[test]
fn commands_are_read_as_people_type_them_or_refused_with_the_cause() {
    for typed in ["writeb a000 5a", "  WRITEB 0xA000   0X5A "] {
        assert_eq!(
            parse_command(typed).map(write_command).unwrap(),
            "writeb A000 5A"
        );
    }
    let refused = [
        ("raed 100", "Did you mean `read`"),
        ("read", "too few"),
        ("read 1 2", "too many"),
        ("read 10000", "0 to FFFF"),
        ("write 1 xyz", "`xyz`"),
        ("writeb 1 100", "fit in a byte"),
        ("", "no command"),
    ];
    for (typed, said) in refused {
        let problem = parse_command(typed).unwrap_err().to_string();
        assert!(problem.contains(said), "{typed}: {problem}");
    }
}
