//! How a CANopen master and its slaves end.

use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::canopen::{CanOpenEvent, Message, State};
use ticklab_scenario::Stimulus;

use super::{Finding, Run};

const MASTER: usize = 0;

pub fn check(run: &Run) -> Finding {
    if run.scenario.nodes[MASTER].port.guarding().is_none() {
        return Ok(false);
    }
    run.each_node(|node| {
        if node == MASTER {
            Ok(false)
        } else {
            check_slave(run, node)
        }
    })
}

/// The node's latest event of a kind, unless it has been reset since.
fn latest(run: &Run, node: usize, is_one: impl Fn(CanOpenEvent) -> bool) -> Option<CanOpenEvent> {
    let counts = |event| {
        matches!(event, Event::Boot(_)) || matches!(event, Event::CanOpen(event) if is_one(event))
    };
    match run.last(node, counts)?.1 {
        Event::CanOpen(event) => Some(event),
        _ => None,
    }
}

fn check_slave(run: &Run, node: usize) -> Finding {
    let (id, name, actions) = (
        run.scenario.nodes[node].config.plan.address,
        run.name(node),
        &run.scenario.actions,
    );
    let is_operational = run.stats.nodes[node].status.canopen == Some(State::Operational);
    let is_given_up = latest(run, MASTER, |event| {
        [CanOpenEvent::NodeLost(id), CanOpenEvent::NodeBack(id)].contains(&event)
    }) == Some(CanOpenEvent::NodeLost(id));
    if run.is_whole(MASTER) {
        run.ends(is_given_up != run.is_whole(node), || {
            format!("The master is wrong about whether `{name}` is there.")
        })?;
    }
    if !run.is_whole(MASTER) || !run.is_whole(node) {
        // Life guarding begins with the first request.
        let answers = |event| matches!(event, CanOpenEvent::Sends(Message::GuardReply(_, state, _)) if state != State::Initialising);
        let runs_on = is_operational && latest(run, node, answers).is_some();
        return run.ends(!runs_on, || format!("`{name}` runs on with no master."));
    }
    // One that has given up its master waits to be told. One that was reset is started again.
    let was_only_reset = actions.iter().all(|action| {
        action.node == node
            && matches!(
                action.deed,
                Stimulus::Reset | Stimulus::Kill | Stimulus::Revive
            )
    });
    run.ends(is_operational || !was_only_reset, || {
        format!("`{name}` is not started.")
    })
}
