//! Speed control of a DC motor in whole numbers, and a motor in software for it to drive.
//!
//! Speeds and the drive run from 0 to 255. A speed of 255 is 10 turns a minute of a radar dish.

use serde::{Deserialize, Serialize};

use super::io::Io;
use super::serial;
use crate::SignalId;
use crate::textbook::control::pid::IntegerPid;

/// The drive that gives each speed with no load. A real motor is not a straight line.
const CALIBRATION: [(i32, i32); 6] = [
    (0, 0),
    (51, 61),
    (102, 102),
    (153, 150),
    (204, 215),
    (255, 255),
];

/// Reads a table of rising pairs, along straight lines between them.
fn look_up(table: [(i32, i32); 6], given: i32) -> i32 {
    let given = given.clamp(0, 255);
    let above = table
        .iter()
        .position(|row| row.0 > given)
        .unwrap_or(table.len() - 1);
    let (low, high) = (table[above - 1], table[above]);
    low.1 + (given - low.0) * (high.1 - low.1) / (high.0 - low.0)
}

/// Open-loop control: the drive that gave this speed on the bench.
pub fn drive_for(speed: i32) -> i32 {
    look_up(CALIBRATION, speed)
}

/// Must run on every tick.
pub fn count_pulses(encoder: SignalId, io: &mut impl Io) {
    let is_high = io.is_on(encoder);
    let counter = &mut io.shared().pulses;
    if counter.looks < u16::MAX {
        counter.looks += 1;
        counter.edges += u16::from(is_high != counter.was_high);
    }
    counter.was_high = is_high;
}

/// The controller, and the variables that it works on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Controller {
    /// The speed that is wanted.
    pub set_speed: SignalId,
    /// Where the measured speed is shown.
    pub speed: SignalId,
    /// The PWM duty.
    pub drive: SignalId,
    /// 0 to go by the table alone.
    pub closed_loop: SignalId,
    /// For P, I and D.
    pub divisors: [SignalId; 3],
    /// Where the three terms are shown.
    pub terms: [SignalId; 3],
    /// Its memory, which is empty at boot.
    #[serde(skip)]
    pub pid: IntegerPid,
}

impl Controller {
    /// Takes one sample, and reports it on the serial link.
    pub fn set_drive(&mut self, io: &mut impl Io) {
        let speed = io.shared().pulses.take_speed();
        let wanted = io.read(self.set_speed).clamp(0, 255);
        let (drive, terms) = if io.is_on(self.closed_loop) {
            let divisors = self
                .divisors
                .map(|divisor| io.read(divisor).clamp(0, 1000) as u16);
            let old_drive = io.read(self.drive).clamp(0, 255) as u8;
            self.pid
                .update((wanted - speed) as i16, old_drive, divisors)
        } else {
            (drive_for(wanted) as u8, [0; 3])
        };
        io.write(self.speed, speed);
        io.write(self.drive, drive.into());
        for (variable, term) in self.terms.into_iter().zip(terms) {
            io.write(variable, term);
        }
        serial::print(format_args!("{speed},{drive}\n"), io);
    }
}

/// A motor with an encoder on its shaft.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Motor {
    drive: SignalId,
    load_percent: SignalId,
    encoder: SignalId,
    /// In 65,536ths of a unit of speed.
    speed: i32,
    angle: i32,
}

impl Motor {
    /// It closes this share of the gap to its steady speed on each run.
    const INERTIA: i32 = 64;
    const ANGLE_AN_EDGE: i32 = 256 << 16;

    /// Takes the variables for its drive and for how much a load slows it, and its encoder's pin.
    pub fn new(drive: SignalId, load_percent: SignalId, encoder: SignalId) -> Self {
        Motor {
            drive,
            load_percent,
            encoder,
            speed: 0,
            angle: 0,
        }
    }

    /// Moves the motor on by one tick.
    pub fn turn(&mut self, io: &mut impl Io) {
        let unloaded = look_up(
            CALIBRATION.map(|(speed, drive)| (drive, speed)),
            io.read(self.drive),
        );
        let steady = (unloaded << 16) / 100 * (100 - io.read(self.load_percent).clamp(0, 100));
        self.speed += (steady - self.speed) / Self::INERTIA;
        self.angle += self.speed;
        if self.angle >= Self::ANGLE_AN_EDGE {
            self.angle -= Self::ANGLE_AN_EDGE;
            super::basic::toggle(self.encoder, io);
        }
    }
}
