//! The board under the simulation, and what the two come to.

use leptos::prelude::*;
use ticklab_analysis::board::{Comparison, Gaps, Watch};
use ticklab_core::Nanos;
use ticklab_scenario::duration::{MICROSECOND, show};

use crate::session::Session;
use crate::text::with_names;

const SHORTEST_VIEW: Nanos = 100 * MICROSECOND;

/// `None` is the first difference if there is one, and otherwise the start.
fn left_edge(comparison: &Comparison, chosen: Option<Nanos>, length: Nanos) -> Nanos {
    let wanted = chosen.or(comparison
        .difference
        .as_ref()
        .map(|first| first.time.saturating_sub(length / 3)));
    wanted
        .unwrap_or(0)
        .min(comparison.board.end().saturating_sub(length / 2))
        .max(comparison.board.start())
}

fn timing(watch: &Watch) -> Vec<[String; 5]> {
    let (comparison, none) = (watch.comparison(), || "–".to_owned());
    let jitter = |gaps: &Gaps| {
        gaps.range
            .map_or_else(none, |(least, most)| show(most - least))
    };
    let row = |((name, board), simulated): ((&str, &Gaps), &Gaps)| {
        let between = board.range.map_or_else(none, |(least, most)| {
            format!("{} to {}", show(least), show(most))
        });
        [
            name.to_owned(),
            board.starts.to_string(),
            between,
            jitter(board),
            jitter(simulated),
        ]
    };
    watch
        .node()
        .task_names()
        .zip(comparison.board.tasks())
        .zip(comparison.simulated.tasks())
        .map(row)
        .collect()
}

pub(super) fn comparison(session: Session, watch: RwSignal<Option<Watch>>) -> AnyView {
    fn of<T: Default>(watch: RwSignal<Option<Watch>>, look: impl FnOnce(&Watch) -> T) -> T {
        watch.with(|watch| watch.as_ref().map(look).unwrap_or_default())
    }
    let (chosen, length) = (
        RwSignal::new(None),
        RwSignal::new(session.window.get().length()),
    );
    let from = Memo::new(move |_| {
        of(watch, |watch| {
            left_edge(watch.comparison(), chosen.get(), length.get())
        })
    });
    // The picture is drawn again only while the stretch in view is still filling.
    let filled = Memo::new(move |_| {
        of(watch, |watch| {
            (
                watch
                    .comparison()
                    .board
                    .end()
                    .min(from.get() + length.get()),
                watch.line().restarts,
            )
        })
    });
    let differs = Memo::new(move |_| of(watch, |watch| watch.comparison().difference.is_some()));
    // The picture's own frame is not in the page yet.
    let width = move || {
        document()
            .query_selector(".lab > header")
            .ok()
            .flatten()
            .map_or(600, |row| row.client_width() as u32)
    };
    let picture = move || {
        let (from, _) = (from.get(), (filled.get(), differs.get()));
        let length = length.get();
        untrack(|| {
            of(watch, |watch| {
                watch.comparison().figure(from, from + length, width())
            })
        })
    };
    let remarks = Memo::new(move |_| {
        of(watch, |watch| {
            [
                watch.state().into_iter().collect(),
                watch.losses(),
                watch
                    .caveats()
                    .iter()
                    .map(|caveat| (*caveat).to_owned())
                    .collect(),
            ]
            .concat()
            .join(" ")
        })
    });
    let verdict = Memo::new(move |_| {
        of(watch, |watch| {
            (watch.verdict(), watch.comparison().matched > 0)
        })
    });
    let rows = Memo::new(move |_| of(watch, timing));
    let row = |[name, cells @ ..]: [String; 5]| view! { <tr><th scope="row"><code>{name}</code></th>{cells.map(|cell| view! { <td>{cell}</td> })}</tr> };
    let go = move |label: &'static str, to: fn(Nanos, Nanos) -> Nanos| view! { <button class="small" on:click=move |_| chosen.set(Some(to(from.get(), length.get())))>{label}</button> };
    let zoom = move |label: &'static str, scale: fn(Nanos) -> Nanos| view! { <button class="small" on:click=move |_| length.update(|length| *length = scale(*length).clamp(SHORTEST_VIEW, ticklab_scenario::duration::DAY))>{label}</button> };
    view! {
        <p class="verdict" class:bad=differs class:good=move || verdict.read().1 && !differs.get()>{move || with_names(&verdict.read().0)}</p>
        <p class="remark">{remarks}</p>
        // The figure escapes every name.
        <div class="sheet" inner_html=picture></div>
        <div class="buttons">
            {go("Start", |_, _| 0)}
            {go("← Earlier", |from, length| from.saturating_sub(length / 2))}
            {go("Later →", |from, length| from + length / 2)}
            {go("Follow the board", |_, _| Nanos::MAX)}
            {zoom("Zoom in", |length| length / 2)}
            {zoom("Zoom out", |length| length * 2)}
            <Show when=move || differs.get()><button class="small" on:click=move |_| chosen.set(None)>"First difference"</button></Show>
        </div>
        <table class="figures timing">
            <thead><tr><th>"Task"</th><th>"Starts"</th><th>"Between starts"</th><th>"Jitter"</th><th>"Simulated"</th></tr></thead>
            <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
