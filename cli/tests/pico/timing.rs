//! Where a real processor's overhead could change what happens, and the board's limits.

use crate::emulator::{Chip, Flashed};
use crate::{assert_as_simulated, compare, scenario};

fn assert_node_as_simulated(name: &str, duration: &str, node: &str) {
    let flashed = Flashed::scenario(&scenario(duration, node));
    assert_as_simulated(name, &flashed, Chip::Plain);
}

#[test]
fn work_that_ends_exactly_on_a_tick_ends_first() {
    let node = "
        scheduler = 'cooperative'
        tick = '1ms'
        tick_cost = '50us'
        pin = [{ name = 'led' }]
        task = [
            { name = 'first', period = 3, takes = '450us' },
            { name = 'second', period = 3, takes = '1450us', steps = ['work', 'toggle(led)'] },
        ]";
    assert_node_as_simulated("tie", "12ms", node);
}

#[test]
fn ticks_during_an_overrunning_interrupt_count_as_one() {
    let node = "
        scheduler = 'hybrid'
        tick = '1ms'
        pin = [{ name = 'led' }]
        task = [
            { name = 'long', delay = 1, period = 4, takes = '2.5ms', preemptive = true },
            { name = 'blink', period = 2, takes = '1.2ms', steps = ['work', 'toggle(led)'] },
        ]";
    assert_node_as_simulated("overrun", "25ms", node);
}

#[test]
fn overhead_does_not_pile_up_in_a_loop_of_odd_and_varying_times() {
    let node = "
        scheduler = 'super-loop'
        pin = [{ name = 'led' }]
        task = [
            { name = 'odd', takes = '100.9us', steps = ['toggle(led)'] },
            { name = 'varying', takes = '60us..140us' },
        ]";
    assert_node_as_simulated("long loop", "40ms", node);
}

#[test]
fn the_shortest_tick_and_time_out_hold() {
    let node = "
        scheduler = 'cooperative'
        tick = '100us'
        watchdog = { timeout = '100us' }
        task = [{ name = 'once', period = 0, takes = '10us' }]";
    let run = Flashed::scenario(&scenario("1us", node)).run(Chip::Plain);
    assert!((run.boots[0].length_us - 100.0).abs() < 5.0);
    let node = "
        scheduler = 'cooperative'
        tick = '100us'
        pin = [{ name = 'led' }]
        task = [{ name = 'blink', period = 5, takes = '10us', steps = ['toggle(led)'] }]";
    assert_node_as_simulated("shortest tick", "5ms", node);
}

#[test]
fn the_longest_tick_holds_as_the_timers_low_half_wraps() {
    let node = "
        scheduler = 'cooperative'
        tick = '3600s'
        pin = [{ name = 'led' }]
        variable = [{ name = 'knob' }]
        task = [{ name = 'blink', period = 1, takes = '100us', steps = ['toggle(led)'] }]
        [[input]]
        at = '5000s'
        set = 'knob'
        to = 7";
    assert_node_as_simulated("longest tick", "11000s", node);
}

#[test]
fn the_longest_time_out_holds() {
    let node = "
        scheduler = 'cooperative'
        tick = '1s'
        watchdog = { timeout = '8388607us' }
        task = [{ name = 'idle', period = 1, takes = '100us' }]";
    assert_node_as_simulated("longest time-out", "9s", node);
}

#[test]
fn pwm_spans_its_periods_and_duties() {
    let node = "
        scheduler = 'cooperative'
        tick = '10ms'
        pin = [
            { name = 'slow', pwm_period = '133ms' },
            { name = 'servo', pwm_period = '20ms', gpio = 17 },
            { name = 'full', pwm_period = '3ms', starts = 1 },
        ]
        variable = [{ name = 'duty', starts = 1 }, { name = 'bits', starts = 2 }]
        [[node.task]]
        name = 'dim'
        delay = 1
        period = 2
        steps = ['hardware_pwm(slow, duty, bits)', 'hardware_pwm(servo, duty, bits)']
        [[input]]
        at = '145ms'
        set = 'duty'
        to = 4
        [[input]]
        at = '275ms'
        set = 'duty'
        to = 0";
    assert_node_as_simulated("pwm range", "410ms", node);
}

#[test]
fn the_shortest_pwm_period_holds() {
    let node = "
        scheduler = 'cooperative'
        tick = '1ms'
        pin = [{ name = 'fast', pwm_period = '1us' }]
        variable = [{ name = 'one', starts = 1 }]
        task = [{ name = 'half', period = 0, steps = ['hardware_pwm(fast, one, one)'] }]";
    let run = Flashed::scenario(&scenario("1us", node)).run(Chip::Plain);
    let levels = run.boots[0].levels.iter().map(|level| (level.1, level.2));
    let mut rises = compare::edges(levels);
    rises.retain(|&(at, high)| high && (1000.0..2000.0).contains(&at));
    assert_eq!(rises.len(), 1000);
}

#[test]
fn the_fullest_node_that_the_command_accepts_runs() {
    let mut node = String::from("scheduler = 'cooperative'\ntick = '1ms'\n");
    let mut inputs = String::new();
    for n in 0..64 {
        node +=
            &format!("[[node.task]]\nname = 't{n}'\ndelay = {n}\nperiod = 64\ntakes = '50us'\n");
        node += &format!("[[node.variable]]\nname = 'v{n}'\n");
        inputs += &format!("[[input]]\nat = '{n}.5ms'\nset = 'v{n}'\nto = 1\n");
    }
    assert_node_as_simulated("fullest", "66ms", &(node + &inputs));
}

#[test]
fn a_masked_tick_comes_at_the_unmasking() {
    let node = "
        scheduler = 'cooperative'
        tick = '1ms'
        pin = [{ name = 'led' }]
        [[node.task]]
        name = 'guarded'
        period = 4
        steps = ['mask', 'work(2300us)', 'unmask', 'work(200us)', 'toggle(led)']";
    assert_node_as_simulated("masking", "12ms", node);
}

#[test]
fn time_slices_and_priorities_take_the_processor_from_a_task() {
    for scheduler in ["round-robin", "rm"] {
        let node = format!(
            "scheduler = '{scheduler}'
            tick = '1ms'
            task = [{{ name = 'a', period = 4, takes = '1.3ms' }}, {{ name = 'b', period = 9, takes = '4.2ms' }}]"
        );
        assert_node_as_simulated(scheduler, "30ms", &node);
    }
}

#[test]
fn a_pin_raises_its_flag_as_it_becomes_active() {
    let node = "
        scheduler = 'flags'
        pin = [{ name = 'key', device = 'button' }, { name = 'led' }]
        task = [{ name = 'answer', priority = 1, raised_by = 'key', takes = '300us', steps = ['toggle(led)'] }]";
    let presses = [(1, 1), (3, 0), (5, 1)]
        .map(|(at, to)| format!("\n[[input]]\nat = '{at}ms'\nset = 'key'\nto = {to}"));
    assert_node_as_simulated("pin flag", "7ms", &(node.to_owned() + &presses.concat()));
}
