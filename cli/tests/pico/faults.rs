//! Resets, hangs, and flash that holds no program.

use serde_json::json;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::ResetCause;

use crate::emulator::{Chip, Flashed, emulate};
use crate::{assert_as_simulated, compare, scenario};

#[test]
fn events_get_out_from_an_interrupt_that_hangs() {
    let node = "
        scheduler = 'hybrid'
        tick = '1ms'
        watchdog = { timeout = '1.1ms' }
        task = [{ name = 'guard', period = 1, takes = '50us', preemptive = true, steps = ['feed'] }]
        [[fault]]
        at = '2.5ms'
        kind = 'hang'
        task = 'guard'";
    let flashed = Flashed::scenario(&scenario("6ms", node));
    for chip in [Chip::Plain, Chip::Silicon] {
        let run = assert_as_simulated("hung interrupt", &flashed, chip);
        assert_eq!(run.boots.len(), 2);
    }
}

#[test]
fn the_reset_button_is_told_from_the_watchdog() {
    let node = "
        scheduler = 'cooperative'
        tick = '1ms'
        task = [{ name = 'idle', period = 1, takes = '50us' }]
        [[fault]]
        at = '2.9ms'
        kind = 'reset'";
    let flashed = Flashed::scenario(&scenario("6ms", node));
    let run = assert_as_simulated("button", &flashed, Chip::Silicon);
    assert!(compare::events_in(&run).contains(&(0.0, Event::Boot(ResetCause::Button))));
}

#[test]
fn the_boot_roms_restart_after_flashing_counts_as_power_on() {
    let flashed = Flashed::lesson("watchdog");
    let mut request = flashed.request(Chip::Silicon);
    request["cause"] = json!("flashed");
    compare::events(&flashed, &emulate(&flashed.uf2, &request)).unwrap();
}

#[test]
fn a_missing_or_damaged_configuration_blinks_and_drives_nothing_else() {
    // This lesson's motor would start at once.
    let whole = Flashed::lesson("hybrid").uf2;
    let last_sector = whole.len() - 16 * 512;
    let mut damaged = whole.clone();
    damaged[last_sector + 32 + 20] ^= 1;
    for uf2 in [&damaged, &whole[..last_sector]] {
        let run = emulate(uf2, &json!({"duration": 3_000_000}));
        let levels = &run.boots[0].levels;
        assert!(levels.iter().all(|level| level.0 == 25));
        let edges = compare::edges(levels.iter().map(|level| (level.1, level.2)));
        let since_first = |edge: &(f64, bool)| ((edge.0 - edges[0].0) / 1000.0).round() as u32;
        let milliseconds: Vec<_> = edges.iter().map(since_first).collect();
        let three_flashes = [0, 100, 200, 300, 400, 500];
        let twice = [three_flashes, three_flashes.map(|time| time + 2000)];
        assert_eq!(milliseconds, twice.concat());
        assert_eq!(run.reports, []);
    }
}

#[test]
fn a_board_falls_silent_or_limps_home_after_a_watchdog_reset() {
    for (recovery, trouble) in [("fail-silent", "hang"), ("limp-home", "force_reset")] {
        let node = format!(
            "scheduler = 'cooperative'
            tick = '1ms'
            watchdog = {{ timeout = '2.5ms', recovery = '{recovery}' }}
            pin = [{{ name = 'hazard', safe = 1 }}]
            task = [
              {{ name = 'steer', period = 1, takes = '200us', steps = ['feed'] }},
              {{ name = 'fail', delay = 2, period = 0, steps = ['work(200us)', '{trouble}'] }},
              {{ name = 'spare', limp_home = true, takes = '1ms', steps = ['feed', 'toggle(hazard)'] }},
            ]"
        );
        let flashed = Flashed::scenario(&scenario("9ms", &node));
        assert_eq!(
            assert_as_simulated(recovery, &flashed, Chip::Silicon)
                .boots
                .len(),
            2
        );
    }
}
