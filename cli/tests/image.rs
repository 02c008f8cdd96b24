//! `ticklab image`: the file, the wiring and the refusals.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use ticklab_image::Board;

struct Outcome {
    status: Option<i32>,
    out: String,
    error: String,
    file: Option<Vec<u8>>,
}

/// Runs in a new folder, where `node.toml` holds one node with the given table.
fn image(arguments: &str, node: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("format = 1\nduration = '1s'\n[[node]]\nname = 'main'\n{node}");
    fs::write(folder.path().join("node.toml"), text).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_ticklab"))
        .arg("image")
        .args(arguments.split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    Outcome {
        status: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        error: String::from_utf8(output.stderr).unwrap(),
        file: fs::read(folder.path().join("x.uf2")).ok(),
    }
}

const NODE: &str = "node.toml --board pico -o x.uf2";
const TICKING: &str = "scheduler = 'cooperative'\ntick = '1ms'\n";

fn uf2_of(input: &str) -> Vec<u8> {
    let outcome = image(&format!("{input} --board pico -o x.uf2"), "");
    assert_eq!(outcome.status, Some(0), "{}", outcome.error);
    outcome.file.unwrap()
}

fn word(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(bytes[offset..offset + 4].try_into().unwrap())
}

fn pages(uf2: &[u8]) -> BTreeMap<u32, &[u8]> {
    let blocks = uf2.chunks(512);
    blocks.map(|b| (word(b, 12), &b[32..288])).collect()
}

fn numbered(count: usize, entry: &str) -> String {
    let numbered = (0..count).map(|n| entry.replace('#', &n.to_string()));
    numbered.collect()
}

/// The numbers are those of Microsoft's UF2 format and the RP2040's boot ROM.
#[test]
fn the_file_is_a_uf2_of_whole_sectors() {
    let uf2 = uf2_of("cooperative");
    assert_eq!(uf2.len() % (16 * 512), 0);
    for (number, block) in (0..).zip(uf2.chunks(512)) {
        let header = [0, 4, 8, 16, 20, 24, 28, 508].map(|offset| word(block, offset));
        let count = uf2.len() as u32 / 512;
        let [start, also, end] = [0x0A32_4655, 0x9E5D_5157, 0x0AB1_6F30];
        let (has_family, rp2040) = (0x2000, 0xE48B_FF56);
        assert_eq!(
            header,
            [start, also, has_family, 256, number, count, rp2040, end]
        );
        let address = word(block, 12);
        assert!((0x1000_0000..0x1020_0000).contains(&address));
        assert_eq!(address % 4096, number % 16 * 256, "erratum RP2040-E14");
    }
    assert_eq!(pages(&uf2).len(), uf2.len() / 512, "a page comes twice");
}

/// No emulator test runs the boot stage, and the boot ROM refuses one with a wrong checksum.
#[test]
fn the_boot_stage_has_its_checksum_and_the_vectors_follow() {
    let uf2 = uf2_of("cooperative");
    let (stage, vectors) = (pages(&uf2)[&0x1000_0000], pages(&uf2)[&0x1000_0100]);
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_MPEG_2);
    assert_eq!(word(stage, 252), crc.checksum(&stage[..252]));
    assert!((0x2000_0000..=0x2004_2000).contains(&word(vectors, 0)));
    assert!(pages(&uf2).contains_key(&(word(vectors, 4) & !0xFF)));
}

#[test]
fn images_differ_only_in_the_configurations_sector() {
    let (one, other) = (uf2_of("cooperative"), uf2_of("hybrid --node main"));
    let firmware = one.len() - 16 * 512;
    assert!(one[..firmware] == other[..firmware] && one != other);
    assert!(one == uf2_of("cooperative"));
    assert!(one != uf2_of("cooperative --set blink.period=100"));
}

fn gpios_for(pins: &str) -> Vec<u8> {
    let outcome = image(NODE, &format!("{TICKING}pin = [{pins}]"));
    assert_eq!(outcome.status, Some(0), "{}", outcome.error);
    let rows = outcome.out.lines().filter(|row| row.starts_with("p_"));
    let gpio = |row: &str| row.split_whitespace().nth(1).unwrap().parse().unwrap();
    rows.map(gpio).collect()
}

#[test]
fn pins_get_gpios_in_the_manuals_order() {
    let button_and_leds = "{name='p_a', device='button'}, {name='p_b'}, {name='p_c'}";
    assert_eq!(gpios_for(button_and_leds), [2, 25, 3]);
    assert_eq!(gpios_for("{name='p_a'}, {name='p_b', gpio=25}"), [2, 25]);
    let chosen = "{name='p_a', device='motor'}, {name='p_b', gpio=2}";
    assert_eq!(gpios_for(chosen), [3, 2]);
    // GPIO 8 shares slice 4 with GPIO 25.
    let dimmers = numbered(8, "{name='p_#', pwm_period='1ms'},");
    assert_eq!(gpios_for(&dimmers), [25, 2, 4, 6, 10, 12, 14, 16]);
    let all: Vec<u8> = [25].into_iter().chain(2..=22).chain(26..=28).collect();
    assert_eq!(gpios_for(&numbered(25, "{name='p_#'},")), all);
}

