//! The processor, its watchdog and its error port, each drawn round the origin.

use leptos::prelude::*;
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_core::textbook::error::port_value;
use ticklab_core::textbook::protocols::can::FaultState;
use ticklab_core::textbook::protocols::canopen::State;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_scenario::duration::{MICROSECOND, show};
use ticklab_trace::status::Activity;
use ticklab_trace::words;

use super::at;
use crate::session::Session;
use crate::text::shorten;

pub const HALF_WIDTH: f64 = 50.0;

pub fn processor(session: Session, node: usize, title: &str, half_height: f64) -> AnyView {
    let doing = Memo::new(move |_| {
        session.look(node, |spec, stats, _| {
            let status = &stats.status;
            Some(match (status.activity, status.network) {
                _ if !status.powered => ("alarm", "no power".to_owned()),
                (Activity::Task(task), _) if status.hung.contains(&task) => {
                    ("alarm", format!("✕ {}", shorten(&spec.task(task).name, 11)))
                }
                (Activity::Task(task), _) => ("busy", shorten(&spec.task(task).name, 13)),
                (Activity::Astray, _) => ("alarm", "lost".to_owned()),
                (Activity::Stopped, _) => ("alarm", "no clock".to_owned()),
                _ if status.recovery == Recovery::FailSilent => ("alarm", "silent".to_owned()),
                (Activity::Scheduler, _) => ("busy", "scheduler".to_owned()),
                (_, Some(NetworkState::Waiting)) => ("alarm", "safe state".to_owned()),
                (_, Some(NetworkState::ShutDown)) => ("alarm", "shut down".to_owned()),
                (_, Some(state)) if state != NetworkState::Running => {
                    ("idle", words::network(state).to_owned())
                }
                _ if status.canopen == Some(State::PreOperational) => {
                    ("alarm", "pre-op".to_owned())
                }
                _ => ("idle", "asleep".to_owned()),
            })
        })
    });
    view! {
        <rect x=-HALF_WIDTH y=-half_height width=2.0 * HALF_WIDTH height=2.0 * half_height rx="5" class="chip" />
        <text y="-4" class="title">{shorten(title, 12)}</text>
        <text y="12" class=move || format!("doing {}", doing.get().0)>{move || doing.get().1}</text>
    }
    .into_any()
}

/// A bar that drains, with its caption below.
pub fn watchdog(session: Session, node: usize, width: f64, caption: &'static str) -> AnyView {
    let left = Memo::new(move |_| {
        session.look(node, |spec, stats, now| {
            let timeout = spec.config.watchdog?.timeout;
            let left = stats
                .status
                .timeout
                .saturating_sub(now - stats.status.fed_at?);
            let unit = (stats.status.timeout / 100).max(MICROSECOND);
            Some(Some((
                (left as f64 / timeout as f64).min(1.0),
                left - left % 10u64.pow(unit.ilog10()),
            )))
        })
    });
    let share = move || left.get().map_or(0.0, |left| left.0);
    view! {
        <rect x=-width / 2.0 y="-4" width=width height="8" rx="3" class="chip" />
        <rect x=-width / 2.0 y="-4" width=move || width * share() height="8" rx="3" class="gauge" class:low=move || share() < 0.25 />
        <text y="17" class="small">{move || left.get().map_or("watchdog off".to_owned(), |left| format!("{caption} {}", show(left.1)))}</text>
    }
    .into_any()
}

/// A CAN controller's counts of errors in sending and in receiving.
pub fn error_counts(session: Session, node: usize) -> AnyView {
    let counts = Memo::new(move |_| session.look(node, |_, stats, _| Some(Some(stats.status.can))));
    let caption = |(sending, receiving, state)| match state {
        FaultState::Active => format!("errors: tx {sending}, rx {receiving}"),
        FaultState::Passive => format!("passive: tx {sending}, rx {receiving}"),
        _ => words::fault_state(state).to_owned(),
    };
    let is_alarming = move || {
        counts
            .get()
            .is_some_and(|counts| counts.2 != FaultState::Active)
    };
    view! { <text class="small" class:alarm=is_alarming>{move || counts.get().map(caption)}</text> }
        .into_any()
}

/// Eight LEDs, each lit by a 0 on its pin.
pub fn error_port(session: Session, node: usize) -> AnyView {
    let error = Memo::new(move |_| session.look(node, |_, stats, _| Some(stats.status.error)));
    let led = |bit: u8| {
        view! {
            <g transform=at(49.0 - 14.0 * f64::from(bit), 0.0) class="lamp" style="color: var(--lamp-red)"
                class:lit=move || port_value(error.get()) & (1 << bit) == 0>
                <circle class="glow" r="6.5" /><circle class="bulb" r="4.5" />
            </g>
        }
    };
    let caption = move || match error.get() {
        None => "error port 255: no error".to_owned(),
        some => format!("error port {}: {}", port_value(some), words::error(some)),
    };
    view! { {(0..8).map(led).collect_view()}<text y="20" class="small">{caption}</text> }.into_any()
}
