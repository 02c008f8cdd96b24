//! What the world does to a machine: inputs, faults and resets.

use ticklab_core::SignalId;
use ticklab_core::node::Node;
use ticklab_core::node::config::{Signal, SignalKind};
use ticklab_core::node::event::Event;
use ticklab_core::node::hardware::Hardware;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_scenario::{NodeSpec, Stimulus};

use super::{Machine, Processor};
use crate::medium::Request;

impl Machine {
    pub fn suffer(&mut self, spec: &NodeSpec, stimulus: Stimulus) {
        match stimulus {
            Stimulus::Set(signal, value) => match spec.signal_kind(signal) {
                SignalKind::Input => self.set_input(spec, signal, value != 0),
                _ => self.node.set_variable(signal, value, &mut self.chip),
            },
            Stimulus::Hang(task) => self.node.hang(task),
            Stimulus::HangForGood(task) => {
                self.broken.push(task);
                self.node.hang(task);
            }
            Stimulus::Unplug => self.chip.set_cable(false),
            Stimulus::Plug => self.chip.set_cable(true),
            Stimulus::Reset => self.reset(spec, ResetCause::Button),
            Stimulus::Switch => self.processor.tick_pending |= self.processor.timer.is_some(),
            Stimulus::Jump(to) => self.jump(spec, to),
            Stimulus::StopClock => self.stop_clock(spec),
            Stimulus::StartClock => {
                if self.powered && std::mem::take(&mut self.chip.clock_stopped) {
                    self.reset(spec, ResetCause::ClockRestart);
                }
            }
            Stimulus::Kill => self.kill(spec),
            Stimulus::Revive => {
                if !std::mem::replace(&mut self.powered, true) {
                    self.chip.clock_stopped = false;
                    self.reset(spec, ResetCause::PowerOn);
                }
            }
            Stimulus::Heat | Stimulus::Cool => {
                self.chip.heat_ppm = if stimulus == Stimulus::Heat {
                    spec.hot_ppm
                } else {
                    0
                };
                self.chip
                    .port
                    .requests
                    .push(Request::Drift(spec.drift_ppm + self.chip.heat_ppm));
                self.chip.trace(Event::Heat(stimulus == Stimulus::Heat));
            }
            Stimulus::Flip => self.interfere(Request::Flip),
            Stimulus::Noise(length) => self.interfere(Request::Noise(length)),
            Stimulus::Call(primitive) if self.powered => self.node.call(primitive, &mut self.chip),
            Stimulus::Call(_) => {}
            Stimulus::Type(request) => self.node.type_command(request),
            Stimulus::Plant(fault) => self.plant(fault),
            _ => unreachable!("the simulator lacks {stimulus:?}"),
        }
    }

    /// An input that becomes active interrupts, if it is to raise a flag.
    fn set_input(&mut self, spec: &NodeSpec, pin: SignalId, active: bool) {
        let rises = active && !self.chip.read_pin(pin);
        self.chip.set_input(pin, active);
        for (task, activation) in (0..).zip(&spec.config.plan.duties) {
            if rises && matches!(activation, Activation::Flag(flag) if flag.pin == Some(pin)) {
                self.request_interrupt(task);
            }
        }
    }

    fn interfere(&mut self, request: Request) {
        self.chip.port.requests.push(request);
        self.chip.trace(Event::Interference);
    }

    /// With no supply, every output falls to 0, and every lamp goes out.
    fn kill(&mut self, spec: &NodeSpec) {
        if !std::mem::take(&mut self.powered) {
            return;
        }
        self.chip.stop_clock();
        self.chip.reset();
        self.derail();
        self.chip.trace(Event::PowerOff);
        self.force_pins(spec, |_| 0);
    }

    pub(super) fn reset(&mut self, spec: &NodeSpec, cause: ResetCause) {
        if !self.powered {
            return;
        }
        self.chip.reset();
        if self.chip.clock_stopped {
            return self.hold_in_reset(spec);
        }
        self.node = Node::boot(spec.config.clone(), cause, &mut self.chip);
        self.chip.start_external_watchdog();
        self.broken.iter().for_each(|task| self.node.hang(*task));
        self.node.stick(self.stuck);
        self.processor = Processor::start(spec, &self.node, &self.chip);
    }

    pub(super) fn derail(&mut self) {
        self.chip.abandon_transfer();
        self.processor = Processor {
            derailed: true,
            ..Processor::default()
        };
    }

    fn stop_clock(&mut self, spec: &NodeSpec) {
        if self.chip.clock_stopped {
            return;
        }
        self.chip.stop_clock();
        self.chip.trace(Event::ClockStop);
        self.derail();
        if spec.oscillator_watchdog {
            self.reset(spec, ResetCause::ClockRestart);
        }
    }

    /// The pins go to their reset values with no code running.
    fn hold_in_reset(&mut self, spec: &NodeSpec) {
        self.chip.trace(Event::Held);
        self.force_pins(spec, |pin| pin.starts);
    }

    fn force_pins(&mut self, spec: &NodeSpec, level: fn(&Signal) -> i32) {
        for (signal, pin) in (0..).zip(&spec.config.signals) {
            match pin.kind {
                SignalKind::Output => self.chip.trace(Event::Signal {
                    signal,
                    value: level(pin),
                }),
                SignalKind::Pwm { .. } => self.chip.set_level(signal, level(pin) != 0),
                _ => {}
            }
        }
    }
}
