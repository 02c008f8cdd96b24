//! The most work that a source of jobs can bring in a stretch of time.

use std::cmp::Ordering;

use ticklab_core::Nanos;
use ticklab_core::textbook::executives::arrivals::NEVER;
use ticklab_scenario::duration::common_factor;
use ticklab_scenario::limits;

use super::budget::Budget;
use super::working::Unit;

/// No calculation looks further ahead. It leaves room to add a few more times without overflow.
pub const HORIZON: Nanos = 4 * limits::TIME;

#[derive(Clone, Copy, Debug)]
pub struct Stream {
    /// The most that one job takes.
    pub cost: Nanos,
    /// The least time between releases, or [`NEVER`].
    pub period: Nanos,
    /// By how much the time from release to readiness can vary.
    pub spread: Nanos,
    /// How many jobs there are in all, or `u64::MAX`.
    pub jobs: u64,
}

impl Stream {
    pub fn every(period: Nanos, cost: Nanos) -> Self {
        Stream {
            cost,
            period,
            spread: 0,
            jobs: u64::MAX,
        }
    }

    pub fn recurs(&self) -> bool {
        self.jobs == u64::MAX
    }

    /// The most jobs that can become ready in a window that includes its start but not its end.
    pub fn jobs_in(&self, window: Nanos) -> u64 {
        match window.saturating_add(self.spread) {
            reach if reach <= self.period => 1,
            reach => reach.div_ceil(self.period).min(self.jobs),
        }
    }

    pub fn work_in(&self, window: Nanos) -> Nanos {
        self.jobs_in(window).saturating_mul(self.cost)
    }

    /// How many jobs are released by `time`, if the first is at 0.
    pub fn jobs_by(&self, time: i128) -> u64 {
        match Nanos::try_from(time.min(NEVER.into())) {
            Ok(time) => (time / self.period).saturating_add(1).min(self.jobs),
            Err(_) => 0,
        }
    }

    /// How long after `time` that count next goes up.
    pub fn wait_after(&self, time: i128) -> Option<Nanos> {
        let so_far = self.jobs_by(time);
        let next = i128::from(so_far.checked_mul(self.period)?);
        let wait = Nanos::try_from(next - time).ok()?;
        (so_far < self.jobs && wait > 0).then_some(wait)
    }

    pub fn load(&self) -> f64 {
        if self.recurs() {
            self.cost as f64 / self.period as f64
        } else {
            0.0
        }
    }

    /// The most by which its work in any window exceeds `load × window`.
    pub fn burst(&self) -> f64 {
        if self.recurs() {
            self.cost as f64 + self.load() * self.spread as f64
        } else {
            self.cost as f64 * self.jobs as f64
        }
    }

    /// [`Self::work_in`] as a student would write it. `is_closed` counts the window's end too.
    pub fn term(&self, window: Nanos, is_closed: bool, unit: Unit) -> String {
        let (cost, mut reach) = (unit.number(self.cost), unit.number(window));
        if !self.recurs() {
            return format!("{}×{cost}", self.jobs_in(window + Nanos::from(is_closed)));
        }
        if self.spread > 0 {
            reach = format!("({reach} + {})", unit.number(self.spread));
        }
        let period = unit.number(self.period);
        if is_closed {
            format!("(⌊{reach}/{period}⌋ + 1)×{cost}")
        } else {
            format!("⌈{reach}/{period}⌉×{cost}")
        }
    }
}

pub fn total(times: impl IntoIterator<Item = Nanos>) -> Nanos {
    times.into_iter().fold(0, Nanos::saturating_add)
}

pub fn work_in(streams: &[Stream], window: Nanos) -> Nanos {
    total(streams.iter().map(|stream| stream.work_in(window)))
}

pub fn load(streams: &[Stream]) -> f64 {
    // An empty `sum` would be −0.
    streams.iter().fold(0.0, |sum, stream| sum + stream.load())
}

/// The least common multiple, unless it is past the horizon.
pub fn hyperperiod(periods: impl IntoIterator<Item = Nanos>) -> Option<Nanos> {
    periods.into_iter().try_fold(1, |so_far: Nanos, period| {
        let multiple = so_far.checked_mul(period / common_factor([so_far, period]))?;
        (multiple <= HORIZON).then_some(multiple)
    })
}

pub fn hyperperiod_of(streams: &[Stream]) -> Option<Nanos> {
    let recurring = streams.iter().filter(|stream| stream.recurs());
    hyperperiod(recurring.map(|stream| stream.period))
}

/// How the load compares with 1. Near 1 floats cannot tell, so whole numbers decide if they fit.
pub fn fullness(streams: &[Stream]) -> Option<Ordering> {
    let excess = load(streams) - 1.0;
    if excess.abs() > 1e-11 {
        return excess.partial_cmp(&0.0);
    }
    let whole = hyperperiod_of(streams)?;
    let recurring = streams.iter().filter(|stream| stream.recurs());
    let work = recurring.map(|stream| stream.cost.saturating_mul(whole / stream.period));
    Some(total(work).cmp(&whole))
}

/// The least `w` from `start` on at which `work` and the streams' jobs are all done.
/// Jobs that come within `lookahead` of its end count too.
pub fn time_to_clear(
    work: Nanos,
    streams: &[Stream],
    lookahead: Nanos,
    start: Nanos,
    budget: &mut Budget,
) -> Option<Nanos> {
    let mut window = start.max(work);
    while window <= HORIZON {
        budget.spend(streams.len() + 1)?;
        match work.saturating_add(work_in(streams, window + lookahead)) {
            needed if needed <= window => return Some(window),
            needed => window = needed,
        }
    }
    None
}

/// A `w` for which `burst + load × w ≤ w`, rounded up by more than floats can err.
pub fn straight_line_bound(burst: f64, load: f64) -> Option<Nanos> {
    let spare = 1.0 - load - 1e-12;
    let window = (burst + 1.0) / spare * (1.0 + 1e-12);
    (spare > 0.0 && window < HORIZON as f64).then(|| window as Nanos + 1)
}
