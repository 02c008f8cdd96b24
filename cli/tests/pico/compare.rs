//! Holds what an emulated board did against what the simulator says.

use ticklab_core::node::event::Event;
use ticklab_core::node::stream::Report;

use crate::boards::{board_reports, is_analogue};
use crate::emulator::{Flashed, Run, micros};

/// How far an event, a pin's edge or a reset may be from its simulated time. The manual
/// states this figure.
pub const TOLERANCE_US: f64 = 60.0;

type Timed<T> = Vec<(f64, T)>;

/// One boot of the simulated node, timed from its start.
struct Simulated {
    length_us: f64,
    records: Timed<Event>,
}

fn simulate(Flashed { scenario, node, .. }: &Flashed) -> Vec<Simulated> {
    let mut records = ticklab_sim::run(scenario);
    records.retain(|record| record.node == *node);
    let boots: Vec<_> = records.chunk_by(|_, next| !is_boot(next.event)).collect();
    let starts = boots.iter().map(|boot| boot[0].time);
    let ends = starts.skip(1).chain([scenario.duration]);
    let timed = boots.iter().zip(ends).map(|(boot, end)| {
        let since_boot = |time| micros(time - boot[0].time);
        Simulated {
            length_us: since_boot(end),
            records: boot.iter().map(|r| (since_boot(r.time), r.event)).collect(),
        }
    });
    timed.collect()
}

fn is_boot(event: Event) -> bool {
    matches!(event, Event::Boot(_))
}

pub fn events_in(run: &Run) -> Timed<Event> {
    let events = run.reports.iter().filter_map(|report| match *report {
        Report::Event { time_us, event } => Some((time_us as f64, event)),
        _ => None,
    });
    events.collect()
}

/// The worst difference in time, or the first difference in anything else. Ticks are events,
/// so the same order means the same tick.
pub fn events(flashed: &Flashed, run: &Run) -> Result<f64, String> {
    let (simulated, heard) = (simulate(flashed), events_in(run));
    let mut heard = heard.chunk_by(|_, next| !is_boot(next.1));
    let mut worst: f64 = 0.0;
    for (index, boot) in simulated.iter().enumerate() {
        let mut expected = boot.records.clone();
        expected.retain(|&(_, event)| board_reports(flashed.spec(), event));
        let mut found = heard.next().unwrap_or_default().to_vec();
        found.retain(|&(_, event)| !is_analogue(flashed.spec(), event));
        let difference = in_step(flashed, &expected, &found, boot.length_us);
        worst = worst.max(difference.map_err(|what| format!("boot {index}: {what}"))?);
    }
    Ok(worst)
}

/// The same for the edges of every output, and the moment of every reset, by the emulator's
/// own clock.
pub fn pins(flashed: &Flashed, run: &Run) -> Result<f64, String> {
    let (node, simulated) = (flashed.spec(), simulate(flashed));
    let mut worst: f64 = 0.0;
    for (index, boot) in simulated.iter().enumerate() {
        let real = run.boots.get(index).ok_or("a reset never came")?;
        if index + 1 < simulated.len() {
            let reset = in_step(
                flashed,
                &[(boot.length_us, ())],
                &[(real.length_us, ())],
                0.0,
            );
            worst = worst.max(reset.map_err(|what| format!("reset {index}: {what}"))?);
        }
        for (pin, gpio) in (0..).zip(&flashed.gpios) {
            let expected = boot.records.iter().filter_map(|&(at, event)| match event {
                Event::Signal { signal, value } if signal == pin => Some((at, value != 0)),
                _ => None,
            });
            let is_output = node.is_output(pin);
            let expected = edges(expected.filter(|_| is_output));
            let driven = real.levels.iter().filter(|level| Some(level.0) == *gpio);
            // Pins take their first levels during the boot, which the simulator puts at time 0.
            let found = edges(driven.map(|&(_, at, high)| (at.max(0.0), high)));
            let difference = in_step(flashed, &expected, &found, boot.length_us);
            let name = &node.signal(pin).name;
            worst = worst.max(difference.map_err(|what| format!("boot {index}, {name}: {what}"))?);
        }
    }
    Ok(worst)
}

/// Every pin is low after a reset.
pub fn edges(levels: impl Iterator<Item = (f64, bool)>) -> Timed<bool> {
    let mut was_high = false;
    let changes = levels.filter(|&(_, high)| std::mem::replace(&mut was_high, high) != high);
    changes.collect()
}

/// The board runs on after the simulation's `end`, so may have more, but only from then on.
fn in_step<T: PartialEq + std::fmt::Debug>(
    flashed: &Flashed,
    expected: &[(f64, T)],
    found: &[(f64, T)],
    end: f64,
) -> Result<f64, String> {
    let mut worst: f64 = 0.0;
    for (index, wanted) in expected.iter().enumerate() {
        match found.get(index) {
            Some((at, what))
                if *what == wanted.1 && (at - wanted.0).abs() <= flashed.tolerance_us =>
            {
                worst = worst.max((at - wanted.0).abs());
            }
            other => return Err(format!("expected {wanted:?}, found {other:?}")),
        }
    }
    match found.get(expected.len()) {
        Some(extra) if extra.0 < end - 1.0 => Err(format!("expected no more, found {extra:?}")),
        _ => Ok(worst),
    }
}
