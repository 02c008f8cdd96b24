//! An oscillator that may run fast or slow.

use ticklab_core::Nanos;

const MILLION: i64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    pub drift_ppm: i32,
}

impl Clock {
    /// How long it really is when this clock has counted `own` nanoseconds.
    #[inline]
    pub fn true_time(self, own: Nanos) -> Nanos {
        if self.drift_ppm == 0 {
            return own;
        }
        let rate = (MILLION + i64::from(self.drift_ppm)) as u128;
        // Rounded up, so that work that takes any time never takes none.
        let time = (u128::from(own) * MILLION as u128).div_ceil(rate);
        Nanos::try_from(time).unwrap_or(Nanos::MAX)
    }

    /// How much this clock counts in this much true time.
    #[inline]
    pub fn own_time(self, time: Nanos) -> Nanos {
        if self.drift_ppm == 0 {
            return time;
        }
        let rate = (MILLION + i64::from(self.drift_ppm)) as u128;
        Nanos::try_from(u128::from(time) * rate / MILLION as u128).unwrap_or(Nanos::MAX)
    }

    /// The true time at which this clock will have counted `own` nanoseconds from `start`.
    #[inline]
    pub fn after(self, start: Nanos, own: Nanos) -> Nanos {
        start.saturating_add(self.true_time(own))
    }
}
