//! A traffic light, drawn round the origin.

use leptos::prelude::*;
use ticklab_core::SignalId;
use ticklab_scenario::Colour;

use super::at;
use super::parts::lamp;
use crate::session::Session;

/// A red bulb that has blown stays dark, and is crossed out.
pub fn draw(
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
            view! { <g transform=at(0.0, y)>{lamp(colour, 8.5, on)}</g> }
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
