//! The serial link. At 22,000 baud a message takes exactly 1 ms.

mod common;

use common::{Run, fault, network};

const NEVER: [u64; 0] = [];

#[test]
fn a_slaves_drift_shortens_the_last_byte_of_each_message_and_never_piles_up() {
    let run = Run::of(&network(22_000, 1, &[1], "20ms", "drift_ppm = 30000"));
    assert_eq!(run.times("master tick"), [5000, 10_000, 15_000]);
    let latency = 500 + 500 * 100 / 103;
    assert_eq!(
        run.times("s1 tick"),
        [5000, 10_000, 15_000].map(|tick| tick + latency)
    );
}

#[test]
fn a_message_and_its_ack_must_both_fit_in_one_tick() {
    let just_enough = 2 * 22 * 200;
    let shut_down =
        |baud| Run::of(&network(baud, 1, &[1], "50ms", "")).times("master network shut down");
    assert_eq!(shut_down(just_enough), NEVER);
    assert_eq!(shut_down(just_enough - 1), [5000]);
}

#[test]
fn two_slaves_with_one_id_collide_and_the_low_bits_win() {
    let twin = |name, sends| {
        format!(
            "[[node]]\nname = '{name}'\nscheduler = 'cooperative'
            slave = {{ link = 'bus', id = 1, send = 'v' }}
            variable = [{{ name = 'v', starts = {sends} }}]\n"
        )
    };
    let twins = twin("s1", 0b110) + &twin("s2", 0b011);
    let text = network(22_000, 1, &[], "11ms", &twins).replace(
        "{ id = 1 },] }",
        "{ id = 1, receive = 'v' }] }\nvariable = [{ name = 'v' }]",
    );
    let run = Run::of(&text);
    assert_eq!(run.times("s1 frame-end collided"), [2000, 7000]);
    assert_eq!(run.times("s2 frame-end collided"), [2000, 7000]);
    assert_eq!(run.times("master signal v 2"), [10_000]);
}

#[test]
fn a_slave_that_is_missing_at_the_start_keeps_every_task_from_running() {
    let run = Run::of(&network(22_000, 2, &[1], "50ms", ""));
    assert_eq!(run.times("master ack missing 2"), [10_000]);
    assert_eq!(run.times("master tick"), NEVER);
    assert_eq!(run.times("s1 tick"), NEVER);
}

#[test]
fn an_ack_is_lost_if_its_sender_is_unplugged_or_reset_meanwhile() {
    for (kind, ends_at) in [("unplug", 12_000), ("reset", 11_500)] {
        let run = Run::of(&network(
            22_000,
            1,
            &[1],
            "30ms",
            &fault("11.5ms", "s1", kind),
        ));
        assert_eq!(run.times("s1 frame-end cut"), [ends_at]);
        assert_eq!(run.times("master error lost slave"), [15_000]);
    }
}

#[test]
fn a_slave_hears_only_messages_for_which_it_was_plugged_in_throughout() {
    let last_tick = |back| {
        let faults = fault("8ms", "s1", "unplug") + &fault(back, "s1", "plug");
        Run::of(&network(22_000, 1, &[1], "20ms", &faults))
            .times("s1 tick")
            .pop()
    };
    assert_eq!(last_tick("10ms"), Some(16_000));
    assert_eq!(last_tick("10.001ms"), Some(6000));
}

#[test]
fn a_task_under_way_cannot_undo_the_masters_safe_state() {
    let master = "tick = '5ms'\npin = [{ name = 'motor' }]
        task = [{ name = 'a', period = 0, steps = ['set(motor, 1)', 'work(20ms)', 'set(motor, 1)'] }]";
    let text = network(22_000, 1, &[1], "40ms", &fault("8ms", "s1", "unplug"));
    let run = Run::of(&text.replace("tick = '5ms'", master));
    assert_eq!(run.times("master finish a"), [25_000]);
    assert_eq!(run.times("master signal motor 1"), [5000]);
    assert_eq!(run.times("master signal motor 0"), [0, 15_000]);
}

#[test]
fn a_slave_whose_task_hangs_is_reset_though_messages_keep_coming() {
    let slave = "watchdog = { timeout = '7ms' }
        task = [{ name = 'a', delay = 1, period = 1, steps = ['hang'] }]";
    let run = Run::of(&network(22_000, 1, &[1], "40ms", slave));
    assert_eq!(run.times("s1 hang a"), [11_000]);
    assert_eq!(run.times("s1 reset watchdog"), [11_000 + 7000]);
}

#[test]
fn start_up_leaves_a_full_table_on_the_error_port() {
    let overfull = "slots = 0\ntask = [{ name = 'a', period = 1, takes = '1us' }]";
    let text = network(22_000, 1, &[1], "20ms", overfull);
    let run = Run::of(&text.replace("tick = '5ms'", &format!("tick = '5ms'\n{overfull}")));
    for node in run.stats().nodes {
        assert_eq!(node.status.error.map(|error| error.code()), Some(1));
    }
}

#[test]
fn a_network_of_255_slaves_starts_and_goes_round() {
    let ids: Vec<u8> = (1..=255).collect();
    let run = Run::of(&network(9600, 255, &ids, "2560ms", ""));
    let started = 255 * 5000;
    assert_eq!(run.times("master network running"), [started]);
    assert_eq!(run.times("master ack received 255"), [started, 2 * started]);
    assert!(
        run.stats()
            .nodes
            .iter()
            .all(|node| node.status.tick == Some(256))
    );
}

#[test]
fn a_waiting_slave_feeds_an_external_watchdog_that_is_quicker_than_the_tick() {
    let slave = "pin = [{ name = 'kick', device = 'control' }]\nwatchdog = { timeout = '2ms', toggled_by = 'kick' }";
    let run =
        Run::of(&network(9600, 1, &[1], "40ms", slave).replace("silence = 0", "silence = 10"));
    assert_eq!(
        (
            run.times("s1 watchdog feed").len(),
            run.times("s1 reset").len()
        ),
        (40, 0)
    );
}

#[test]
fn a_flipped_bit_ends_on_time_though_a_fault_on_the_other_wire_comes_just_then() {
    let faults = fault("1ms", "s1", "flip") + &fault("1100us", "master", "heat");
    let run =
        Run::of(&network(10_000, 1, &[1], "4ms", &faults).replace("silence = 0", "silence = 10"));
    assert_eq!(run.times("master line back"), [0, 1000, 1100]);
}
