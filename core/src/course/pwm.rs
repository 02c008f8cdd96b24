//! Tasks that dim a lamp, by software PWM or by the chip's own.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::SignalId;
use crate::textbook::drivers::pwm::{FULL_DUTY, SoftwarePwm};

/// The most bits of resolution that a dimmer uses.
pub const MAX_BITS: i32 = 15;

/// A pin, and the two variables that say how bright it should be.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dimmer {
    /// The output.
    pub pin: SignalId,
    /// How many steps of each cycle are high.
    pub duty: SignalId,
    /// A cycle has two to the power of this many steps.
    pub bits: SignalId,
}

impl Dimmer {
    pub(super) fn duty_and_steps(&self, io: &mut impl Io) -> (u16, u16) {
        let steps = 1 << io.read(self.bits).clamp(1, MAX_BITS);
        let duty = io.read(self.duty).clamp(0, steps);
        (duty as u16, steps as u16)
    }
}

/// Must run once for every step of every cycle, and on time.
pub fn software_pwm(dimmer: &Dimmer, pwm: &mut SoftwarePwm, io: &mut impl Io) {
    let (duty, steps) = dimmer.duty_and_steps(io);
    let high = pwm.update(duty, steps);
    io.switch(dimmer.pin, high);
}

/// Needs to run only when the duty changes: a counter in the chip makes the pulses.
pub fn hardware_pwm(dimmer: &Dimmer, io: &mut impl Io) {
    let (duty, steps) = dimmer.duty_and_steps(io);
    let share = u32::from(duty) * FULL_DUTY / u32::from(steps);
    io.write(dimmer.pin, share as i32);
}
