//! Each task's worst cases up to the cursor. Every one is a link to its moment.

use leptos::prelude::*;
use ticklab_core::node::config::Executive;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;
use ticklab_scenario::duration::show;
use ticklab_trace::stats::NodeStats;
use ticklab_trace::words::percent;

use crate::session::Session;
use crate::text::shorten;
use crate::widgets::MomentLink;

/// Beyond this the table would slow playback. The `ticklab` command lists them all.
const MAX_ROWS: usize = 64;

/// A figure, and the moment that it links to.
type Figure = Option<(String, Nanos)>;

#[component]
pub fn Timing(session: Session) -> impl IntoView {
    let counts = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .iter()
            .map(|node| node.tasks.len())
            .collect::<Vec<_>>()
    });
    let by_priority = Memo::new(
        move |_| matches!(session.scenario().nodes[0].config.executive, Executive::Priority(policy) if policy != Policy::RoundRobin),
    );
    let tasks = move || {
        let of_node =
            |(node, count): (usize, usize)| (0..count as TaskId).map(move |task| (node, task));
        counts
            .get()
            .into_iter()
            .enumerate()
            .flat_map(of_node)
            .take(MAX_ROWS)
            .collect::<Vec<_>>()
    };
    view! {
        <table class="figures timing">
            <caption>{move || format!("Up to the cursor, {}", show(session.time()))}</caption>
            <thead>
                <tr>
                    <th>"Task"</th>
                    <th title="The longest time from a release to its start">"Worst wait"</th>
                    {move || if by_priority.get() {
                        view! { <th title="The longest time from a release to its finish">"Response"</th> }
                    } else {
                        view! { <th title="The longest gap between two starts, less the shortest">"Jitter"</th> }
                    }}
                    <th title="Runs that were unfinished at their deadline">"Missed"</th>
                    <th title="Its share of the processor's time">"Load"</th>
                </tr>
            </thead>
            <tbody><For each=tasks key=|key| *key children=move |(node, task)| row(session, node, task, by_priority) /></tbody>
        </table>
        <For each=move || 0..counts.with(Vec::len).min(MAX_ROWS) key=|node| *node children=move |node| remark(session, node) />
        <Show when=move || { counts.with(|counts| counts.iter().sum::<usize>()) > MAX_ROWS }>
            <p class="notice">{format!("The first {MAX_ROWS} tasks are listed.")}</p>
        </Show>
    }
}

/// Redrawn only when it changes, so that it can be clicked during play.
fn link(session: Session, figure: impl Fn() -> Figure + Send + Sync + 'static) -> AnyView {
    let figure = Memo::new(move |_| figure());
    let draw = move || match figure.get() {
        Some((label, time)) => view! { <MomentLink session time label /> }.into_any(),
        None => "–".into_any(),
    };
    draw.into_any()
}

fn row(session: Session, node: usize, task: TaskId, by_priority: Memo<bool>) -> AnyView {
    let index = usize::from(task);
    // One watcher of the cursor for the whole row, since there may be many rows.
    let cells = Memo::new(move |_| {
        session.look(node, |_, stats, now| {
            let own = stats.tasks.get(index)?;
            let wait = stats
                .longest_wait(task, now)
                .map(|wait| (show(wait.length), wait.at));
            let middle = match by_priority.get() {
                true => own
                    .response
                    .map(|times| (show(times.max.length), times.max.at)),
                false => own.gap.map(|gaps| (show(gaps.spread()), gaps.max.at)),
            };
            let missed = own.first_miss.map(|first| (own.missed.to_string(), first));
            Some(([wait, middle, missed], percent(stats.load(task, now))))
        })
    });
    let figure = move |column: usize| link(session, move || cells.read().0[column].clone());
    let name = move || {
        let scenario = session.scenario();
        let spec = scenario.nodes.get(node)?;
        let owner = if scenario.nodes.len() > 1 {
            format!("{}.", spec.name)
        } else {
            String::new()
        };
        Some(shorten(&(owner + &spec.tasks.get(index)?.name), 18))
    };
    view! {
        <tr>
            <th scope="row"><code>{name}</code></th>
            <td>{figure(0)}</td><td>{figure(1)}</td><td>{figure(2)}</td>
            <td>{move || cells.read().1.clone()}</td>
        </tr>
    }
    .into_any()
}

fn remark(session: Session, node: usize) -> AnyView {
    let asleep = move |spec: &NodeSpec, stats: &NodeStats, now| {
        let name = if session.scenario().nodes.len() > 1 {
            &spec.name
        } else {
            "The processor"
        };
        (now > 0).then(|| {
            format!(
                "{name} sleeps {} of the time.",
                percent(stats.sleep_share(now))
            )
        })
    };
    let resets = Memo::new(move |_| {
        session.look(node, |_, stats, _| {
            Some(
                stats
                    .last_bite
                    .map(|bite| (stats.watchdog_resets.to_string(), bite.at)),
            )
        })
    });
    view! {
        <p class="remark">
            {move || session.look(node, asleep)}
            <Show when=move || resets.with(Option::is_some)>" Watchdog resets: "{link(session, move || resets.get())}</Show>
        </p>
    }
    .into_any()
}
