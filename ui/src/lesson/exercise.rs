//! An exercise's checks, marked afresh after every edit.

use leptos::prelude::*;
use ticklab_lessons::check::{Check, Outcome};
use ticklab_lessons::{Exercise, Verdict};
use wasm_bindgen::JsCast;

use ticklab_scenario::Scenario;
use ticklab_scenario::duration::show;
use ticklab_scenario::edit::Values;
use ticklab_scenario::settings::Setting;

use super::Prose;
use crate::details::describe;
use crate::session::{Ending, Session};
use crate::text::with_names;
use crate::widgets::MomentLink;

#[component]
pub fn ExerciseCard(session: Session, exercise: &'static Exercise) -> impl IntoView {
    let verdict = Memo::new(move |_| {
        session.run.with(|run| match run.ending {
            Some(Ending::Complete) if run.survey.is_none() => exercise
                .mark(&run.text, run.scenario(), run.recording.records())
                .ok(),
            _ => None,
        })
    });
    let is_current = move || session.problem.with(Option::is_none);
    let passed = Memo::new(move |_| {
        is_current() && verdict.with(|verdict| verdict.as_ref().is_some_and(Verdict::passed))
    });
    Effect::new(move || {
        if passed.get() {
            let (id, text) = (&session.step.id, session.run.read_untracked().text.clone());
            session.progress.update(session.lesson, |own| {
                // Opening a solved exercise again must not change the time at which it was solved.
                if own.passed.get(id) != Some(&text) || !own.solved.contains(id) {
                    own.record_pass(id, text, session.origin());
                }
            });
        }
    });
    let (hint_shown, solution_shown) = (RwSignal::new(false), RwSignal::new(false));

    let checks = move || {
        match verdict.get() {
        None if session.run.with(|run| run.ending.is_none()) => view! { <li>"The checks are waiting for the run to end."</li> }.into_any(),
        None => view! { <li>"The checks need the whole run, and this one was stopped, or has too many events. Is a time far too short?"</li> }.into_any(),
        Some(verdict) => {
            let rows = exercise
                .checks
                .iter()
                .zip(verdict.outcomes)
                .map(|(check, outcome)| check_row(session, check, outcome));
            (
                forbidden_row(session, exercise, &verdict.forbidden),
                rows.collect_view(),
            )
                .into_any()
        }
    }
    };
    view! {
        <section class="card exercise" class:passed=passed aria-label="Exercise">
            <h2 class="eyebrow">"Exercise"</h2>
            <ul class="checks">{checks}</ul>
            <Show when=move || !is_current()>
                <p class="bad">"Your last edit has a problem, so these marks are for the run before it."</p>
            </Show>
            <div aria-live="polite">
                <Show when=move || passed.get()>
                    <div class="aside solved"><strong class="good">"Solved."</strong><Prose session text=&exercise.explanation /></div>
                </Show>
            </div>
            <div class="buttons">
                <Toggle label="Hint" shown=hint_shown />
                {(!exercise.solution.is_empty()).then(|| view! { <Toggle label="Solution" shown=solution_shown /> })}
                <button disabled=move || !session.is_edited() on:click=move |_| session.undo_all()>"Start again"</button>
                <button class="link" on:click=|_| focus_open_field()>"Go to the settings"</button>
            </div>
            <Show when=move || hint_shown.get()>
                <div class="aside"><Prose session text=&exercise.hint /></div>
            </Show>
            <Show when=move || solution_shown.get()>
                <div class="aside solution">
                    <ul>{solution_rows(exercise)}</ul>
                    <button on:click=move |_| session.set_text(exercise.solution.clone())>"Use these values"</button>
                </div>
            </Show>
        </section>
    }
}

#[component]
fn Toggle(label: &'static str, shown: RwSignal<bool>) -> impl IntoView {
    view! {
        <button aria-expanded=move || shown.get().to_string() on:click=move |_| shown.update(|shown| *shown = !*shown)>{label}</button>
    }
}

fn check_row(session: Session, check: &Check, outcome: Outcome) -> AnyView {
    let (class, mark, spoken) = if outcome.passed {
        ("good", "✓", "Passed")
    } else {
        ("bad", "✗", "Failed")
    };
    let detail = (!outcome.passed).then(|| {
        view! { <p class="detail">{with_names(&outcome.to_string())}" "<MomentLink session time=outcome.at label="Show me".to_owned() /></p> }
    });
    view! {
        <li class:failed=!outcome.passed>
            <span class=class role="img" aria-label=spoken>{mark}</span>
            <div>{with_names(&check.says)}{detail}</div>
        </li>
    }
    .into_any()
}

/// An exercise locks all others, and the ones that it leaves open may be far down the page.
fn focus_open_field() {
    let kinds = [
        ".game .buttons button:enabled",
        ".bench [aria-label^='Frame ']:enabled",
        ".bench :is(.tuning, .node) :is(input, select):enabled",
        ".bench :is(input[type=text], input[type=range]):enabled",
    ];
    if let Some(field) = kinds
        .into_iter()
        .find_map(|kind| document().query_selector(kind).ok()?)
    {
        let _ = field.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

fn forbidden_row(
    session: Session,
    exercise: &'static Exercise,
    forbidden: &[String],
) -> Option<AnyView> {
    let first = forbidden.first()?;
    let put_back =
        move |_| session.restructure(|text, _| Ok(exercise.without_forbidden_changes(text)));
    let row = view! {
        <li class="failed">
            <span class="bad" role="img" aria-label="Failed">"✗"</span>
            <div>
                "Only the open settings are changed"
                <p class="detail">
                    {with_names(&format!("You changed `{first}`, which this exercise keeps fixed. "))}
                    <button class="link" on:click=put_back>"Put it back"</button>
                </p>
            </div>
        </li>
    };
    Some(row.into_any())
}

fn solution_rows(exercise: &Exercise) -> impl IntoView + use<> {
    let values = Values::of(&exercise.solution).ok();
    let row = |setting: &Setting| {
        let value = values.as_ref()?.get(&setting.path)?;
        Some(view! { <li><code>{format!("{} = {value}", setting.name)}</code></li> })
    };
    let parsed = |text| {
        Scenario::parse(text)
            .map(|scenario| scenario.actions)
            .unwrap_or_default()
    };
    let (given, solution) = (
        parsed(&exercise.start),
        Scenario::parse(&exercise.solution).ok(),
    );
    let added = solution.iter().flat_map(|scenario| {
        scenario
            .actions
            .iter()
            .filter(|action| !given.contains(action))
            .map(|action| {
                let words = format!(
                    "At {}: {}",
                    show(action.at),
                    describe(&scenario.nodes[action.node], action.deed)
                );
                view! { <li>{with_names(&words)}</li> }
            })
    });
    (
        exercise.may_change.iter().filter_map(row).collect_view(),
        added.collect_view(),
    )
}
