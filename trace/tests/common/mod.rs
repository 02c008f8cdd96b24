//! Traces written out event by event, as a board might send them.

use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_trace::Record;

pub const US: u64 = 1000;

/// Task 0 is `slow`, task 1 the pre-emptive `fast`, and signal 0 `led`.
pub const SCENARIO: &str = "format = 1
duration = '10ms'
[[node]]
name = 'main'
scheduler = 'hybrid'
tick = '1ms'
tick_cost = '40us'
watchdog = { timeout = '3ms' }
pin = [{ name = 'led' }]
task = [
  { name = 'slow', period = 2, takes = '1ms' },
  { name = 'fast', delay = 1, period = 9, takes = '100us', preemptive = true },
]";

pub fn scenario() -> Scenario {
    Scenario::parse(SCENARIO).unwrap()
}

/// Times are in microseconds.
pub fn records(instants: &[(u64, &[Event])]) -> Vec<Record> {
    let mut records = Vec::new();
    for &(time, events) in instants {
        let (time, node) = (time * US, 0);
        records.extend(events.iter().map(|&event| Record { time, node, event }));
    }
    records
}

/// `fast` cuts into the first run of `slow`. The second hangs, until the watchdog bites.
pub fn story() -> Vec<Record> {
    use Event::*;
    use ticklab_core::textbook::drivers::watchdog::ResetCause;
    records(&[
        (
            0,
            &[
                Boot(ResetCause::PowerOn),
                WatchdogStart,
                Tick(0),
                Release(0),
            ],
        ),
        (40, &[Return, Start(0)]),
        (1000, &[Tick(1), Release(1), Preempt(0)]),
        (
            1040,
            &[
                Start(1),
                Feed,
                Signal {
                    signal: 0,
                    value: 1,
                },
            ],
        ),
        (1140, &[Finish(1), Return, Resume(0)]),
        (1180, &[Finish(0), Sleep]),
        (2000, &[Tick(2), Release(0)]),
        (2050, &[Return, Start(0), Hang(0)]),
        (4000, &[Tick(3), Release(0), Preempt(0), Miss(0)]),
        (4040, &[Return, Resume(0), Boot(ResetCause::Watchdog)]),
    ])
}
