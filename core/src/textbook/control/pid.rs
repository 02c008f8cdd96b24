//! PID control: drive an output so that a measurement follows a set point.
//!
//! The *error* is the set point less the measurement. Three terms correct it. The *proportional*
//! term answers the error now. The *integral* term answers the sum of past errors, and so removes a
//! steady one. The *differential* term answers how fast the error is changing, and so damps
//! overshoot. These controllers are *incremental*: the terms are added to the previous output.
//!
//! The gains are right for only one interval between samples, so run the task from a scheduler
//! that keeps its period.
//!
//! ```
//! use ticklab_core::textbook::control::pid::{Pid, Tuning};
//!
//! let tuning = Tuning { gains: [0.25, 0.125, 0.0], interval: 1.0, windup_protection: true };
//! let mut pid = Pid::default();
//! // An error of 1 gives 0.25 from the proportional term, and 0.125 from the integral one.
//! let (output, _terms) = pid.update(1.0, 0.0, &tuning);
//! assert_eq!(output, 0.375);
//! ```

use serde::{Deserialize, Serialize};

/// How a [`Pid`] is set.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// KP, KI and KD.
    pub gains: [f64; 3],
    /// Seconds from one sample to the next. Not 0.
    pub interval: f64,
    /// Whether the sum stands still while the output is at a limit.
    pub windup_protection: bool,
}

/// An incremental PID controller, whose output lies between 0 and 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pid {
    sum: f64,
    old_error: f64,
}

impl Pid {
    /// Gives the new output, and the three terms that were added to the old one.
    pub fn update(&mut self, error: f64, old_output: f64, tuning: &Tuning) -> (f64, [f64; 3]) {
        let [kp, ki, kd] = tuning.gains;
        self.sum += error;
        let proportional = kp * error;
        let integral = ki * self.sum;
        let differential = kd * (error - self.old_error) / tuning.interval;
        self.old_error = error;

        let output = old_output + proportional + integral + differential;
        if tuning.windup_protection && !(0.0..=1.0).contains(&output) {
            // The output can do no more, so a larger sum would only have to be undone later.
            self.sum -= error;
        }
        (
            output.clamp(0.0, 1.0),
            [proportional, integral, differential],
        )
    }
}

/// An incremental PID controller with divisors in place of gains.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct IntegerPid {
    sum: i32,
    old_error: i32,
}

impl IntegerPid {
    /// Gives the new output, and the three terms. A divisor of 0 switches its term off.
    /// The sum changes only while the output stays in range, so it cannot overflow.
    pub fn update(&mut self, error: i16, old_output: u8, divisors: [u16; 3]) -> (u8, [i32; 3]) {
        let (error, [p, i, d]) = (i32::from(error), divisors.map(i32::from));
        let sum = if i > 0 {
            self.sum.saturating_add(error)
        } else {
            0
        };
        let proportional = if p > 0 { error / p } else { 0 };
        let integral = sum / (1 + i);
        let differential = if d > 0 {
            (error - self.old_error) / (1 + d)
        } else {
            0
        };
        self.old_error = error;

        let output = i32::from(old_output) + proportional + integral + differential;
        if (0..=255).contains(&output) {
            self.sum = sum;
        }
        (
            output.clamp(0, 255) as u8,
            [proportional, integral, differential],
        )
    }
}
