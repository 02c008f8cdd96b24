//! Form fields that each edit one value of the scenario's text.

use gloo_timers::callback::Timeout;
use leptos::html;
use leptos::prelude::*;
use ticklab_scenario::edit::{self, Values};
use ticklab_scenario::{Path, Problem, Scenario, limits, policy};

use crate::session::Session;

/// `2.` is wrong only until it becomes `2.5ms`, so a complaint waits for a pause in the typing.
const TYPING_PAUSE_MS: u32 = 700;

#[derive(Clone, Copy)]
pub struct Form {
    pub session: Session,
    values: Memo<Option<Values>>,
}

impl Form {
    pub fn new(session: Session) -> Self {
        let read = move |_: Option<&_>| {
            let last_good = |_| session.run.with(|run| Values::of(&run.text));
            session
                .text
                .with(|text| Values::of(text))
                .or_else(last_good)
                .ok()
        };
        Form {
            session,
            values: Memo::new_with_compare(read, |_, _| true),
        }
    }

    pub fn value(self, path: &Path) -> Option<String> {
        self.values.with(|values| values.as_ref()?.get(path))
    }

    /// An empty field takes the key out, which leaves the value at its default.
    fn edited(self, path: &Path, typed: &str) -> Result<String, Problem> {
        self.session.text.with_untracked(|text| match typed.trim() {
            "" => edit::remove(text, path),
            _ if path.last_key() == "scheduler" => {
                let node = (0..limits::NODES).find(|node| path.is_within(&Path::node(*node)));
                policy::switch(text, node.unwrap_or(0), typed).and_then(with_periods)
            }
            _ => edit::set(text, path, typed),
        })
    }

    pub fn commit(self, path: &Path, typed: &str) {
        match self.edited(path, typed) {
            Ok(text) if self.session.text.with_untracked(|old| *old == text) => {}
            Ok(text) => self.session.set_text(text),
            Err(problem) => self.session.problem.set(Some(problem)),
        }
    }

    fn is_at_fault(self, path: &Path) -> bool {
        self.session.problem.with(|problem| {
            problem
                .as_ref()
                .is_some_and(|problem| problem.path == *path)
        })
    }
}

/// A scheduler with a table needs periods, which one without may never have had.
fn with_periods(mut text: String) -> Result<String, Problem> {
    while let Err(problem) = Scenario::parse(&text) {
        let is_missing = Values::of(&text)?.get(&problem.path).is_none();
        text = match problem.path.last_key() {
            "frame_mask" if is_missing => edit::set(&text, &problem.path, "0xFFFF")?,
            "period" if is_missing => edit::set(&text, &problem.path, "1")?,
            _ => break,
        };
    }
    Ok(text)
}

/// Applies what is being typed at once if it is sound, and after a pause if it is not.
#[derive(Clone, Copy)]
pub struct Typing(StoredValue<Option<Timeout>, LocalStorage>);

impl Typing {
    pub fn new() -> Self {
        Typing(StoredValue::new_local(None))
    }

    pub fn typed(self, is_sound: bool, apply: impl FnOnce() + 'static) {
        if is_sound {
            self.settle(apply);
        } else {
            self.0.set_value(Some(Timeout::new(TYPING_PAUSE_MS, apply)));
        }
    }

    pub fn settle(self, apply: impl FnOnce()) {
        // A field that is taken off the page while it has the focus still reports a change.
        if self.0.try_update_value(Option::take).is_some() {
            apply();
        }
    }
}

pub fn has_focus(element: &web_sys::Element) -> bool {
    document().active_element().as_ref() == Some(element)
}

#[component]
pub fn TextField(
    form: Form,
    path: Path,
    #[prop(into)] label: Signal<String>,
    #[prop(optional)] placeholder: &'static str,
) -> impl IntoView {
    let (path, input, typing) = (
        StoredValue::new(path),
        NodeRef::<html::Input>::new(),
        Typing::new(),
    );
    Effect::new(move || {
        let value = form.value(&path.read_value()).unwrap_or_default();
        // What the student is in the middle of typing is not to be tidied under their hands.
        if let Some(input) = input.get().filter(|input| !has_focus(input)) {
            input.set_value(&value);
        }
    });
    let on_input = move |event| {
        let typed = event_target_value(&event);
        let is_sound = form
            .edited(&path.read_value(), &typed)
            .is_ok_and(|text| Scenario::parse(&text).is_ok());
        typing.typed(is_sound, move || form.commit(&path.read_value(), &typed));
    };
    let lock = Memo::new(move |_| form.session.lock_on(&path.read_value()));
    let at_fault = Memo::new(move |_| form.is_at_fault(&path.read_value()));
    view! {
        <input type="text" node_ref=input class=path.read_value().last_key().to_owned() aria-label=label placeholder=placeholder
            autocomplete="off" autocapitalize="off" spellcheck="false"
            disabled=move || lock.get().is_some() title=lock
            aria-invalid=move || at_fault.get().to_string() aria-describedby=move || at_fault.get().then_some("problem")
            on:input=on_input
            on:change=move |event| typing.settle(|| form.commit(&path.read_value(), &event_target_value(&event)))
        />
    }
    .into_any()
}

/// Each choice is a value and what to call it. The first is the default.
pub type Choices = &'static [(&'static str, &'static str)];

#[component]
pub fn ChoiceField(
    form: Form,
    path: Path,
    #[prop(into)] label: Signal<String>,
    choices: Choices,
) -> impl IntoView {
    let path = StoredValue::new(path);
    let chosen = Memo::new(move |_| {
        form.value(&path.read_value())
            .unwrap_or(choices[0].0.to_owned())
            .to_ascii_lowercase()
    });
    let option = |(value, name): &'static (&str, &str)| {
        view! { <option value=*value prop:selected=move || chosen.get() == *value>{*name}</option> }
    };
    let lock = Memo::new(move |_| form.session.lock_on(&path.read_value()));
    view! {
        <select aria-label=label disabled=move || lock.get().is_some() title=lock
            on:change=move |event| form.commit(&path.read_value(), &event_target_value(&event))>
            {choices.iter().map(option).collect_view()}
        </select>
    }
    .into_any()
}
