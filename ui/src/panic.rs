//! What the student sees if the program panics.

use std::cell::RefCell;

use leptos::prelude::{document, window};

/// In a page's query, this opens the step from its original scenario, in case the edits are
/// what caused the panic. They stay stored until the next edit.
const FRESH: &str = "?fresh";

thread_local! {
    static WORK: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Keeps the text being worked on, to hand back even if storage is blocked.
pub fn remember_work(text: &str) {
    WORK.set(text.to_owned());
}

/// Whether the student has asked for this page without their edits.
pub fn is_fresh_start() -> bool {
    window()
        .location()
        .search()
        .is_ok_and(|query| query == FRESH)
}

/// True at most once for each load of the page.
pub fn take_fresh_start() -> bool {
    let location = window().location();
    let fresh = is_fresh_start();
    if let (true, Ok(history), Ok(path), Ok(hash)) = (
        fresh,
        window().history(),
        location.pathname(),
        location.hash(),
    ) {
        let _ =
            history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&(path + &hash)));
    }
    fresh
}

pub fn install_hook() {
    std::panic::set_hook(Box::new(|info| {
        console_error_panic_hook::hook(info);
        show(&info.to_string());
    }));
}

fn show(message: &str) -> Option<()> {
    let element = |id| document().get_element_by_id(id);
    element("panic")?.remove_attribute("hidden").ok()?;
    element("panic-message")?.set_text_content(Some(message));
    element("panic-work")?.set_text_content(Some(&WORK.take()));
    let location = window().location();
    let hash = location.hash().ok()?;
    // A link reloads the page only if its query differs from the present one.
    let other_query = if location.search().ok()? == "?again" {
        "?"
    } else {
        "?again"
    };
    element("panic-reload")?
        .set_attribute("href", &format!("{other_query}{hash}"))
        .ok()?;
    element("panic-fresh")?
        .set_attribute("href", &format!("{FRESH}{hash}"))
        .ok()
}
