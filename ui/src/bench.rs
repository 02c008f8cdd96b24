//! The running system: every panel, on one cursor.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_scenario::Port;
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::board::BoardPanel;
use crate::code::CodePanel;
use crate::details::{DetailsPanel, Tab};
use crate::executives::Executives;
use crate::on_demand::on_demand;
use crate::plot::PlotsPanel;
use crate::session::Session;
use crate::table::{Form, TablePanel};
use crate::timeline::TimelinePanel;
use crate::tools::{LinkTools, Roads, Tools, Tuning};
use crate::transport::Transport;

#[component]
pub fn Bench(session: Session) -> impl IntoView {
    let tab = RwSignal::new(Tab::Timing);
    let (form, shows_lab) = (Form::new(session), RwSignal::new(false));
    // A control loop is judged by its plots, and its timeline says little.
    let plots_lead = session.step.view.plots.len() > 1;
    // The other links have views of their own, among the executives'.
    let is_network = move || {
        session
            .scenario()
            .nodes
            .iter()
            .any(|node| node.link.is_some() && node.port == Port::Plain)
    };
    let is_guarded = move || {
        let scenario = session.scenario();
        scenario
            .nodes
            .iter()
            .any(|node| node.port.guarding().is_some())
    };
    view! {
        <div class="bench" class:network=is_network class:guarded=is_guarded class:setting=session.step.exercise.is_some() class:hunt=session.step.hunt.is_some()>
            <Transport session />
            <Tuning form />
            <Roads session />
            {plots_lead.then(|| view! { <PlotsPanel session /><Tools session /> })}
            <TimelinePanel session />
            <Show when=move || shows_lab.get()>{lab_panel(session, shows_lab)}</Show>
            {(!plots_lead).then(|| view! { <PlotsPanel session /><Tools session /> })}
            <Executives form />
            <div class="panels">
                <TablePanel form tab />
                <BoardPanel session shows_lab />
                <Show when=is_network><LinkTools session /></Show>
                <CodePanel session />
                <DetailsPanel session tab />
            </div>
        </div>
    }
}

on_demand! {
    fn lab_panel(session: Session, is_open: RwSignal<bool>) -> AnyView {
        crate::lab::panel(session, is_open)
    }
}

/// Goes to a moment, and scrolls to the timeline if it is out of sight, as it is on a phone.
pub fn show_moment(session: Session, time: Nanos) {
    session.go_to(time);
    scroll_to(if session.step.view.plots.len() > 1 {
        "plots"
    } else {
        "timeline"
    });
}

pub fn scroll_to(id: &str) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    if let Some(element) = document().get_element_by_id(id) {
        element.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

#[component]
pub fn MomentLink(session: Session, time: Nanos, label: String) -> impl IntoView {
    let title = format!("Go to {}", ticklab_scenario::duration::show(time));
    view! { <button class="link" title=title on:click=move |_| show_moment(session, time)>{label}</button> }
}

/// Gives a part of a drawing the keys of a button.
pub fn as_a_button(press: impl Fn()) -> impl Fn(leptos::ev::KeyboardEvent) {
    move |event| {
        if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            press();
        }
    }
}

/// A button that says why, while it cannot be used.
#[component]
pub fn GuardedButton(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] description: Signal<String>,
    lock: Memo<Option<&'static str>>,
    #[prop(into)] press: Callback<()>,
    #[prop(default = "small")] class: &'static str,
) -> impl IntoView {
    view! {
        <button class=class disabled=move || lock.get().is_some() aria-label=description
            title=move || lock.get().map_or_else(|| description.get(), str::to_owned) on:click=move |_| press.run(())>
            {label}
        </button>
    }
    .into_any()
}
