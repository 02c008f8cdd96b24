//! The panel of tabs: timing, analysis, events, inputs and faults, and the scenario's text.

mod actions;
mod events;
mod source;
mod timing;

use leptos::prelude::*;

use crate::on_demand::on_demand;
use crate::session::Session;
use crate::widgets::Tab;
pub use actions::describe;

#[component]
pub fn DetailsPanel(session: Session, tab: RwSignal<Tab>) -> impl IntoView {
    let tabs = [
        (Tab::Timing, "Timing"),
        (Tab::Analysis, "Analysis"),
        (Tab::Events, "Events"),
        (Tab::Actions, "Inputs, faults"),
        (Tab::Text, "Scenario"),
    ];
    let buttons = tabs.map(|(own, label)| {
        view! { <button aria-pressed=move || (tab.get() == own).to_string() on:click=move |_| tab.set(own)>{label}</button> }
    });
    let content = move || match tab.get() {
        Tab::Timing => view! { <timing::Timing session /> }.into_any(),
        Tab::Analysis => crate::tools::analysis_report(session),
        Tab::Events => events_tab(session),
        Tab::Actions => actions_tab(session),
        Tab::Text => source_tab(session),
    };
    view! {
        <section id="details" class="card details" aria-label="Details">
            <div class="tabs">{buttons}</div>
            <div class="tab">{content}</div>
        </section>
    }
}

on_demand! {
    fn events_tab(session: Session) -> AnyView {
        view! { <events::Events session /> }.into_any()
    }

    fn actions_tab(session: Session) -> AnyView {
        view! { <actions::Actions session /> }.into_any()
    }

    fn source_tab(session: Session) -> AnyView {
        view! { <source::Source session /> }.into_any()
    }
}
