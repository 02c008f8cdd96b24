//! What the tests of both boards share.

use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_lessons::Course;
use ticklab_scenario::{NodeSpec, Path, edit, settings};

/// No board reads the converters that the `adc` lesson begins with.
pub const ON_CHIP: &[(&str, &str)] = &[("chip", "on-chip")];

/// The scenario of `lesson` or of `lesson/step`, with some settings changed.
pub fn lesson(name: &str, changes: &[(&str, &str)]) -> String {
    let (id, step) = name.split_once('/').unwrap_or((name, ""));
    let course = Course::built_in();
    let lesson = course.lesson(id).unwrap();
    let text = match step {
        "" => &lesson.scenario,
        _ => &lesson.steps[lesson.step_index(step).unwrap()].scenario,
    };
    changes.iter().fold(text.clone(), |text, &(key, value)| {
        let path = match key {
            "duration" => Path::root().key(key),
            _ => settings::find(&settings::list(&text).unwrap(), key)
                .unwrap()
                .path
                .clone(),
        };
        edit::set(&text, &path, value).unwrap()
    })
}

/// A board does not know of a deadline, nor watch its wires, its inputs or its PWM pins.
pub fn board_reports(node: &NodeSpec, event: Event) -> bool {
    match event {
        Event::Miss(_) | Event::Line { .. } | Event::FrameEnd(_) | Event::Cable(_) => false,
        Event::Can(_) | Event::Drive(_) => false,
        _ if is_analogue(node, event) => false,
        Event::Signal { signal, .. } => matches!(
            node.signal_kind(signal),
            SignalKind::Output | SignalKind::Variable
        ),
        _ => true,
    }
}

/// On a board the ADC's input is a real voltage, and its variable means nothing.
pub fn is_analogue(node: &NodeSpec, event: Event) -> bool {
    matches!((event, node.adc), (Event::Signal { signal, .. }, Some(adc)) if signal == adc.input)
}
