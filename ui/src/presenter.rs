//! A mode for a projector: the run alone, enlarged by the style sheet.

use leptos::prelude::*;

#[component]
pub fn PresentButton() -> impl IntoView {
    let toggle = move |_| {
        let is_on = document()
            .document_element()
            .and_then(|root| root.toggle_attribute("data-presenting").ok());
        // Canvases draw themselves again on this.
        web_sys::Event::new("resize")
            .iter()
            .for_each(|resize| drop(window().dispatch_event(resize)));
        is_on.unwrap_or(false)
    };
    let is_on = RwSignal::new(false);
    view! { <button class="present" aria-pressed=move || is_on.get().to_string() on:click=move |event| is_on.set(toggle(event))>"Present"</button> }
}

/// How many of the screen's pixels an element takes for each of its own.
pub fn enlargement(element: &web_sys::Element) -> f64 {
    let ratio =
        element.get_bounding_client_rect().width() / f64::from(element.client_width().max(1));
    // Its own width is rounded, which must not blur a canvas that is not enlarged.
    ((ratio * 20.0).round() / 20.0).max(1.0)
}
