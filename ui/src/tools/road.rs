//! A car for each node, and the stretches of road over which it was out of control.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_trace::stats::metres_driven;

use crate::on_demand::on_demand;
use crate::session::Session;

const MAX_CARS: usize = 4;
const MAX_STRETCHES: usize = 50;

#[component]
pub fn Roads(session: Session) -> impl IntoView {
    let cars = Memo::new(move |_| {
        session.run.with(|run| {
            run.scenario()
                .car_speed
                .map_or(0, |_| run.scenario().nodes.len().min(MAX_CARS))
        })
    });
    view! {
        <Show when=move || { cars.get() > 0 }>
            <section class="card roads" aria-label="The road">{roads(session, cars)}</section>
        </Show>
    }
}

on_demand! {
    fn roads(session: Session, cars: Memo<usize>) -> AnyView {
        view! { <For each=move || 0..cars.get() key=|node| *node children=move |node| road(session, node) /> }.into_any()
    }
}

fn road(session: Session, node: usize) -> AnyView {
    let along = move |time: Nanos| {
        format!(
            "{}%",
            100.0 * time as f64 / session.scenario().duration as f64
        )
    };
    let stretches = move || {
        let (run, now) = (session.run.read(), session.time());
        let stretch = |span: &ticklab_trace::timeline::Span| view! { <i class="blind" style:left=along(span.from) style:width=along(span.to.min(now) - span.from)></i> };
        Some(
            run.timeline
                .nodes
                .get(node)?
                .out_of_control
                .between(0, now)
                .iter()
                .take(MAX_STRETCHES)
                .map(stretch)
                .collect_view(),
        )
    };
    let lost = Memo::new(move |_| {
        session.look(node, |_, stats, now| Some(stats.time_out_of_control(now)))
    });
    let caption = move || match lost.get() {
        0 => "in control".to_owned(),
        time => format!(
            "{:.2} m out of control",
            metres_driven(&session.scenario(), time).unwrap_or(0.0)
        ),
    };
    let name = move || {
        let scenario = session.scenario();
        let speed = format!("{:.0} km/h", scenario.car_speed.unwrap_or(0.0) * 3.6);
        scenario
            .nodes
            .get(node)
            .filter(|_| scenario.nodes.len() > 1)
            .map_or(speed, |spec| spec.name.clone())
    };
    view! {
        <div class="road">
            <p><strong>{name}</strong><span class:bad=move || { lost.get() > 0 }>{caption}</span></p>
            <div class="asphalt">
                <div class="stretch">
                    {stretches}
                    <svg viewBox="-45 -15 46 21" style:left=move || along(session.time()) aria-hidden="true">
                        <path d="M0 0V-5L-10 -7L-16 -14H-33L-40 -8L-44 -7V0Z" class="car" />
                        <circle cx="-9" r="4.5" class="wheel" /><circle cx="-35" r="4.5" class="wheel" />
                    </svg>
                </div>
            </div>
        </div>
    }
    .into_any()
}
