//! A lesson's page: one step's text beside its running system.

mod exercise;
mod fetched;
mod notices;
mod prediction;

use leptos::prelude::*;
use leptos::{ev, html};
use ticklab_lessons::markdown::MOMENT_LINK;
use ticklab_lessons::{Exercise, Lesson, MomentLink, Step};

use crate::bench::Bench;
use crate::course::COURSE;
use crate::on_demand::on_demand;
use crate::progress::Progress;
use crate::route::{self, step_url};
use crate::session::{Run, Session};
use crate::{store, student, widgets};

use exercise::ExerciseCard;
pub use fetched::FetchedLesson;
use prediction::PredictionCard;

#[component]
pub fn LessonPage(lesson: &'static Lesson, number: usize, step: usize) -> impl IntoView {
    let index = step;
    let (step, variant) = with_own_variant(lesson, &lesson.steps[index]);
    let session = Session::open(lesson, step, variant);
    session.progress.update(lesson, |own| {
        own.visited = store::now();
        own.seen.insert(step.id.clone());
        own.last_step = Some(step.id.clone());
    });

    // So that a screen reader, and the Tab key, start from the top of the new step.
    let title = NodeRef::<html::H1>::new();
    title.on_load(|title| request_animation_frame(move || drop(title.focus())));

    let is_last = index + 1 == lesson.steps.len();
    let (next_url, next_label) = match COURSE.lessons.get(number + 1) {
        _ if !is_last => (step_url(lesson, index + 1), "Next →"),
        Some(next) => (step_url(next, 0), "Next lesson →"),
        None => (route::HOME.to_owned(), "Back to the course →"),
    };
    let work_left = move || {
        let unsolved = step.exercise.is_some()
            && session
                .progress
                .with(lesson, |own| !own.solved.contains(&step.id));
        unsolved || session.veil.get().is_some()
    };
    let steps = lesson.steps.iter().enumerate().map(|(other, content)| {
        let seen = session.progress.with(lesson, |own| own.seen.contains(&content.id));
        let label = format!("Step {}: {}", other + 1, content.title);
        view! {
            <a href=step_url(lesson, other) class:seen=seen aria-current=(other == index).then_some("step")
                title=label.clone() aria-label=label></a>
        }
    });
    view! {
        <main class="lesson-page">
            <article class="lesson">
                <nav class="steps" aria-label="Steps">{steps.collect_view()}</nav>
                <p class="eyebrow">{format!("{} · Step {} of {}", lesson.part, index + 1, lesson.steps.len())}</p>
                <h1 tabindex="-1" node_ref=title>{step.title.as_str()}</h1>
                <Prose session text=&step.text />
                {step.prediction.as_ref().map(|prediction| view! { <PredictionCard session prediction /> })}
                {step.hunt.as_ref().map(|prediction| view! { <PredictionCard session prediction is_hunt=true /> })}
                {step.exercise.as_ref().map(|exercise| exercise_card(session, exercise))}
                <nav class="turn" aria-label="Previous and next step">
                    {index.checked_sub(1).map(|back| view! { <a class="button" href=step_url(lesson, back)>"← Previous"</a> })}
                    <a class="button next" class:primary=move || !work_left() href=next_url>{next_label}</a>
                </nav>
                <p><button class="link" on:click=move |_| session.copy_to_sandbox(session.text.get_untracked())>"Copy this scenario to the sandbox"</button></p>
                {is_last.then(|| view! { <footer class="credit"><Prose session text=&lesson.credit /></footer> })}
            </article>
            <Bench session />
        </main>
    }
}

/// The step as this student is set it, and the number of its variant. Their stored work names the
/// variant, and otherwise their id chooses. A changed step is leaked each time, and is small.
fn with_own_variant(lesson: &Lesson, step: &'static Step) -> (&'static Step, usize) {
    let stored =
        expect_context::<Progress>().with(lesson, |own| own.draft_origins.get(&step.id).copied());
    let number = stored.map_or(lesson.variant_for(step, &student::id()), |origin| {
        origin.variant
    });
    let variant = step
        .exercise
        .as_ref()
        .and_then(|exercise| exercise.variant(number));
    let Some(variant) = variant.filter(|_| number > 0) else {
        return (step, 0);
    };
    let mut own = step.clone();
    (own.scenario, own.exercise) = (variant.start.clone(), Some(variant.clone()));
    (Box::leak(Box::new(own)), number)
}

on_demand! {
    fn exercise_card(session: Session, exercise: &'static Exercise) -> AnyView {
        view! { {notices::about(session, exercise)}<ExerciseCard session exercise /> }.into_any()
    }
}

/// A lesson's own HTML, whose `at:` links move the cursor.
#[component]
fn Prose(session: Session, text: &'static str) -> impl IntoView {
    let follow_link = move |event: ev::MouseEvent| {
        let link = event_target::<web_sys::Element>(&event)
            .closest("a")
            .ok()
            .flatten();
        let target = link
            .and_then(|link| link.get_attribute("href"))
            .unwrap_or_default();
        if let Some(Ok(link)) = target.strip_prefix(MOMENT_LINK).map(MomentLink::parse) {
            event.prevent_default();
            widgets::show_moment(session, link.time);
            let about = |run: &Run| link.event(run.scenario(), run.recording.records());
            if let Some(index) = session.run.with_untracked(about) {
                session.step_to(|run, _| run.recording.after_events(index + 1));
            }
        }
    };
    view! { <div class="prose" on:click=follow_link inner_html=text></div> }
}
