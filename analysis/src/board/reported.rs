//! Which events a board can be held to.

use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::executives::frames::Primitive;
use ticklab_scenario::NodeSpec;

/// Whether a board sends this event, at the point where the simulator has it. Most others are seen only from outside.
pub fn is_reported(node: &NodeSpec, event: Event) -> bool {
    use Event::*;
    match event {
        Miss(_)
        | FrameEnd(_)
        | Cable(_)
        | Jump { .. }
        | ClockStop
        | Held
        | PowerOff
        | Heat(_)
        | Interference => false,
        Line { .. } | Drive(_) | FramingError | Can(_) | Fault(_) => false,
        WatchdogStart => node.config.watchdog_pin.is_none(),
        Signal { signal, .. } => matches!(
            node.signal_kind(signal),
            SignalKind::Output | SignalKind::Variable
        ),
        _ => true,
    }
}

/// A real ADC reads the real world, and any variable may follow from that.
pub(super) fn is_compared(node: &NodeSpec, event: Event) -> bool {
    let is_variable = matches!(event, Event::Signal { signal, .. } if node.signal_kind(signal) == SignalKind::Variable);
    is_reported(node, event) && !(is_variable && node.adc.is_some())
}

/// Whether the event names only tasks and signals that the node has.
pub(super) fn fits(node: &NodeSpec, event: Event) -> bool {
    use Event::*;
    let has_task = |task| usize::from(task) < node.tasks.len();
    let has_signal = |signal| usize::from(signal) < node.signals.len();
    match event {
        Release(task) | Overflow(task) | Start(task) | Preempt(task) | Resume(task)
        | Finish(task) | Hang(task) => has_task(task),
        Add(task)
        | Delete { task, .. }
        | Forget { task, .. }
        | Ready(task)
        | Switch(task)
        | Abort(task) => has_task(task),
        Signal { signal, .. } | Duty { signal, .. } => has_signal(signal),
        Call(Primitive::When(task, first, second)) => {
            has_task(task) && has_signal(first) && has_signal(second)
        }
        Call(primitive) => has_task(primitive.task()),
        _ => true,
    }
}
