//! The live views of the executives from the field. Each appears when the scenario has its system.

mod canopen;
mod console;
mod day;
mod flags;
mod frames;
mod guard_gaps;
mod self_test;
mod voting;

use leptos::prelude::*;
use ticklab_core::node::config::Executive;
use ticklab_core::node::step::Step;
use ticklab_lessons::Tool;
use ticklab_scenario::{LinkKind, NodeSpec};

use crate::on_demand::on_demand;
use crate::systems;
use crate::table::Form;

#[component]
pub fn Executives(form: Form) -> impl IntoView {
    let session = form.session;
    let first = move |is_one: fn(&NodeSpec) -> bool| {
        Memo::new(move |_| session.scenario().nodes.iter().position(is_one))
    };
    let station = first(systems::station::is_station);
    let framed = first(|node| node.config.executive == Executive::ForegroundBackground);
    let module = first(|node| node.leds.is_some());
    let pc = first(|node| {
        node.config
            .steps
            .iter()
            .any(|step| matches!(step, Step::Console(_)))
    });
    let master = first(systems::canopen::is_master);
    let voters = Memo::new(move |_| {
        let scenario = session.scenario();
        Some(
            scenario
                .links
                .iter()
                .find(|link| link.kind == LinkKind::Channels)?
                .members
                .clone(),
        )
    });
    view! {
        {move || station.get().map(|node| station_panels(form, node))}
        {move || framed.get().map(|node| frames_panel(form, node))}
        {move || (module.get().is_some() || pc.get().is_some()).then(|| module_panels(form, module.get(), pc.get()))}
        {move || voters.get().map(|modules| voting_panel(form, modules))}
        {move || master.get().map(|node| guarding_panels(form, node))}
    }
}

on_demand! {
    fn station_panels(form: Form, node: usize) -> AnyView {
        let day = (form.session.step.view.tool == Some(Tool::Day)).then(|| day::panel(form.session));
        (day, flags::panel(form, node)).into_any()
    }

    fn frames_panel(form: Form, node: usize) -> AnyView {
        frames::panel(form, node)
    }

    fn module_panels(form: Form, module: Option<usize>, pc: Option<usize>) -> AnyView {
        let tests = module.map(|node| self_test::panel(form.session, node));
        side_by_side((tests, pc.map(|node| console::panel(form.session, node))).into_any())
    }

    fn voting_panel(form: Form, modules: Vec<usize>) -> AnyView {
        voting::panel(form.session, modules)
    }

    fn guarding_panels(form: Form, node: usize) -> AnyView {
        side_by_side((guard_gaps::panel(form, node), canopen::panel(form.session, node)).into_any())
    }
}

fn side_by_side(panels: AnyView) -> AnyView {
    view! { <div class="side-by-side">{panels}</div> }.into_any()
}
