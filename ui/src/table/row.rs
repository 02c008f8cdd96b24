//! One task's row: its settings to edit, and its counters at the cursor.

use leptos::prelude::*;
use ticklab_core::TaskId;
use ticklab_core::textbook::executives::cooperative::Slot;
use ticklab_scenario::{Path, Scenario, Stimulus, edit};
use ticklab_trace::status::Activity;

use super::field::{ChoiceField, Choices, Form, TextField};
use crate::session::Now;
use crate::systems::handout;
use crate::theme::task_colour;
use crate::widgets::GuardedButton;

const KINDS: Choices = &[("false", "co-op"), ("true", "pre-empt")];

/// Which columns a node's scheduler has a use for.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Columns {
    pub timing: bool,
    pub priority: bool,
    pub deadlines: bool,
    pub counters: bool,
    pub kind: bool,
}

#[derive(Clone, Default, PartialEq)]
struct Live {
    due_in: String,
    run_me: String,
    is_due: bool,
    state: &'static str,
}

/// A task that was added twice has two slots, and both are shown.
fn live(now: &Now, node: usize, task: TaskId) -> Option<Live> {
    let (spec, stats) = (
        now.scenario.nodes.get(node)?,
        now.moment.stats().nodes.get(node)?,
    );
    spec.tasks.get(usize::from(task))?;
    let slots: Vec<Slot> = now
        .moment
        .engine()
        .node(node)
        .slots()
        .filter(|slot| slot.task() == Some(task))
        .collect();
    let timing = spec.config.tasks[usize::from(task)];
    let has_table = spec.config.has_table() && !timing.handler && !timing.limp_home;
    let is_due = slots.iter().any(|slot| slot.run_me() > 0);
    let has_begun = stats
        .jobs
        .unfinished(task)
        .front()
        .is_some_and(|job| job.started.is_some());
    let state = match &stats.status {
        status if status.hung.contains(&task) => "hung",
        status if status.activity == Activity::Task(task) => "running",
        _ if has_begun => "pre-empted",
        _ if is_due || stats.jobs.waiting(task).is_some() => "waiting",
        _ if slots.is_empty() && has_table => "not in table",
        _ => "idle",
    };
    let each = |read: &dyn Fn(&Slot) -> Option<u32>| {
        let figures: Vec<String> = slots
            .iter()
            .filter_map(|slot| Some(read(slot)?.to_string()))
            .collect();
        if figures.is_empty() {
            "–".to_owned()
        } else {
            figures.join(", ")
        }
    };
    Some(Live {
        due_in: each(&|slot| handout::delay_shown(spec, slot)),
        run_me: each(&|slot| Some(slot.run_me().into())),
        is_due,
        state,
    })
}

#[component]
pub fn TaskRow(form: Form, node: usize, task: usize, columns: Memo<Columns>) -> impl IntoView {
    let (session, id) = (form.session, task as TaskId);
    let name = Memo::new(move |_| {
        let name =
            |scenario: &Scenario| Some(scenario.nodes.get(node)?.tasks.get(task)?.name.clone());
        name(&session.scenario()).unwrap_or_default()
    });
    let whole_name = Memo::new(move |_| match session.scenario().nodes.as_slice() {
        [_] => name.get(),
        nodes => format!(
            "{} on {}",
            name.get(),
            nodes.get(node).map_or("", |spec| &spec.name)
        ),
    });
    let about =
        move |start: &'static str| Signal::derive(move || format!("{start} {}", whole_name.get()));
    let live = Memo::new(move |_| {
        session
            .now
            .with(|now| live(now, node, id))
            .unwrap_or_default()
    });
    let path = move |key| Path::task(node, task).key(key);
    let has_counters = move || columns.get().counters;
    let is_timed = move || {
        form.value(&path("interrupt")).is_none()
            && form
                .value(&path("limp_home"))
                .is_none_or(|flag| flag != "true")
    };
    let structure = Memo::new(move |_| session.lock_on_structure());
    let is_top = Memo::new(move |_| {
        structure
            .get()
            .or((task == 0).then_some("It is at the top already"))
    });
    view! {
        <tr class="task" data-task=name>
            <th scope="row"><i class="swatch" style:background=task_colour(task)></i><code>{name}</code></th>
            <Show when=move || columns.get().kind>
                <td data-label="Kind"><ChoiceField form path=path("preemptive") label=about("Kind of") choices=KINDS /></td>
            </Show>
            <Show when=move || columns.get().priority>
                <td data-label="Priority"><Show when=is_timed fallback=|| "–"><TextField form path=path("priority") label=about("Priority of") /></Show></td>
            </Show>
            <Show when=move || columns.get().timing>
                <td data-label="Delay"><Show when=is_timed fallback=|| "–"><TextField form path=path("delay") label=about("Delay of") placeholder="0" /></Show></td>
                <td data-label="Period"><Show when=is_timed fallback=|| "–"><TextField form path=path("period") label=about("Period of") /></Show></td>
            </Show>
            <td data-label="Takes"><TextField form path=path("takes") label=about("Time taken by") placeholder="its steps" /></td>
            <Show when=move || columns.get().deadlines>
                <td data-label="Deadline"><TextField form path=path("deadline") label=about("Deadline of") placeholder="period" /></td>
                <td data-label="Jitter"><TextField form path=path("jitter") label=about("Jitter of") placeholder="0" /></td>
            </Show>
            <Show when=has_counters>
                <td data-label="Due in" class="due-in">{move || live.get().due_in}</td>
                <td data-label="RunMe" class="run-me" class:due=move || live.get().is_due><span>{move || live.get().run_me}</span></td>
            </Show>
            <td data-label="Now" class="now" data-state=move || live.get().state>{move || live.get().state}</td>
            <td class="actions">
                <GuardedButton label="Hang" description=about("Hang") lock=Memo::new(move |_| session.lock_on_actions())
                    press=move || session.act(node, Stimulus::Hang(id), None) />
                <GuardedButton label="↑" class="bare" description=about("Move up") lock=is_top
                    press=move || session.restructure(|text, _| edit::move_task_up(text, node, task)) />
                <GuardedButton label="✕" class="bare" description=about("Remove") lock=structure
                    press=move || session.remove_task(node, task) />
            </td>
        </tr>
    }
    .into_any()
}
