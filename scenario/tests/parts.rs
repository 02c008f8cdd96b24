//! Timers, ADCs, memories, recoveries and notations keep their meaning, and are refused when wrong.

mod manual;

use ticklab_core::node::config::{Executive, Mistake};
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_scenario::{AdcChip, Fill, Notation, Scenario, Stimulus, settings};

const EVERY_PART: &str = include_str!("format-1/every-part.toml");

#[test]
fn the_frozen_scenario_keeps_its_parts() {
    let scenario = Scenario::parse(EVERY_PART).unwrap();
    let [sliced, meter, cruiser] = &scenario.nodes[..] else {
        panic!("there should be three nodes");
    };
    assert_eq!(
        [sliced, meter, cruiser].map(|node| (node.config.executive, node.config.recovery)),
        [
            (Executive::RoundRobin, Recovery::LimpHome),
            (Executive::ByteCooperative, Recovery::FailSilent),
            (Executive::OneTask, Recovery::Reset),
        ]
    );
    assert_eq!(
        (sliced.config.tick, sliced.config.mistake),
        (1_000_000, Some(Mistake::UnguardedRunMe))
    );
    let (timer, memory) = (sliced.timer.unwrap(), sliced.memory.unwrap());
    assert_eq!(
        (timer.register, timer.thermometer, timer.ppm_a_degree),
        (2, Some(3), 20)
    );
    assert_eq!(
        (memory.bytes, memory.program_bytes, memory.fill),
        (8192, 2048, Fill::Nop)
    );
    assert_eq!(sliced.battery.unwrap().awake_ma, 12.5);
    assert_eq!(
        (sliced.config.signals[1].safe, sliced.signal(3).slider),
        (1, Some((0, 40)))
    );
    assert!(sliced.oscillator_watchdog && sliced.tasks[0].steers);
    assert!(sliced.config.tasks[2].handler && sliced.config.tasks[3].limp_home);
    let adc = meter.adc.unwrap();
    assert_eq!(
        (adc.chip, adc.input, adc.ohms, adc.dead),
        (AdcChip::Max127, 2, Some(250), Some(0))
    );
    assert_eq!(cruiser.config.signals[0].starts, 31_300_000);
    assert_eq!(
        Vec::from_iter(scenario.actions.iter().map(|action| action.deed)),
        [
            Stimulus::Switch,
            Stimulus::HangForGood(0),
            Stimulus::Jump(0xC000),
            Stimulus::Set(0, 1),
            Stimulus::StopClock,
            Stimulus::StartClock
        ]
    );
}

#[test]
fn the_manual_names_every_key_of_the_parts() {
    manual::assert_names_every_key(EVERY_PART);
}

#[test]
fn each_bad_value_is_refused_with_its_line_and_its_cause() {
    for (name, value, cause) in [
        ("clock_hz", "999", "999"),
        ("clocks_a_count", "0", "0"),
        ("register", "ready", "is a pin"),
        ("thermometer", "celcius", "celcius"),
        ("ppm_a_degree", "1001", "1001"),
        ("reload", "65536", "16-bit"),
        ("sliced.tick", "66ms", "cannot count"),
        ("mistake", "oops", "oops"),
        ("oscillator_watchdog", "2", "2"),
        ("sliced.watchdog.recovery", "pray", "pray"),
        ("meter.watchdog.recovery", "limp-home", "a loop of its own"),
        ("capacity_mah", "0", "out of range"),
        ("awake_ma", "-1", "out of range"),
        ("sliced.memory.bytes", "5000", "power of two"),
        ("sliced.memory.program_bytes", "9000", "does not fit"),
        ("sliced.memory.fill", "zeros", "zeros"),
        ("chip", "max9", "max9"),
        ("adc.input", "tries", "three decimal places"),
        ("ohms", "0", "0"),
        ("killed_by", "encoder", "Only an input"),
        ("current.decimals", "9", "9"),
        ("patience", "0.0001", "decimal places"),
        ("patience", "3e9", "out of range"),
        ("celsius.slider", "[1]", "two ends"),
        ("celsius.slider", "[5, 1]", "1"),
        ("receive.interrupt", "0us..1ms", "no time between"),
        ("receive.period", "1", "never in the table"),
        ("receive.limp_home", "true", "serves no interrupts"),
        ("guard.steps", "['add(spare)']", "never in the table"),
        ("drive.steps", "['read_adc(gain, gain, gain)']", "no ADC"),
        ("drive.steps", "['force_reset']", "no watchdog"),
        ("spin.steps", "['toggle(sda)']", "wire"),
        ("spin.steps", "['if_on(dead)']", "guards the step after"),
        ("spin.steps", "['take(volts)']", "0 decimal places"),
        ("spin.period", "256", "only to 255"),
        ("meter.scheduler", "one-task", "exactly one task"),
        ("fault.1.to", "5", "Only a jump"),
        ("fault.1.permanent", "true", "Only a hang"),
        ("fault.3.to", "65536", "65536"),
        ("fault.3.node", "meter", "no memory map"),
    ] {
        let name = match name {
            "mistake" | "oscillator_watchdog" => format!("sliced.{name}"),
            _ => name.to_owned(),
        };
        let text = settings::set(EVERY_PART, &name, value).unwrap();
        let Err(problem) = Scenario::parse(&text) else {
            panic!("{name} = {value} was accepted");
        };
        assert!(problem.cause.contains(cause), "{name}: {problem}");
        assert!(problem.line.is_some() && !problem.mend.is_empty(), "{name}");
    }
}

#[test]
fn a_notation_writes_exactly_and_shows_three_places() {
    let mut speed = Notation::default();
    (speed.decimals, speed.unit) = (6, "m/s".into());
    for (value, exact, shown) in [
        (31_300_000, "31.3", "31.3 m/s"),
        (-500_000, "-0.5", "-0.5 m/s"),
        (1_999_600, "1.9996", "2 m/s"),
        (-400, "-0.0004", "0 m/s"),
        (i32::MIN, "-2147.483648", "-2147.483648 m/s"),
    ] {
        assert_eq!([speed.write(value), speed.show(value)], [exact, shown]);
    }
    let mut register = Notation::default();
    register.hex = true;
    assert_eq!(
        [
            register.show(64_536),
            register.decimal(64_536),
            register.write(-1)
        ],
        ["0xFC18", "64536", "-1"]
    );
}

#[test]
fn a_quantity_can_be_typed_in_any_usual_way() {
    for (name, typed, signal, value) in [
        ("reload", "0xf060", 2, 61_536),
        ("reload", "0XF060", 2, 61_536),
        ("reload", "61536", 2, 61_536),
        ("patience", ".5", 4, 500),
        ("patience", "-1.001", 4, -1001),
        ("patience", "1e-3", 4, 1),
    ] {
        let scenario =
            Scenario::parse(&settings::set(EVERY_PART, name, typed).unwrap()).expect(typed);
        assert_eq!(scenario.nodes[0].config.signals[signal].starts, value);
    }
}
