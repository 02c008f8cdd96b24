//! Node guarding, read off the frames on the bus.

mod common;

use common::{Run, changed, step};
use ticklab_trace::export::to_candump;

/// The frames as `candump` writes them, such as `701#R1`, whose identifier begins like this.
fn frames(run: &Run, identifier: &str) -> Vec<String> {
    let log = to_candump(&run.scenario, &run.records).unwrap();
    let all = log.lines().filter_map(|line| line.split(' ').next_back());
    all.filter(|frame| frame.starts_with(identifier))
        .map(str::to_owned)
        .collect()
}

fn network_with(more: &str) -> Run {
    Run::of(&format!(
        "{}\n{more}",
        changed(&step("node-guarding", "network").scenario, "duration=2s")
    ))
}

#[test]
fn a_slave_boots_and_then_answers_each_remote_frame_with_a_toggle_from_0() {
    let run = Run::of_step("node-guarding", "network", "duration=450ms");
    assert_eq!(
        frames(&run, "701"),
        [
            "701#00", "701#R1", "701#7F", "701#R1", "701#FF", "701#R1", "701#7F", "701#R1",
            "701#85"
        ]
    );
    assert_eq!(
        [frames(&run, "000"), frames(&run, "08"), frames(&run, "18")].concat(),
        ["000#0100", "080#", "080#", "183#00000000"]
    );
}

#[test]
fn a_drive_takes_its_speed_at_the_next_sync_and_stops_with_emergency_0x8130() {
    let run = Run::of_step("node-guarding", "turn", "duration=2s");
    assert_eq!(frames(&run, "20"), ["201#1400", "202#ECFF"]);
    assert_eq!(run.times("left signal speed 20")[0] / 1000, 1115);
    assert_eq!(frames(&run, "081"), ["081#3081110000000000"]);
    assert_eq!(
        run.times("left signal speed 0")[1],
        run.times("left canopen life time over")[0]
    );
}

#[test]
fn the_life_time_is_the_guard_time_times_the_factor() {
    for factor in [2, 3, 10] {
        // `left` is last asked at 1000.2 ms, and looks every 50 ms.
        let run = Run::of_step(
            "node-guarding",
            "turn",
            &format!("guarding.life_factor={factor}; duration=3s"),
        );
        assert_eq!(
            run.times("left canopen life time over"),
            [(1001 + 120 * factor as u64).next_multiple_of(50) * 1000]
        );
    }
    assert_eq!(
        Run::of_step("node-guarding", "turn", "guarding.life_factor=0").times("left canopen life"),
        []
    );
}

#[test]
fn a_slave_that_comes_back_is_found_and_started_again() {
    let run = network_with(
        "[[fault]]\nat = '650ms'\nnode = 'left'\nkind = 'kill'\n[[fault]]\nat = '1300ms'\nnode = 'left'\nkind = 'revive'",
    );
    assert_eq!(
        [
            run.times("master canopen lost node 1"),
            run.times("master canopen found node 1")
        ],
        [[1_120_000], [1_360_000]]
    );
    assert_eq!(frames(&run, "000"), ["000#0100", "000#0101"]);
    assert_eq!(run.times("left canopen state operational").len(), 2);
}

#[test]
fn all_127_nodes_are_guarded_and_one_priority_keeps_them_all_alive() {
    let run = Run::of_step("node-guarding", "many", "method=3; duration=16s");
    assert_eq!(
        (run.scenario.nodes.len(), frames(&run, "77F")),
        (
            128,
            ["77F#00", "77F#R1", "77F#05", "77F#R1", "77F#85"]
                .map(String::from)
                .to_vec()
        )
    );
    assert!(
        frames(&run, "0")
            .iter()
            .all(|frame| !frame.contains("#3081"))
    );
}
