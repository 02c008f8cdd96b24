//! The stretch of time that the timeline shows, and its place on screen.

use ticklab_core::Nanos;
use ticklab_scenario::duration::MICROSECOND;

const SHORTEST: Nanos = 10 * MICROSECOND;

/// Always inside the run, and never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub from: Nanos,
    pub to: Nanos,
}

impl Window {
    pub fn new(from: Nanos, to: Nanos, duration: Nanos) -> Self {
        Window::fitted(from, to.saturating_sub(from), duration)
    }

    fn fitted(from: Nanos, length: Nanos, duration: Nanos) -> Self {
        let length = length.max(SHORTEST).min(duration);
        let from = from.min(duration - length);
        Window {
            from,
            to: from + length,
        }
    }

    pub fn length(self) -> Nanos {
        self.to - self.from
    }

    pub fn contains(self, time: Nanos) -> bool {
        (self.from..=self.to).contains(&time)
    }

    /// Moved so that `time` is a fifth of the way in, with its lead-up in sight.
    pub fn showing(self, time: Nanos, duration: Nanos) -> Self {
        Window::fitted(
            time.saturating_sub(self.length() / 5),
            self.length(),
            duration,
        )
    }

    pub fn centred_on(self, time: Nanos, duration: Nanos) -> Self {
        Window::fitted(
            time.saturating_sub(self.length() / 2),
            self.length(),
            duration,
        )
    }

    /// Moved by a share of its own length.
    pub fn panned(self, share: f64, duration: Nanos) -> Self {
        let shift = (share * self.length() as f64) as i64;
        Window::fitted(
            self.from.saturating_add_signed(shift),
            self.length(),
            duration,
        )
    }

    /// `factor` times as long, with `fixed` staying where it is on screen.
    pub fn zoomed(self, factor: f64, fixed: Nanos, duration: Nanos) -> Self {
        let fixed = if self.contains(fixed) {
            fixed
        } else {
            self.from + self.length() / 2
        };
        let length = ((self.length() as f64 * factor) as Nanos).max(SHORTEST);
        let before = (fixed - self.from) as f64 / self.length() as f64 * length as f64;
        Window::fitted(fixed.saturating_sub(before as Nanos), length, duration)
    }

    /// A window on the whole run goes on showing the whole run.
    pub fn after_resize(self, old_duration: Nanos, duration: Nanos) -> Self {
        let length = if self.length() == old_duration {
            duration
        } else {
            self.length()
        };
        Window::fitted(self.from, length, duration)
    }
}

/// Converts between times and horizontal positions.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub window: Window,
    pub left: f64,
    pub right: f64,
}

impl Scale {
    pub fn nanos_a_pixel(self) -> f64 {
        self.window.length() as f64 / (self.right - self.left).max(1.0)
    }

    /// May lie far outside the window.
    pub fn exact_x(self, time: Nanos) -> f64 {
        self.left + (i128::from(time) - i128::from(self.window.from)) as f64 / self.nanos_a_pixel()
    }

    /// Times outside the window land just outside it.
    pub fn x(self, time: Nanos) -> f64 {
        self.exact_x(time)
            .max(self.left - 12.0)
            .min(self.right + 12.0)
    }

    pub fn time(self, x: f64) -> Nanos {
        let offset = ((x - self.left).max(0.0) * self.nanos_a_pixel()) as Nanos;
        self.window.from + offset.min(self.window.length())
    }

    /// A round time that is at least this many pixels long.
    pub fn round_step(self, pixels: f64) -> Nanos {
        round_step((pixels * self.nanos_a_pixel()) as Nanos)
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least this much.
pub fn round_step(least: Nanos) -> Nanos {
    let power = 10u64.pow(least.max(1).ilog10());
    let mut steps = [1, 2, 5]
        .into_iter()
        .map(|digit| power.saturating_mul(digit));
    steps
        .find(|step| *step >= least)
        .unwrap_or(power.saturating_mul(10))
}

#[cfg(test)]
mod tests {
    use super::*;
    use ticklab_scenario::duration::MILLISECOND as MS;

    #[test]
    fn zooming_keeps_the_fixed_time_in_place() {
        let window = Window::new(10 * MS, 30 * MS, 100 * MS).zoomed(0.5, 15 * MS, 100 * MS);
        assert_eq!((window.from, window.to), (12_500_000, 22_500_000));
    }

    #[test]
    fn the_window_never_leaves_the_run() {
        let window = Window::new(10 * MS, 30 * MS, 100 * MS);
        assert_eq!(
            window.panned(-9.0, 100 * MS),
            Window {
                from: 0,
                to: 20 * MS
            }
        );
        assert_eq!(
            window.panned(9.0, 100 * MS),
            Window {
                from: 80 * MS,
                to: 100 * MS
            }
        );
        assert_eq!(
            window.zoomed(1e30, 0, 100 * MS),
            Window {
                from: 0,
                to: 100 * MS
            }
        );
        assert_eq!(window.zoomed(0.0, 10 * MS, 100 * MS).length(), SHORTEST);
        assert_eq!(
            window.after_resize(100 * MS, MICROSECOND),
            Window {
                from: 0,
                to: MICROSECOND
            }
        );
    }
}
