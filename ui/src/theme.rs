//! Light and dark. The colours themselves are in `style/base.css`.

use leptos::prelude::*;

use crate::store;

const KEY: &str = "ticklab/theme";
const TASK_COLOURS: usize = 7;

#[derive(Clone, Copy)]
pub struct Theme {
    dark: RwSignal<bool>,
}

impl Theme {
    /// The student's choice if they have made one, or else the system's.
    pub fn load() -> Self {
        let chosen = store::get(KEY);
        let system = window()
            .match_media("(prefers-color-scheme: dark)")
            .ok()
            .flatten();
        let dark = chosen.map_or_else(
            || system.is_some_and(|query| query.matches()),
            |name| name == "dark",
        );
        apply(dark);
        Theme {
            dark: RwSignal::new(dark),
        }
    }

    pub fn is_dark(self) -> bool {
        self.dark.get()
    }

    pub fn toggle(self) {
        let dark = !self.dark.get_untracked();
        let name = apply(dark);
        // A choice that cannot be stored still holds for this visit.
        store::set(KEY, name);
        self.dark.set(dark);
    }

    /// For a canvas, which cannot use the style sheet's variables by name.
    pub fn palette(self) -> Palette {
        self.dark.track();
        let style = document()
            .document_element()
            .and_then(|root| window().get_computed_style(&root).ok()?);
        let get = |name: &str| {
            let value = style
                .as_ref()
                .and_then(|style| style.get_property_value(&format!("--{name}")).ok());
            value.unwrap_or_default().trim().to_owned()
        };
        Palette {
            panel: get("panel"),
            page: get("page"),
            ink: get("ink"),
            muted: get("muted"),
            line: get("line"),
            accent: get("accent"),
            on_accent: get("on-accent"),
            bad: get("bad"),
            good: get("good"),
            lamps: ["lamp-red", "lamp-amber", "lamp-green"].map(get),
            tasks: std::array::from_fn(|index| get(&format!("task-{index}"))),
        }
    }
}

fn apply(dark: bool) -> &'static str {
    let name = if dark { "dark" } else { "light" };
    document()
        .document_element()
        .map(|root| root.set_attribute("data-theme", name));
    name
}

#[derive(Clone, PartialEq)]
pub struct Palette {
    pub panel: String,
    pub page: String,
    pub ink: String,
    pub muted: String,
    pub line: String,
    pub accent: String,
    pub on_accent: String,
    pub bad: String,
    pub good: String,
    /// Red, amber and green.
    pub lamps: [String; 3],
    tasks: [String; TASK_COLOURS],
}

impl Palette {
    pub fn task(&self, task: usize) -> &str {
        &self.tasks[task % TASK_COLOURS]
    }
}

/// A task's colour, for a style attribute.
pub fn task_colour(task: usize) -> String {
    format!("var(--task-{})", task % TASK_COLOURS)
}
