//! The value of a pin or a variable over time.

use ticklab_core::node::event::Event;
use ticklab_core::{Nanos, SignalId};

use crate::Record;

/// Each value that a signal took, with the time at which it took it. It is 0 before the first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Waveform {
    changes: Vec<(Nanos, i32)>,
}

/// One cycle of a pin, from a rising edge to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// When it began.
    pub start: Nanos,
    /// How long it lasted.
    pub length: Nanos,
    /// For how much of it the pin was high.
    pub high: Nanos,
}

impl Waveform {
    /// Picks one signal out of a trace.
    pub fn of(records: &[Record], node: usize, wanted: SignalId) -> Self {
        let mut waveform = Waveform::default();
        for record in records.iter().filter(|record| record.node == node) {
            match record.event {
                Event::Signal { signal, value } if signal == wanted => {
                    waveform.push(record.time, value)
                }
                _ => {}
            }
        }
        waveform
    }

    /// Notes a value. One that is no change is dropped.
    pub fn push(&mut self, time: Nanos, value: i32) {
        if self.changes.last().is_none_or(|last| last.1 != value) {
            self.changes.push((time, value));
        }
    }

    /// Every change, in order of time.
    pub fn changes(&self) -> &[(Nanos, i32)] {
        &self.changes
    }

    /// The changes after `time`.
    pub fn after(&self, time: Nanos) -> &[(Nanos, i32)] {
        &self.changes[self.changes.partition_point(|change| change.0 <= time)..]
    }

    /// The value once everything at `time` has happened.
    pub fn value_at(&self, time: Nanos) -> i32 {
        let so_far = self.changes.len() - self.after(time).len();
        self.changes[..so_far].last().map_or(0, |change| change.1)
    }

    /// The mean value from `from` to `to`. For a pin, that is its duty from 0 to 1.
    pub fn mean(&self, from: Nanos, to: Nanos) -> f64 {
        let (mut since, mut value) = (from, self.value_at(from));
        if to <= from {
            return value.into();
        }
        let mut area = 0.0;
        for &(time, next) in self.after(from).iter().take_while(|change| change.0 < to) {
            area += f64::from(value) * (time - since) as f64;
            (since, value) = (time, next);
        }
        (area + f64::from(value) * (to - since) as f64) / (to - from) as f64
    }

    /// Every whole cycle of a pin.
    pub fn cycles(&self) -> impl Iterator<Item = Cycle> {
        self.changes
            .windows(3)
            .filter(|edges| edges[0].1 != 0)
            .map(|edges| Cycle {
                start: edges[0].0,
                length: edges[2].0 - edges[0].0,
                high: edges[1].0 - edges[0].0,
            })
    }
}
