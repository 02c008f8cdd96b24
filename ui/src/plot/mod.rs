//! Plots of things measured on the trace, on the timeline's window and cursor.

mod draw;
mod series;

use std::iter::once;

use leptos::html;
use leptos::prelude::*;
use ticklab_lessons::Plot;
use ticklab_scenario::duration::show;

use crate::as_table::as_table;
use crate::canvas::{Backdrop, Canvas, on_resize};
use crate::on_demand::on_demand;
use crate::session::{Run, Session};
use crate::theme::{Theme, task_colour};
use crate::timeline::{lay_out, scale};
use crate::window::{Window, round_step};
use draw::{Drawing, figure};
use series::Series;

const TABLE_ROWS: u64 = 25;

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
            session.window.with(|window| Window {
                from: window.from.max(run.recorded().0).min(window.to),
                ..*window
            }),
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
    let backdrop = Backdrop::new(move || drop((present.read(), previous.read(), palette.read())));
    let rows = Memo::new(move |_| session.run.with(lay_out));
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
            scale: scale(&rows.read(), canvas.width, session.window.get()),
            palette: &palette.read(),
        };
        backdrop.put_on(&canvas, |canvas| {
            drawing.draw(canvas).expect("the plot cannot be drawn")
        });
        drawing.cursor(&canvas, session.time());
    });
    let readings = move || {
        let reading = |(index, series): (usize, &Series)| {
            let value = series
                .value_at(session.time())
                .map_or(String::new(), |value| {
                    format!(" {}", figure(value, &unit.read()))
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
        {as_table(move || table(&present.read(), session.window.get(), &unit.read()))}
    }
    .into_any()
}

/// Each series at round times across the window, as far as it is known.
fn table(series: &[Series], window: Window, unit: &str) -> Vec<Vec<String>> {
    let step = round_step(window.length() / TABLE_ROWS);
    let last = series
        .iter()
        .filter_map(|own| Some(own.points.last()?.0))
        .max();
    let times = (window.from.div_ceil(step)..).map(|count| count * step);
    let row = |time| {
        let values = series.iter().map(|own| {
            own.value_at(time)
                .map_or("none".to_owned(), |value| figure(value, unit))
        });
        once(show(time)).chain(values).collect()
    };
    let headings = once("Time".to_owned()).chain(series.iter().map(|own| own.name.clone()));
    once(headings.collect())
        .chain(times.take_while(|time| Some(*time) <= last).map(row))
        .collect()
}
