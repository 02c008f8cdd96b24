//! The task table, which shows the live counters and is also the editor.

mod field;
mod row;
mod settings;

use leptos::prelude::*;
use ticklab_scenario::{NodeSpec, Path, Problem, edit};

pub use field::{ChoiceField, Form, TextField, Typing, has_focus};
pub use settings::SCHEDULERS;

use crate::session::Session;
use crate::sliders::has_slider_for;
use crate::text::with_names;
use crate::widgets::Tab;
use crate::widgets::{GuardedButton, scroll_to};
use row::TaskRow;
use settings::{SettingField, columns_of, settings_of};

/// More rows than this would make every edit slow. The scenario's text holds them all.
const MAX_ROWS: usize = 120;

/// Where a problem's message goes, so as to be beside its field.
#[derive(Clone, Copy, PartialEq)]
enum Spot {
    Settings(usize),
    Task(usize, usize),
    Slider,
    Top,
}

fn tasks_in_text(node: &NodeSpec) -> usize {
    node.tasks.iter().filter(|task| !task.is_generated).count()
}

/// How many of each node's tasks get a row.
fn rows_shown(session: Session) -> Vec<usize> {
    let scenario = session.scenario();
    let shares = scenario
        .nodes
        .iter()
        .filter(|node| !node.is_copy)
        .scan(MAX_ROWS, |room, node| {
            *room = room.checked_sub(1)?;
            let share = tasks_in_text(node).min(*room);
            *room -= share;
            Some(share)
        });
    shares.collect()
}

fn spot_for(form: Form, problem: &Problem, rows: &[usize]) -> Spot {
    if has_slider_for(form.session, &problem.path) {
        return Spot::Slider;
    }
    let scenario = form.session.scenario();
    let in_node = |(index, (node, rows)): (usize, (_, &usize))| {
        let task = (0..*rows).find(|task| problem.path.is_within(&Path::task(index, *task)));
        let is_setting = || {
            settings_of(form, index, node)
                .iter()
                .any(|setting| setting.path == problem.path)
        };
        task.map(|task| Spot::Task(index, task))
            .or_else(|| is_setting().then_some(Spot::Settings(index)))
    };
    scenario
        .nodes
        .iter()
        .zip(rows)
        .enumerate()
        .find_map(in_node)
        .unwrap_or(Spot::Top)
}

#[component]
pub fn TablePanel(form: Form, tab: RwSignal<Tab>) -> impl IntoView {
    let session = form.session;
    let rows = Memo::new(move |_| rows_shown(session));
    let spot = Memo::new(move |_| {
        session
            .problem
            .with(|problem| Some(spot_for(form, problem.as_ref()?, &rows.read())))
    });
    let open_text = move |_| {
        tab.set(Tab::Text);
        scroll_to("details");
    };
    let is_cut = move || {
        let tasks: usize = session
            .scenario()
            .nodes
            .iter()
            .filter(|node| !node.is_copy)
            .map(tasks_in_text)
            .sum();
        rows.with(|rows| rows.iter().sum::<usize>() < tasks)
    };
    let notes = move || {
        session
            .scenario()
            .notes
            .iter()
            .take(3)
            .map(|note| view! { <p class="notice">{with_names(note)}</p> })
            .collect_view()
    };
    view! {
        <section class="card table" aria-label="Task table">
            <header>
                <h2 class="eyebrow">"Task table"</h2>
                <Show when=move || session.is_edited()>
                    <button class="link" on:click=move |_| session.undo_all()>"Undo my changes"</button>
                </Show>
                <label class="inline">"Run for"<TextField form path=Path::root().key("duration") label="Run for" /></label>
            </header>
            <Show when=move || spot.get() == Some(Spot::Top)>
                <ProblemNote session id="problem"><button class="link" on:click=open_text>"Open the text"</button></ProblemNote>
            </Show>
            <For each=move || 0..rows.with(Vec::len) key=|node| *node let:node>
                <NodeTable form node spot tasks=Memo::new(move |_| rows.with(|rows| rows.get(node).copied().unwrap_or(0))) />
            </For>
            <Show when=is_cut>
                <p class="notice">"There are too many tasks to list. "<button class="link" on:click=open_text>"Edit the rest as text."</button></p>
            </Show>
            {notes}
        </section>
    }
}

