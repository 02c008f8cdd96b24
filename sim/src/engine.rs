//! Moves time on from one happening to the next, across all nodes and links.

use std::sync::Arc;

use ticklab_core::node::Node;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::{Heap, Scenario, Stimulus};
use ticklab_trace::Record;

use crate::agenda::{Agenda, Stage};
use crate::couplings::Couplings;
use crate::machine::Machine;
use crate::medium::{Effect, Effects, Medium};

type Report<'a> = &'a mut dyn FnMut(Record);

/// A run in progress. A clone is a checkpoint.
#[derive(Clone, Debug)]
pub struct Engine {
    scenario: Arc<Scenario>,
    machines: Vec<Machine>,
    media: Vec<Medium>,
    /// What the media have done that has not been passed on yet.
    effects: Effects,
    /// The next happening of each machine, and then of each medium. Ties go in that order.
    agenda: Agenda,
    couplings: Couplings,
    next_action: usize,
    started: bool,
    now: Nanos,
}

impl Engine {
    /// At time 0, with the power just coming on.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        Engine {
            machines: scenario.nodes.iter().map(Machine::power_on).collect(),
            media: Vec::new(),
            effects: Vec::new(),
            agenda: Agenda::new(scenario.nodes.len() + scenario.links.len()),
            couplings: Couplings::new(&scenario.couplings),
            next_action: 0,
            started: false,
            now: 0,
            scenario,
        }
    }

    /// The time that the latest step reached.
    pub fn now(&self) -> Nanos {
        self.now
    }

    /// The time of the next step, or `None` once the run is over.
    pub fn next_time(&self) -> Option<Nanos> {
        let booked = self.agenda.first().map_or(Nanos::MAX, |entry| entry.0);
        let next = if self.started {
            booked.min(self.next_action_time())
        } else {
            0
        };
        (next < self.scenario.duration).then_some(next)
    }

    fn next_action_time(&self) -> Nanos {
        self.scenario
            .actions
            .get(self.next_action)
            .map_or(Nanos::MAX, |action| action.at)
    }

    /// The program on one node, for a look at its table.
    pub fn node(&self, node: usize) -> &Node<Heap> {
        &self.machines[node].node
    }

    /// A byte of a node's external memory, if it has that.
    pub fn peek(&self, node: usize, address: u16) -> Option<u8> {
        Some(self.machines[node].chip.memory.as_ref()?.read(address))
    }

    /// Does something to a node that the scenario does not list, for a what-if on a clone.
    /// `at` must lie between [`Self::now`] and the next step.
    pub fn inject(
        &mut self,
        at: Nanos,
        node: usize,
        stimulus: Stimulus,
        mut report: impl FnMut(Record),
    ) {
        self.now = at;
        self.machines[node].chip.now = at;
        self.machines[node].suffer(&self.scenario.nodes[node], stimulus);
        self.settle(node, &mut report);
    }

    /// Does the next small thing, and reports its events, if any. Returns false at the end.
    pub fn step(&mut self, report: impl FnMut(Record)) -> bool {
        self.run(1, report) == 1
    }

    /// Makes up to this many steps, and returns how many there were. It is quicker than one at a time.
    pub fn run(&mut self, steps: u64, mut report: impl FnMut(Record)) -> u64 {
        self.run_within(steps, self.scenario.duration, &mut report)
    }

    /// Does all that comes before a time.
    pub fn run_until(&mut self, time: Nanos, mut report: impl FnMut(Record)) {
        self.run_within(u64::MAX, time.min(self.scenario.duration), &mut report);
    }

    /// This takes `report` as a trait object and is not generic, to keep the wasm small: a generic
    /// function would be compiled again for every caller.
    fn run_within(&mut self, steps: u64, end: Nanos, report: Report) -> u64 {
        let mut made = 0;
        while made < steps
            && let Some(now) = self.next_time().filter(|now| *now < end)
        {
            self.now = now;
            made += 1;
            if !self.started {
                self.start(&mut *report);
            } else if self.next_action_time() == now {
                // An input comes first within its instant, so that code which runs then sees it.
                let action = &self.scenario.actions[self.next_action];
                self.next_action += 1;
                self.inject(now, action.node, action.deed, &mut *report);
            } else if let Some((_, stage, actor)) = self.agenda.first() {
                match actor.checked_sub(self.machines.len()) {
                    Some(link) => self.step_medium(link, end, &mut *report),
                    None => {
                        made += self.step_machine(actor, stage, steps - made, end, &mut *report)
                    }
                }
            }
        }
        made
    }

    /// Makes one step of a machine. For as long as nothing else can happen in between, it then makes
    /// up to `more` further steps without going back to the agenda, which is quicker. Returns the
    /// number of further steps.
    fn step_machine(
        &mut self,
        node: usize,
        mut stage: Stage,
        more: u64,
        end: Nanos,
        report: Report,
    ) -> u64 {
        let is_alone = self.machines.len() == 1 && self.media.is_empty();
        let horizon = if is_alone {
            self.next_action_time().min(end)
        } else {
            0
        };
        let (machine, spec) = (&mut self.machines[node], &self.scenario.nodes[node]);
        let mut made = 0;
        loop {
            machine.chip.now = self.now;
            machine.act(spec, stage);
            if made == more || !self.couplings.is_empty() || !machine.chip.port.requests.is_empty()
            {
                break;
            }
            machine.hand_over_events(|time, event| report(Record { time, node, event }));
            match machine.next() {
                // Code at this instant goes before anything of a later stage, or of a later node.
                Some(next)
                    if next.0 < horizon
                        || next == (self.now, Stage::Processor) && stage == Stage::Processor =>
                {
                    (self.now, stage) = next
                }
                _ => break,
            }
            made += 1;
        }
        self.settle(node, report);
        made
    }

    fn start(&mut self, report: Report) {
        self.started = true;
        for link in 0..self.scenario.links.len() {
            self.media
                .push(Medium::new(&self.scenario, link, &mut self.effects));
            self.pass_on_effects(link, report);
        }
        (0..self.machines.len()).for_each(|node| self.settle(node, report));
    }

    fn step_medium(&mut self, link: usize, end: Nanos, report: Report) {
        self.agenda.book(self.machines.len() + link, None);
        let horizon = self.next_time().map_or(end, |next| next.min(end));
        self.now = self.media[link].step(self.now, horizon, &mut self.effects);
        self.pass_on_effects(link, report);
    }

    /// Passes on a machine's new events and requests, and books its next happening.
    #[inline(never)]
    fn settle(&mut self, node: usize, report: Report) {
        let (time, machine, spec) = (
            self.now,
            &mut self.machines[node],
            &self.scenario.nodes[node],
        );
        let mut moved = Vec::new();
        machine.hand_over_events(|time, event| {
            let record = Record { time, node, event };
            self.couplings
                .observe(&self.scenario.couplings, &record, &mut moved);
            report(record);
        });
        if !machine.chip.port.requests.is_empty() {
            let requests = std::mem::take(&mut machine.chip.port.requests);
            if let Some(link) = spec.link {
                let member = self.scenario.links[link]
                    .members
                    .partition_point(|other| *other < node);
                requests.into_iter().for_each(|request| {
                    self.media[link].request(time, member, request, &mut self.effects)
                });
                self.pass_on_effects(link, report);
            }
        }
        self.agenda.book(node, self.machines[node].next());
        for ((other, variable), value) in moved {
            self.set_variable(time, other, variable, value, report);
        }
    }

    fn set_variable(
        &mut self,
        time: Nanos,
        node: usize,
        variable: SignalId,
        value: i32,
        report: Report,
    ) {
        self.machines[node].chip.now = time;
        self.machines[node].suffer(&self.scenario.nodes[node], Stimulus::Set(variable, value));
        self.settle(node, report);
    }

    fn pass_on_effects(&mut self, link: usize, report: Report) {
        let mut effects = std::mem::take(&mut self.effects);
        for (time, member, effect) in effects.drain(..) {
            let node = self.scenario.links[link].members[member];
            match effect {
                Effect::Trace(event) => {
                    report(Record { time, node, event });
                    if matches!(event, Event::FrameEnd(fate) if fate != Delivery::Overrun) {
                        self.machines[node].frame_has_gone(&self.scenario.nodes[node], time);
                        self.agenda.book(node, self.machines[node].next());
                    }
                }
                Effect::Output(value) => {
                    if let Some((taker, variable)) = self.scenario.links[link].output {
                        self.set_variable(time, taker, variable, value, report);
                    }
                }
                Effect::Deliver(arrival) => {
                    self.machines[node].chip.now = time;
                    self.machines[node].receive(&self.scenario.nodes[node], arrival);
                    self.agenda.book(node, self.machines[node].next());
                }
            }
        }
        // The emptied list is put back, so that the next step need not allocate one.
        self.effects = effects;
        self.agenda
            .book(self.machines.len() + link, self.media[link].next());
    }
}
