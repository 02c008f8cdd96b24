//! The scenario's inputs and faults, the student's own among them.

use leptos::prelude::*;
use ticklab_core::node::event::Event;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Action, Device, NodeSpec, Stimulus, console, edit};
use ticklab_trace::protocol_events;

use crate::session::Session;
use crate::systems::{traffic_lights, voting};
use crate::text::with_names;
use crate::widgets::{GuardedButton, MomentLink};

const MAX_ROWS: usize = 200;

pub fn describe(node: &NodeSpec, stimulus: Stimulus) -> String {
    match stimulus {
        Stimulus::Set(signal, value) => {
            let spec = node.signal(signal);
            match (spec.device, value) {
                (Device::Button, 0) => format!("`{}` is let go", spec.name),
                (Device::Button, _) => format!("`{}` is pressed", spec.name),
                (Device::BulbSensor, _) => traffic_lights::describe_bulb(node, value != 0),
                // Every voting module has the same variables, so the module must be named.
                _ if voting::is_module(node) => format!(
                    "`{}` of `{}` is set to {}",
                    spec.name,
                    node.name,
                    spec.notation.show(value)
                ),
                _ => format!("`{}` is set to {}", spec.name, spec.notation.show(value)),
            }
        }
        Stimulus::Hang(task) if node.link.is_some() => format!(
            "`{}` of `{}` hangs in this run or its next",
            node.task(task).name,
            node.name
        ),
        Stimulus::Hang(task) => format!("`{}` hangs in this run or its next", node.task(task).name),
        Stimulus::HangForGood(task) => format!(
            "`{}` hangs, and again after every reset",
            node.task(task).name
        ),
        Stimulus::Switch => "The scheduler switches tasks".to_owned(),
        Stimulus::Jump(to) => format!("The program counter is thrown to {to:#06X}"),
        Stimulus::StopClock => format!("The oscillator of `{}` stops", node.name),
        Stimulus::StartClock => format!("The oscillator of `{}` runs again", node.name),
        Stimulus::Unplug => format!("`{}` is unplugged", node.name),
        Stimulus::Plug => format!("`{}` is plugged in", node.name),
        Stimulus::Kill => format!("`{}` loses its supply", node.name),
        Stimulus::Revive => format!("`{}` gets its supply back", node.name),
        Stimulus::Heat => format!("The oscillator of `{}` is heated", node.name),
        Stimulus::Cool => format!("The oscillator of `{}` cools", node.name),
        Stimulus::Flip => format!("A bit is flipped on the wire of `{}`", node.name),
        Stimulus::Noise(length) => format!(
            "There is {} of noise on the wire of `{}`",
            show(length),
            node.name
        ),
        Stimulus::Call(primitive) => {
            format!("`{}` is called", console::write_call(primitive, node))
        }
        Stimulus::Type(request) => format!("`{}` is typed", console::write_command(request)),
        Stimulus::Plant(fault) => format!(
            "`{}`: {}",
            node.name,
            protocol_events::label(node, Event::Fault(fault))
        ),
        _ => format!("`{}` is reset", node.name),
    }
}

#[component]
pub fn Actions(session: Session) -> impl IntoView {
    let lock = Memo::new(move |_| session.lock_on_structure());
    let rows = move || {
        let scenario = session.scenario();
        let row = |action: &Action| {
            let (words, path) = (
                describe(&scenario.nodes[action.node], action.deed),
                action.path.clone(),
            );
            let description = format!("Remove: {}", words.replace('`', ""));
            let remove = move || session.restructure(|text, _| edit::remove(text, &path));
            view! {
                <tr>
                    <td><MomentLink session time=action.at label=show(action.at) /></td>
                    <td>{with_names(&words)}</td>
                    <td><GuardedButton label="✕" class="bare" description lock press=remove /></td>
                </tr>
            }
        };
        scenario
            .actions
            .iter()
            .take(MAX_ROWS)
            .map(row)
            .collect_view()
    };
    view! {
        <table class="figures inputs"><tbody>{rows}</tbody></table>
        <p class="remark">"A press on the hardware, or on Hang, happens at the cursor and is listed here, so you can rewind over it or take it back."</p>
    }
}
