//! A question with a few answers: a prediction, or the cause of a bug.

use leptos::prelude::*;
use ticklab_lessons::{Choice, Prediction};

use ticklab_scenario::Path;
use ticklab_scenario::edit::{self, Values};

use super::Prose;
use crate::session::Session;

#[component]
pub fn PredictionCard(
    session: Session,
    prediction: &'static Prediction,
    #[prop(optional)] is_hunt: bool,
) -> impl IntoView {
    let (lesson, step) = (session.lesson, &session.step.id);
    let first_answer = session
        .progress
        .with(lesson, |own| own.answers.get(step).cloned());
    let chosen = RwSignal::new(
        prediction
            .choices
            .iter()
            .find(|choice| Some(&choice.answer) == first_answer.as_ref()),
    );

    let buttons = prediction.choices.iter().map(move |choice| {
        let is_chosen = move || chosen.get().is_some_and(|chosen| chosen.answer == choice.answer);
        let choose = move |_| {
            chosen.set(Some(choice));
            session.progress.update(lesson, |own| { own.answers.entry(step.clone()).or_insert(choice.answer.clone()); });
        };
        let mark = move || match (choice.right, is_chosen()) {
            (true, true) => "✓ ",
            (true, _) if chosen.get().is_some() && !is_hunt => "✓ ",
            (false, true) => "✗ ",
            _ => "",
        };
        view! {
            <button class="choice" class:wrong=!choice.right aria-pressed=move || is_chosen().to_string() on:click=choose>
                {mark}{choice.answer.as_str()}
            </button>
        }
    });
    let reply = move |choice: &'static Choice| {
        let (class, verdict) = if choice.right {
            ("good", "Right.")
        } else {
            ("bad", "Not quite.")
        };
        view! { <strong class=class>{verdict}</strong> <Prose session text=&choice.reply /> }
    };
    let title = if is_hunt { "Find the bug" } else { "Predict" };
    view! {
        <section class="card predict" class:shows-answer=!is_hunt aria-label=title>
            <h2 class="eyebrow">{title}</h2>
            <Prose session text=&prediction.question />
            <div class="buttons">{buttons.collect_view()}</div>
            <div class="reply" aria-live="polite">
                {move || match chosen.get() {
                    Some(choice) => reply(choice).into_any(),
                    None if is_hunt => ().into_any(),
                    None => view! { <small>"The rest of the run is covered until you answer."</small> }.into_any(),
                }}
            </div>
            <Show when=move || is_hunt && chosen.get().is_some_and(|choice| choice.right)>{fix_button(session)}</Show>
        </section>
    }
}

/// Swaps the handout's code for the right code, and back, to compare the two runs.
fn fix_button(session: Session) -> impl IntoView {
    let has_bug = move || session.scenario().nodes[0].config.mistake.is_some();
    let swap = move |_| {
        let path = Path::node(0).key("mistake");
        let original = Values::of(&session.step.scenario)
            .ok()
            .and_then(|values| values.get(&path));
        let wanted = original.filter(|_| !has_bug()).unwrap_or("none".to_owned());
        session.restructure(|text, _| edit::set(text, &path, &wanted));
    };
    view! { <button on:click=swap>{move || if has_bug() { "Run the corrected code" } else { "Put the bug back" }}</button> }
}
