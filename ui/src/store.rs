//! The browser's local storage, and whose work it holds.

use leptos::prelude::*;
use web_sys::js_sys::{Date, encode_uri_component};

/// How the keys of work begin where no learning platform has named a learner.
pub const UNNAMED: &str = "ticklab/";

pub fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

pub fn get(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// Returns whether it was stored.
pub fn set(key: &str, value: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, value).is_ok())
}

/// What follows `prefix` in each key that begins with it.
pub fn names_under(prefix: &str) -> Vec<String> {
    let keys = storage().into_iter().flat_map(|storage| {
        (0..storage.length().unwrap_or(0)).filter_map(move |index| storage.key(index).ok()?)
    });
    keys.filter_map(|key| Some(key.strip_prefix(prefix)?.to_owned()))
        .collect()
}

/// The learner's id, in a SCORM package. Its script sets this before the program starts.
pub fn learner() -> Option<String> {
    let id = document().document_element()?.get_attribute("data-student");
    id.filter(|id| !id.is_empty())
}

/// The key of a piece of work. Learners take turns at a lab computer, so each has their own keys.
pub fn key(kind: &str, id: &str) -> String {
    match learner() {
        Some(learner) => {
            let learner = String::from(encode_uri_component(&learner));
            format!("ticklab/learner/{learner}/{kind}/{id}")
        }
        None => format!("{UNNAMED}{kind}/{id}"),
    }
}

/// The time in milliseconds since 1970.
pub fn now() -> u64 {
    Date::now() as u64
}
