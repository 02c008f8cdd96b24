//! The student's id, which chooses their variants.

use crate::store;

const KEY: &str = "ticklab/student";

thread_local! {
    /// For a browser whose storage is blocked.
    static TYPED: std::cell::RefCell<Option<String>> = const { std::cell::RefCell::new(None) };
}

/// Empty until they give one.
pub fn id() -> String {
    store::learner()
        .or_else(|| TYPED.with_borrow(Clone::clone))
        .or_else(|| store::get(KEY))
        .unwrap_or_default()
}

pub fn set_id(id: &str) {
    let id = id.trim();
    TYPED.set((!store::set(KEY, id)).then(|| id.to_owned()));
}
