//! Software PWM, as a handout has it.

use serde::{Deserialize, Serialize};

use crate::course::io::Io;
use crate::course::pwm::Dimmer;

/// Software PWM that cannot be switched off.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct HandoutPwm {
    position: u16,
    duty: u16,
    steps: u16,
}

impl HandoutPwm {
    /// Begins each cycle high without a look at the duty, so duty 0 still gives a pulse.
    fn update(&mut self, new_duty: u16, steps: u16) -> bool {
        self.position += 1;
        if self.position >= self.steps {
            self.position = 0;
            self.duty = new_duty;
            self.steps = steps;
            return true;
        }
        self.position < self.duty
    }
}

pub(crate) fn software_pwm(dimmer: &Dimmer, pwm: &mut HandoutPwm, io: &mut impl Io) {
    let (duty, steps) = dimmer.duty_and_steps(io);
    let high = pwm.update(duty, steps);
    io.switch(dimmer.pin, high);
}
