//! Which GPIO each pin gets.

use ticklab_core::node::config::SignalKind;
use ticklab_core::node::plan::Activation;
use ticklab_scenario::{Device, NodeSpec, Problem};

use crate::board::Facts;
use crate::{Wire, problem};

/// A GPIO for each pin, and `None` for each variable. Those of `ports` are taken.
pub fn choose(board: &Facts, node: &NodeSpec, ports: &[Wire]) -> Result<Vec<Option<u8>>, Problem> {
    let mut choice = Choice {
        board,
        node,
        ports,
        gpios: vec![None; node.signals.len()],
    };
    for (pin, spec) in node.signals.iter().enumerate() {
        if let Some(gpio) = spec.gpio {
            choice.give_as_asked(pin, gpio)?;
        }
    }
    choice.offer(board.led, |device| matches!(device, Device::Led(_)));
    if let Some(button) = board.button {
        choice.offer(button, |device| device == Device::Button);
    }
    // PWM pins choose first, since fewer GPIOs suit them.
    let mut waiting = choice.waiting();
    waiting.sort_by_key(|&pin| !choice.is_pwm(pin));
    for pin in waiting {
        choice.give_any(pin)?;
    }
    Ok(choice.gpios)
}

struct Choice<'a> {
    board: &'a Facts,
    node: &'a NodeSpec,
    ports: &'a [Wire],
    gpios: Vec<Option<u8>>,
}

impl Choice<'_> {
    fn kind(&self, signal: usize) -> SignalKind {
        self.node.config.signals[signal].kind
    }

    fn is_pwm(&self, signal: usize) -> bool {
        matches!(self.kind(signal), SignalKind::Pwm { .. })
    }

    fn interrupts(&self, signal: usize) -> bool {
        let mut duties = self.node.config.plan.duties.iter();
        duties.any(|activation| matches!(activation, Activation::Flag(flag) if flag.pin == Some(signal as u16)))
    }

    /// Gives something on the board itself to the first pin that is for such a thing.
    fn offer(&mut self, gpio: u8, suits: fn(Device) -> bool) {
        let mut waiting = self.waiting().into_iter();
        if let Some(pin) = waiting.find(|pin| suits(self.node.signals[*pin].device))
            && self.obstacle(pin, gpio).is_none()
        {
            self.gpios[pin] = Some(gpio);
        }
    }

    /// The pins that have no GPIO yet.
    fn waiting(&self) -> Vec<usize> {
        let waits = |&signal: &usize| {
            self.kind(signal) != SignalKind::Variable && self.gpios[signal].is_none()
        };
        (0..self.gpios.len()).filter(waits).collect()
    }

    fn give_as_asked(&mut self, pin: usize, gpio: u8) -> Result<(), Problem> {
        let spec = &self.node.signals[pin];
        if let Some(obstacle) = self.obstacle(pin, gpio) {
            let cause = format!("`{}` cannot have GPIO {gpio}: {obstacle}.", spec.name);
            let fix = format!(
                "Leave out `gpio`, or choose another: {}.",
                self.board.usable
            );
            return Err(problem(spec.path.key("gpio"), cause, fix));
        }
        self.gpios[pin] = Some(gpio);
        Ok(())
    }

    fn give_any(&mut self, pin: usize) -> Result<(), Problem> {
        let mut choices = self.board.header.iter().map(|entry| entry.0);
        self.gpios[pin] = choices.find(|&gpio| self.obstacle(pin, gpio).is_none());
        if self.gpios[pin].is_some() {
            return Ok(());
        }
        let (lacking, fix) = if self.is_pwm(pin) {
            (
                format!("GPIO with a free PWM {}", self.board.pwm_unit_name),
                "Use fewer PWM pins.",
            )
        } else {
            ("GPIO".into(), "Use fewer pins.")
        };
        let (title, spec) = (self.board.title, &self.node.signals[pin]);
        let cause = format!("The {title} has no {lacking} left for `{}`.", spec.name);
        Err(problem(spec.path.clone(), cause, fix))
    }

    /// Why the pin cannot have this GPIO, if it cannot.
    fn obstacle(&self, pin: usize, gpio: u8) -> Option<String> {
        let board = self.board;
        if gpio == board.led && self.kind(pin) == SignalKind::Input {
            return Some("that is the board's own LED, which cannot be an input".into());
        }
        let is_button = Some(gpio) == board.button;
        if is_button && self.kind(pin) != SignalKind::Input {
            return Some("that is the board's own button, which cannot be an output".into());
        }
        if gpio != board.led && !is_button && board.place(gpio).is_none() {
            return Some(format!("the {} has no such pin to spare", board.title));
        }
        if let Some(port) = self.ports.iter().find(|port| port.gpio == gpio) {
            return Some(format!("it is needed for `{}`", port.name));
        }
        if self.is_pwm(pin) && (board.pwm_unit)(gpio).is_none() {
            return Some("it has no PWM".into());
        }
        (0..self.gpios.len()).find_map(|other| self.clash(pin, gpio, other))
    }

    /// What another pin has that this one would need.
    fn clash(&self, pin: usize, gpio: u8, other: usize) -> Option<String> {
        let (board, taken, name) = (
            self.board,
            self.gpios[other]?,
            &self.node.signals[other].name,
        );
        if taken == gpio {
            return Some(format!("`{name}` has it"));
        }
        let line = (board.interrupt_line)(gpio);
        if self.interrupts(pin) && self.interrupts(other) && (board.interrupt_line)(taken) == line {
            return Some(format!("`{name}` has its interrupt line, {line}"));
        }
        let unit = (board.pwm_unit)(gpio)?;
        let shared =
            self.is_pwm(pin) && self.is_pwm(other) && (board.pwm_unit)(taken) == Some(unit);
        shared.then(|| format!("`{name}` has its PWM {}, {unit}", board.pwm_unit_name))
    }
}
