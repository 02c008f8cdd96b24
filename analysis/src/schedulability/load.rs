//! The tests that need only each task's share of the processor.

use std::cmp::Ordering;

use ticklab_core::textbook::executives::priority::Policy;

use super::fixed_priority::by_rank;
use super::stream::{self, Stream, total};
use super::task::{Pattern, Place, Task};
use super::working::{Unit, decimal, relation, series};
use super::workload::Workload;
use super::{Strength, Test};

/// So that rounding cannot pass a set that is just over a limit.
const MARGIN: f64 = 1e-12;

/// What recurs, and is known: the tick, and each task with the one switch that starts it.
pub fn shares(workload: &Workload) -> Vec<Stream> {
    let config = &workload.spec.config;
    let has_tick = workload.spec.has_ticks() && config.tick_cost > 0;
    let tick = has_tick.then(|| Stream::every(config.tick.max(1), config.tick_cost));
    let known = workload.running().filter(|task| {
        task.stream.recurs() && task.pattern != Pattern::Unknown && task.obstacle().is_none()
    });
    let tasks = known.map(|task| {
        let switch = u64::from(task.place == Place::MainLoop) * workload.switch_cost();
        Stream::every(task.stream.period, total([task.profile.longest, switch]))
    });
    tick.into_iter().chain(tasks).collect()
}

/// `U = 3/7 + 3/12 = 0.679`
pub fn sum(symbol: &str, shares: &[Stream], unit: Unit) -> String {
    let terms = series(shares, " + ", |share| fraction(share, unit));
    format!("{symbol} = {terms} = {}", decimal(stream::load(shares)))
}

fn fraction(share: &Stream, unit: Unit) -> String {
    format!("{}/{}", unit.number(share.cost), unit.number(share.period))
}

pub fn fits(shares: &[Stream]) -> Option<bool> {
    stream::fullness(shares).map(|fullness| fullness != Ordering::Greater)
}

fn against_one(
    name: &str,
    symbol: &str,
    strength: Strength,
    shares: &[Stream],
    unit: Unit,
) -> Test {
    let passed = fits(shares);
    let sign = passed.map_or("≈", relation);
    let line = format!("{} {sign} 1", sum(symbol, shares, unit));
    Test::new(name, strength, passed, vec![line])
}

pub fn load_test(workload: &Workload) -> Test {
    let shares = shares(workload);
    let mut test = against_one("Load", "U", Strength::Necessary, &shares, workload.unit);
    let is_certain = workload.serves_every_interrupt()
        && workload.threads().any(|task| task.stream.recurs())
        && workload.running().all(|task| !task.profile.branches);
    if test.passed == Some(false) && !is_certain {
        test.passed = None;
        let doubt = "Steps may be skipped, or interrupts lost, so the real load may be less.";
        test.working.push(doubt.to_owned());
    }
    test
}

/// The classic sufficient tests for the node's policy.
pub fn classic_tests(workload: &Workload) -> Vec<Test> {
    let order = by_rank(workload);
    let is_textbook = workload.is_ideal()
        && !order.is_empty()
        && (order.iter()).all(|task| task.stream.recurs() && task.obstacle().is_none());
    let window = |task: &Task| task.allowed.min(task.stream.period);
    let densities = order
        .iter()
        .map(|task| Stream::every(window(task).max(1), task.stream.cost));
    let densities: Vec<Stream> = densities.collect();
    // Equal ranks may be taken in either order, so they must have equal windows.
    let is_monotonic = order
        .windows(2)
        .all(|pair| match pair[0].rank == pair[1].rank {
            true if workload.spec.config.plan.options.ties != Default::default() => {
                window(pair[0]) == window(pair[1])
            }
            _ => window(pair[0]) <= window(pair[1]),
        });
    let is_implicit = order.iter().all(|task| window(task) == task.stream.period);
    let symbol = if is_implicit { "U" } else { "Δ" };

    let (mut tests, applies) = match workload.policy() {
        Some(Policy::FixedPriority | Policy::RateMonotonic | Policy::DeadlineMonotonic) => {
            let tests =
                [liu_and_layland, hyperbolic].map(|test| test(symbol, &densities, workload.unit));
            (tests.to_vec(), is_monotonic)
        }
        Some(Policy::EarliestDeadline) => {
            let test = against_one(
                "Density",
                symbol,
                Strength::Sufficient,
                &densities,
                workload.unit,
            );
            (vec![test], true)
        }
        _ => return Vec::new(),
    };
    let excuse = match (is_textbook, applies) {
        (false, _) => Some(
            "It is only for recurring, pre-emptive tasks with no blocking, jitter or overheads.",
        ),
        (_, false) => Some("It needs shorter periods or deadlines to have higher priorities."),
        _ => None,
    };
    for test in &mut tests {
        if let Some(excuse) = excuse {
            (test.passed, test.working) = (None, vec![excuse.to_owned()]);
        } else if !is_implicit {
            let meaning = "A deadline that is shorter than its period stands in for it.";
            test.working.insert(0, meaning.to_owned());
        }
    }
    tests
}

fn liu_and_layland(symbol: &str, shares: &[Stream], unit: Unit) -> Test {
    let count = shares.len().max(1);
    // 2^(1/n) − 1, as the series for e^x − 1: the same on every machine, which `powf` is not.
    let exponent = std::f64::consts::LN_2 / count as f64;
    let rest = (1..20)
        .rev()
        .fold(0.0, |rest, term| exponent / f64::from(term) * (1.0 + rest));
    let limit = count as f64 * rest;
    let passed = match shares {
        [only] => only.cost <= only.period,
        _ => stream::load(shares) <= limit - MARGIN,
    };
    let working = vec![
        format!(
            "The limit for {count} is {count}×(2^(1/{count}) − 1) = {}",
            decimal(limit)
        ),
        format!(
            "{} {} {}",
            sum(symbol, shares, unit),
            relation(passed),
            decimal(limit)
        ),
    ];
    Test::new(
        "Liu and Layland",
        Strength::Sufficient,
        Some(passed),
        working,
    )
}

fn hyperbolic(_: &str, shares: &[Stream], unit: Unit) -> Test {
    let product: f64 = shares.iter().map(|share| share.load() + 1.0).product();
    // Textbook examples come to exactly 2, so whole numbers decide while they fit.
    let exact = shares
        .iter()
        .try_fold((1u128, 2u128), |(above, below), share| {
            let factor = ticklab_scenario::duration::common_factor([share.cost, share.period]);
            let (cost, period) = (
                u128::from(share.cost / factor),
                u128::from(share.period / factor),
            );
            Some((
                above.checked_mul(cost + period)?,
                below.checked_mul(period)?,
            ))
        });
    let passed = exact.map_or(product <= 2.0 - MARGIN, |(above, below)| above <= below);
    let terms = series(shares, "×", |share| {
        format!("({} + 1)", fraction(share, unit))
    });
    let line = format!("{terms} = {} {} 2", decimal(product), relation(passed));
    Test::new("Hyperbolic", Strength::Sufficient, Some(passed), vec![line])
}
