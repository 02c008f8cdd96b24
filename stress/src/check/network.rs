//! How a shared-clock network ends, once its faults have had time to settle.

use ticklab_core::Nanos;
use ticklab_core::node::config::Role;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::shared_clock::{NetworkState, OnLoss};
use ticklab_scenario::{LinkKind, Stimulus};

use super::{Finding, Run};

const MASTER: usize = 0;
const LAMP: usize = 0;

/// The last stretch of the run, which holds every slave's turn.
fn ending(run: &Run) -> Nanos {
    run.scenario.duration - timeout(run)
}

fn timeout(run: &Run) -> Nanos {
    run.scenario.nodes[MASTER]
        .config
        .watchdog
        .map_or(0, |watchdog| watchdog.timeout)
}

fn at_the_end(run: &Run, node: usize, is_one: fn(Event) -> bool) -> Vec<Nanos> {
    let late = run
        .events(node)
        .rev()
        .take_while(|(time, _)| *time >= ending(run));
    late.filter(|(_, event)| is_one(*event))
        .map(|(time, _)| time)
        .collect()
}

fn ticks(run: &Run, node: usize) -> Vec<Nanos> {
    at_the_end(run, node, |event| matches!(event, Event::Tick(_)))
}

/// It ticks once, and starts its task once, between each two of the master's ticks.
fn is_in_step(run: &Run, node: usize) -> bool {
    let beats = ticks(run, MASTER);
    let is_once_a_beat = |times: Vec<Nanos>| {
        beats.windows(2).all(|beat| {
            times
                .iter()
                .filter(|time| (beat[1]..beat[0]).contains(time))
                .count()
                == 1
        })
    };
    beats.len() > 1
        && is_once_a_beat(ticks(run, node))
        && is_once_a_beat(at_the_end(run, node, |event| {
            matches!(event, Event::Start(_))
        }))
}

fn is_safe(run: &Run, node: usize) -> bool {
    ticks(run, node).is_empty() && run.stats.nodes[node].status.values[LAMP] == 0
}

pub fn is_in_step_or_safe(run: &Run) -> Finding {
    let nodes = &run.scenario.nodes;
    if !nodes[MASTER].config.role.is_master() {
        return Ok(false);
    }
    run.each_node(|node| {
        run.ends(is_in_step(run, node) || is_safe(run, node), || {
            format!("`{}` is neither in step nor safe.", run.name(node))
        })
    })?;
    for mailbox in &nodes[MASTER].config.mailboxes {
        let serves = |node: &usize| {
            [Some(mailbox.id), mailbox.backup].contains(&Some(nodes[*node].config.mailboxes[0].id))
        };
        let count = (1..nodes.len())
            .filter(serves)
            .filter(|node| is_in_step(run, *node))
            .count();
        run.ends(count == usize::from(is_in_step(run, MASTER)), || {
            format!("{count} nodes do the work of slave {}.", mailbox.id)
        })?;
    }
    Ok(true)
}

/// When the last fault had gone, if all have.
fn cleared_at(run: &Run) -> Option<Nanos> {
    let ends = run.scenario.actions.iter().map(|action| match action.deed {
        // Damaged bits can start a slave, which must then time out.
        Stimulus::Noise(length) => action.at + length + timeout(run),
        Stimulus::Flip => action.at + timeout(run),
        // One that has not struck yet counts from when it does.
        Stimulus::Hang(_) => run
            .last(action.node, |event| matches!(event, Event::Hang(_)))
            .map_or(0, |hang| hang.0 + 1),
        _ => action.at + 1,
    });
    (0..run.scenario.nodes.len())
        .all(|node| run.is_whole(node))
        .then(|| ends.max().unwrap_or(0))
}

/// One slave that has a backup suffers all the faults, once the network runs, and none is on the wire.
fn is_work_for_a_backup(run: &Run) -> bool {
    let (nodes, actions) = (&run.scenario.nodes, &run.scenario.actions);
    let running = run
        .events(MASTER)
        .find(|(_, event)| *event == Event::Network(NetworkState::Running));
    actions
        .first()
        .zip(running)
        .is_some_and(|(first, (running, _))| {
            let id = nodes[first.node].config.mailboxes[0].id;
            let spares_the_wire = |stimulus| match stimulus {
                // It comes back still sending its old ack, or with its driver still on.
                Stimulus::Plug => {
                    !matches!(run.scenario.links[0].kind, LinkKind::Can | LinkKind::Rs485)
                }
                _ => !matches!(
                    stimulus,
                    Stimulus::Flip | Stimulus::Noise(_) | Stimulus::Heat
                ),
            };
            first.node != MASTER
                && first.at > running
                && nodes.iter().any(|node| node.backup_for == Some(id))
                && actions
                    .iter()
                    .all(|action| action.node == first.node && spares_the_wire(action.deed))
        })
}

pub fn recovers(run: &Run) -> Finding {
    let Role::Master { on_loss, .. } = run.scenario.nodes[MASTER].config.role else {
        return Ok(false);
    };
    let states: Vec<_> = run
        .events(MASTER)
        .filter(|(_, event)| matches!(event, Event::Network(_)))
        .collect();
    let gives_up = [NetworkState::Running, NetworkState::ShutDown].map(Event::Network);
    if let Some(pair) = states
        .windows(2)
        .find(|pair| on_loss == OnLoss::Restart && [pair[0].1, pair[1].1] == gives_up)
    {
        return Err((
            pair[1].0,
            "The master shuts down when it should restart.".to_owned(),
        ));
    }
    let began = states
        .iter()
        .rfind(|(_, event)| *event == Event::Network(NetworkState::Starting));
    let why = match cleared_at(run) {
        Some(cleared) if began.is_none_or(|began| began.0 >= cleared) => {
            "every fault had cleared before it last started"
        }
        _ if on_loss == OnLoss::Backup && is_work_for_a_backup(run) => {
            "the slave that failed has a backup"
        }
        _ => return Ok(false),
    };
    run.ends(is_in_step(run, MASTER), || {
        format!("The network does not run, though {why}.")
    })?;
    // With no fault there was nothing to recover from.
    Ok(!run.scenario.actions.is_empty())
}
