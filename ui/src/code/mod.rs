//! The real source of what is running, with the place marked.

mod listings;
mod locate;
mod locate_executives;

use leptos::html;
use leptos::prelude::*;

use crate::on_demand::on_demand;
use crate::session::{Now, Session};
use listings::{Html, LISTINGS, ON_DEMAND_HTML};

/// Must match `.listing div` in the style sheet.
const LINE_HEIGHT: i32 = 18;

/// The running task's name and steps, and which step it is at.
fn running_steps(now: &Now) -> Option<(String, Vec<String>, Option<u16>)> {
    let job = locate::running_job(now, &now.moment)?;
    let task = now.scenario.nodes[now.node].task(job.task());
    let status = &now.moment.stats().nodes[now.node].status;
    if status.hung.contains(&job.task()) {
        return Some((
            task.name.clone(),
            vec!["loop {} // hung".to_owned()],
            Some(0),
        ));
    }
    Some((task.name.clone(), task.steps.clone(), job.step()))
}

/// Where a listing's lines go.
#[derive(Clone, Copy)]
struct Frame {
    first_line: usize,
    marked: Memo<Option<usize>>,
    scroller: NodeRef<html::Div>,
}

impl Frame {
    /// Draws the lines, and keeps the marked one in sight.
    fn fill(self, html: &'static str) -> AnyView {
        Effect::new(move || {
            let (Some(scroller), line) = (self.scroller.get(), self.marked.get()) else {
                return;
            };
            // A frame later, when the lines are there to scroll to.
            let lines_above = scroller.client_height() / LINE_HEIGHT * 2 / 3;
            let top = (line.unwrap_or(0) as i32 - lines_above) * LINE_HEIGHT;
            request_animation_frame(move || scroller.set_scroll_top(top));
        });
        let line = |(index, html): (usize, &'static str)| {
            let is_marked = move || self.marked.get() == Some(index);
            view! { <div data-line=self.first_line + index class:marked=is_marked inner_html=html></div> }
        };
        html.lines().enumerate().map(line).collect_view().into_any()
    }
}

on_demand! {
    fn later_listings(frame: Frame, index: usize) -> AnyView {
        frame.fill(ON_DEMAND_HTML[index])
    }
}

#[component]
pub fn CodePanel(session: Session) -> impl IntoView {
    let place = Memo::new(move |_| session.now.with(locate::place));
    let pinned = RwSignal::new(None::<usize>);
    let shown = Memo::new(move |_| pinned.get().unwrap_or(place.get().listing));
    let marked = Memo::new(move |_| {
        Some(place.get())
            .filter(|place| place.listing == shown.get())
            .map(|place| place.line)
    });
    let scroller = NodeRef::<html::Div>::new();
    let lines = move || {
        let listing = &LISTINGS[shown.get()];
        let frame = Frame {
            first_line: listing.first_line,
            marked,
            scroller,
        };
        match listing.html {
            Html::BuiltIn(html) => frame.fill(html),
            Html::OnDemand(index) => later_listings(frame, index),
        }
    };
    let running = Memo::new(move |_| session.now.with(running_steps));
    let steps = move || match running.get() {
        None => view! { <span class="muted">"No task is running."</span> }.into_any(),
        Some((name, steps, current)) => {
            let chip =
                |(index, step)| view! { <code class:marked=Some(index) == current>{step}</code> };
            view! { <strong>{name}":"</strong>{(0..).zip(steps).map(chip).collect_view()} }
                .into_any()
        }
    };
    // A mistake can be picked only in a bug hunt, so that nobody takes it for the right way.
    let has_mistake = session.step.hunt.is_some();
    let offered = LISTINGS
        .iter()
        .enumerate()
        .filter(|(_, listing)| has_mistake || !listing.file.contains("/handouts/"));
    let options = offered.map(|(index, listing)| view! { <option value=index>{format!("{} ({})", listing.name, listing.file)}</option> });
    view! {
        <section class="card code" aria-label="Code">
            <header>
                <h2 class="eyebrow">"Code"</h2>
                <code class="file">{move || format!("core/src/{}", LISTINGS[shown.get()].file)}</code>
                <select aria-label="Function to show" on:change=move |event| pinned.set(event_target_value(&event).parse().ok())>
                    <option value="">"Follow the run"</option>
                    {options.collect_view()}
                </select>
            </header>
            <p class="task-steps">{steps}</p>
            <div class="listing" node_ref=scroller tabindex="0" role="group" aria-label="Source">{lines}</div>
        </section>
    }
}
