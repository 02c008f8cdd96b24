//! A hang that stops the feeding brings a reset, and a fed watchdog never does.

use ticklab_core::node::config::{Executive, Role};
use ticklab_core::node::event::Event;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;

use super::{Finding, Run};

/// Where tasks pre-empt each other, the one that feeds can run over one that has hung.
fn stops_the_feeding(node: &NodeSpec, task: TaskId) -> bool {
    let (config, own) = (&node.config, &node.config.tasks[usize::from(task)]);
    #[deny(clippy::wildcard_enum_match_arm)]
    let can_preempt = match config.executive {
        Executive::Priority(_) | Executive::RoundRobin | Executive::ForegroundBackground => true,
        Executive::SuperLoop
        | Executive::Cooperative
        | Executive::Hybrid
        | Executive::OneTask
        | Executive::ByteCooperative
        | Executive::Flags => false,
        _ => unreachable!(),
    };
    !can_preempt
        || own.handler
        || config
            .steps_of(own)
            .iter()
            .any(|step| matches!(step, Step::Feed))
}

pub fn check(run: &Run) -> Finding {
    run.each_node(|index| {
        let node = &run.scenario.nodes[index];
        let Some(watchdog) = node.config.watchdog else {
            return Ok(false);
        };
        let (mut due, mut fed) = (None::<Nanos>, 0);
        let (mut may_feed_once, mut is_tested) = (false, false);
        let mut state = NetworkState::Running;
        for (time, event) in run
            .events(index)
            .chain([(run.scenario.duration, Event::PowerOff)])
        {
            if let Some(due) = due.filter(|due| *due < time) {
                return Err((
                    due,
                    format!("`{}` has hung, and is not reset in time.", node.name),
                ));
            }
            match event {
                Event::Hang(task)
                    if stops_the_feeding(node, task)
                        && due.is_none()
                        && state != NetworkState::ShutDown =>
                {
                    due = Some(time + watchdog.timeout);
                    // A slave's interrupt cannot know of a hang in a pass that began after the last feed.
                    may_feed_once = node.config.role == Role::Slave;
                }
                // A master that is starting a backup runs no task, and feeds its own watchdog.
                Event::Feed if may_feed_once || state == NetworkState::Replacing => {
                    (due, fed, may_feed_once) = (due.map(|_| time + watchdog.timeout), time, false);
                }
                Event::Feed | Event::WatchdogStart => fed = time,
                Event::ForceReset => (fed, due) = (0, due.map(|_| time + watchdog.timeout)),
                Event::Network(new) => {
                    state = new;
                    // It is safe, and a reset would start the network again.
                    due = due.filter(|_| state != NetworkState::ShutDown);
                }
                Event::Boot(ResetCause::Watchdog) if fed > 0 && time != fed + watchdog.timeout => {
                    return Err((
                        time,
                        format!(
                            "`{}` is not reset one time-out after its last feed.",
                            node.name
                        ),
                    ));
                }
                Event::Boot(cause) => {
                    is_tested |= due.take().is_some() && cause == ResetCause::Watchdog
                }
                Event::PowerOff | Event::Held => due = None,
                _ => {}
            }
        }
        Ok(is_tested)
    })
}
