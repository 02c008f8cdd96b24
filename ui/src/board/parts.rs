//! LEDs, motors and buttons, each drawn round the origin.

use leptos::prelude::*;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Colour, Device, NodeSpec, Stimulus, limits};

use super::Part;
use crate::session::Session;
use crate::widgets::as_a_button;

#[deny(clippy::wildcard_enum_match_arm)]
pub fn draw(session: Session, part: &Part) -> AnyView {
    let Part {
        node,
        signal,
        device,
        ..
    } = *part;
    let on = Memo::new(move |_| session.value(node, signal) != 0);
    let label = part.label.clone();
    match device {
        Device::Led(colour) => {
            view! { <g data-signal=signal>{lamp(colour, 13.0, on)}<text y="31">{label}": "{on_or_off(on)}</text></g> }.into_any()
        }
        Device::Motor => view! {
            <circle r="21" class="motor" />
            <path d="M-17 0H17M0 -17V17" class="blades" transform=move || format!("rotate({:.0})", motor_angle(session, node, signal)) />
            <text y="37">{label}": "{on_or_off(on)}</text>
        }
        .into_any(),
        Device::Button | Device::Switch | Device::BulbSensor => input(session, part, on),
        // A knob is a slider under the picture, and the others have nothing to show.
        Device::Knob | Device::Memory | Device::Wire | Device::Control => ().into_any(),
        _ => unreachable!(),
    }
}

fn on_or_off(on: Memo<bool>) -> impl IntoView {
    move || if on.get() { "on" } else { "off" }
}

/// A lit lamp has a ring round it, so that it does not differ by colour alone.
pub fn lamp(colour: Colour, radius: f64, on: Memo<bool>) -> impl IntoView {
    let name = match colour {
        Colour::Red => "red",
        Colour::Amber => "amber",
        Colour::Blue => "blue",
        Colour::White => "white",
        _ => "green",
    };
    view! {
        <g class="lamp" class:lit=on style=format!("color: var(--lamp-{name})")>
            <circle class="glow" r=radius * 1.4 />
            <circle class="bulb" r=radius />
        </g>
    }
}

/// At full speed the motor makes three turns while the cursor crosses the timeline, so that it is
/// seen to move at any zoom.
fn motor_angle(session: Session, node: usize, signal: SignalId) -> f64 {
    let now = session.time();
    let duty = session.run.with(|run| {
        Some(
            run.timeline
                .nodes
                .get(node)?
                .signals
                .get(usize::from(signal))?
                .mean(0, now),
        )
    });
    duty.unwrap_or(0.0) * now as f64 / session.window.get().length() as f64 * 1080.0 % 360.0
}

/// How long a click holds a button down: two periods of the slowest task that reads it, plus one
/// run of every task. So no press is too short to be noticed.
fn press_length(node: &NodeSpec, button: SignalId) -> Nanos {
    let name = node.signal(button).name.as_str();
    let mentions = |step: &String| step.split(['(', ',', ')']).any(|word| word.trim() == name);
    let readers = node
        .tasks
        .iter()
        .zip(0..)
        .filter(|(task, _)| task.steps.iter().any(mentions));
    let period = readers
        .map(|(_, task)| node.config.period_of(task))
        .max()
        .unwrap_or(0)
        .max(node.config.tick);
    let longest_pass: Nanos = node
        .tasks
        .iter()
        .map(|task| task.takes.longest)
        .fold(0, Nanos::saturating_add);
    let two_periods = period.saturating_mul(2);
    two_periods
        .saturating_add(longest_pass)
        .clamp(MICROSECOND, limits::TIME)
}

/// Presses a button, or flips a switch, at the cursor.
pub fn operate(session: Session, node: usize, signal: SignalId) {
    let scenario = session.scenario();
    let spec = &scenario.nodes[node];
    if spec.signal(signal).device.traits().is_momentary {
        session.act(
            node,
            Stimulus::Set(signal, 1),
            Some(press_length(spec, signal)),
        );
    } else {
        let flipped = 1 - session.value(node, signal);
        session.act(node, Stimulus::Set(signal, flipped), None);
    }
}

fn input(session: Session, part: &Part, on: Memo<bool>) -> AnyView {
    let Part {
        node,
        signal,
        device,
        ..
    } = *part;
    let lock = Memo::new(move |_| session.lock_on_actions());
    let press = move || {
        if lock.get().is_none() {
            operate(session, node, signal);
        }
    };
    let state = move || match (device.traits().is_momentary, on.get(), lock.get()) {
        (true, true, _) => ": pressed",
        (true, false, None) => " (press)",
        (true, false, _) => "",
        (false, true, _) => ": on",
        (false, false, _) => ": off",
    };
    view! {
        <g class="input" class:down=on role="button" tabindex="0" aria-label=format!("Press {}", part.label)
            aria-disabled=move || lock.get().is_some().to_string() on:click=move |_| press() on:keydown=as_a_button(press)>
            <title>{move || lock.get().unwrap_or("Happens at the cursor")}</title>
            <rect x="-21" y="-21" width="42" height="42" rx="6" class="housing" />
            <circle r=move || if on.get() { 12 } else { 16 } class="cap" />
        </g>
        <text y="37">{part.label.clone()}{state}</text>
    }
    .into_any()
}
