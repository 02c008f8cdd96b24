//! Cruise control: a PID controller, and a car in software for it to drive.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::SignalId;
use crate::textbook::control::pid::{Pid, Tuning};

/// Speeds, the throttle and the terms are kept in variables with this many decimal places.
pub const DECIMALS: u8 = 6;
/// Gains are kept with this many.
pub const GAIN_DECIMALS: u8 = 4;

fn read(signal: SignalId, decimals: u8, io: &mut impl Io) -> f64 {
    f64::from(io.read(signal)) / f64::from(10u32.pow(decimals.into()))
}

/// A value that is too large is held at the variable's limit.
fn write(signal: SignalId, value: f64, io: &mut impl Io) {
    io.write(
        signal,
        libm::round(value * f64::from(10u32.pow(DECIMALS.into()))) as i32,
    );
}

/// A task with no period is taken to run once a second.
fn seconds_a_sample(io: &impl Io) -> f64 {
    match io.period() {
        0 => 1.0,
        period => period as f64 / 1e9,
    }
}

/// The controller, and the variables that it works on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cruise {
    /// The speed that the driver wants.
    pub set_speed: SignalId,
    /// The speed at the last sample.
    pub speed: SignalId,
    /// From 0 to 1.
    pub throttle: SignalId,
    /// KP, KI and KD.
    pub gains: [SignalId; 3],
    /// Not 0 for windup protection.
    pub protect: SignalId,
    /// Where the three terms are shown.
    pub terms: [SignalId; 3],
    /// Its memory, which is empty at boot.
    #[serde(skip)]
    pub pid: Pid,
}

impl Cruise {
    /// Takes one sample.
    pub fn set_throttle(&mut self, io: &mut impl Io) {
        let tuning = Tuning {
            gains: self.gains.map(|gain| read(gain, GAIN_DECIMALS, io)),
            interval: seconds_a_sample(io),
            windup_protection: io.is_on(self.protect),
        };
        let error = read(self.set_speed, DECIMALS, io) - read(self.speed, DECIMALS, io);
        let (throttle, terms) = self
            .pid
            .update(error, read(self.throttle, DECIMALS, io), &tuning);
        write(self.throttle, throttle, io);
        for (variable, term) in self.terms.into_iter().zip(terms) {
            write(variable, term, io);
        }
    }
}

const MASS_KG: f64 = 1000.0;
const FRICTION_NEWTONS_PER_METRE_A_SECOND: f64 = 50.0;
const ENGINE_NEWTONS: f64 = 5000.0;

/// Run on every tick, this lets the car feel a throttle that changes in the middle of a sample.
pub fn feel_throttle(throttle: SignalId, io: &mut impl Io) {
    let now = read(throttle, DECIMALS, io);
    let mean = &mut io.shared().throttle;
    mean.sum += now;
    mean.count = mean.count.saturating_add(1);
}

/// A car on a flat road.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Car {
    /// From 0 to 1.
    pub throttle: SignalId,
    /// In metres a second.
    pub speed: SignalId,
    /// Anything but 0 here is a gust of wind, which forces the next sample to that speed.
    pub gust: SignalId,
}

impl Car {
    /// Moves the car on by one sample.
    pub fn drive_on(&self, io: &mut impl Io) {
        let (old, interval) = (read(self.speed, DECIMALS, io), seconds_a_sample(io));
        let felt = io.shared().throttle.take();
        let push = felt.unwrap_or_else(|| read(self.throttle, DECIMALS, io)) * ENGINE_NEWTONS;
        let acceleration = (push - FRICTION_NEWTONS_PER_METRE_A_SECOND * old) / MASS_KG;
        let distance = (old + acceleration * interval) * interval;
        // Friction can stop the car within a long sample, but not push it backwards.
        let squared = if distance > 0.0 {
            old * old + 2.0 * acceleration * distance
        } else {
            0.0
        };
        let gust = read(self.gust, DECIMALS, io);
        let speed = if gust == 0.0 {
            libm::sqrt(squared.max(0.0))
        } else {
            gust
        };
        write(self.speed, speed, io);
        io.write(self.gust, 0);
    }
}
