//! The course's outline, which comes with the page, and its lessons, which are fetched as they are opened.

use std::sync::{LazyLock, OnceLock};

use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_lessons::{Course, Lesson, Outline};
use web_sys::RequestCache;

use crate::files;
use crate::lesson::LessonPage;

static OUTLINE: LazyLock<Outline> = LazyLock::new(|| {
    let built_in = include_bytes!(concat!(env!("OUT_DIR"), "/outline.bin"));
    Outline::from_compiled(packed_outline().as_deref().unwrap_or(built_in))
        .expect("this build wrote it")
});

/// `ticklab pack` and `ticklab serve` put their course's outline in the page.
fn packed_outline() -> Option<Vec<u8>> {
    let packed = document()
        .query_selector("meta[name=ticklab-course]")
        .ok()??
        .get_attribute("content")?;
    Some(
        window()
            .atob(&packed)
            .ok()?
            .chars()
            .map(|byte| byte as u8)
            .collect(),
    )
}

/// Its prose is HTML, and its steps have only their ids and titles.
pub static COURSE: LazyLock<&Course> = LazyLock::new(|| &OUTLINE.course);

static FETCHED: LazyLock<Vec<OnceLock<Lesson>>> =
    LazyLock::new(|| COURSE.lessons.iter().map(|_| OnceLock::new()).collect());

pub async fn fetch(number: usize) -> Option<&'static Lesson> {
    if FETCHED[number].get().is_none() {
        let bytes = files::fetch(&OUTLINE.paths[number], RequestCache::Default).await?;
        let _ = FETCHED[number].set(Lesson::from_compiled(&bytes)?);
    }
    FETCHED[number].get()
}

#[component]
pub fn FetchedLesson(number: usize, step: usize) -> impl IntoView {
    // `None` while it is on its way.
    let arrived = RwSignal::new(FETCHED[number].get().map(|_| true));
    if arrived.get_untracked().is_none() {
        spawn_local(async move {
            // The student may have gone elsewhere by the time it comes.
            arrived.try_set(Some(fetch(number).await.is_some()));
        });
    }
    move || {
        match (arrived.get(), FETCHED[number].get()) {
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
