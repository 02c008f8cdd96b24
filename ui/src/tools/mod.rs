//! Panels that only some lessons need. Each appears because the step asks for it, or because the
//! scenario has the thing that it shows.

mod analysis;
mod battery;
mod calculator;
mod compare;
mod histogram;
mod lock_game;
mod lock_search;
mod memory;
mod road;
mod sequence;
mod sweep;
mod timetable;
mod tuning;

use leptos::prelude::*;
use ticklab_lessons::Tool;

use crate::on_demand::on_demand;
use crate::session::Session;
pub use road::Roads;
pub use tuning::Tuning;

#[component]
pub fn Tools(session: Session) -> impl IntoView {
    let asked_for = session.step.view.tool.and_then(|tool| Some(match tool {
        Tool::LockGame => lock_game_panel(session),
        Tool::LockSearch => lock_search_panel(session),
        Tool::DelaySweep => sweep_panel(session),
        Tool::Timetable => timetable_panel(session),
        Tool::Analysis => view! { <section class="card tool" aria-label="Analysis">{analysis_report(session)}</section> }.into_any(),
        _ => return None,
    }));
    let compares = move || {
        let is_on_kernel =
            matches!(&session.scenario().nodes[..], [only] if only.scheduler().is_kernel());
        is_on_kernel || session.step.view.tool == Some(Tool::Compare)
    };
    view! {
        {asked_for}
        <Show when=compares>{compare_panel(session)}</Show>
        <Show when=move || session.scenario().nodes[0].battery.is_some()>{battery_panel(session)}</Show>
        <Show when=move || session.scenario().nodes[0].memory.is_some()>{memory_panel(session)}</Show>
    }
}

#[component]
pub fn LinkTools(session: Session) -> impl IntoView {
    view! { <div class="link-tools">{link_panels(session)}</div> }
}

on_demand! {
    pub fn analysis_report(session: Session) -> AnyView {
        analysis::report(session)
    }

    fn compare_panel(session: Session) -> AnyView {
        compare::panel(session)
    }

    fn lock_game_panel(session: Session) -> AnyView {
        view! { <lock_game::LockGame session /> }.into_any()
    }

    fn lock_search_panel(session: Session) -> AnyView {
        view! { <lock_search::LockSearch session /> }.into_any()
    }

    fn sweep_panel(session: Session) -> AnyView {
        view! { <sweep::SweepPanel session /> }.into_any()
    }

    fn timetable_panel(session: Session) -> AnyView {
        view! { <timetable::TimetablePanel session /> }.into_any()
    }

    fn battery_panel(session: Session) -> AnyView {
        view! { <battery::BatteryPanel session /> }.into_any()
    }

    fn memory_panel(session: Session) -> AnyView {
        view! { <memory::MemoryPanel session /> }.into_any()
    }

    fn link_panels(session: Session) -> AnyView {
        view! { <sequence::SequenceChart session /><calculator::Calculator session /> }.into_any()
    }
}

/// A large figure over its caption.
pub fn figure(caption: &'static str, value: impl IntoView + 'static) -> AnyView {
    view! { <div class="figure"><strong>{value}</strong><small>{caption}</small></div> }.into_any()
}
