//! Adding and removing slaves, and a cell for each slave of a network too large to draw.

use leptos::prelude::*;
use ticklab_core::canopen::State;
use ticklab_core::shared_clock::NetworkState;
use ticklab_scenario::{LinkKind, slaves};

use crate::bench::GuardedButton;
use crate::session::Session;

pub fn buttons(session: Session, master: usize) -> AnyView {
    let lock = Memo::new(move |_| session.lock_on_structure());
    let is_full = move || {
        let scenario = session.scenario();
        let kind = scenario.links[scenario.nodes.get(master)?.link?].kind;
        matches!(kind, LinkKind::Wire | LinkKind::Rs232).then_some("This link joins just two nodes")
    };
    view! {
        <GuardedButton label="+ Slave" description="Add a slave" lock=Memo::new(move |_| lock.get().or_else(is_full))
            press=move || session.restructure(|text, scenario| slaves::add(text, scenario, master)) />
        <GuardedButton label="− Slave" description="Remove the last slave" lock
            press=move || session.restructure(|text, scenario| slaves::remove_last(text, scenario, master)) />
    }
    .into_any()
}

/// A click on a cell brings that node into the picture.
pub fn grid(
    session: Session,
    nodes: Vec<(usize, String)>,
    chosen: RwSignal<Option<usize>>,
) -> AnyView {
    let cell = |(place, (node, name)): (usize, (usize, String))| {
        let state = Memo::new(move |_| {
            session.look(node, |_, stats, _| {
                Some(match stats.status.network {
                    _ if !stats.status.powered || !stats.status.plugged => "lost",
                    _ if stats.status.sending.is_some() => "sending",
                    None if stats.status.canopen != Some(State::Operational) => "waiting",
                    Some(NetworkState::Running) | None => "running",
                    _ => "waiting",
                })
            })
        });
        view! {
            <button class=state title=move || format!("{name}: {}", state.get()) aria-pressed=move || (chosen.get() == Some(node)).to_string()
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
