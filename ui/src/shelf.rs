//! The sandbox's scenarios, kept in the browser's local storage.

use std::cell::RefCell;
use std::collections::BTreeMap;

use leptos::ev;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use web_sys::js_sys::{Date, Math};

use crate::progress::{Draft, storage};

const FORMAT: u32 = 1;
const PREFIX: &str = "ticklab/sandbox/";

thread_local! {
    /// What storage would not take, which lasts until the tab is closed.
    static UNSAVED: RefCell<BTreeMap<String, String>> = const { RefCell::new(BTreeMap::new()) };
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    format: u32,
    pub name: String,
    pub text: String,
    pub last_good: Option<String>,
    /// When it was last changed, in milliseconds since 1970.
    pub changed: u64,
}

impl Entry {
    pub fn new(name: &str, Draft { text, last_good }: Draft) -> Self {
        Entry {
            format: FORMAT,
            name: name.to_owned(),
            text,
            last_good,
            changed: Date::now() as u64,
        }
    }

    /// `None` if it is damaged, or from a newer Ticklab.
    pub fn decode(stored: &str) -> Option<Self> {
        serde_json::from_str(stored)
            .ok()
            .filter(|entry: &Entry| entry.format <= FORMAT)
    }
}

/// No two tabs choose the same.
pub fn new_id() -> String {
    format!(
        "{:x}{:04x}",
        Date::now() as u64,
        (Math::random() * 65536.0) as u32
    )
}

pub fn read(id: &str) -> Option<String> {
    UNSAVED
        .with_borrow(|unsaved| unsaved.get(id).cloned())
        .or_else(|| storage()?.get_item(&format!("{PREFIX}{id}")).ok()?)
}

pub fn ids() -> Vec<String> {
    let keys = storage().into_iter().flat_map(|storage| {
        (0..storage.length().unwrap_or(0)).filter_map(move |index| storage.key(index).ok()?)
    });
    let mut ids: Vec<String> = keys
        .filter_map(|key| Some(key.strip_prefix(PREFIX)?.to_owned()))
        .collect();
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
    let is_saved =
        storage().is_some_and(|storage| storage.set_item(&format!("{PREFIX}{id}"), stored).is_ok());
    UNSAVED.with_borrow_mut(|unsaved| {
        if is_saved {
            unsaved.remove(id)
        } else {
            unsaved.insert(id.to_owned(), stored.to_owned())
        }
    });
    is_saved
}

pub fn encode(entry: &Entry) -> String {
    serde_json::to_string(entry).expect("it holds only text and whole numbers")
}

/// Gives its id, and whether it will outlast the tab.
pub fn add(name: &str, draft: Draft) -> (String, bool) {
    let id = new_id();
    let is_saved = write(&id, &encode(&Entry::new(name, draft)));
    (id, is_saved)
}

pub fn remove(id: &str) {
    UNSAVED.with_borrow_mut(|unsaved| unsaved.remove(id));
    storage().map(|storage| storage.remove_item(&format!("{PREFIX}{id}")));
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
        let entry = Entry::decode(FORMAT_1).unwrap();
        assert_eq!(
            (&*entry.name, &*entry.text, entry.last_good.as_deref()),
            ("Lab 4", "bad", Some("good"))
        );
        assert_eq!(encode(&entry), FORMAT_1);
        assert_eq!(Entry::decode(&FORMAT_1.replacen('1', "2", 1)), None);
    }
}
