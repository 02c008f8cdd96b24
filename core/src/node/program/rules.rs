//! The state of the executives that keep no table of Delays.

use heapless::Vec;

use crate::node::config::{Config, Executive};
use crate::node::plan::Activation;
use crate::textbook::executives::arrivals::{Arrivals, NEVER};
use crate::textbook::executives::flags::{BITS, StatusRegister};
use crate::textbook::executives::frames::Frames;
use crate::textbook::executives::priority::Kernel;
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

#[derive(Clone, Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "a board has no heap to box one on"
)]
pub(super) enum Rules<S: Storage> {
    /// The node's executive is none of these.
    None,
    Priority(Kernel<S>),
    /// With a timer for each task.
    Flags(StatusRegister, S::List<Arrivals>),
    Frames(Frames),
}

impl<S: Storage> Rules<S> {
    pub fn new(config: &Config<S>) -> Self {
        let duties = || (0..).zip(config.plan.duties.iter());
        match config.executive {
            Executive::Priority(policy) => {
                let threads = duties().filter_map(|(task, duty)| match duty {
                    Activation::Thread(thread) => Some((task, thread.clone())),
                    _ => None,
                });
                Rules::Priority(Kernel::new(policy, config.plan.options, threads))
            }
            Executive::Flags => {
                let timers = duties().map(|(_, duty)| match duty {
                    Activation::Flag(flag) => flag.timer.clone(),
                    _ => Arrivals::once(NEVER),
                });
                Rules::Flags(
                    StatusRegister::new(order_of_tests(&config.plan.duties)),
                    timers.collect(),
                )
            }
            Executive::ForegroundBackground => {
                let at_boot = || {
                    duties()
                        .filter(|(task, _): &(TaskId, _)| config.tasks[usize::from(*task)].at_boot)
                };
                let foreground = at_boot().filter_map(|(task, duty)| match duty {
                    Activation::Foreground(descriptor) => Some((task, *descriptor)),
                    _ => None,
                });
                let background =
                    at_boot().filter(|(_, duty)| matches!(duty, Activation::Background));
                Rules::Frames(Frames::new(foreground, background.map(|(task, _)| task)))
            }
            Executive::SuperLoop
            | Executive::Cooperative
            | Executive::Hybrid
            | Executive::OneTask
            | Executive::ByteCooperative
            | Executive::RoundRobin => Rules::None,
        }
    }

    #[inline]
    pub fn next_alarm(&self) -> Nanos {
        match self {
            Rules::Priority(kernel) => kernel.next_alarm(),
            Rules::Flags(_, timers) => earliest(timers),
            _ => NEVER,
        }
    }
}

fn earliest(timers: &[Arrivals]) -> Nanos {
    timers.iter().map(Arrivals::time).min().unwrap_or(NEVER)
}

/// A task's bit is its place in the table. The loop takes them by priority, and then by that.
fn order_of_tests(duties: &[Activation]) -> Vec<u8, BITS> {
    let priority = |bit: u8| match &duties[usize::from(bit)] {
        Activation::Flag(flag) => Some(flag.priority),
        _ => None,
    };
    let mut order = Vec::new();
    for bit in (0..duties.len().min(BITS) as u8).filter(|bit| priority(*bit).is_some()) {
        let place = order.partition_point(|earlier| priority(*earlier) <= priority(bit));
        // There is room, since no more than `BITS` are offered.
        let _ = order.insert(place, bit);
    }
    order
}