#[component]
fn NodeTable(
    form: Form,
    node: usize,
    tasks: Memo<usize>,
    spot: Memo<Option<Spot>>,
) -> impl IntoView {
    let session = form.session;
    let name = Memo::new(move |_| {
        let scenario = session.scenario();
        scenario
            .nodes
            .get(node)
            .filter(|_| scenario.nodes.len() > 1)
            .map(|spec| spec.name.clone())
    });
    let settings = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .get(node)
            .map(|spec| settings_of(form, node, spec))
            .unwrap_or_default()
    });
    let columns = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .get(node)
            .map(|spec| columns_of(form, node, spec))
            .unwrap_or_default()
    });
    // Shown from the first time that a setting makes it matter, so that two forms can be compared.
    let size_matters = Memo::new(move |earlier: Option<&bool>| {
        let own = |key| form.value(&Path::node(node).key(key));
        earlier == Some(&true)
            || own("slots").is_some()
            || own("scheduler").is_some_and(|name| name == "255-tick")
    });
    let size = move || {
        let bytes = session.scenario().nodes.get(node)?.config.table_bytes();
        size_matters.get().then(|| format!("Table: {bytes} bytes"))
    };
    let add_label = Signal::derive(move || {
        name.get().map_or("Add a task".to_owned(), |name| {
            format!("Add a task to {name}")
        })
    });
    view! {
        <div class="node">
            <div class="settings">
                {move || name.get().map(|name| view! { <h3>{name}</h3> })}
                <For each=move || settings.get() key=Clone::clone let:setting>
                    <SettingField form setting owner=name.into() />
                </For>
                <span class="size">{size}</span>
            </div>
            <Show when=move || spot.get() == Some(Spot::Settings(node))><ProblemNote session id="problem" /></Show>
            <table class="tasks" class:timed=move || !columns.get().counters>
                <thead>
                    <tr>
                        <th>"Task"</th>
                        <Show when=move || columns.get().kind><th>"Kind"</th></Show>
                        <Show when=move || columns.get().priority><th title="A smaller number goes first">"Priority"</th></Show>
                        <Show when=move || columns.get().timing>
                            <th title="Ticks, or a time, to let pass before the first run">"Delay"</th>
                            <th title="Ticks, or a time, between runs; 0 runs it once">"Period"</th>
                        </Show>
                        <th title="Processor time for each run, such as 200us or 1ms..4ms">"Takes"</th>
                        <Show when=move || columns.get().deadlines>
                            <th title="How soon after its release a job must finish">"Deadline"</th>
                            <th title="The most that a job can be late in becoming ready">"Jitter"</th>
                        </Show>
                        <Show when=move || columns.get().counters>
                            <th title="The live Delay counter: ticks until the next release">"Due in"</th>
                            <th title="Runs that are due and not finished">"RunMe"</th>
                        </Show>
                        <th>"Now"</th>
                        <td class="actions">
                            <GuardedButton label="+ Add a task" class="link" description=add_label lock=Memo::new(move |_| session.lock_on_structure())
                                press=move || session.restructure(|text, scenario| edit::add_task(text, scenario, node)) />
                        </td>
                    </tr>
                </thead>
                <tbody>
                    <For each=move || 0..tasks.get() key=|task| *task let:task>
                        <TaskRow form node task columns />
                        <Show when=move || spot.get() == Some(Spot::Task(node, task))>
                            <tr><td colspan="10"><ProblemNote session id="problem" /></td></tr>
                        </Show>
                    </For>
                </tbody>
            </table>
        </div>
    }
    .into_any()
}

/// Why the scenario does not run, and how to get back to one that does.
#[component]
pub fn ProblemNote(
    session: Session,
    id: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let words = |problem: Problem| {
        let line = problem
            .line
            .map(|line| format!(" (Line {line} of the scenario.)"));
        view! { <strong>{with_names(&problem.cause)}</strong>" "{with_names(&problem.mend)}<small>{line}</small> }
    };
    view! {
        <div id=id class="problem" role="alert">
            <p>{move || session.problem.get().map(words)}</p>
            <p>
                "The last good run stays on screen. "
                <button class="link" on:click=move |_| session.back_to_last_good()>"Go back to it"</button>
                " "{children.map(|children| children())}
            </p>
        </div>
    }
    .into_any()
}
