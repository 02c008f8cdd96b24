//! Files of format 1 keep opening and keep their meaning, and so do the manual's examples.

mod manual;

use manual::MANUAL;
use ticklab_core::node::config::{Executive, Role, SignalKind};
use ticklab_core::textbook::protocols::shared_clock::OnLoss;
use ticklab_scenario::duration::{MICROSECOND as US, MILLISECOND as MS};
use ticklab_scenario::{CanVersion, Colour, Device, LinkKind, Scenario, Stimulus};

const EVERY_KEY: &str = include_str!("format-1/every-key.toml");

#[test]
fn the_frozen_scenario_keeps_its_nodes() {
    let scenario = Scenario::parse(EVERY_KEY).unwrap();
    assert_eq!(
        (scenario.duration, scenario.car_speed),
        (60 * MS, Some(20.0))
    );
    assert_eq!(scenario.links[0].message_time(), MS);
    let [master, slave, spinner] = &scenario.nodes[..] else {
        panic!("there should be three nodes");
    };
    let config = &master.config;
    assert_eq!(
        (config.executive, config.role),
        (
            Executive::Hybrid,
            Role::Master {
                silence: 2,
                on_loss: OnLoss::ShutDown
            }
        )
    );
    assert_eq!(
        (config.tick, config.tick_cost, config.slots),
        (5 * MS, 40 * US, 4)
    );
    assert_eq!((master.drift_ppm, master.watchdog_drift_ppm), (-20, 1000));
    assert_eq!(
        (config.mailboxes[0].send, config.mailboxes[0].receive),
        (Some(5), Some(6))
    );
    assert_eq!(
        (slave.config.role, slave.config.tick),
        (Role::Slave, 5 * MS)
    );
    let watchdog = slave.config.watchdog.unwrap();
    assert_eq!(
        (watchdog.timeout, watchdog.fed_by_interrupt),
        (12 * MS, true)
    );
    assert_eq!(spinner.config.executive, Executive::SuperLoop);
}

#[test]
fn the_frozen_scenario_keeps_its_tasks_and_signals() {
    let master = &Scenario::parse(EVERY_KEY).unwrap().nodes[0];
    let timings = master
        .config
        .tasks
        .iter()
        .map(|t| (t.delay, t.period, t.preemptive, t.at_boot));
    assert_eq!(
        Vec::from_iter(timings),
        [
            (0, 1, true, true),
            (1, 2, false, true),
            (0, 0, false, false)
        ]
    );
    let deadlines = master.tasks.iter().map(|task| task.deadline);
    assert_eq!(Vec::from_iter(deadlines), [Some(MS), Some(10 * MS), None]);
    assert_eq!(master.tasks[0].steps[0], "work(100us)");
    let (stop, duty) = (master.signal(0), master.signal(4));
    assert_eq!(
        (stop.device, stop.gpio, stop.label.as_str()),
        (Device::Button, Some(14), "Stop")
    );
    assert_eq!((duty.device, duty.min, duty.max), (Device::Knob, 0, 8));
    assert_eq!(master.signal(3).device, Device::Led(Colour::Blue));
    assert_eq!(master.signal_kind(3), SignalKind::Pwm { period: 2 * MS });
}

#[test]
fn the_frozen_scenario_keeps_its_inputs_and_faults() {
    let actions = Scenario::parse(EVERY_KEY).unwrap().actions;
    let found = actions
        .iter()
        .map(|action| (action.at / MS, action.node, action.deed));
    let expected = [
        (31, 0, Stimulus::Set(0, 1)),
        (37, 0, Stimulus::Set(0, 0)),
        (41, 2, Stimulus::Hang(0)),
        (43, 1, Stimulus::Unplug),
        (44, 1, Stimulus::Plug),
        (50, 2, Stimulus::Reset),
    ];
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
fn every_whole_scenario_in_the_manual_is_accepted_without_notes() {
    let blocks = MANUAL
        .split("```toml")
        .skip(1)
        .filter_map(|rest| rest.split("```").next());
    let whole: Vec<&str> = blocks.filter(|block| block.contains("format = ")).collect();
    assert!(whole.len() >= 2);
    for example in whole {
        assert_eq!(
            Scenario::parse(example).map(|scenario| scenario.notes),
            Ok(Vec::new())
        );
    }
}

#[test]
fn the_manual_names_every_key() {
    manual::assert_names_every_key(EVERY_KEY);
}

#[test]
fn the_frozen_networks_keep_their_meaning() {
    let scenario = Scenario::parse(include_str!("format-1/every-link.toml")).unwrap();
    let kinds: Vec<_> = scenario.links.iter().map(|link| link.kind).collect();
    assert_eq!(
        kinds,
        [
            LinkKind::Rs485,
            LinkKind::Can,
            LinkKind::Uart,
            LinkKind::Rs232,
            LinkKind::Wire
        ]
    );
    let [master, spare, _, listener, .., first, second] = &scenario.nodes[..] else {
        panic!("nodes are missing");
    };
    assert_eq!(
        master.config.role,
        Role::Master {
            silence: 2,
            on_loss: OnLoss::Backup
        }
    );
    let mailboxes = master
        .config
        .mailboxes
        .iter()
        .map(|own| (own.id, own.backup, own.send, own.receive));
    assert!(mailboxes.eq([(1, Some(9), Some(0), Some(1)), (2, None, Some(0), Some(1))]));
    assert_eq!((spare.backup_for, spare.hot_ppm), (Some(1), -500));
    assert_eq!(
        (listener.can.version, listener.can.filter),
        (CanVersion::BPassive, Some((0x120, 0x7F0)))
    );
    assert_eq!(
        [first, second].map(|unit| unit.name.as_str()),
        ["unit1", "unit2"]
    );
    assert_eq!(
        (second.config.driver_enable, second.config.watchdog_pin),
        (Some(0), Some(1))
    );
    assert_eq!(
        (scenario.couplings[0].from, scenario.couplings[0].to),
        ((2, 0), (3, 1))
    );
    let stimuli = scenario.actions.iter().map(|action| action.deed);
    assert!(stimuli.eq([
        Stimulus::Kill,
        Stimulus::Revive,
        Stimulus::Heat,
        Stimulus::Cool,
        Stimulus::Flip,
        Stimulus::Noise(2 * MS)
    ]));
}
