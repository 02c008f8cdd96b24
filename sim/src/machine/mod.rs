//! One simulated microcontroller: who has its processor, and until when.

mod faults;
mod planted;
mod runaway;

use std::collections::VecDeque;

use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_core::node::hardware::Hardware;
use ticklab_core::node::{Next, Node};
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, SignalId, TaskId};
use ticklab_scenario::{Heap, NodeSpec};

use crate::agenda::Stage;
use crate::deadlines::Deadlines;
use crate::medium::Arrival;
use crate::peripherals::Peripherals;
use crate::timer::TickTimer;

#[derive(Clone, Debug, Default)]
struct Processor {
    /// When the code on top is next to be called. `None` while asleep or stuck.
    busy_until: Option<Nanos>,
    /// Inside an interrupt: how much of its work the main loop has left.
    interrupted: Option<Nanos>,
    /// One flag for each source, as in hardware: a second request before the first is served is lost.
    tick_pending: bool,
    handlers_pending: VecDeque<TaskId>,
    /// It has left its program or lost its clock, and takes no interrupts.
    derailed: bool,
    timer: Option<TickTimer>,
}

/// Something outside the chip that raises an interrupt now and then.
#[derive(Clone, Debug)]
struct Source {
    handler: TaskId,
    gaps: Work,
    next: Nanos,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub node: Node<Heap>,
    pub chip: Peripherals,
    deadlines: Deadlines,
    processor: Processor,
    sources: Vec<Source>,
    /// Tasks with a fault that no reset clears.
    broken: Vec<TaskId>,
    /// A variable with a bit that no reset frees, and that bit.
    stuck: Option<(SignalId, i32)>,
    powered: bool,
}

impl Machine {
    pub fn power_on(spec: &NodeSpec) -> Self {
        let mut chip = Peripherals::new(spec);
        let node = Node::boot(spec.config.clone(), ResetCause::PowerOn, &mut chip);
        chip.start_external_watchdog();
        for (pin, signal) in (0..).zip(&spec.config.signals) {
            if signal.kind == SignalKind::Input {
                chip.set_level(pin, signal.starts != 0);
            }
        }
        let sources = (0..).zip(&spec.tasks).filter_map(|(handler, task)| {
            let mut gaps = task.requests.clone()?;
            Some(Source {
                handler,
                next: gaps.next_duration(),
                gaps,
            })
        });
        Machine {
            processor: Processor::start(spec, &node, &chip),
            node,
            chip,
            deadlines: Deadlines::new(spec),
            sources: sources.collect(),
            broken: Vec::new(),
            stuck: None,
            powered: true,
        }
    }

