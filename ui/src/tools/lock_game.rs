//! The student is the scheduler: each task's lines side by side, and a button that switches.

use leptos::prelude::*;
use ticklab_core::TaskId;
use ticklab_core::course::lock::{LINE_TIME, Line};
use ticklab_core::node::step::Step;
use ticklab_scenario::Stimulus;
use ticklab_trace::status::Activity;

use super::figure;
use crate::session::{Now, Session};
use crate::widgets::GuardedButton;

const MAX_TASKS: usize = 4;

#[derive(Clone, PartialEq)]
struct Column {
    name: String,
    lines: Vec<String>,
    /// The line that it has carried out last.
    done: Option<u16>,
    state: &'static str,
}

fn columns(now: &Now) -> Vec<Column> {
    let (node, stats) = (&now.scenario.nodes[0], &now.moment.stats().nodes[0]);
    let column = |(id, task): (TaskId, &ticklab_scenario::TaskSpec)| {
        let job = now.moment.engine().node(0).job_of(id);
        Column {
            name: task.name.clone(),
            lines: task.steps.clone(),
            done: job.and_then(|job| job.step()),
            state: match job {
                _ if stats.status.activity == Activity::Task(id) => "running",
                Some(_) => "switched out",
                None if stats.jobs.waiting(id).is_some() => "not started",
                None => "finished",
            },
        }
    };
    (0..).zip(&node.tasks).take(MAX_TASKS).map(column).collect()
}

/// The value of the variable that a line of this kind works on.
fn value_of(session: Session, wanted: Line) -> i32 {
    let variable = session.scenario().nodes[0]
        .config
        .steps
        .iter()
        .find_map(|step| match step {
            Step::Lock(line, variable) if *line == wanted => Some(*variable),
            _ => None,
        });
    variable.map_or(0, |variable| session.value(0, variable))
}

#[component]
pub fn LockGame(session: Session) -> impl IntoView {
    let columns = Memo::new(move |_| session.now.with(columns));
    let inside = Memo::new(move |_| value_of(session, Line::Enter));
    let unfinished = move || {
        columns.with(|columns| {
            columns
                .iter()
                .filter(|column| column.state != "finished")
                .count()
        })
    };
    let run_lock = Memo::new(move |_| (unfinished() == 0).then_some("Both tasks have finished"));
    let switch_lock = Memo::new(move |_| {
        let too_early = (session.time() == 0).then_some("Run one line first");
        session
            .lock_on_fault()
            .or(too_early)
            .or((unfinished() < 2).then_some("There is no other task to switch to"))
    });
    let switch = move || {
        // A switch at this very instant has been made, so the next needs a moment of its own.
        let time = session.time();
        if session
            .scenario()
            .actions
            .iter()
            .any(|action| action.at == time)
        {
            session.go_to(time + 1000);
        }
        session.act(0, Stimulus::Switch, None);
    };
    let draw = |column: Column| {
        let line = |(index, text): (u16, String)| {
            let (is_done, is_latest) = (
                column.done.is_some_and(|done| index <= done),
                column.done == Some(index),
            );
            view! { <li class:done=is_done class:marked=is_latest><code>{text}</code></li> }
        };
        view! {
            <div class="lines" class:running=column.state == "running">
                <h3><code>{column.name.clone()}</code>" "<small>{column.state}</small></h3>
                <ol>{(0..).zip(column.lines.clone()).map(line).collect_view()}</ol>
            </div>
        }
    };
    let again = move |_| {
        session.undo_all();
        session.go_to(session.step.view.cursor.unwrap_or(0));
    };
    view! {
        <section class="card tool game" aria-label="You are the scheduler">
            {move || columns.get().into_iter().map(draw).collect_view()}
            <div class="moves">
                <div class="figures-row">
                    {figure("lock", move || if value_of(session, Line::Lock) == 0 { "free" } else { "taken" })}
                    <div class:bad=move || { inside.get() > 1 }>{figure("inside", inside)}</div>
                </div>
                <div class="buttons">
                    <GuardedButton label="Run one line" description="Run one line" class="primary" lock=run_lock
                        press=move || session.go_to(session.time() + LINE_TIME) />
                    <GuardedButton label="Switch tasks" description="Switch tasks" class="" lock=switch_lock press=switch />
                    <button on:click=again>"New game"</button>
                </div>
            </div>
        </section>
    }
}
