//! Tries every way in which ticks could fall between the steps of a node's tasks, on the real
//! node, to see whether two can ever be inside a critical section at once.

use std::collections::BTreeSet;

use ticklab_core::course::lock::Line;
use ticklab_core::node::config::Executive;
use ticklab_core::node::event::Event;
use ticklab_core::node::hardware::{Hardware, Ports};
use ticklab_core::node::step::Step;
use ticklab_core::node::{Next, Node};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::{Nanos, SignalId, TaskId};
use ticklab_scenario::{Heap, NodeSpec, Problem};

/// The number of paths doubles with each step.
const MAX_STEPS: usize = 14;

/// Which task ran which of its steps, in order.
pub type Order = Vec<(TaskId, u16)>;

/// What a search found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Every order that the scheduler allows.
    pub orders: BTreeSet<Order>,
    /// Those in which two tasks are inside at once.
    pub broken: BTreeSet<Order>,
}

/// The search needs no pins and no time.
struct Bare;

impl Ports for Bare {}

impl Hardware for Bare {
    fn read_pin(&mut self, _: SignalId) -> bool {
        false
    }

    fn write_pin(&mut self, _: SignalId, _: bool) {}

    fn set_duty(&mut self, _: SignalId, _: u32) {}

    fn start_watchdog(&mut self, _: Nanos) {}

    fn feed_watchdog(&mut self) {}

    fn trace(&mut self, _: Event) {}
}

#[derive(Clone)]
struct Path {
    node: Node<Heap>,
    counters: Vec<SignalId>,
    order: Order,
    is_broken: bool,
}

impl Path {
    /// Makes one call, and notes the step if it ran one.
    fn call(&mut self, kind: Kind) -> (Next, bool) {
        let before = self.node.job(kind);
        let next = match kind {
            Kind::Cooperative => self.node.run_main_loop(&mut Bare),
            Kind::Preemptive => self.node.run_interrupt(&mut Bare),
        };
        let stepped = before
            .zip(self.node.job(kind))
            .filter(|(before, after)| before.step() != after.step());
        self.order
            .extend(stepped.and_then(|(_, job)| Some((job.task(), job.step()?))));
        self.is_broken |= self
            .counters
            .iter()
            .any(|inside| self.node.value(*inside) > 1);
        (next, stepped.is_some())
    }

    fn tick(&mut self) {
        self.node.enter_interrupt(&mut Bare);
        loop {
            match self.call(Kind::Preemptive).0 {
                Next::Switch => return self.node.switch_task(0),
                Next::Return => return,
                _ => {}
            }
        }
    }

    /// After each step of the main loop, one path has a tick and the other has none.
    fn explore(mut self, findings: &mut Findings) {
        loop {
            match self.call(Kind::Cooperative) {
                (Next::Sleep, _) if self.node.slots().all(|slot| slot.task().is_none()) => break,
                (Next::Sleep, _) => self.tick(),
                (_, true) if !self.node.is_masked() => {
                    let mut interrupted = self.clone();
                    interrupted.tick();
                    interrupted.explore(findings);
                }
                _ => {}
            }
        }
        if self.is_broken {
            findings.broken.insert(self.order.clone());
        }
        findings.orders.insert(self.order);
    }
}

/// Runs each of the node's tasks once under this scheduler, in every order that it allows.
/// Under a hybrid one the last task is the pre-emptive one, and falls due at any moment.
pub fn search(spec: &NodeSpec, executive: Executive) -> Result<Findings, Problem> {
    let mut config = spec.config.clone();
    let is_plain = |step: &Step| {
        matches!(
            step,
            Step::Lock(..) | Step::Work(_) | Step::Mask(_) | Step::Set(..) | Step::Toggle(_)
        )
    };
    let stands_alone = spec.link.is_none()
        && config
            .tasks
            .iter()
            .all(|task| !task.handler && !task.limp_home);
    if config.steps.len() > MAX_STEPS
        || config.tasks.len() > MAX_STEPS
        || !config.steps.iter().all(is_plain)
        || !stands_alone
    {
        let cause = format!(
            "The search handles up to {MAX_STEPS} steps in all, of locks, masks, pins and work."
        );
        return Err(Problem::new(cause, "Take the other steps and tasks out."));
    }
    (config.executive, config.mistake, config.slots) = (executive, None, config.tasks.len() as u16);
    if !config.has_table() {
        let cause = "The search needs a task table, from which each task can run once.";
        return Err(Problem::new(cause, "Use a scheduler that has one."));
    }
    let count = config.tasks.len();
    for (index, task) in config.tasks.iter_mut().enumerate() {
        task.preemptive = executive == Executive::Hybrid && index + 1 == count;
        (task.delay, task.period, task.at_boot) = (task.preemptive.into(), 0, true);
    }
    let counters = config.steps.iter().filter_map(|step| match step {
        Step::Lock(Line::Enter, inside) => Some(*inside),
        _ => None,
    });
    let mut findings = Findings::default();
    let start = Path {
        counters: counters.collect(),
        node: Node::boot(config, ResetCause::PowerOn, &mut Bare),
        order: Vec::new(),
        is_broken: false,
    };
    start.explore(&mut findings);
    Ok(findings)
}
