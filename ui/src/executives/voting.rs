//! The four modules, what each has on its wires, and the buttons that break them.

use leptos::prelude::*;
use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::protocols::voting::{Role, Wires};
use ticklab_core::{Nanos, SignalId, TaskId};
use ticklab_scenario::{NodeSpec, Stimulus};
use ticklab_trace::protocol_events;
use ticklab_trace::status::Voter;

use crate::session::Session;
use crate::widgets::GuardedButton;

/// A passing babble or a loose cable lasts this many frames.
const PASSING_FRAMES: Nanos = 3;

/// The task that votes, and the variable that holds its filter's last output.
fn program(node: &NodeSpec) -> Option<(TaskId, SignalId)> {
    (0..).zip(&node.config.tasks).find_map(|(id, task)| {
        node.config.steps_of(task).iter().find_map(|step| {
            if let Step::Vote(module) = step {
                Some((id, module.filter().last_output))
            } else {
                None
            }
        })
    })
}

fn wires(
    caption: &'static str,
    symbol: impl Fn() -> u8 + Copy + Send + Sync + 'static,
    meaning: fn(u8) -> String,
) -> AnyView {
    let wire = move |place: u8| view! { <b class="bit" class:lit=move || { symbol() >> place & 1 == 1 }>{move || symbol() >> place & 1}</b> };
    view! { <div class="wires"><small>{caption}</small><span>{[2, 1, 0].map(wire)}</span><span>{move || meaning(symbol())}</span></div> }.into_any()
}

fn buttons(session: Session, node: usize, permanent: RwSignal<bool>) -> AnyView {
    let lock = Memo::new(move |_| session.lock_on_actions());
    let name = session.look(node, |spec, _, _| Some(spec.name.clone()));
    let is_out = Memo::new(move |_| session.look(node, |_, stats, _| Some(!stats.status.plugged)));
    let button = |label: Signal<String>, stimulus: fn(TaskId, SignalId, bool, bool) -> Stimulus| {
        let name = name.clone();
        let press = move || {
            let scenario = session.scenario();
            let Some((task, variable)) = program(&scenario.nodes[node]) else {
                return;
            };
            let stimulus = stimulus(task, variable, permanent.get(), is_out.get());
            let is_passing =
                matches!(stimulus, Stimulus::Plant(Fault::Babble(_))) && !permanent.get();
            session.act(
                node,
                stimulus,
                is_passing.then_some(PASSING_FRAMES * scenario.nodes[node].config.tick),
            );
        };
        view! { <GuardedButton label description=Signal::derive(move || format!("{}: {name}", label.get())) lock press /> }
    };
    view! {
        <div class="buttons">
            {button("Corrupt".into(), |_, variable, permanent, _| Stimulus::Plant(Fault::Corrupt { variable, permanent }))}
            {button("Hang".into(), |task, _, permanent, _| if permanent { Stimulus::HangForGood(task) } else { Stimulus::Hang(task) })}
            {button("Babble".into(), |_, _, _, _| Stimulus::Plant(Fault::Babble(Channel::All)))}
            {button(Signal::derive(move || if is_out.get() { "Plug in" } else { "Unplug" }.to_owned()), |_, _, _, is_out| if is_out { Stimulus::Plug } else { Stimulus::Unplug })}
            {button("Reset".into(), |_, _, _, _| Stimulus::Reset)}
            {button("Mend".into(), |_, _, _, _| Stimulus::Plant(Fault::Mend))}
        </div>
    }
    .into_any()
}

fn module(session: Session, node: usize, permanent: RwSignal<bool>) -> AnyView {
    let voter: Memo<Voter> =
        Memo::new(move |_| session.look(node, |_, stats, _| Some(stats.status.voter)));
    let trouble = Memo::new(move |_| {
        session.look(node, |_, stats, _| match &stats.status {
            status if !status.powered => Some("no power"),
            status if !status.hung.is_empty() => Some("hung"),
            status if !status.plugged => Some("unplugged"),
            _ => None,
        })
    });
    let state = move || {
        session.look(node, |spec, stats, _| {
            Some(protocol_events::number(
                stats.status.values[usize::from(program(spec)?.1)],
            ))
        })
    };
    view! {
        <div class="module" data-role=move || protocol_events::role(voter.get().role) class:off=move || voter.get().role == Role::Testing>
            <h3>{move || session.look(node, |spec, _, _| Some(spec.name.clone()))}<b class="bad">{trouble}</b><b class="role">{move || protocol_events::role(voter.get().role)}</b></h3>
            <div class="wires"><small>"Its filter"</small><code>{state}</code></div>
            {wires("Status", move || voter.get().status, |symbol| protocol_events::status_symbol(symbol).to_owned())}
            {wires("Assignment", move || voter.get().assignment, protocol_events::assignment_symbol)}
            {untrack(|| buttons(session, node, permanent))}
        </div>
    }
    .into_any()
}

pub fn panel(session: Session, modules: Vec<usize>) -> AnyView {
    let permanent = RwSignal::new(false);
    let cards = modules
        .iter()
        .map(|node| module(session, *node, permanent))
        .collect_view();
    let members = StoredValue::new(modules);
    let bus = move || {
        let voters: Vec<Voter> = members
            .read_value()
            .iter()
            .map(|node| session.look(*node, |_, stats, _| Some(stats.status.voter)))
            .collect();
        let mut wires = Wires::default();
        wires
            .assignment
            .iter_mut()
            .zip(&voters)
            .for_each(|(symbol, voter)| *symbol = voter.assignment);
        match wires
            .master()
            .map(|master| (master + 1, voters[usize::from(master)].offer))
        {
            None => "nobody has two votes".to_owned(),
            Some((master, None)) => format!("idle; module {master} has the votes"),
            Some((master, Some(word))) => {
                format!("{} from module {master}", protocol_events::word(word))
            }
        }
    };
    let output = move || {
        let (node, variable) = session
            .scenario()
            .links
            .iter()
            .find_map(|link| link.output)?;
        Some(protocol_events::number(session.value(node, variable)))
    };
    let wrong = Memo::new(move |_| {
        let scenario = session.scenario();
        let counter = |(node, spec): (usize, &NodeSpec)| {
            spec.config.steps.iter().find_map(|step| {
                if let Step::Referee(referee) = step {
                    Some((node, referee.wrong()))
                } else {
                    None
                }
            })
        };
        scenario
            .nodes
            .iter()
            .enumerate()
            .find_map(counter)
            .map(|(node, variable)| session.value(node, variable))
    });
    view! {
        <section class="card tool voting" aria-label="Voting node">
            <header>
                <h2 class="eyebrow">"The node"</h2>
                <span>"Output "<b class="output">{output}</b></span>
                <span class:bad=move || wrong.get().is_some_and(|count| count > 0)>{move || wrong.get().map(|count| format!("Wrong outputs: {count}"))}</span>
                <label title="Whether a corrupt bit sticks, a hang outlives a reset, and a babble goes on"><input type="checkbox" bind:checked=permanent />" Permanent"</label>
            </header>
            <div class="modules">{cards}</div>
            <p class="master-channel"><small>"Master channel"</small>" "{bus}</p>
        </section>
    }
    .into_any()
}
