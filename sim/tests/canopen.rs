//! What a CANopen slave obeys in each state, and how its master gets it going again.

mod common;

use common::{Run, fault};

/// A master with these tasks, the drives `s1` and `s2`, and the encoder `s3`, which sends SYNC every 10 ms.
fn network_text(tasks: &str, faults: &str) -> String {
    let slave = |id, more| {
        format!(
            "[[node]]\nname = 's{id}'\nscheduler = 'fifo'\ncanopen = {{ link = 'bus', id = {id} }}
            variable = [{{ name = 'speed' }}, {{ name = 'shaft', starts = 7 }}, {{ name = 'position' }}]
            task = [{{ name = 'serve', interrupt = 'can', steps = ['canopen_serve'] }}, {{ name = 'watch', delay = '500us', period = '4ms', steps = ['canopen_watch'] }}, {more}]\n"
        )
    };
    format!(
        "format = 1\nduration = '150ms'\nlink = [{{ name = 'bus', kind = 'can', baud = 250000 }}]
        [[node]]\nname = 'master'\nscheduler = 'fp'\nguarding = {{ link = 'bus', takes = '3ms', period = '10ms', method = 1, life_factor = 4 }}
        variable = [{{ name = 'position' }}]\ntask = [{{ name = 'listen', interrupt = 'can', steps = ['canopen_listen'] }}, {tasks}]\n{}{}{}{faults}",
        slave(1, ""),
        slave(2, ""),
        slave(3, "{ name = 'sync', delay = '8ms', period = '10ms', steps = ['canopen_encoder'] }")
    )
}

fn network(tasks: &str, faults: &str) -> Run {
    Run::of(&network_text(tasks, faults))
}

fn once(millisecond: u32, steps: &str) -> String {
    format!(
        "{{ name = 'at{millisecond}', delay = '{millisecond}ms', period = 0, priority = 1, steps = [{steps}] }},"
    )
}

fn started(run: &Run, slave: &str) -> Vec<u64> {
    run.times(&format!("{slave} canopen state operational"))
        .iter()
        .map(|time| time / 10_000 * 10)
        .collect()
}

#[test]
fn a_command_for_one_slave_leaves_the_others_alone_and_only_started_ones_exchange_data() {
    let tasks = once(
        10,
        "'nmt(start, 1)', 'send_speed(1, 20)', 'send_speed(2, 30)'",
    ) + &once(50, "'nmt(start, 0)'");
    let run = network(&tasks, "");
    assert_eq!(
        ["s1", "s2", "s3"].map(|slave| started(&run, slave)),
        [[10], [50], [50]]
    );
    assert_eq!(
        (
            run.times("s1 signal speed 20").len(),
            run.times("s2 signal speed 30").len()
        ),
        (1, 0)
    );
    // The first SYNC after its start is the sixth, and the shaft turns by 7 for each.
    assert_eq!(
        run.times("master signal position")[1],
        run.times("master signal position 42")[0]
    );
}

#[test]
fn a_slave_that_boots_just_after_the_start_is_started_too() {
    let run = network(&once(5, "'nmt(start, 0)'"), &fault("5500us", "s3", "reset"));
    assert_eq!(started(&run, "s3"), [0, 0]);
}

#[test]
fn so_is_one_that_was_still_booting_and_so_did_not_obey() {
    let run = network(&once(0, "'nmt(start, 0)'"), "");
    assert!(matches!(
        run.times("s1 canopen state operational")[..],
        [time] if time > 500
    ));
}

#[test]
fn so_is_one_that_comes_back_to_a_master_whose_queue_is_full() {
    let dead = ["s1", "s2", "s3"]
        .map(|slave| fault("20ms", slave, "kill"))
        .concat();
    let run = network(
        &once(5, "'nmt(start, 0)'"),
        &(dead + &fault("100ms", "s1", "revive")),
    );
    assert_eq!(started(&run, "s1"), [0, 100]);
}

#[test]
fn a_command_pushes_nothing_out_of_a_queue_that_has_room() {
    let run = network(
        &once(1, "'send_speed(1, 5)', 'send_speed(2, 5)', 'nmt(stop, 0)'"),
        "",
    );
    assert_eq!(
        run.times("master canopen sends")
            .iter()
            .filter(|time| **time < 3000)
            .count(),
        3
    );
}

#[test]
fn a_slave_is_given_up_only_after_more_than_its_life_time() {
    // Its thread asks at 3 ms and every 10 ms after. The last answer is to the one at 13 ms, and it has 40 ms.
    assert_eq!(
        network("", &fault("20ms", "s1", "kill")).times("master canopen lost node 1"),
        [63_000]
    );
}

#[test]
fn a_reply_from_a_node_that_is_not_guarded_is_ignored() {
    let stranger = "[[node]]\nname = 'stranger'\nscheduler = 'fifo'\ncan = { link = 'bus' }
        task = [{ name = 'boot', period = 0, delay = '20ms', steps = ['send_frame(0x77F, 00)'] }]";
    let run = network(&once(5, "'nmt(start, 0)'"), stranger);
    assert_eq!(
        (
            run.times("stranger can sent").len(),
            run.times("master canopen sends NMT").len()
        ),
        (1, 1)
    );
}

#[test]
fn a_slave_with_no_life_time_is_never_given_up() {
    let text = network_text("", &fault("20ms", "s1", "kill"))
        .replace("id = 1 }", "id = 1, guard_time = '0ms', life_factor = 0 }");
    assert_eq!(Run::of(&text).times("master canopen lost node 1"), []);
}
