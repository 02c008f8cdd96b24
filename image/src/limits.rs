//! Refuses a node that the board cannot run.

use std::ops::RangeInclusive;

use ticklab_core::Nanos;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::step::Step;
use ticklab_scenario::duration::write;
use ticklab_scenario::kinds::StepTraits;
use ticklab_scenario::{AdcChip, NodeSpec, Path, Problem};

use crate::board::Facts;
use crate::problem;

/// Every board's timer counts in these.
const MICROSECOND: Nanos = 1000;

pub fn check(board: &Facts, node: &NodeSpec, path: &Path) -> Result<(), Problem> {
    check_features(board, node, path)?;
    check_adc(board, node, path)?;
    check_counts(board, node, path)?;
    check_times(board, node, path)
}

fn check_features(board: &Facts, node: &NodeSpec, path: &Path) -> Result<(), Problem> {
    let config = &node.config;
    let has_step = |test: fn(&Step) -> bool| config.steps.iter().any(test);
    let sets_reload = |step: &Step| matches!((step, node.timer), (Step::Set(signal, _), Some(timer)) if *signal == timer.register);
    let features = [
        (node.leds.is_some(), "external_memory", "external memory"),
        (
            has_step(|step| StepTraits::of(step).changes_tick)
                || config.steps.iter().any(sets_reload),
            "task",
            "a tick that changes",
        ),
    ];
    let Some((_, key, feature)) = features.into_iter().find(|entry| entry.0) else {
        return Ok(());
    };
    let cause = format!(
        "`{}` uses {feature}, which the {}'s firmware lacks.",
        node.name, board.title
    );
    Err(problem(
        path.key(key),
        cause,
        "Take that out, or run this node in the simulator.",
    ))
}

fn check_adc(board: &Facts, node: &NodeSpec, path: &Path) -> Result<(), Problem> {
    if node.adc.is_none_or(|adc| adc.chip == AdcChip::OnChip) {
        return Ok(());
    }
    let (name, title) = (&node.name, board.title);
    let cause = format!(
        "`{name}` uses an ADC on another chip, and the {title}'s firmware reads only its own."
    );
    let fix = "Set `chip` to \"on-chip\", or run this node in the simulator.";
    Err(problem(path.key("adc").key("chip"), cause, fix))
}

fn check_counts(board: &Facts, node: &NodeSpec, path: &Path) -> Result<(), Problem> {
    let config = &node.config;
    let counts = [
        ("task", "tasks", config.tasks.len()),
        ("task", "steps in all its tasks", config.steps.len()),
        ("slots", "slots", usize::from(config.slots)),
        ("variable", "pins and variables", config.signals.len()),
    ];
    counts
        .into_iter()
        .try_for_each(|(key, what, count)| check_count(board, node, path.key(key), what, count))
}

pub fn check_count(
    board: &Facts,
    node: &NodeSpec,
    path: Path,
    what: &str,
    count: usize,
) -> Result<(), Problem> {
    let (name, title, most) = (&node.name, board.title, board.capacity);
    if count <= most {
        return Ok(());
    }
    let cause = format!("`{name}` has {count} {what}, and the {title} has room for {most}.");
    let fix = format!("Remove at least {}.", count - most);
    Err(problem(path, cause, fix))
}

fn check_times(board: &Facts, node: &NodeSpec, path: &Path) -> Result<(), Problem> {
    let config = &node.config;
    if config.ticks_from_timer() {
        check_time(board, path.key("tick"), "a tick", config.tick, &board.tick)?;
        check_whole_tick(board, path.key("tick"), config.tick)?;
    }
    for (index, task) in node.tasks.iter().enumerate() {
        if let Some(gaps) = task
            .requests
            .as_ref()
            .filter(|gaps| gaps.shortest() < *board.tick.start())
        {
            let (gap, least) = (write(gaps.shortest()), write(*board.tick.start()));
            let cause = format!(
                "The {} cannot interrupt for `{}` every {gap}.",
                board.title, task.name
            );
            let fix = format!("Leave at least {least} between its interrupts.");
            return Err(problem(path.key("task").index(index), cause, fix));
        }
    }
    // An external watchdog's time-out is that chip's affair.
    if let Some(watchdog) = config.watchdog.filter(|_| config.watchdog_pin.is_none()) {
        let (path, range) = (path.key("watchdog").key("timeout"), &board.watchdog_timeout);
        check_time(board, path, "a watchdog time-out", watchdog.timeout, range)?;
    }
    for (signal, spec) in config.signals.iter().zip(&node.signals) {
        if let SignalKind::Pwm { period } = signal.kind {
            let what = format!("`{}` a PWM period", spec.name);
            let path = spec.path.key("pwm_period");
            check_time(board, path, &what, period, &board.pwm_period)?;
        }
    }
    Ok(())
}

fn check_time(
    board: &Facts,
    path: Path,
    what: &str,
    time: Nanos,
    range: &RangeInclusive<Nanos>,
) -> Result<(), Problem> {
    if range.contains(&time) {
        return Ok(());
    }
    let cause = format!("The {} cannot give {what} of {}.", board.title, write(time));
    let (key, least, most) = (path.last_key(), write(*range.start()), write(*range.end()));
    let fix = format!("Set `{key}` to between {least} and {most}.");
    Err(problem(path, cause, fix))
}

fn check_whole_tick(board: &Facts, path: Path, tick: Nanos) -> Result<(), Problem> {
    if tick.is_multiple_of(MICROSECOND) {
        return Ok(());
    }
    let cause = format!(
        "The {}'s timer counts whole microseconds, so cannot give a tick of {}.",
        board.title,
        write(tick)
    );
    let fix = format!("Set `tick` to {}.", write(tick - tick % MICROSECOND));
    Err(problem(path, cause, fix))
}
