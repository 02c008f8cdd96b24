//! The cruise controller's car, drawn round the origin.

use leptos::prelude::*;
use ticklab_core::SignalId;

use crate::session::Session;

/// A car on a moving road, over a bar for its throttle.
pub fn draw(session: Session, node: usize, speed: SignalId, throttle: SignalId) -> AnyView {
    let quantity = move |signal: SignalId| {
        session.look(node, |spec, stats, _| {
            Some(
                spec.signals
                    .get(usize::from(signal))?
                    .notation
                    .quantity(stats.status.values[usize::from(signal)]),
            )
        })
    };
    // The road slides by at a pace that can be followed at any zoom.
    let travelled = move || {
        let (run, now) = (session.run.read(), session.time());
        let mean = run
            .timeline
            .nodes
            .get(node)?
            .signals
            .get(usize::from(speed))?
            .mean(0, now);
        Some(mean * 2e-5 * now as f64 / session.window.get().length() as f64 % 20.0)
    };
    view! {
        <text y="-30" class="title">{move || format!("{:.1} m/s", quantity(speed))}</text>
        <path d="M-54 12H54" class="marking" stroke-dashoffset=travelled />
        <g transform="translate(32 3) scale(1.4)">
            <path d="M0 0V-5L-10 -7L-16 -14H-33L-40 -8L-44 -7V0Z" class="car" />
            <circle cx="-9" r="4.5" class="wheel" /><circle cx="-35" r="4.5" class="wheel" />
        </g>
        <rect x="-50" y="20" width="100" height="8" rx="3" class="chip" />
        <rect x="-50" y="20" width=move || 100.0 * quantity(throttle).clamp(0.0, 1.0) height="8" rx="3" class="gauge" />
        <text y="41" class="small">"throttle"</text>
    }
    .into_any()
}
