//! The points of a plot, worked out from a run's lanes.

use ticklab_core::Nanos;
use ticklab_lessons::Plot;
use ticklab_scenario::NodeSpec;
use ticklab_scenario::duration::show;
use ticklab_trace::clock;
use ticklab_trace::timeline::NodeLanes;
use ticklab_trace::waveform::Waveform;

use crate::window::Window;

pub const SUPPLY_VOLTS: f64 = 3.3;
/// Enough for a smooth line at any width that the page has.
const POINTS: u64 = 500;

pub struct Series {
    pub name: String,
    pub points: Vec<(Nanos, f64)>,
}

impl Series {
    pub fn value_at(&self, time: Nanos) -> Option<f64> {
        self.points
            .iter()
            .rfind(|point| point.0 <= time)
            .map(|point| point.1)
    }
}

pub fn title(plot: &Plot, node: &NodeSpec) -> String {
    match plot {
        Plot::Gaps(_) => "Time since the previous start".to_owned(),
        Plot::Average(_, over) => format!("Voltage, averaged over the last {}", show(*over)),
        Plot::Signals(names) if names.iter().all(|name| name.ends_with("_term")) => {
            "The three terms".to_owned()
        }
        Plot::Signals(names) => {
            first_signal(names, node).map_or_else(String::new, |signal| signal.label.clone())
        }
        _ => "Error of a clock that counts ticks (above 0 is fast)".to_owned(),
    }
}

pub fn unit(plot: &Plot, node: &NodeSpec) -> String {
    match plot {
        Plot::Average(..) => "V".to_owned(),
        Plot::Signals(names) => first_signal(names, node)
            .map_or_else(String::new, |signal| signal.notation.unit.clone()),
        _ => "ms".to_owned(),
    }
}

fn first_signal<'a>(
    names: &[String],
    node: &'a NodeSpec,
) -> Option<&'a ticklab_scenario::SignalSpec> {
    node.signals
        .iter()
        .find(|signal| Some(&signal.name) == names.first())
}

/// Nothing after `known_until` is used.
pub fn measure(
    plot: &Plot,
    node: &NodeSpec,
    lanes: &NodeLanes,
    window: Window,
    known_until: Nanos,
) -> Vec<Series> {
    let until = window.to.min(known_until);
    let signal = |name: &String| node.signal_names().position(|own| own == name);
    let named = |name: &str, points| Series {
        name: name.to_owned(),
        points,
    };
    match plot {
        Plot::Gaps(name) => {
            let task = node.task_names().position(|own| own == name);
            task.map(|task| named(name, gaps(lanes, task, window.from, until)))
                .into_iter()
                .collect()
        }
        Plot::Average(names, over) => {
            let of = |name: &String| {
                Some(named(
                    name,
                    average(&lanes.signals[signal(name)?], *over, window, until),
                ))
            };
            names.iter().filter_map(of).collect()
        }
        Plot::Signals(names) => {
            let of = |name: &String| {
                let (index, notation) = (signal(name)?, &node.signals[signal(name)?].notation);
                let points = stairs(&lanes.signals[index], window.from, until).into_iter();
                Some(named(
                    name,
                    points
                        .map(|(time, value)| (time, notation.quantity(value)))
                        .collect(),
                ))
            };
            names.iter().filter_map(of).collect()
        }
        _ => {
            let ticks = lanes
                .ticks
                .between(0, until)
                .iter()
                .map(|tick| (tick.from, tick.what));
            let gains =
                clock::gains(ticks, node.config.tick).filter(|(time, _)| *time >= window.from);
            vec![named(
                "clock",
                thinned(
                    gains
                        .map(|(time, gain)| (time, gain as f64 / 1e6))
                        .collect(),
                ),
            )]
        }
    }
}

/// Keeps the lowest and the highest of each bunch, so that a swing does not vanish.
fn thinned<T: Copy + PartialOrd>(points: Vec<(Nanos, T)>) -> Vec<(Nanos, T)> {
    let extremes = |bunch: &[(Nanos, T)]| {
        let pick = |better: fn(&T, &T) -> bool| {
            bunch.iter().fold(bunch[0], |best, next| {
                if better(&next.1, &best.1) {
                    *next
                } else {
                    best
                }
            })
        };
        let (low, high) = (pick(T::lt), pick(T::gt));
        if low.0 <= high.0 {
            [low, high]
        } else {
            [high, low]
        }
    };
    match points.len() / POINTS as usize {
        0 | 1 => points,
        size => points.chunks(size).flat_map(extremes).collect(),
    }
}

fn gaps(lanes: &NodeLanes, task: usize, from: Nanos, until: Nanos) -> Vec<(Nanos, f64)> {
    let runs = lanes.tasks[task].runs.between(from, until);
    let mut starts: Vec<Nanos> = runs.iter().filter_map(|run| run.what?.started).collect();
    starts.dedup();
    thinned(
        starts
            .windows(2)
            .map(|pair| (pair[1], (pair[1] - pair[0]) as f64 / 1e6))
            .collect(),
    )
}

fn average(wave: &Waveform, over: Nanos, window: Window, until: Nanos) -> Vec<(Nanos, f64)> {
    let times = (0..=POINTS).map(|point| window.from + window.length() / POINTS * point);
    times
        .filter(|time| (over..=until).contains(time))
        .map(|time| (time, SUPPLY_VOLTS * wave.mean(time - over, time)))
        .collect()
}

/// A variable holds its value until the next change. One that has had no value yet is left out.
fn stairs(wave: &Waveform, from: Nanos, until: Nanos) -> Vec<(Nanos, i32)> {
    let later = wave.after(from);
    let opening =
        (later.len() < wave.changes().len() && from <= until).then(|| (from, wave.value_at(from)));
    let changes = thinned(
        opening
            .into_iter()
            .chain(later.iter().copied().take_while(|change| change.0 <= until))
            .collect(),
    );
    let ends = changes.iter().skip(1).map(|change| change.0).chain([until]);
    changes
        .iter()
        .zip(ends)
        .flat_map(|(&(time, value), end)| [(time, value), (end, value)])
        .collect()
}
