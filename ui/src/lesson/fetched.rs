//! A lesson's page, once the lesson has come.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::LessonPage;
use crate::course::{COURSE, fetch, fetched};
use crate::work::Work;

#[component]
pub fn FetchedLesson(number: usize, step: usize) -> impl IntoView {
    let work = expect_context::<Work>();
    // An exercise opens with the student's answers in it, which may first have to be carried over.
    let must_mark =
        COURSE.lessons[number].steps[step].exercise.is_some() && work.needs_marking(number);
    // `None` while it is on its way.
    let is_ready = RwSignal::new(fetched(number).filter(|_| !must_mark).map(|_| true));
    if is_ready.get_untracked().is_none() {
        spawn_local(async move {
            let has_come = fetch(number).await.is_some() && (!must_mark || work.mark(number).await);
            // The student may have gone elsewhere by the time it comes.
            is_ready.try_set(Some(has_come));
        });
    }
    move || {
        match (is_ready.get(), fetched(number)) {
        (Some(true), Some(lesson)) => untrack(|| view! { <LessonPage lesson number step /> }.into_any()),
        (None, _) => view! { <p class="notice fetching" role="status">"Loading the lesson…"</p> }.into_any(),
        _ => view! {
            <main class="home">
                <h1>"This lesson could not be loaded"</h1>
                <p>"The connection may be down, or the site may have been updated. Your work is kept."</p>
                <button class="primary" on:click=|_| drop(window().location().reload())>"Reload"</button>
            </main>
        }
        .into_any(),
    }
    }
}
