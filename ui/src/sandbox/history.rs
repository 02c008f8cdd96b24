//! Undo and redo, over the scenario's whole text.

use leptos::ev;
use leptos::prelude::*;

use crate::session::{Session, clock_ms};

const MAX_STEPS: usize = 200;
const TYPING_PAUSE_MS: f64 = 1500.0;

#[derive(Clone, Copy)]
pub struct History {
    earlier: RwSignal<Vec<String>>,
    later: RwSignal<Vec<String>>,
    is_travelling: StoredValue<bool>,
    /// The field that was last typed in, and when.
    typing: StoredValue<Option<(web_sys::Element, f64)>, LocalStorage>,
}

fn focused_field() -> Option<web_sys::Element> {
    document()
        .active_element()
        .filter(|element| matches!(element.tag_name().as_str(), "INPUT" | "TEXTAREA"))
}

impl History {
    pub fn new() -> Self {
        History {
            earlier: RwSignal::default(),
            later: RwSignal::default(),
            is_travelling: StoredValue::new(false),
            typing: StoredValue::new_local(None),
        }
    }

    /// A burst of typing in one field is one change.
    pub fn note_change(self, before: String, after: &str) {
        if self.is_travelling.get_value() || before == after {
            return;
        }
        let (field, now) = (focused_field(), clock_ms());
        let goes_on =
            self.typing.read_value().as_ref().is_some_and(|(last, at)| {
                Some(last) == field.as_ref() && now - at < TYPING_PAUSE_MS
            });
        self.typing.set_value(field.map(|field| (field, now)));
        self.later.write().clear();
        if !goes_on {
            let mut earlier = self.earlier.write();
            earlier.push(before);
            let excess = earlier.len().saturating_sub(MAX_STEPS);
            earlier.drain(..excess);
        }
    }

    fn travel(self, session: Session, is_back: bool) {
        let (from, to) = if is_back {
            (self.earlier, self.later)
        } else {
            (self.later, self.earlier)
        };
        let Some(text) = from.write().pop() else {
            return;
        };
        to.write().push(session.text.get_untracked());
        self.typing.set_value(None);
        self.is_travelling.set_value(true);
        session.set_text(text);
        self.is_travelling.set_value(false);
    }

    pub fn buttons(self, session: Session) -> AnyView {
        // A field has its own undo.
        let keys = window_event_listener(ev::keydown, move |event| {
            let key = event.key().to_lowercase();
            if (event.ctrl_key() || event.meta_key())
                && matches!(key.as_str(), "z" | "y")
                && focused_field().is_none()
            {
                event.prevent_default();
                self.travel(session, key == "z" && !event.shift_key());
            }
        });
        on_cleanup(move || keys.remove());
        view! {
            <button title="Ctrl + Z" disabled=move || self.earlier.read().is_empty() on:click=move |_| self.travel(session, true)>"Undo"</button>
            <button title="Ctrl + Y" disabled=move || self.later.read().is_empty() on:click=move |_| self.travel(session, false)>"Redo"</button>
        }
        .into_any()
    }
}
