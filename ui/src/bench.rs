//! The running system: every panel, on one cursor.

use leptos::prelude::*;
use ticklab_scenario::PortKind;

use crate::board::BoardPanel;
use crate::code::CodePanel;
use crate::details::DetailsPanel;
use crate::executives::Executives;
use crate::on_demand::on_demand;
use crate::plot::PlotsPanel;
use crate::session::Session;
use crate::systems::canopen;
use crate::table::{Form, TablePanel};
use crate::timeline::TimelinePanel;
use crate::tools::{LinkTools, Roads, Tools, Tuning};
use crate::transport::Transport;
use crate::widgets::Tab;

#[component]
pub fn Bench(session: Session) -> impl IntoView {
    let tab = RwSignal::new(Tab::Timing);
    let (form, shows_lab) = (Form::new(session), RwSignal::new(false));
    // A control loop is judged by its plots, and its timeline says little.
    let plots_lead = session.step.view.plots.len() > 1;
    // Only a shared clock or plain CAN counts. Each other kind of link has a panel in `executives`.
    let is_network = move || {
        session
            .scenario()
            .nodes
            .iter()
            .any(|node| node.link.is_some() && node.port == PortKind::Plain)
    };
    let is_guarded = move || session.scenario().nodes.iter().any(canopen::is_master);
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
