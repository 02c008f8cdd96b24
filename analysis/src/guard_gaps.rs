//! The longest that each CANopen slave can go unguarded, found by running its master with the
//! hold-up at one moment after another.

use std::sync::Arc;

use ticklab_core::node::event::Event;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::arrivals::Arrivals;
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{NodeSpec, Scenario};
use ticklab_sim::Engine;

/// A run that has not recovered after this many steps is given up, and its gaps count as they stand.
const MAX_STEPS: usize = 20_000;
/// With few threads, the hold-up is also tried part of the way through each.
const FEWEST_MOMENTS: u64 = 48;

/// The master's guard threads, in the order of their places.
pub fn guard_threads(master: &NodeSpec) -> Vec<TaskId> {
    (0..)
        .zip(&master.tasks)
        .filter(|(_, task)| task.is_generated)
        .map(|(id, _)| id)
        .collect()
}

/// A search that is made one run at a time, so that a page stays alive.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// The master by itself: when it asks does not depend on any answer.
    alone: Scenario,
    hold_up: TaskId,
    guards: Vec<TaskId>,
    moments: Vec<Nanos>,
    tried: usize,
    longest: Vec<Nanos>,
    is_exhaustive: bool,
}

impl Sweep {
    /// The hold-up is the master's longest task. Gives `None` if it has none, or no guard threads.
    pub fn new(scenario: &Scenario, master: usize) -> Option<Sweep> {
        let mut alone = scenario.clone();
        alone.nodes = vec![scenario.nodes[master].clone()];
        (alone.links, alone.couplings, alone.actions) = Default::default();
        (alone.nodes[0].link, alone.duration) = (None, Nanos::MAX / 2);
        let (node, guards) = (&alone.nodes[0], guard_threads(&alone.nodes[0]));
        let own = (0..*guards.first()?)
            .filter_map(|task| Some((node.config.thread(task)?, task)))
            .filter(|(thread, _)| thread.arrivals.time() < scenario.duration)
            .map(|(thread, task)| (thread.longest, task));
        let (_, hold_up) = own.max().filter(|(longest, _)| *longest > 0)?;
        let guard = node.config.thread(guards[0])?;
        // A thread asks as its last act, so the worst moment is just before one ends.
        let parts = FEWEST_MOMENTS.div_ceil(guards.len() as u64);
        let moment = |part: u64| {
            2 * guard.period + (part * guard.longest / parts).saturating_sub(MICROSECOND)
        };
        let moments = (1..=guards.len() as u64 * parts).map(moment).collect();
        Some(Sweep {
            longest: vec![0; guards.len()],
            alone,
            hold_up,
            guards,
            moments,
            tried: 0,
            is_exhaustive: true,
        })
    }

    /// How many moments have been tried, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        (self.tried, self.moments.len())
    }

    /// For each guard thread, the longest time so far from one request to its next.
    pub fn longest(&self) -> &[Nanos] {
        &self.longest
    }

    /// Whether every run went on until all the threads had caught up. If not, gaps may be longer.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }

    /// Tries the next moment. Returns false if there was none left.
    pub fn try_next(&mut self) -> bool {
        let Some(&moment) = self.moments.get(self.tried) else {
            return false;
        };
        self.tried += 1;
        let mut scenario = self.alone.clone();
        if let Activation::Thread(thread) =
            &mut scenario.nodes[0].config.plan.duties[usize::from(self.hold_up)]
        {
            thread.arrivals = Arrivals::once(moment);
        }
        let mut engine = Engine::new(Arc::new(scenario));
        // When each thread last asked, and how many have yet to ask after the hold-up.
        let (mut asked, mut waiting, mut over_at) =
            (vec![None; self.guards.len()], self.guards.len(), Nanos::MAX);
        for _ in 0..MAX_STEPS {
            engine.step(|record| match record.event {
                Event::Finish(task) if task == self.hold_up => over_at = record.time,
                Event::Finish(task) if task >= self.guards[0] => {
                    let place = usize::from(task - self.guards[0]);
                    let before = asked[place].replace(record.time);
                    self.longest[place] =
                        self.longest[place].max(before.map_or(0, |before| record.time - before));
                    waiting -= usize::from(
                        record.time > over_at && before.is_none_or(|before| before <= over_at),
                    );
                }
                _ => {}
            });
            if waiting == 0 {
                return true;
            }
        }
        self.is_exhaustive = false;
        for (longest, asked) in self.longest.iter_mut().zip(asked) {
            *longest = (*longest).max(engine.now() - asked.unwrap_or(0));
        }
        true
    }
}
