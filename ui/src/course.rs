//! The course's outline, which comes with the page, and its lessons, which are fetched as they are opened.

use std::sync::{LazyLock, OnceLock};

use leptos::prelude::*;
use ticklab_lessons::{Course, Lesson, Outline};
use web_sys::RequestCache;

use crate::files;

static OUTLINE: LazyLock<Outline> = LazyLock::new(|| {
    let built_in = include_bytes!(concat!(env!("OUT_DIR"), "/outline.bin"));
    Outline::from_compiled(packed_outline().as_deref().unwrap_or(built_in))
        .expect("this build wrote it")
});

/// `ticklab pack`, `ticklab serve` and `cargo xtask serve` put their course's outline in the page.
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
        let bytes = files::fetch(path(number), RequestCache::Default).await?;
        let _ = FETCHED[number].set(Lesson::from_compiled(&bytes)?);
    }
    FETCHED[number].get()
}

/// It holds a hash of the lesson, so it changes with every edit.
pub fn path(number: usize) -> &'static str {
    &OUTLINE.paths[number]
}

pub fn fetched(number: usize) -> Option<&'static Lesson> {
    FETCHED[number].get()
}
