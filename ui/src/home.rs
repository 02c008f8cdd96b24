//! The course, and how far the student has come.

use leptos::prelude::*;
use ticklab_lessons::{Lesson, Step};

use crate::course::COURSE;
use crate::progress::{Progress, is_complete, step_to_resume};
use crate::route::step_url;
use crate::work::{Work, hand_in_form};

#[component]
pub fn Home() -> impl IntoView {
    let work = expect_context::<Work>();
    let (progress, lessons) = (work.progress, &COURSE.lessons);
    let is_done = move |lesson: &&Lesson| progress.with(lesson, |own| is_complete(own, lesson));
    let completed = move || lessons.iter().filter(is_done).count();
    let next = move || {
        let lesson = lessons.iter().find(|lesson| !is_done(lesson))?;
        let (step, is_new) = progress.with(lesson, |own| {
            (step_to_resume(own, lesson), own.seen.is_empty())
        });
        let verb = if is_new { "Start" } else { "Continue" };
        Some(
            view! { <a class="button primary" href=step_url(lesson, step)>{format!("{verb}: {} →", lesson.title)}</a> },
        )
    };
    let void = move || {
        let (lesson, step) = lessons
            .iter()
            .find_map(|lesson| Some((lesson, void_step(progress, lesson)?)))?;
        Some(
            view! { <p class="told void">"An exercise has changed, and your answer no longer passes. "<a href=step_url(lesson, step)>"Solve it again"</a></p> },
        )
    };
    let mut number = 0;
    let parts = lessons.chunk_by(|a, b| a.part == b.part).map(|part| {
        let cards = part.iter().map(|lesson| {
            number += 1;
            move || lesson_card(progress, lesson, number)
        });
        view! {
            <h2>{part[0].part.as_str()}</h2>
            <ol class="lessons">{cards.collect_view()}</ol>
        }
    });
    view! {
        <main class="home">
            <section class="hero">
                <div>
                    <h1>"See how an embedded scheduler works, one tick at a time"</h1>
                    <p>
                        "Step through real scheduler code, predict what it will do, change it and break it. "
                        "The code that runs in this page is also the firmware for a Raspberry Pi Pico or an STM32."
                    </p>
                    <div class="buttons">{next}<a class="button" href=crate::route::SANDBOX>"Bring your own task set"</a></div>
                </div>
                <div class="card tally">
                    <strong>{move || format!("{} of {}", completed(), lessons.len())}</strong>
                    <label for="course-progress">"lessons complete"</label>
                    <progress id="course-progress" max=lessons.len() value=completed></progress>
                    {void}
                    <small>"Your work is saved in this browser. A hand-in holds all of it, for your instructor or another computer."</small>
                    {hand_in_form(work)}
                </div>
            </section>
            {parts.collect_view()}
        </main>
    }
}

/// The first exercise that the student solved, and that an edit to the lesson has made fail.
fn void_step(progress: Progress, lesson: &Lesson) -> Option<usize> {
    let is_void =
        |step: &Step| step.exercise.is_some() && progress.with(lesson, |own| own.is_void(&step.id));
    lesson.steps.iter().position(is_void)
}

fn lesson_card(progress: Progress, lesson: &'static Lesson, number: usize) -> AnyView {
    let (own, void) = (
        progress.with(lesson, Clone::clone),
        void_step(progress, lesson),
    );
    let (step, done) = (
        void.unwrap_or(step_to_resume(&own, lesson)),
        is_complete(&own, lesson),
    );
    let state = match (done, own.seen.is_empty()) {
        _ if void.is_some() => "Changed: solve it again".to_owned(),
        (true, _) => "✓ Complete".to_owned(),
        (_, true) => format!("{} steps", lesson.steps.len()),
        _ => format!("At step {} of {}", step + 1, lesson.steps.len()),
    };
    let pips = lesson
        .steps
        .iter()
        .map(|step| view! { <i class:seen=own.seen.contains(&step.id)></i> });
    view! {
        <li>
            <a class="card" class:done=done href=step_url(lesson, step)>
                <h3><span class="number">{number}</span>{lesson.title.as_str()}</h3>
                <div inner_html=lesson.summary.as_str()></div>
                <footer><span class="pips">{pips.collect_view()}</span>{state}</footer>
            </a>
        </li>
    }
    .into_any()
}
