//! The views that a lesson would ask for, and that here the student chooses.

use leptos::prelude::*;
use ticklab_core::node::config::SignalKind;
use ticklab_lessons::{Plot, Tool, View};
use ticklab_scenario::Scenario;

use super::forms::chooser;
use crate::session::Session;

const TOOLS: [(&str, Option<Tool>); 8] = [
    ("none", None),
    ("the analysis", Some(Tool::Analysis)),
    ("a second scheduler", Some(Tool::Compare)),
    ("the best tick and delays", Some(Tool::Timetable)),
    ("place the task switches", Some(Tool::LockGame)),
    ("every order of steps", Some(Tool::LockSearch)),
    ("control error against delay", Some(Tool::DelaySweep)),
    ("a flag executive's day", Some(Tool::Day)),
];

/// They are of the first node.
fn plots(scenario: &Scenario) -> Vec<(String, Option<Plot>)> {
    let node = &scenario.nodes[0];
    let gaps = node.task_names().map(|name| {
        (
            format!("gaps between starts of {name}"),
            Some(Plot::Gaps(name.to_owned())),
        )
    });
    let signals = node
        .signal_names()
        .zip(&node.config.signals)
        .map(|(name, signal)| match signal.kind {
            SignalKind::Variable => (name.to_owned(), Some(Plot::Signals(vec![name.to_owned()]))),
            _ => (
                format!("mean voltage of {name}"),
                Some(Plot::Average(
                    vec![name.to_owned()],
                    (scenario.duration / 10).max(1),
                )),
            ),
        });
    let clock = node
        .has_ticks()
        .then(|| ("the clock's error".to_owned(), Some(Plot::ClockError)));
    [("none".to_owned(), None)]
        .into_iter()
        .chain(gaps)
        .chain(signals)
        .chain(clock)
        .collect()
}

type Extras = (Option<Tool>, Option<Plot>);

/// The two lists, and what they come to.
pub fn choosers(session: Session) -> (AnyView, Memo<Extras>) {
    let (tool, plot) = (RwSignal::new(0), RwSignal::new(0));
    let plots = Memo::new(move |_| plots(&session.scenario()));
    let titles = Memo::new(move |_| plots.read().iter().map(|own| own.0.clone()).collect());
    let lists = view! { <div class="fields">{chooser("Extra tool", Memo::new(|_| TOOLS.map(|own| own.0.to_owned()).into()), tool)}{chooser("Plot", titles, plot)}</div> };
    (
        lists.into_any(),
        Memo::new(move |_| {
            (
                TOOLS[tool.get()].1,
                plots.read().get(plot.get()).and_then(|own| own.1.clone()),
            )
        }),
    )
}

pub fn view_of((tool, plot): (Option<Tool>, Option<Plot>)) -> View {
    let mut view = View::default();
    (view.tool, view.plots) = (tool, plot.into_iter().collect());
    view
}
