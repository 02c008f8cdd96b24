//! Pulse-width modulation: a pin that is high for a chosen share of each cycle.
//!
//! A lamp or a motor is too slow to follow the pulses, and responds to their mean. A chip's PWM unit
//! makes the pulses by itself. Without one, a task can do it, if it is called once for each step of
//! the cycle and always on time.
//!
//! ```
//! use ticklab_core::textbook::drivers::pwm::SoftwarePwm;
//!
//! let mut pwm = SoftwarePwm::default();
//! let levels = [(); 4].map(|()| pwm.update(1, 4));
//! assert_eq!(levels, [true, false, false, false]);
//! ```

use serde::{Deserialize, Serialize};

/// The duty at which a hardware PWM pin is always high.
pub const FULL_DUTY: u32 = 1 << 16;

/// PWM made by a task, one position of the cycle on each call.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SoftwarePwm {
    position: u16,
    duty: u16,
    steps: u16,
}

impl SoftwarePwm {
    /// Gives the pin's level for the next position. It is high for `new_duty` of the `steps`
    /// positions in a cycle, so never at duty 0, and always at duty `steps`.
    pub fn update(&mut self, new_duty: u16, steps: u16) -> bool {
        if self.position >= self.steps {
            // Only between cycles, or a change could cut a pulse in two.
            self.position = 0;
            self.duty = new_duty;
            self.steps = steps;
        }
        let high = self.position < self.duty;
        self.position += 1;
        high
    }
}
