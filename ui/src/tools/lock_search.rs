//! Tries every order of the tasks' steps, under each scheduler in turn.

use leptos::prelude::*;
use ticklab_analysis::interleavings::{Order, search};
use ticklab_core::node::config::Executive;
use ticklab_scenario::{NodeSpec, Problem};

use crate::session::Session;
use crate::text::with_names;

const SCHEDULERS: [(&str, Executive); 3] = [
    ("Time slicing", Executive::RoundRobin),
    ("Hybrid", Executive::Hybrid),
    ("Co-operative", Executive::Cooperative),
];

/// The order with the fewest switches is the easiest to follow.
fn simplest<'a>(orders: impl Iterator<Item = &'a Order>, node: &NodeSpec) -> Option<String> {
    let order = orders.min_by_key(|order| order.chunk_by(|a, b| a.0 == b.0).count())?;
    let turn = |steps: &[(u16, u16)]| {
        let task = node.task(steps[0].0);
        let names = steps
            .iter()
            .filter_map(|(_, step)| task.steps[usize::from(*step)].split('(').next());
        format!("`{}` {}", task.name, names.collect::<Vec<_>>().join(", "))
    };
    Some(
        order
            .chunk_by(|a, b| a.0 == b.0)
            .map(turn)
            .collect::<Vec<_>>()
            .join(" → "),
    )
}

fn results(node: &NodeSpec) -> Result<AnyView, Problem> {
    let (mut rows, mut example) = (Vec::new(), None);
    for (name, executive) in SCHEDULERS {
        let found = search(node, executive)?;
        example = example.or(simplest(found.broken.iter(), node));
        let (class, verdict) = if found.broken.is_empty() {
            ("good", "✓ sound")
        } else {
            ("bad", "✗ broken")
        };
        rows.push(view! {
            <tr><th scope="row">{name}</th><td>{found.orders.len()}</td><td>{found.broken.len()}</td><td class=class>{verdict}</td></tr>
        });
    }
    let table = view! {
        <table class="figures orders">
            <thead><tr><th>"Scheduler"</th><th>"Orders"</th><th>"With two inside"</th><th>"The lock is"</th></tr></thead>
            <tbody>{rows}</tbody>
        </table>
        {example.map(|order| view! { <p class="remark">"One that breaks it: "{with_names(&order)}</p> })}
    };
    Ok(table.into_any())
}

#[component]
pub fn LockSearch(session: Session) -> impl IntoView {
    let asked = RwSignal::new(false);
    let answer = move || match results(&session.scenario().nodes[0]) {
        Ok(table) => table,
        Err(problem) => {
            view! { <p class="notice">{with_names(&problem.to_string())}</p> }.into_any()
        }
    };
    view! {
        <section class="card tool" aria-label="Exhaustive search">
            <header>
                <h2 class="eyebrow">"Each task once, with a tick or none after every line"</h2>
                <button class="primary" disabled=asked on:click=move |_| asked.set(true)>"Try every order"</button>
            </header>
            <div role="status">{move || asked.get().then(answer)}</div>
        </section>
    }
}
