//! Plots a control loop's error against its delay, for several amounts of jitter.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_analysis::delays::{ControlLoop, Point};
use ticklab_scenario::duration::{MILLISECOND, show};

use crate::as_table::as_table;
use crate::session::Session;
use crate::text::with_names;
use crate::widgets::GuardedButton;

/// Both in per cent of the sample interval.
const JITTERS: [u64; 3] = [0, 20, 40];
const DELAYS: [u64; 7] = [0, 5, 10, 15, 20, 30, 40];
const RUNS: usize = JITTERS.len() * DELAYS.len();
/// The plot's edges, and the delay at its right.
const LEFT: f64 = 40.0;
const RIGHT: f64 = 430.0;
const TOP: f64 = 18.0;
const BOTTOM: f64 = 160.0;
const MAX_DELAY: f64 = 0.8;

/// The text that was swept, and a point for each run so far, jitter by jitter.
type Results = RwSignal<(String, Vec<Point>)>;

/// One run at a time, so that the page stays alive.
fn go_on(
    session: Session,
    results: Results,
    failure: RwSignal<Option<String>>,
    control: ControlLoop,
) {
    let one_run = move || {
        let is_current = |(text, points): &(String, Vec<Point>)| {
            session
                .run
                .with_untracked(|run| run.text == *text)
                .then_some(points.len())
        };
        let Some(done) = results
            .try_with_untracked(is_current)
            .flatten()
            .filter(|done| *done < RUNS)
        else {
            return;
        };
        let share = |per_cent: u64| control.interval() * per_cent / 100;
        match control.run(
            share(DELAYS[done % DELAYS.len()]) + MILLISECOND,
            share(JITTERS[done / DELAYS.len()]),
        ) {
            Ok(point) => {
                results.update(|results| results.1.push(point));
                go_on(session, results, failure, control);
            }
            Err(problem) => failure.set(Some(format!("{} {}", problem.cause, problem.mend))),
        }
    };
    Timeout::new(0, one_run).forget();
}

fn plot(points: &[Point], earlier: &[Point]) -> impl IntoView + use<> {
    let most = points
        .iter()
        .chain(earlier)
        .map(|point| point.error)
        .fold(1.0, f64::max)
        .ceil();
    let x = |delay: f64| LEFT + (RIGHT - LEFT) * (delay / MAX_DELAY).min(1.0);
    let y = |error: f64| BOTTOM - (BOTTOM - TOP) * error / most;
    let across = (0..=8).map(|tenth| view! { <text x=x(f64::from(tenth) / 10.0) y=BOTTOM + 14.0>{format!("{} %", tenth * 10)}</text> });
    let up = [0.0, most / 2.0, most].map(|error| {
        view! { <path class="lifeline" d=format!("M{LEFT} {}H{RIGHT}", y(error)) /><text x=LEFT - 5.0 y=y(error) + 4.0 class="time">{error.to_string()}</text> }
    });
    let corners = |own: &[Point]| {
        own.iter()
            .map(|point| format!("{:.1},{:.1}", x(point.delay), y(point.error)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let series = points.chunks(DELAYS.len()).enumerate().map(|(index, own)| {
        let dot = |point: &Point| {
            let title = format!("Delay {:.0} %: error {:.2} m/s", point.delay * 100.0, point.error);
            view! { <circle cx=x(point.delay) cy=y(point.error) r="3" aria-label=title /> }
        };
        view! { <g class=format!("series jitter{index}")><polyline points=corners(own) />{own.iter().map(dot).collect_view()}</g> }
    });
    view! {
        <svg viewBox="0 0 446 192" role="img" aria-label="Control error against delay">
            <rect class="rule" x=LEFT y=TOP width=x(0.1) - LEFT height=BOTTOM - TOP />
            <text x=x(0.05) y=TOP + 12.0>"10 %"</text><text x=x(0.05) y=TOP + 24.0>"rule"</text>
            <text x="0" y="10" class="caption">"RMS error in the second half of the run, m/s"</text>
            <text x=LEFT.midpoint(RIGHT) y="189">"Mean delay from sample to throttle, as a share of the sample interval"</text>
            {across.collect_view()}{up}
            <g class="series earlier"><polyline points=corners(earlier) /></g>{series.collect_view()}
        </svg>
    }
}

fn rows(points: &[Point]) -> Vec<Vec<String>> {
    let row = |(run, point): (usize, &Point)| {
        vec![
            format!("{} %", JITTERS[run / DELAYS.len()]),
            format!("{:.0} %", point.delay * 100.0),
            format!("{:.2} m/s", point.error),
        ]
    };
    let headings = ["Jitter", "Mean delay", "RMS error"]
        .map(str::to_owned)
        .to_vec();
    [headings]
        .into_iter()
        .chain(points.iter().enumerate().map(row))
        .collect()
}

#[component]
pub fn SweepPanel(session: Session) -> impl IntoView {
    let (results, failure): (Results, _) = (RwSignal::default(), RwSignal::new(None::<String>));
    let (interval, earlier) = (RwSignal::new(None), RwSignal::new(Vec::new()));
    let sweep = move || {
        let text = session.run.with_untracked(|run| run.text.clone());
        let control = ControlLoop::find(&text);
        failure.set(
            control
                .as_ref()
                .err()
                .map(|problem| format!("{} {}", problem.cause, problem.mend)),
        );
        earlier.set(
            results
                .with_untracked(|results| results.1.iter().take(DELAYS.len()).copied().collect()),
        );
        results.set((text, Vec::new()));
        if let Ok(control) = control {
            interval.set(Some(control.interval()));
            go_on(session, results, failure, control);
        }
    };
    let status = move || {
        let (text, points) = &*results.read();
        failure.get().unwrap_or_else(|| match points.len() {
            0 => String::new(),
            _ if session.run.with(|run| run.text != *text) => {
                "The scenario has changed: sweep again.".to_owned()
            }
            done => format!("{done} of {RUNS} runs"),
        })
    };
    let legend = move |interval| {
        let entry = move |(index, per_cent): (usize, u64)| {
            view! { <li><svg viewBox="0 0 28 8" class=format!("series jitter{index}")><polyline points="0,4 28,4" /></svg>{format!("jitter {}", show(interval * per_cent / 100))}</li> }
        };
        view! { <ul class="legend">{JITTERS.into_iter().enumerate().map(entry).collect_view()}{(!earlier.read().is_empty()).then(|| view! { <li>"grey: the sweep before, with no jitter"</li> })}</ul> }
    };
    view! {
        <section class="card tool sweep" aria-label="Delay sweep">
            <header>
                <h2 class="eyebrow">"Error against delay"</h2>
                <span role="status">{move || with_names(&status())}</span>
                <GuardedButton label="Sweep" description="Sweep" class="primary" lock=Memo::new(move |_| session.lock_while_veiled()) press=sweep />
            </header>
            {move || results.with(|results| plot(&results.1, &earlier.read()))}
            {move || interval.get().map(legend)}
            {as_table(move || rows(&results.read().1))}
        </section>
    }
}
