//! Buttons and links that many panels share.

use leptos::prelude::*;
use ticklab_core::Nanos;
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::session::Session;

/// The details panel's, which the task table can switch too.
#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Timing,
    Analysis,
    Events,
    Actions,
    Text,
}

/// Goes to a moment, and scrolls to the timeline if it is out of sight, as it is on a phone.
pub fn show_moment(session: Session, time: Nanos) {
    session.go_to(time);
    scroll_to(if session.step.view.plots.len() > 1 {
        "plots"
    } else {
        "timeline"
    });
}

pub fn scroll_to(id: &str) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    if let Some(element) = document().get_element_by_id(id) {
        element.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

#[component]
pub fn MomentLink(session: Session, time: Nanos, label: String) -> impl IntoView {
    let title = format!("Go to {}", ticklab_scenario::duration::show(time));
    view! { <button class="link" title=title on:click=move |_| show_moment(session, time)>{label}</button> }
}

/// Gives a part of a drawing the keys of a button.
pub fn as_a_button(press: impl Fn()) -> impl Fn(leptos::ev::KeyboardEvent) {
    move |event| {
        if matches!(event.key().as_str(), " " | "Enter") {
            event.prevent_default();
            press();
        }
    }
}

/// A button that says why, while it cannot be used.
#[component]
pub fn GuardedButton(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] description: Signal<String>,
    lock: Memo<Option<&'static str>>,
    #[prop(into)] press: Callback<()>,
    #[prop(default = "small")] class: &'static str,
) -> impl IntoView {
    view! {
        <button class=class disabled=move || lock.get().is_some() aria-label=description
            title=move || lock.get().map_or_else(|| description.get(), str::to_owned) on:click=move |_| press.run(())>
            {label}
        </button>
    }
    .into_any()
}
