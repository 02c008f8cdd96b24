//! A picture's numbers, for those who cannot see it.

use leptos::prelude::*;

/// The first row holds the headings. `rows` is called only while the table is open.
pub fn as_table(rows: impl Fn() -> Vec<Vec<String>> + Copy + Send + Sync + 'static) -> AnyView {
    let is_open = RwSignal::new(false);
    let table = move || {
        let mut rows = rows().into_iter();
        let headings = rows
            .next()
            .into_iter()
            .flatten()
            .map(|cell| view! { <th scope="col">{cell}</th> });
        let row = |cells: Vec<String>| view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
        view! { <table class="figures"><thead><tr>{headings.collect_view()}</tr></thead><tbody>{rows.map(row).collect_view()}</tbody></table> }
    };
    let toggled =
        move |event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! { <details class="as-table" on:toggle=toggled><summary>"As a table"</summary>{move || is_open.get().then(table)}</details> }.into_any()
}