fn assert_refused(arguments: &str, node: &str, cause: &str, fix: &str) {
    let Outcome {
        status,
        out,
        error,
        file,
    } = image(arguments, node);
    assert!(error.contains(cause) && error.contains(fix), "{error}");
    assert_eq!((status, out.as_str(), file), (Some(2), "", None), "{error}");
}

#[test]
fn too_much_is_refused() {
    let refused = |more: String, cause, fix| {
        assert_refused(NODE, &format!("{TICKING}{more}"), cause, fix);
    };
    let task = "[[node.task]]\nname = 't#'\nperiod = 1\ntakes = '1us'\n";
    refused(numbered(65, task), "65 tasks", "Remove at least 1.");
    let two_steps = format!("{task}steps = ['work', 'work(1us)']\n");
    refused(numbered(33, &two_steps), "66 steps", "at least 2.");
    refused("slots = 65".into(), "65 slots", "room for 64");
    let variable = "[[node.variable]]\nname = 'v#'\n";
    refused(numbered(65, variable), "65 pins and variables", "Remove");
    let inputs = numbered(65, "[[input]]\nat = '#ms'\nset = 'v0'\nto = 1\n");
    refused(numbered(1, variable) + &inputs, "65 hangs and", "Remove");
    let pin = "[[node.pin]]\nname = 'p#'\n";
    refused(numbered(26, pin), "no GPIO left for `p25`", "fewer pins");
    let dimmer = format!("{pin}pwm_period = '1ms'\n");
    refused(numbered(9, &dimmer), "PWM slice left for `p8`", "fewer PWM");
}

#[test]
fn times_out_of_range_are_refused() {
    for (tick, fix) in [
        ("99us", "between 100us and"),
        ("3601s", "between 100us and"),
        ("333.3us", "Set `tick` to 333us."),
    ] {
        let node = format!("scheduler = 'hybrid'\ntick = '{tick}'");
        assert_refused(NODE, &node, "cannot give a tick of", fix);
    }
    for timeout in ["99us", "8388608us"] {
        let node = format!("{TICKING}watchdog = {{ timeout = '{timeout}' }}");
        assert_refused(NODE, &node, "a watchdog time-out of", "and 8.388607s");
    }
    let node = format!("{TICKING}pin = [{{ name = 'a', pwm_period = '134ms' }}]");
    assert_refused(NODE, &node, "`a` a PWM period", "between 1us and 133ms");
}

#[test]
fn gpios_that_cannot_be_had_are_refused() {
    for (pins, cause) in [
        ("{name='a', gpio=0}", "`a` cannot have GPIO 0"),
        ("{name='a', gpio=1}", "no such pin to spare"),
        ("{name='a', gpio=23}", "no such pin to spare"),
        ("{name='a', gpio=30}", "no such pin to spare"),
        ("{name='a', gpio=25, device='button'}", "cannot be an input"),
        ("{name='a', gpio=5}, {name='b', gpio=5}", "`a` has it"),
        (
            "{name='a', gpio=2, pwm_period='1ms'}, {name='b', gpio=19, pwm_period='1ms'}",
            "`a` has its PWM slice, 1",
        ),
    ] {
        let node = format!("{TICKING}pin = [{pins}]");
        assert_refused(NODE, &node, cause, "Leave out `gpio`");
    }
}

#[test]
fn wrong_flags_and_networks_are_refused() {
    let refused = |arguments, cause, fix| assert_refused(arguments, TICKING, cause, fix);
    refused("pwm --board uno -o x.uf2", "board called `uno`", "pico");
    refused("pwm --board pico --node mian -o x.uf2", "`mian`", "`main`?");
    refused("pwm --board pico -o no/x.uf2", "cannot be written", "-o");
    refused("pwm --board pico -o .", "cannot be written", "-o");
    refused("shared-clock --board pico -o x.uf2", "nodes", "--node");
    let can = "can-network --board pico --node master -o x.uf2";
    refused(can, "has no CAN controller", "nucleo-f103rb");
    let odd = "can-network --board nucleo-f103rb --node master --set bus.baud=900000 -o x.uf2";
    refused(odd, "does not divide into CAN bits", "333333");
    let fast = "shared-clock --board pico --node master --set bus.baud=57601 -o x.uf2";
    refused(fast, "at 57601 baud", "between 1200 and 57600");
}

#[test]
fn firmware_that_is_no_elf_is_refused() {
    let text = format!("format = 1\nduration = '1s'\n[[node]]\nname = 'main'\n{TICKING}");
    let scenario = ticklab_scenario::Scenario::parse(&text).unwrap();
    let built = ticklab_image::build(Board::Pico, b"\x7fELF", &scenario, 0);
    assert!(built.unwrap_err().mend.contains("cargo xtask firmware"));
}

