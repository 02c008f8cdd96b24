//! Adding and removing slaves, and a cell for each slave of a network too large to draw.

use leptos::prelude::*;
use ticklab_core::textbook::protocols::canopen::State;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_scenario::slaves;
use ticklab_trace::status::Status;

use crate::session::Session;
use crate::widgets::GuardedButton;

pub fn buttons(session: Session, master: usize) -> AnyView {
    let lock = Memo::new(move |_| session.lock_on_structure());
    let is_full = move || {
        let scenario = session.scenario();
        let kind = scenario.links[scenario.nodes.get(master)?.link?].kind;
        kind.traits()
            .has_one_slave
            .then_some("This link joins just two nodes")
    };
    view! {
        <GuardedButton label="+ Slave" description="Add a slave" lock=Memo::new(move |_| lock.get().or_else(is_full))
            press=move || session.restructure(|text, scenario| slaves::add(text, scenario, master)) />
        <GuardedButton label="− Slave" description="Remove the last slave" lock
            press=move || session.restructure(|text, scenario| slaves::remove_last(text, scenario, master)) />
    }
    .into_any()
}

fn state_of(status: &Status) -> &'static str {
    match status.network {
        _ if !status.powered || !status.plugged => "lost",
        _ if status.sending.is_some() => "sending",
        None if status.canopen != Some(State::Operational) => "waiting",
        Some(NetworkState::Running) | None => "running",
        _ => "waiting",
    }
}

/// A click on a cell brings that node into the picture.
pub fn grid(
    session: Session,
    nodes: Vec<(usize, String)>,
    chosen: RwSignal<Option<usize>>,
) -> AnyView {
    // One watcher for all, since Leptos takes time by the square of the watchers of one signal.
    let states: Vec<_> = nodes
        .iter()
        .map(|(node, _)| (*node, RwSignal::new("")))
        .collect();
    let watched = states.clone();
    Effect::new(move || {
        let now = session.now.read();
        for (node, shown) in &watched {
            let state = now
                .moment
                .stats()
                .nodes
                .get(*node)
                .map_or("", |stats| state_of(&stats.status));
            if shown.get_untracked() != state {
                shown.set(state);
            }
        }
    });
    let cell = |(place, (node, name)): (usize, (usize, String))| {
        let state = states[place].1;
        view! {
            <button class=move || state.get() title=move || format!("{name}: {}", state.get()) aria-pressed=move || (chosen.get() == Some(node)).to_string()
                on:click=move |_| chosen.set(Some(node))>{place + 1}</button>
        }
    };
    let key = ["waiting", "running", "sending", "lost"]
        .map(|state| view! { <span class=state>{state}</span> });
    view! {
        <div class="crowd" role="group" aria-label="All slaves">{nodes.into_iter().enumerate().map(cell).collect_view()}</div>
        <p class="crowd key">{key}"Click one to bring it into the picture."</p>
    }
    .into_any()
}
