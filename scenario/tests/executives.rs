//! The keys of the other executives: what they mean, and what is refused.

mod manual;

use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::frames::Primitive;
use ticklab_core::textbook::executives::priority::{OnMiss, Ties};
use ticklab_core::textbook::protocols::monitor::Request;
use ticklab_scenario::duration::{MICROSECOND as US, MILLISECOND as MS};
use ticklab_scenario::{NodeSpec, PortKind, Scenario, Stimulus, settings};

const EVERY_EXECUTIVE: &str = include_str!("format-1/every-executive.toml");

fn node(name: &str) -> NodeSpec {
    let nodes = Scenario::parse(EVERY_EXECUTIVE).unwrap().nodes;
    nodes.into_iter().find(|node| node.name == name).unwrap()
}

#[test]
fn the_frozen_kernel_keeps_its_meaning() {
    let kernel = node("kernel");
    let (plan, options) = (&kernel.config.plan, kernel.config.plan.options);
    assert_eq!(
        (options.runs_to_completion, options.ties),
        (true, Ties::Arrival)
    );
    assert_eq!((options.switch_cost, options.quantum), (10 * US, 500 * US));
    let [radio, alarm] = [0, 1].map(|task| kernel.config.thread(task).unwrap());
    assert_eq!(
        (radio.period, radio.deadline, radio.longest),
        (10 * MS, 5 * MS, 2 * MS)
    );
    assert_eq!(
        (radio.on_miss, alarm.on_miss),
        (OnMiss::Abort, OnMiss::Skip)
    );
    assert_eq!(
        (kernel.tasks[0].blocking, &plan.releases[..]),
        (2 * MS, &[7 * MS, 52 * MS][..])
    );
}

#[test]
fn the_frozen_flags_and_frames_keep_their_meaning() {
    let (station, framed) = (node("station"), node("framed"));
    assert_eq!(
        (station.config.plan.test_cost, station.config.plan.on_port),
        (2 * US, Some(0))
    );
    assert!(matches!(station.port, PortKind::Serial { fifo: 2, .. }));
    let [
        Activation::Foreground(blink),
        Activation::Foreground(late),
        Activation::Background,
    ] = &framed.config.plan.duties[..]
    else {
        panic!("there should be two tasks in front and one behind");
    };
    assert_eq!(
        (blink.mask, blink.modes, late.mask),
        (0x0101, 0b101, 0x2222)
    );
    assert_eq!(framed.config.plan.mode, Some(0));
}

#[test]
fn the_frozen_canopen_nodes_keep_their_meaning() {
    let (master, drive) = (node("guard"), node("drive"));
    let guarding = master.port.guarding().unwrap();
    assert_eq!(
        (guarding.method, guarding.takes, guarding.hold_up),
        (1, 40 * MS, 1000 * MS)
    );
    let thread = master.config.thread(2).unwrap();
    assert_eq!(
        (
            master.tasks[2].name.as_str(),
            thread.period,
            thread.priority
        ),
        ("guard5", 100 * MS, 8)
    );
    assert_eq!(
        (
            drive.config.plan.address,
            drive.config.plan.life_time.nanos()
        ),
        (5, 360 * MS)
    );
}

#[test]
fn the_frozen_inputs_and_faults_keep_their_meaning() {
    let actions = Scenario::parse(EVERY_EXECUTIVE).unwrap().actions;
    assert_eq!(
        actions.iter().map(|action| action.deed).collect::<Vec<_>>(),
        [
            Stimulus::Plant(Fault::DataBit {
                bit: 3,
                high: true,
                cell: Some(0xA010)
            }),
            Stimulus::Plant(Fault::RomByte(0x2345)),
            Stimulus::Plant(Fault::Corrupt {
                variable: 4,
                permanent: true
            }),
            Stimulus::Plant(Fault::Babble(Channel::Status)),
            Stimulus::Plant(Fault::Mend),
            Stimulus::Plant(Fault::Mend),
            Stimulus::Call(Primitive::Wait(0, 8)),
            Stimulus::Type(Request::Write(0xA000, 0x1234)),
        ]
    );
}

#[test]
fn the_manual_names_every_key_of_the_executives() {
    manual::assert_names_every_key(EVERY_EXECUTIVE);
}

#[test]
fn each_bad_value_is_refused_with_its_line_and_its_cause() {
    for (name, value, cause) in [
        ("kernel.ties", "luck", "luck"),
        ("kernel.on_miss", "pray", "pray"),
        ("kernel.switch_cost", "1us..2us", "1us..2us"),
        ("radio.period", "0us..1ms", "no time between"),
        ("station.listen.raised_by", "nobody", "nobody"),
        ("station.serial.link", "bus", "bus"),
        ("blink.frame_mask", "65536", "65536"),
        ("blink.modes", "[16]", "16"),
        ("late.period", "3", "16"),
        ("late.steps", "['start(sum)']", "sum"),
        ("guard.scheduler", "flags", "priority scheduler"),
        ("guarding.method", "5", "5"),
        ("drive.canopen.id", "128", "128"),
        (
            "drive.canopen.guard_time",
            "1.5ms",
            "whole number of milliseconds",
        ),
        ("fault.1.line", "d8", "no line called"),
        ("fault.1.line", "a3", "just one byte"),
        ("fault.1.node", "kernel", "kernel"),
        ("fault.4.channel", "radio", "radio"),
        ("input.1.call", "sleep(blink)", "sleep"),
        ("input.2.type", "write A000", "write"),
    ] {
        let text = settings::set(EVERY_EXECUTIVE, name, value).unwrap();
        let Err(problem) = Scenario::parse(&text) else {
            panic!("{name} = {value} was accepted");
        };
        assert!(problem.cause.contains(cause), "{name}: {problem}");
        assert!(problem.line.is_some() && !problem.mend.is_empty(), "{name}");
    }
}
