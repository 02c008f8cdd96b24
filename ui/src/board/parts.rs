//! LEDs, motors, buttons and traffic lights, each drawn round the origin.

use leptos::prelude::*;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Colour, Deed, Device, NodeSpec, limits};

use super::Part;
use crate::session::Session;
use crate::widgets::as_a_button;

pub fn is_input(device: Device) -> bool {
    matches!(device, Device::Button | Device::Switch | Device::BulbSensor)
}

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
        _ => input(session, part, on),
    }
}

fn on_or_off(on: Memo<bool>) -> impl IntoView {
    move || if on.get() { "on" } else { "off" }
}

/// A lit lamp has a ring round it, so that it does not differ by colour alone.
fn lamp(colour: Colour, radius: f64, on: Memo<bool>) -> impl IntoView {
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

/// Three turns for each width of the timeline, so that it is seen to move at any time scale.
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

/// Two periods of the slowest task that reads the button and a whole pass, so that a press is never missed.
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
    match spec.signal(signal).device {
        Device::Button => session.act(node, Deed::Set(signal, 1), Some(press_length(spec, signal))),
        _ => session.act(
            node,
            Deed::Set(signal, 1 - session.value(node, signal)),
            None,
        ),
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
    let state = move || match (device == Device::Button, on.get(), lock.get()) {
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

/// A red bulb that has blown stays dark, and is crossed out.
pub fn traffic_light(
    session: Session,
    node: usize,
    pins: [SignalId; 3],
    sensor: Option<SignalId>,
) -> AnyView {
    let blown = Memo::new(move |_| sensor.is_some_and(|sensor| session.value(node, sensor) != 0));
    let lamps = pins
        .into_iter()
        .zip([
            (Colour::Red, -22.0),
            (Colour::Amber, 0.0),
            (Colour::Green, 22.0),
        ])
        .map(|(pin, (colour, y))| {
            let on = Memo::new(move |_| {
                session.value(node, pin) != 0 && !(colour == Colour::Red && blown.get())
            });
            view! { <g transform=super::at(0.0, y)>{lamp(colour, 8.5, on)}</g> }
        });
    view! {
        <g class="traffic-light">
            <rect x="-16" y="-37" width="32" height="74" rx="8" class="chip" />
            {lamps.collect_view()}
            <path d="M-6 -28l12 12M6 -28l-12 12" class="cross" visibility=move || if blown.get() { "visible" } else { "hidden" } />
        </g>
    }
    .into_any()
}
