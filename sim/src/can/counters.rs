//! The two error counters of fault confinement.

use ticklab_core::textbook::protocols::can::FaultState;

const PASSIVE_FROM: u16 = 128;
const BUS_OFF_FROM: u16 = 256;
/// The specification sets no limit, but a controller's register has one.
const MAX_RECEIVE_ERRORS: u16 = 255;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Counters {
    pub tec: u16,
    pub rec: u16,
}

impl Counters {
    pub fn state(self) -> FaultState {
        if self.tec >= BUS_OFF_FROM {
            FaultState::BusOff
        } else if self.tec.max(self.rec) >= PASSIVE_FROM {
            FaultState::Passive
        } else {
            FaultState::Active
        }
    }

    pub fn add(&mut self, is_transmitter: bool, points: u16) {
        if is_transmitter {
            self.tec += points;
        } else {
            self.rec = (self.rec + points).min(MAX_RECEIVE_ERRORS);
        }
    }

    pub fn sent(&mut self) {
        self.tec = self.tec.saturating_sub(1);
    }

    /// From above 127, the specification allows any value from 119 to 127.
    pub fn received(&mut self) {
        self.rec = self.rec.saturating_sub(1).min(PASSIVE_FROM - 1);
    }
}
