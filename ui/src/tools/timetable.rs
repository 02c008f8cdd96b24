//! Finds the best tick and Delays, and shows how long runs wait before and after.

use leptos::prelude::*;
use ticklab_analysis::timetable::Timetable;
use ticklab_core::Nanos;
use ticklab_scenario::duration::show;

use super::histogram::histogram;
use crate::session::{Run, Session};
use crate::widgets::GuardedButton;

/// From each release to its start, and the largest spread of those within any one task.
fn waits(run: &Run) -> (Vec<Nanos>, Nanos) {
    let lanes = run.timeline.nodes[0].tasks.iter();
    let first_stretches = lanes
        .flat_map(|lane| lane.runs.all())
        .filter_map(|run| run.what.filter(|job| job.started == Some(run.from)));
    let waits = first_stretches
        .filter_map(|job| Some(job.started? - job.released))
        .collect();
    let spreads = run.totals().0.nodes[0]
        .tasks
        .iter()
        .filter_map(|task| Some(task.gap?.spread()));
    (waits, spreads.max().unwrap_or(0))
}

#[component]
pub fn TimetablePanel(session: Session) -> impl IntoView {
    // The text that it is about, and what there is to say.
    let report = RwSignal::new((String::new(), String::new()));
    let find = move || {
        session.restructure(|text, scenario| {
            let best = Timetable::best_for(&scenario.nodes[0])?;
            let overlap = match (best.overlap == 0.0, best.is_best) {
                (true, _) => "No two tasks overlap.",
                (_, true) => "Some overlap is left, and no Delays give less with this tick.",
                _ => "Some overlap is left: the least of the Delays that there was time to try.",
            };
            let text = best.apply(text, 0)?;
            report.set((
                text.clone(),
                format!("The longest tick is {}. {overlap}", show(best.tick)),
            ));
            Ok(text)
        });
    };
    let charts = move || {
        let labelled = |name: &str, run: &Run| {
            let (times, jitter) = waits(run);
            (format!("{name}: worst jitter {}", show(jitter)), times)
        };
        let before = session
            .previous
            .with(|run| run.as_ref().map(|run| labelled("Before", run)));
        let now = session
            .run
            .with(|run| labelled(if before.is_some() { "After" } else { "Now" }, run));
        let sets: Vec<_> = before
            .iter()
            .chain([&now])
            .map(|(name, times)| (name.as_str(), times.clone()))
            .collect();
        histogram(&sets)
    };
    view! {
        <section class="card tool" aria-label="Timetable">
            <header>
                <h2 class="eyebrow">"Runs, by how long they waited"</h2>
                <span role="status">{move || report.with(|(text, words)| session.text.with(|now| now == text).then(|| words.clone()))}</span>
                <GuardedButton label="Find the best timetable" description="Find the best timetable" class="primary"
                    lock=Memo::new(move |_| session.lock_on_structure()) press=find />
            </header>
            {charts}
        </section>
    }
}
