//! What a student must be told about their earlier work on an exercise.

use leptos::prelude::*;
use ticklab_exchange::work::Origin;
use ticklab_lessons::Exercise;

use crate::session::Session;
use crate::text::with_names;
use crate::{route, store, student};

pub fn about(session: Session, exercise: &'static Exercise) -> impl IntoView {
    let (lesson, id) = (session.lesson, &session.step.id);
    let is_void = move || session.progress.with(lesson, |own| own.is_void(id));
    let replaced = session
        .progress
        .with(lesson, |own| own.replaced.get(id).cloned());
    view! {
        <Show when=is_void>
            <p class="told void" role="alert">
                <strong>"This exercise has changed since you solved it, and your answer no longer passes."</strong>
                " You did nothing wrong. Solve it again to get the point back."
            </p>
        </Show>
        {replaced.map(|earlier| carried_over(session, exercise, earlier))}
        {numbers(session)}
    }
}

fn carried_over(session: Session, exercise: &Exercise, earlier: String) -> AnyView {
    let names = exercise.forbidden_changes(&earlier).unwrap_or_default();
    let place = match &names[..] {
        [] => String::new(),
        [only] => format!(" It differs in `{only}`."),
        [first, others @ ..] => format!(" It differs in `{first}` and {} more.", others.len()),
    };
    view! {
        <p class="told">
            "Your answers were carried over from another version of this exercise."{with_names(&place)}" "
            <button class="link" on:click=move |_| session.copy_to_sandbox(earlier.clone())>"Open that version in the sandbox"</button>
        </p>
    }
    .into_any()
}

/// Says so if the numbers on screen are not the ones that the student's id chooses.
fn numbers(session: Session) -> Option<AnyView> {
    let lesson = session.lesson;
    let step = &lesson.steps[lesson.step_index(&session.step.id)?];
    let exercise = step
        .exercise
        .as_ref()
        .filter(|exercise| !exercise.variants.is_empty())?;
    if student::id().is_empty() {
        let advice = view! {
            <p class="told">"This exercise takes its numbers from your student id. If you will hand it in, "<a href=route::HOME>"give your id"</a>" first."</p>
        };
        return Some(advice.into_any());
    }
    let by_id = lesson.variant_for(step, &student::id());
    let edition = exercise.variant(by_id)?.edition();
    let turn_to_own_numbers = move |_| {
        session.progress.update(lesson, |own| {
            let draft = own.drafts.remove(&step.id).map(|draft| draft.text);
            let draft = draft.filter(|text| own.passed.get(&step.id) != Some(text));
            own.replaced
                .extend(draft.map(|text| (step.id.clone(), text)));
            own.draft_origins
                .insert(step.id.clone(), Origin::new(by_id, edition, store::now()));
        });
        *session.progress.reopenings.write() += 1;
    };
    (by_id != session.variant).then(|| {
        view! {
            <p class="told">
                "You solved this with other numbers than your id chooses. The point counts, and your hand-in says which numbers you had. "
                <button class="link" on:click=turn_to_own_numbers>"Try it with my own numbers"</button>
            </p>
        }
        .into_any()
    })
}
