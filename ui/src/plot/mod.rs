//! Plots of things measured on the trace, on the timeline's window and cursor.

mod draw;
mod series;

use leptos::html;
use leptos::prelude::*;
use ticklab_lessons::Plot;

use crate::canvas::{Canvas, on_resize};
use crate::on_demand::on_demand;
use crate::session::{Run, Session};
use crate::theme::{Theme, task_colour};
use crate::timeline::scale_for;
use draw::{Drawing, figure};
use series::Series;

#[component]
pub fn PlotsPanel(session: Session) -> impl IntoView {
    (!session.step.view.plots.is_empty()).then(|| view! { <section id="plots" class="card plot" aria-label="Plots">{plots(session)}</section> })
}

on_demand! {
    fn plots(session: Session) -> AnyView {
        let plots = &session.step.view.plots;
        let height = if plots.len() > 1 { 104.0 } else { 126.0 };
        plots.iter().map(|plot| one_plot(session, plot, height)).collect_view().into_any()
    }
}

fn one_plot(session: Session, plot: &'static Plot, height: f64) -> AnyView {
    let theme = expect_context::<Theme>();
    let palette = Memo::new(move |_| theme.palette());
    let measure = move |run: &Run| {
        let known_until = session.known_until(run);
        series::measure(
            plot,
            &run.scenario().nodes[0],
            &run.timeline.nodes[0],
            session.window.get(),
            known_until,
        )
    };
    let present = Memo::new_with_compare(move |_| session.run.with(measure), |_, _| true);
    let compares = matches!(plot, Plot::Signals(_) | Plot::ClockError);
    let earlier = move |_: Option<&_>| {
        session
            .previous
            .with(|run| run.as_ref().filter(|_| compares).map(measure))
            .unwrap_or_default()
    };
    let previous = Memo::new_with_compare(earlier, |_, _| true);
    let unit = Memo::new(move |_| series::unit(plot, &session.scenario().nodes[0]));
    let title = Memo::new(move |_| series::title(plot, &session.scenario().nodes[0]));
    let (element, resized) = (NodeRef::<html::Canvas>::new(), on_resize());
    Effect::new(move || {
        resized.track();
        let Some(element) = element.get() else {
            return;
        };
        let canvas = Canvas::prepare(&element, height);
        let drawing = Drawing {
            plot,
            series: &present.read(),
            previous: &previous.read(),
            unit: &unit.read(),
            scale: scale_for(&session.run.read(), canvas.width, session.window.get()),
            cursor: session.time(),
            palette: &palette.read(),
        };
        drawing
            .draw(element, &canvas)
            .expect("the plot cannot be drawn");
    });
    let readings = move || {
        let reading = |(index, series): (usize, &Series)| {
            let latest = series
                .points
                .iter()
                .rfind(|point| point.0 <= session.time());
            let value = latest.map_or(String::new(), |point| {
                format!(" {}", figure(point.1, &unit.read()))
            });
            view! { <li><i class="swatch" style:background=task_colour(index)></i><code>{series.name.clone()}</code>{value}</li> }
        };
        present.with(|series| series.iter().enumerate().map(reading).collect_view())
    };
    view! {
        <header>
            <h2 class="eyebrow plain">{title}</h2>
            <ul class="legend">
                {readings}
                <Show when=move || previous.with(|series| !series.is_empty())><li><i class="swatch previous"></i>"previous run"</li></Show>
            </ul>
        </header>
        <canvas node_ref=element role="img" aria-label=title></canvas>
    }
    .into_any()
}
