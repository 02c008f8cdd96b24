//! Forms that add to the scenario, and that change any table of it.

use leptos::prelude::*;
use ticklab_scenario::build::{self, Addition, Blank, Part};
use ticklab_scenario::{Path, Problem, Scenario, edit, limits};

use crate::session::Session;
use crate::table::{Form, TextField};
use crate::text::{shorten, with_names};

/// A list of choices, of which `chosen` is the place.
pub fn chooser(
    label: &'static str,
    choices: Memo<Vec<String>>,
    chosen: RwSignal<usize>,
) -> AnyView {
    let option = move |(place, title): (usize, String)| view! { <option value=place prop:selected=move || chosen.get() == place>{shorten(&title, 48)}</option> };
    let choose = move |event| chosen.set(event_target_value(&event).parse().unwrap_or(0));
    view! { <label><span>{label}</span><select aria-label=label on:change=choose>{move || choices.get().into_iter().enumerate().map(option).collect_view()}</select></label> }.into_any()
}

/// A complaint lasts until the text changes.
fn complain(session: Session, complaint: RwSignal<Option<Problem>>) -> AnyView {
    Effect::watch(
        move || session.text.track(),
        move |(), _, _| complaint.set(None),
        false,
    );
    (move || complaint.get().map(|problem| view! { <p class="refusal" role="alert">{with_names(&problem.to_string())}</p> })).into_any()
}

/// Applies a change only if the scenario stays sound.
fn attempt(
    session: Session,
    complaint: RwSignal<Option<Problem>>,
    change: impl FnOnce(&str, &Scenario) -> Result<String, Problem>,
) {
    let changed = match session.problem.get_untracked() {
        Some(problem) => Err(Problem::new(
            format!("The scenario has a problem. {}", problem.cause),
            "Fix that first, or press Undo.",
        )),
        None => session
            .run
            .with_untracked(|run| change(&run.text, run.scenario())),
    };
    complaint.set(changed.as_ref().err().cloned());
    changed.into_iter().for_each(|text| session.set_text(text));
}

pub fn add(session: Session) -> AnyView {
    let (kind, node, complaint) = (RwSignal::new(0), RwSignal::new(0), RwSignal::new(None));
    let kinds = Memo::new(|_| {
        Addition::ALL
            .iter()
            .map(|(_, title)| (*title).to_owned())
            .collect()
    });
    let nodes = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .iter()
            .filter(|node| !node.is_copy)
            .map(|node| node.name.clone())
            .collect::<Vec<_>>()
    });
    let (addition, place) = (
        move || Addition::ALL[kind.get()].0,
        move || node.get().min(nodes.read().len() - 1),
    );
    let blanks = Memo::new(move |_| addition().blanks(&session.scenario(), place()));
    let answers = StoredValue::new(Vec::new());
    let field = move |(index, blank): (usize, Blank)| {
        let (label, take) = (
            format!("New {}", blank.label.to_lowercase()),
            move |event| answers.write_value()[index] = event_target_value(&event),
        );
        let input = match blank.choices {
            Some(choices) => view! { <select aria-label=label on:change=take>{choices.into_iter().map(|own| view! { <option value=own.clone()>{shorten(&own, 48)}</option> }).collect_view()}</select> }.into_any(),
            None => view! { <input type="text" aria-label=label value=blank.starts autocomplete="off" autocapitalize="off" spellcheck="false" on:input=take /> }.into_any(),
        };
        view! { <label><span>{blank.label}</span>{input}</label> }
    };
    let fields = move || {
        answers.set_value(
            blanks
                .read()
                .iter()
                .map(|blank| blank.starts.clone())
                .collect(),
        );
        complaint.set(None);
        blanks.get().into_iter().enumerate().collect::<Vec<_>>()
    };
    // A new list each time, since a field that was kept would show an answer that has gone.
    let count = StoredValue::new(0);
    let keyed = move || {
        count.update_value(|count| *count += 1);
        fields()
            .into_iter()
            .map(move |field| (count.get_value(), field))
    };
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        attempt(session, complaint, |text, scenario| {
            addition().add(text, scenario, place(), &answers.get_value())
        });
    };
    view! {
        <form class="card" aria-label="Add to the scenario" on:submit=submit>
            <div class="fields">
                {chooser("Add", kinds, kind)}
                <Show when=move || { nodes.read().len() > 1 && addition() != Addition::Node }>{chooser("For", nodes, node)}</Show>
                <For each=keyed key=|(count, (index, _))| (*count, *index) children=move |(_, own)| field(own) />
            </div>
            {complain(session, complaint)}
            <p><button type="submit">"Add it"</button></p>
        </form>
    }
    .into_any()
}

fn steps(form: Form, task: &Path, complaint: RwSignal<Option<Problem>>) -> AnyView {
    let path = StoredValue::new(task.key("steps"));
    let count = Memo::new(move |_| {
        (0..limits::STEPS)
            .take_while(|index| form.value(&path.read_value().index(*index)).is_some())
            .count()
    });
    let row = move |index: usize| {
        let (own, label) = (
            path.read_value().index(index),
            format!("Step {}", index + 1),
        );
        let remove = move |_| {
            attempt(form.session, complaint, |text, _| {
                edit::remove(text, &path.read_value().index(index))
            })
        };
        view! { <label><span>{label.clone()}<button class="bare" aria-label=format!("Remove step {}", index + 1) on:click=remove>"✕"</button></span><TextField form path=own label /></label> }
    };
    view! { <For each=move || 0..count.get() key=|index| *index children=row /> }.into_any()
}

fn remove(text: &str, path: &Path) -> Result<String, Problem> {
    let shorter = edit::remove(text, path)?;
    let is_needed = |problem: Problem| {
        Problem::new(
            format!("The scenario needs it. Without it: {}", problem.cause),
            "First take out whatever relies on it, here or in the text.",
        )
    };
    Scenario::parse(&shorter)
        .map(|_| shorter)
        .map_err(is_needed)
}

pub fn change(session: Session) -> AnyView {
    let (form, chosen, complaint) = (Form::new(session), RwSignal::new(0), RwSignal::new(None));
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    let parts = Memo::new(move |_| build::parts(&text.read()).unwrap_or_default());
    let titles = Memo::new(move |_| parts.read().iter().map(|part| part.title.clone()).collect());
    // Without its title, so that typing a name does not take the field away.
    let part = Memo::new(move |_| {
        parts.with(|all| {
            all.get(chosen.get())
                .or(all.first())
                .map(|Part { path, keys, .. }| (path.clone(), keys.clone()))
        })
    });
    let fields = move |(path, keys): (Path, Vec<String>)| {
        complaint.set(None);
        let field = |key: String| {
            match key.as_str() {
            "steps" => steps(form, &path, complaint),
            _ => view! { <label><code>{key.clone()}</code><TextField form path=path.key(&key) label=key /></label> }.into_any(),
        }
        };
        let (fields, is_root) = (
            keys.into_iter().map(field).collect_view(),
            path == Path::root(),
        );
        view! {
            <div class="fields">{fields}</div>
            {(!is_root).then(|| view! { <p><button on:click=move |_| attempt(session, complaint, |text, _| remove(text, &path))>"Remove it"</button></p> })}
        }
    };
    view! {
        <section class="card" aria-label="Change the scenario">
            <div class="fields">{chooser("Change", titles, chosen)}</div>
            <For each=move || part.get() key=Clone::clone children=fields />
            {complain(session, complaint)}
        </section>
    }
    .into_any()
}
