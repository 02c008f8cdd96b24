//! The same tasks under a second scheduler, on the same window and cursor.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_core::node::event::Event;
use ticklab_scenario::policy;

use crate::session::{Run, Session};
use crate::table::SCHEDULERS;
use crate::text::with_names;
use crate::timeline::drawing;

/// Up to the cursor.
fn summary(run: &Run, now: u64) -> String {
    let so_far = &run.recording.records()[..run.recording.at_time(now).events];
    let count =
        |is_one: fn(Event) -> bool| so_far.iter().filter(|record| is_one(record.event)).count();
    let (missed, preempted) = (
        count(|event| matches!(event, Event::Miss(_) | Event::Overflow(_))),
        count(|event| matches!(event, Event::Preempt(_))),
    );
    format!(
        "{}: {missed} missed, {preempted} pre-empted",
        run.scenario().nodes[0].scheduler().title
    )
}

fn go_on(other: RwSignal<Run>, next_slice: StoredValue<Option<Timeout>, LocalStorage>) {
    if other.with_untracked(|run| run.ending.is_none()) {
        let slice = move || {
            other.update(Run::run_slice);
            go_on(other, next_slice);
        };
        next_slice.set_value(Some(Timeout::new(0, slice)));
    }
}

pub fn panel(session: Session) -> AnyView {
    let chosen = RwSignal::new(session.step.view.compare_with.clone().unwrap_or_default());
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    let second = move || {
        let scheduler = Some(chosen.get()).filter(|name| !name.is_empty())?;
        Some(match policy::switch(&text.read(), 0, &scheduler).and_then(|text| Run::start(&text)) {
            Err(problem) => view! { <p class="notice">{with_names(&format!("{} {}", problem.cause, problem.mend))}</p> }.into_any(),
            Ok(run) => {
                let other = RwSignal::new(run);
                go_on(other, StoredValue::new_local(None));
                Effect::new(move || {
                    let time = session.time();
                    if other.with_untracked(|run| run.lacks(time)) {
                        other.update(|run| run.record_round(time));
                    }
                });
                let both = move || format!("Up to the cursor, {}. {}.", summary(&session.run.read(), session.time()), summary(&other.read(), session.time()));
                view! { {untrack(|| drawing(session, other, "Time cursor of the comparison"))}<p class="remark">{both}</p> }.into_any()
            }
        })
    };
    let option = move |(name, title): &'static (&str, &str)| view! { <option value=*name selected=chosen.get_untracked() == *name>{*title}</option> };
    view! {
        <section class="card timeline compare" aria-label="Comparison">
            <label>"Compare with "
                <select aria-label="Compare with" on:change=move |event| chosen.set(event_target_value(&event))><option value="">"nothing"</option>{SCHEDULERS.iter().map(option).collect_view()}</select>
            </label>
            {second}
        </section>
    }
    .into_any()
}
