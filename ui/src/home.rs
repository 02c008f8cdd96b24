//! The course, and how far the student has come.

use leptos::prelude::*;
use ticklab_lessons::Lesson;

use crate::course::COURSE;
use crate::progress::Progress;
use crate::route::step_url;

#[component]
pub fn Home() -> impl IntoView {
    let progress = expect_context::<Progress>();
    let lessons = &COURSE.lessons;
    let is_complete = |lesson: &&Lesson| progress.with(lesson, |own| own.is_complete(lesson));
    let completed = lessons.iter().filter(is_complete).count();
    let next = lessons.iter().find(|lesson| !is_complete(lesson)).map(|lesson| {
        let (step, is_new) = progress.with(lesson, |own| (own.step_to_resume(lesson), own.seen.is_empty()));
        let verb = if is_new { "Start" } else { "Continue" };
        view! { <a class="button primary" href=step_url(lesson, step)>{format!("{verb}: {} →", lesson.title)}</a> }
    });
    let mut number = 0;
    let parts = lessons.chunk_by(|a, b| a.part == b.part).map(|part| {
        let cards = part.iter().map(|lesson| {
            number += 1;
            view! { <LessonCard lesson number /> }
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
                    <strong>{format!("{completed} of {}", lessons.len())}</strong>
                    <label for="course-progress">"lessons complete"</label>
                    <progress id="course-progress" max=lessons.len() value=completed></progress>
                    <small>"Your work is saved in this browser, and never leaves it."</small>
                    {crate::student::hand_in_form()}
                </div>
            </section>
            {parts.collect_view()}
        </main>
    }
}

#[component]
fn LessonCard(lesson: &'static Lesson, number: usize) -> impl IntoView {
    let own = expect_context::<Progress>().with(lesson, Clone::clone);
    let (step, done) = (own.step_to_resume(lesson), own.is_complete(lesson));
    let state = match (done, own.seen.is_empty()) {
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
}
