//! The sandbox's scenarios, kept in the browser's local storage.

use std::cell::RefCell;
use std::collections::BTreeMap;

use leptos::ev;
use leptos::prelude::*;
use ticklab_exchange::work::{Draft, SandboxEntry};
use ticklab_lessons::{Lesson, Step};
use web_sys::js_sys::Math;

use crate::store;
use crate::text::shorten;

thread_local! {
    /// What storage would not take, which lasts until the tab is closed.
    static UNSAVED: RefCell<BTreeMap<String, String>> = const { RefCell::new(BTreeMap::new()) };
}

fn key(id: &str) -> String {
    store::key("sandbox", id)
}

/// No two tabs choose the same.
pub fn new_id() -> String {
    format!(
        "{:x}{:04x}",
        store::now(),
        (Math::random() * 65536.0) as u32
    )
}

pub fn read(id: &str) -> Option<String> {
    UNSAVED
        .with_borrow(|unsaved| unsaved.get(id).cloned())
        .or_else(|| store::get(&key(id)))
}

pub fn ids() -> Vec<String> {
    let mut ids = store::names_under(&key(""));
    ids.extend(UNSAVED.with_borrow(|unsaved| {
        unsaved
            .keys()
            .filter(|id| !ids.contains(id))
            .cloned()
            .collect::<Vec<_>>()
    }));
    ids
}

/// Returns whether it will outlast the tab.
pub fn write(id: &str, stored: &str) -> bool {
    let is_saved = store::set(&key(id), stored);
    UNSAVED.with_borrow_mut(|unsaved| {
        if is_saved {
            unsaved.remove(id)
        } else {
            unsaved.insert(id.to_owned(), stored.to_owned())
        }
    });
    is_saved
}

/// The name of a scenario that comes from a lesson.
pub fn name_for(lesson: &Lesson, step: &Step) -> String {
    shorten(&format!("{}: {}", lesson.title, step.title), 64)
}

/// Gives its id, and whether it will outlast the tab.
pub fn add(name: &str, draft: Draft) -> (String, bool) {
    let id = new_id();
    let is_saved = write(&id, &SandboxEntry::new(name, draft, store::now()).encode());
    (id, is_saved)
}

pub fn remove(id: &str) {
    UNSAVED.with_borrow_mut(|unsaved| unsaved.remove(id));
    store::storage().map(|storage| storage.remove_item(&key(id)));
}

pub fn warn_before_losing_work() {
    window_event_listener(ev::beforeunload, |event| {
        if UNSAVED.with_borrow(|unsaved| !unsaved.is_empty()) {
            event.prevent_default();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Later releases must go on opening this.
    const FORMAT_1: &str =
        r#"{"format":1,"name":"Lab 4","text":"bad","last_good":"good","changed":1797739200000}"#;

    #[test]
    fn format_1_opens_whole_and_a_newer_one_is_left_alone() {
        let entry = SandboxEntry::decode(FORMAT_1).unwrap();
        assert_eq!(
            (&*entry.name, &*entry.text, entry.last_good.as_deref()),
            ("Lab 4", "bad", Some("good"))
        );
        assert_eq!(entry.encode(), FORMAT_1);
        assert_eq!(SandboxEntry::decode(&FORMAT_1.replacen('1', "2", 1)), None);
    }
}