#[test]
fn what_the_firmware_lacks_is_refused_by_name() {
    for (input, feature) in [
        ("adc", "an ADC on another chip"),
        ("stable-clock", "a tick that changes"),
        (
            "tick --set sample.steps=['set(reload,0)']",
            "a tick that changes",
        ),
    ] {
        assert_refused(
            &format!("{input} --board pico -o x.uf2"),
            "",
            feature,
            "simulator",
        );
    }
}

#[test]
fn the_nucleo_has_its_own_pins_and_limits() {
    let nucleo = "node.toml --board nucleo-f103rb -o x.uf2";
    let pins =
        "pin = [{name='lamp'}, {name='key', device='button'}, {name='dim', pwm_period='1ms'}]";
    let out = image(nucleo, &format!("{TICKING}{pins}")).out;
    for row in [
        "lamp 5 - nothing",
        "key 45 - nothing",
        "dim 8 D7 (PA8) an LED",
    ] {
        let words: Vec<_> = out.split_whitespace().collect();
        assert!(words.join(" ").contains(row), "{out}");
    }
    let refused =
        |more: &str, cause, fix| assert_refused(nucleo, &format!("{TICKING}{more}"), cause, fix);
    refused(
        "pin = [{name='a', gpio=4, pwm_period='1ms'}]",
        "it has no PWM",
        "PWM is on",
    );
    refused(
        "pin = [{name='a', gpio=45}]",
        "cannot be an output",
        "Leave out",
    );
    refused(
        &numbered(5, "[[node.pin]]\nname = 'p#'\npwm_period = '1ms'\n"),
        "PWM timer left for `p4`",
        "fewer",
    );
    let task = "[[node.task]]\nname = 't#'\nperiod = 1\ntakes = '1us'\n";
    refused(&numbered(40, task), "bytes of RAM", "Remove some");
    let same_line = "scheduler = 'flags'
        pin = [{name='a', device='button', gpio=4}, {name='b', device='button', gpio=20}]
        task = [{name='x', priority=1, raised_by='a', takes='1ms'}, {name='y', priority=2, raised_by='b', takes='1ms'}]";
    assert_refused(
        nucleo,
        same_line,
        "`a` has its interrupt line, 4",
        "Leave out",
    );
}

#[test]
fn a_links_pins_are_in_the_wiring_and_no_other_pin_can_have_them() {
    let slave = "rs485 --board pico --node unit1 -o x.uf2";
    let Outcome { out, error, .. } = image(slave, "");
    for words in [
        "DE of the RS-485",
        "goes to RUN",
        "bus TX",
        "join all the grounds",
    ] {
        assert!(out.contains(words), "{out}{error}");
    }
    let gpios: Vec<_> = out
        .lines()
        .skip(4)
        .filter_map(|row| {
            row.split_whitespace()
                .find_map(|word| word.parse::<u8>().ok())
        })
        .collect();
    assert_eq!(gpios, [2, 3, 25, 4, 5, 0]);
}

/// The manual's table, for every node of every step.
#[test]
fn each_board_lesson_is_accepted_but_for_the_reasons_that_the_manual_gives() {
    let lessons = "super-loop tick cooperative overrun tick-design hybrid small-schedulers adc pwm \
        watchdog recovery pid motor flag-executive foreground-background shared-clock \
        uart-network rs485 can-network network-recovery";
    let course = ticklab_lessons::Course::built_in();
    let mut refused = std::collections::BTreeSet::new();
    for id in lessons.split(' ') {
        let lesson = course.lesson(id).unwrap();
        let steps = lesson
            .steps
            .iter()
            .map(|step| (step.id.as_str(), &step.scenario));
        for (step, text) in steps.chain([("", &lesson.scenario)]) {
            let scenario = ticklab_scenario::Scenario::parse(text).unwrap();
            for (&board, node) in Board::ALL
                .iter()
                .flat_map(|b| (0..scenario.nodes.len()).map(move |n| (b, n)))
            {
                let Err(problem) = ticklab_image::plan(board, &scenario, node) else {
                    continue;
                };
                let is_can_on_a_pico =
                    board == Board::Pico && problem.cause.contains("no CAN controller");
                if !is_can_on_a_pico && !problem.cause.contains("an ADC on another chip") {
                    refused.insert(format!("{id}/{step} {}: {}", board.name(), problem.cause));
                }
            }
        }
    }
    let places: Vec<_> = refused
        .iter()
        .filter_map(|entry| entry.split(':').next())
        .collect();
    let too_much = [
        "rs485/many nucleo-f103rb",
        "small-schedulers/one-task nucleo-f103rb",
    ];
    assert_eq!(places, too_much, "{refused:?}");
}
