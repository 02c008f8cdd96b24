//! A lesson's page, once the lesson has come.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::LessonPage;
use crate::course::{fetch, fetched};

#[component]
pub fn FetchedLesson(number: usize, step: usize) -> impl IntoView {
    // `None` while it is on its way.
    let arrived = RwSignal::new(fetched(number).map(|_| true));
    if arrived.get_untracked().is_none() {
        spawn_local(async move {
            // The student may have gone elsewhere by the time it comes.
            arrived.try_set(Some(fetch(number).await.is_some()));
        });
    }
    move || {
        match (arrived.get(), fetched(number)) {
        (_, Some(lesson)) => untrack(|| view! { <LessonPage lesson number step /> }.into_any()),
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