    /// What happens next on this machine, and when.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(Nanos, Stage)> {
        let (cpu, chip) = (&self.processor, &self.chip);
        // Most steps are followed by more code at the same instant, and nothing comes before that.
        if cpu.busy_until == Some(chip.now) && chip.early_events.is_empty() {
            return Some((chip.now, Stage::Processor));
        }
        self.earliest()
    }

    fn earliest(&mut self) -> Option<(Nanos, Stage)> {
        let (cpu, chip) = (&self.processor, &self.chip);
        let mut next = (Nanos::MAX, Stage::EarlyEvent);
        // In the order of the stages, so that the earlier wins a tie.
        let mut offer = |time: Option<Nanos>, stage| {
            if let Some(time) = time.filter(|time| *time < next.0) {
                next = (time, stage);
            }
        };
        offer(
            chip.early_events.front().map(|early| early.0),
            Stage::EarlyEvent,
        );
        offer(cpu.busy_until, Stage::Processor);
        offer(cpu.timer.map(|timer| timer.next), Stage::Timer);
        self.sources
            .iter()
            .for_each(|source| offer(Some(source.next), Stage::Request));
        // A driver's call is one step, which nothing interrupts.
        offer(self.next_interrupt(), Stage::Interrupt);
        offer(chip.next_pwm_edge().map(|edge| edge.0), Stage::Pwm);
        offer(chip.next_converter_change(), Stage::Converter);
        offer(chip.watchdog_bites_at, Stage::Watchdog);
        match self.deadlines.next_before(next.0) {
            Some(deadline) => Some((deadline, Stage::Deadline)),
            None => (next.0 < Nanos::MAX).then_some(next),
        }
    }

    /// When the node's one-shot timer runs out.
    #[inline(always)]
    fn alarm(&self) -> Option<Nanos> {
        Some(
            self.chip
                .clock
                .after(self.chip.booted_at, self.node.next_alarm()?),
        )
    }

    #[inline(always)]
    fn next_interrupt(&self) -> Option<Nanos> {
        let (cpu, now) = (&self.processor, self.chip.time());
        match cpu.tick_pending || !cpu.handlers_pending.is_empty() {
            _ if cpu.interrupted.is_some() || cpu.derailed || self.node.is_masked() => None,
            true => Some(now),
            false => self.alarm().map(|alarm| alarm.max(now)),
        }
    }

    fn can_be_interrupted(&self) -> bool {
        self.next_interrupt() == Some(self.chip.time())
    }

    /// Gives each new event, with its time.
    #[inline]
    pub fn hand_over_events(&mut self, mut take: impl FnMut(Nanos, Event)) {
        for event in &self.chip.events {
            self.deadlines.observe(self.chip.now, event);
            take(self.chip.now, *event);
        }
        self.chip.events.clear();
    }

    /// Does what [`Self::next`] named.
    #[inline]
    pub fn act(&mut self, spec: &NodeSpec, stage: Stage) {
        match stage {
            Stage::EarlyEvent => self
                .chip
                .events
                .extend(self.chip.early_events.pop_front().map(|early| early.1)),
            Stage::Converter => self.chip.settle_wires(),
            Stage::Processor | Stage::Wire | Stage::Bit => {}
            Stage::Timer => {
                if let Some(timer) = &mut self.processor.timer {
                    timer.overflow(spec, &self.node, self.chip.heat_ppm);
                }
                self.processor.tick_pending = true;
            }
            Stage::Request => self.raise_request(),
            Stage::Interrupt => self.enter_interrupt(),
            Stage::Pwm => self.chip.make_pwm_edge(),
            Stage::Watchdog => self.reset(spec, ResetCause::Watchdog),
            Stage::Deadline => {
                if let Some(task) = self.deadlines.expire() {
                    self.chip.trace(Event::Miss(task));
                }
            }
        }
        // Code that follows at this same instant would be next anyway. Until it has something to
        // report, there is no need to go back to the agenda for it.
        let is_quiet = |machine: &Self| {
            machine.chip.events.is_empty()
                && machine.chip.early_events.is_empty()
                && machine.chip.port.requests.is_empty()
        };
        let mut is_due = stage == Stage::Processor;
        while is_due || self.processor.busy_until == Some(self.chip.now) && is_quiet(self) {
            self.run_code();
            is_due = false;
        }
    }

    /// A slave has an interrupt for what arrives, and so may one task. Others look when they choose.
    pub fn receive(&mut self, spec: &NodeSpec, arrival: Arrival) {
        self.chip.port.take_in(arrival);
        self.processor.tick_pending |= spec.config.ticks_from_link();
        spec.config
            .plan
            .on_port
            .into_iter()
            .for_each(|task| self.request_interrupt(task));
    }

    /// A CAN controller also interrupts when it has room again.
    pub fn frame_has_gone(&mut self, spec: &NodeSpec, now: Nanos) {
        if std::mem::take(&mut self.chip.port.is_sending)
            && let Some(task) = spec.config.plan.on_port
        {
            self.chip.now = now;
            self.request_interrupt(task);
        }
    }

    fn request_interrupt(&mut self, task: TaskId) {
        let pending = &mut self.processor.handlers_pending;
        if self.node.wants_handlers() && !pending.contains(&task) {
            pending.push_back(task);
        }
    }

    fn raise_request(&mut self) {
        let Some(source) = self.sources.iter_mut().min_by_key(|source| source.next) else {
            return;
        };
        source.next += source.gaps.next_duration();
        let handler = source.handler;
        self.request_interrupt(handler);
    }

    /// The tick goes before any other interrupt that is waiting.
    fn enter_interrupt(&mut self) {
        let cpu = &mut self.processor;
        cpu.interrupted = Some(cpu.busy_until.map_or(0, |until| until - self.chip.now));
        let next = if std::mem::take(&mut cpu.tick_pending) {
            self.node.enter_interrupt(&mut self.chip)
        } else if let Some(handler) = cpu.handlers_pending.pop_front() {
            self.node.enter_handler(handler, &mut self.chip)
        } else {
            self.node.enter_alarm(&mut self.chip)
        };
        self.obey(next);
    }

    #[inline(always)]
    fn run_code(&mut self) {
        self.chip.is_running_code = true;
        let next = match self.processor.interrupted {
            _ if self.processor.derailed => {
                self.node.program_flow_error(&mut self.chip);
                Next::Stuck
            }
            Some(_) => self.node.run_interrupt(&mut self.chip),
            None => self.node.run_main_loop(&mut self.chip),
        };
        self.chip.is_running_code = false;
        self.obey(next);
    }

    #[inline(always)]
    fn obey(&mut self, next: Next) {
        let (cpu, now, clock) = (&mut self.processor, self.chip.time(), self.chip.clock);
        cpu.busy_until = match next {
            Next::Busy(time) => Some(clock.after(now, time)),
            Next::Return => cpu.interrupted.take().map(|left| now.saturating_add(left)),
            Next::Switch => {
                self.node
                    .switch_task(clock.own_time(cpu.interrupted.take().unwrap_or(0)));
                Some(now)
            }
            _ => None,
        };
        // A waiting interrupt follows the last with no turn for the main loop in between,
        // and comes as soon as it is unmasked.
        let has_just_ended = matches!(next, Next::Return | Next::Switch);
        let was_unmasked = matches!(self.chip.events.last(), Some(Event::Mask(false)));
        if (has_just_ended || was_unmasked) && self.can_be_interrupted() {
            self.enter_interrupt();
        }
    }
}

impl Processor {
    fn start(spec: &NodeSpec, node: &Node<Heap>, chip: &Peripherals) -> Self {
        Processor {
            busy_until: Some(chip.now),
            timer: node
                .wants_timer()
                .then(|| TickTimer::at_reset(spec, chip.now, chip.clock)),
            ..Processor::default()
        }
    }
}
