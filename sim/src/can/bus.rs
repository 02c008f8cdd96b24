//! The wire that joins the controllers.
//!
//! Most controllers spend most bits doing the same thing: decoding another's frame. Those whose
//! decoders are equal *doze*, and one decoder runs for them all. They are woken, each with a copy
//! of it, before any bit in which one might drive, report or sample differently from the rest.

use ticklab_core::textbook::protocols::can::{FaultState, Frame};

use super::controller::Controller;
use super::decoder::Decoder;
use super::phase::Phase;
use super::{ControllerEvent, DOMINANT, RECESSIVE, Setup};

#[derive(Clone, Debug)]
struct Station {
    controller: Controller,
    connected: bool,
    dozing: bool,
    drift_ppm: i64,
}

/// Controllers on one wire. Each is known by its place among the setups, and a method panics if
/// given a place that there is not.
#[derive(Clone, Debug)]
pub struct Bus {
    stations: Vec<Station>,
    /// Those not dozing, in order.
    awake: Vec<usize>,
    /// The decoder of those dozing, if any are.
    shared: Option<Decoder>,
    phase: Phase,
    /// From the slowest clock to the fastest.
    spread_ppm: i64,
}

impl Bus {
    /// An idle bus that every controller has already joined.
    pub fn new(setups: &[Setup]) -> Self {
        let station = |&setup| Station {
            controller: Controller::new(setup),
            connected: true,
            dozing: false,
            drift_ppm: 0,
        };
        Bus {
            stations: setups.iter().map(station).collect(),
            awake: (0..setups.len()).collect(),
            shared: None,
            phase: Phase::IDLE,
            spread_ppm: 0,
        }
    }

    /// Puts a frame in a controller's one mailbox, where it stays until it is sent. Gives false
    /// if the mailbox is taken, the power is off, or the controller's version cannot send it.
    pub fn submit(&mut self, controller: usize, frame: Frame) -> bool {
        self.stations[controller].controller.submit(frame)
    }

    /// Cuts or mends a controller's stub. Once cut off, it sees only its own bits.
    pub fn set_connected(&mut self, controller: usize, connected: bool) {
        self.wake();
        self.stations[controller].connected = connected;
    }

    /// Switches a controller off, which loses its frame, or on, which resets it.
    pub fn set_powered(&mut self, controller: usize, powered: bool) {
        self.wake();
        let controller = &mut self.stations[controller].controller;
        if !powered {
            controller.power_off();
        } else if !controller.is_powered() {
            controller.restart();
        }
    }

    /// Empties the mailbox and clears the counters of a controller that has power. It joins
    /// again after 11 recessive bits.
    pub fn reset(&mut self, controller: usize) {
        self.wake();
        let controller = &mut self.stations[controller].controller;
        if controller.is_powered() {
            controller.restart();
        }
    }

    /// Sets how fast a controller's clock runs. Clocks within 3 % of each other always agree.
    pub fn set_drift_ppm(&mut self, controller: usize, ppm: i32) {
        self.stations[controller].drift_ppm = ppm.into();
        let drifts = self.stations.iter().map(|station| station.drift_ppm);
        self.spread_ppm = drifts.clone().max().unwrap_or(0) - drifts.min().unwrap_or(0);
    }

    /// Whether more undisturbed bits would change nothing.
    pub fn is_idle(&self) -> bool {
        self.shared.is_none()
            && self.phase.level == RECESSIVE
            && self
                .stations
                .iter()
                .all(|station| station.controller.is_idle())
    }

    /// A controller's transmit and receive error counts, and the state that they put it in.
    pub fn counters(&self, controller: usize) -> (u16, u16, FaultState) {
        let counters = self.stations[controller].controller.counters;
        (counters.tec, counters.rec, counters.state())
    }

    /// Whether a controller drove the latest bit dominant, on the wire or on its cut stub.
    pub fn drives_dominant(&self, controller: usize) -> bool {
        self.stations[controller].controller.output == DOMINANT
    }

    /// Runs one bit time, and gives the level on the shared wire, which `disturbed` inverts.
    /// ControllerEvent comes in the order of the controllers.
    pub fn step(
        &mut self,
        disturbed: bool,
        report: &mut impl FnMut(usize, ControllerEvent),
    ) -> bool {
        if self.shared.as_ref().is_some_and(Decoder::acknowledges) {
            self.wake();
        }
        let mut level = RECESSIVE;
        for &index in &self.awake {
            let station = &mut self.stations[index];
            level &= station.controller.drive() || !station.connected;
        }
        level ^= disturbed;
        self.phase.push(level);

        let clocks_agree = self.phase.tolerates(self.spread_ppm);
        if let Some(decoder) = &mut self.shared
            && (!clocks_agree || decoder.is_at_last_bit() || decoder.push(level).is_err())
        {
            self.wake();
        }

        let pace = if clocks_agree { None } else { self.pace() };
        self.awake.retain(|&index| {
            let station = &mut self.stations[index];
            let controller = &mut station.controller;
            let seen = match pace {
                _ if !station.connected => controller.output,
                Some((ppm, next)) if controller.follows_transmitter() => {
                    self.phase.sample(station.drift_ppm - ppm, next)
                }
                _ => level,
            };
            controller.sample(seen, &mut |event| report(index, event));
            station.dozing = clocks_agree
                && station.connected
                && controller.only_listens()
                && *self.shared.get_or_insert(controller.decoder) == controller.decoder;
            !station.dozing
        });
        level
    }

    /// The drift and the next level of the first transmitter on the wire, which times the bits.
    fn pace(&self) -> Option<(i64, bool)> {
        self.stations
            .iter()
            .filter(|station| station.connected)
            .find_map(|station| Some((station.drift_ppm, station.controller.next_level()?)))
    }

    fn wake(&mut self) {
        let Some(decoder) = self.shared.take() else {
            return;
        };
        for station in self.stations.iter_mut().filter(|station| station.dozing) {
            (station.controller.decoder, station.dozing) = (decoder, false);
        }
        self.awake.clear();
        self.awake.extend(0..self.stations.len());
    }
}
