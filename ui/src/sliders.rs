//! Which of a scenario's variables have a slider.

use ticklab_scenario::{Notation, Path};

use crate::session::Session;

#[derive(Clone, PartialEq)]
pub struct Slider {
    pub label: String,
    pub path: Path,
    pub notation: Notation,
    pub ends: (i32, i32),
}

pub fn sliders(session: Session) -> Vec<Slider> {
    let slider = |signal: &ticklab_scenario::SignalSpec| {
        Some(Slider {
            ends: signal.slider?,
            label: signal.label.clone(),
            path: signal.path.key("starts"),
            notation: signal.notation.clone(),
        })
    };
    session
        .scenario()
        .nodes
        .iter()
        .flat_map(|node| &node.signals)
        .filter_map(slider)
        .take(8)
        .collect()
}

/// Whether a problem at this path is shown beside its slider.
pub fn has_slider_for(session: Session, path: &Path) -> bool {
    sliders(session).iter().any(|slider| slider.path == *path)
}
