//! Which GPIO each pin gets, and what to connect to it.

use ticklab_core::config::SignalKind;
use ticklab_core::stream::BAUD;
use ticklab_scenario::{Device, NodeSpec, Problem};

use crate::board::Facts;
use crate::problem;

/// One connection to the board.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wire {
    /// The pin's name in the scenario.
    pub name: String,
    /// The chip's number for it.
    pub gpio: u8,
    /// Its place on the board's header, unless it is wired on the board itself.
    pub header_pin: Option<u8>,
    /// The chip's name for it, such as `GP2` or `PA5`.
    pub pin: String,
    /// Where to find it, such as `pin 4` or `D13`. Empty if it is wired on the board itself.
    pub place: String,
    /// What to connect, in words.
    pub connect: String,
}

/// A GPIO for each pin, and `None` for each variable.
pub fn choose_gpios(board: &Facts, node: &NodeSpec) -> Result<Vec<Option<u8>>, Problem> {
    let mut plan = Plan {
        board,
        node,
        gpios: vec![None; node.signals.len()],
    };
    for (pin, spec) in node.signals.iter().enumerate() {
        if let Some(gpio) = spec.gpio {
            plan.give_as_asked(pin, gpio)?;
        }
    }
    let is_led = |pin: &usize| matches!(node.signals[*pin].device, Device::Led(_));
    if let Some(led) = plan.waiting().into_iter().find(is_led)
        && plan.obstacle(led, board.led).is_none()
    {
        plan.gpios[led] = Some(board.led);
    }
    // PWM pins choose first, since fewer GPIOs suit them.
    let mut waiting = plan.waiting();
    waiting.sort_by_key(|&pin| !plan.is_pwm(pin));
    for pin in waiting {
        plan.give_any(pin)?;
    }
    Ok(plan.gpios)
}

struct Plan<'a> {
    board: &'a Facts,
    node: &'a NodeSpec,
    gpios: Vec<Option<u8>>,
}

impl Plan<'_> {
    fn kind(&self, signal: usize) -> SignalKind {
        self.node.config.signals[signal].kind
    }

    fn is_pwm(&self, signal: usize) -> bool {
        matches!(self.kind(signal), SignalKind::Pwm { .. })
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
            let mend = format!(
                "Leave out `gpio`, or choose another: {}.",
                self.board.usable
            );
            return Err(problem(spec.path.key("gpio"), cause, mend));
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
        let (lacking, mend) = if self.is_pwm(pin) {
            ("GPIO with a free PWM slice", "Use fewer PWM pins.")
        } else {
            ("GPIO", "Use fewer pins.")
        };
        let (title, spec) = (self.board.title, &self.node.signals[pin]);
        let cause = format!("The {title} has no {lacking} left for `{}`.", spec.name);
        Err(problem(spec.path.clone(), cause, mend))
    }

    /// Why the pin cannot have this GPIO, if it cannot.
    fn obstacle(&self, pin: usize, gpio: u8) -> Option<String> {
        let board = self.board;
        if gpio == board.led && self.kind(pin) == SignalKind::Input {
            return Some("that is the board's own LED, which cannot be an input".into());
        }
        if gpio != board.led && header_pin(board, gpio).is_none() {
            return Some(format!("the {} has no such pin to spare", board.title));
        }
        let slice = board.pwm_slice;
        let mut others = self.gpios.iter().zip(&self.node.signals).enumerate();
        others.find_map(|(other, (&taken, spec))| {
            if taken? == gpio {
                return Some(format!("`{}` has it", spec.name));
            }
            let shared = self.is_pwm(pin) && self.is_pwm(other) && slice(taken?) == slice(gpio);
            shared.then(|| format!("`{}` has its PWM slice, {}", spec.name, slice(gpio)))
        })
    }
}

pub fn describe(board: &Facts, node: &NodeSpec, gpios: &[Option<u8>]) -> Vec<Wire> {
    let pins = node.signals.iter().zip(gpios);
    let wires = pins.filter_map(|(spec, &gpio)| {
        let header_pin = header_pin(board, gpio?);
        let connect = match spec.device {
            _ if header_pin.is_none() => "nothing: it is the LED on the board",
            Device::Led(_) => "an LED and 330 ohms in series, to ground",
            Device::Motor => "a motor driver's input, or an LED; never the motor itself",
            Device::Button => "a push button, to ground",
            _ => "a switch to ground, closed for 1",
        };
        Some(Wire {
            name: spec.name.clone(),
            gpio: gpio?,
            header_pin,
            pin: format!("GP{}", gpio?),
            place: header_pin.map(|n| format!("pin {n}")).unwrap_or_default(),
            connect: connect.into(),
        })
    });
    wires.collect()
}

pub fn trace(board: &Facts) -> Wire {
    let (gpio, header_pin) = board.trace;
    Wire {
        name: "event stream".into(),
        gpio,
        header_pin: Some(header_pin),
        pin: format!("GP{gpio}"),
        place: format!("pin {header_pin}"),
        connect: format!("RX of a 3.3 V serial adapter at {BAUD} baud; join the grounds"),
    }
}

fn header_pin(board: &Facts, gpio: u8) -> Option<u8> {
    let entry = board.header.iter().find(|entry| entry.0 == gpio)?;
    Some(entry.1)
}
