//! `[[node.pin]]` and `[[node.variable]]`.

use ticklab_core::node::config::{Signal, SignalKind};
use ticklab_core::textbook::drivers::pwm::FULL_DUTY;

use super::keys;
use super::names::unique_names;
use crate::fields::{Field, Table};
use crate::{Colour, Device, NodeSpec, Notation, Problem, SignalSpec, limits};

const COLOURS: &[(&str, Colour)] = &[
    ("red", Colour::Red),
    ("amber", Colour::Amber),
    ("green", Colour::Green),
    ("blue", Colour::Blue),
    ("white", Colour::White),
];

pub fn read_all(table: &Table, node: &mut NodeSpec) -> Result<(), Problem> {
    let pins = table.tables("pin", limits::SIGNALS)?;
    for (pin, name) in pins.iter().zip(unique_names(&pins, keys::PIN)?) {
        read_pin(pin, name, node)?;
    }
    let variables = table.tables("variable", limits::SIGNALS)?;
    for (variable, name) in variables
        .iter()
        .zip(unique_names(&variables, keys::VARIABLE)?)
    {
        if node.signal_names().any(|taken| taken == name) {
            let cause = format!("`{name}` is both a pin and a variable.");
            return Err(variable.problem(cause, "Rename one of them."));
        }
        read_variable(variable, name, node)?;
    }
    Ok(())
}

/// A pin that names no `device` has an LED.
fn device(pin: &Table) -> Result<Device, Problem> {
    let colour = pin.maybe("colour", |colour| colour.choice(COLOURS))?;
    let names: Vec<_> = Device::ON_PINS
        .iter()
        .map(|device| (device.traits().name, *device))
        .collect();
    Ok(match pin.maybe("device", |device| device.choice(&names))? {
        None | Some(Device::Led(_)) => Device::Led(colour.unwrap_or(Colour::Green)),
        Some(device) => device,
    })
}

fn read_pin(table: &Table, name: String, node: &mut NodeSpec) -> Result<(), Problem> {
    let device = device(table)?;
    let is_output = device.traits().is_output();
    let level = table
        .maybe("starts", |starts| starts.integer(0..=1))?
        .unwrap_or(0);
    let (kind, starts) = match table.get("pwm_period") {
        None if is_output => (SignalKind::Output, level),
        None => (SignalKind::Input, level),
        Some(period) if is_output => (
            SignalKind::Pwm {
                period: period.interval()?,
            },
            level * FULL_DUTY as i32,
        ),
        Some(period) => {
            let cause = format!("`{name}` is an input, so it cannot make PWM.");
            return Err(period.problem(cause, "Remove `pwm_period`."));
        }
    };
    let mut signal = Signal::new(kind, starts);
    if let Some(safe) = table.maybe("safe", |safe| safe.integer(0..=1))? {
        signal.safe = if kind == SignalKind::Output {
            safe
        } else {
            safe * FULL_DUTY as i32
        };
    }
    node.config.signals.push(signal);
    node.signals.push(SignalSpec {
        label: label(table, &name)?,
        gpio: table.maybe("gpio", |gpio| gpio.integer(0..=u8::MAX))?,
        min: 0,
        max: 1,
        notation: Notation::default(),
        slider: None,
        path: table.path().clone(),
        device,
        name,
    });
    Ok(())
}

fn read_variable(table: &Table, name: String, node: &mut NodeSpec) -> Result<(), Problem> {
    let flag = |key| Ok::<_, Problem>(table.maybe(key, Field::boolean)?.unwrap_or(false));
    let notation = Notation {
        decimals: table
            .maybe("decimals", |places| places.integer(0..=8))?
            .unwrap_or(0),
        unit: table.maybe("unit", Field::name)?.unwrap_or_default(),
        hex: flag("hex")?,
    };
    let value = |key, range| table.maybe(key, |field| notation.read(field, range));
    let min = value("min", i32::MIN..=i32::MAX)?.unwrap_or(i32::MIN);
    let max = value("max", min..=i32::MAX)?.unwrap_or(i32::MAX);
    let knob = flag("knob")?;
    if knob {
        table.need("min", "0")?;
        table.need("max", "100")?;
    }
    let slider = table.maybe("slider", |field| match field.list()?.as_slice() {
        [low, high] => {
            let low = notation.read(low, min..=max)?;
            Ok((low, notation.read(high, low..=max)?))
        }
        _ => Err(field.problem(
            "A slider has two ends.",
            "Write them like this: slider = [0, 2]",
        )),
    })?;
    let mut signal = Signal::new(
        SignalKind::Variable,
        value("starts", min..=max)?.unwrap_or(0.clamp(min, max)),
    );
    signal.sampled = flag("sampled")?;
    node.config.signals.push(signal);
    node.signals.push(SignalSpec {
        label: label(table, &name)?,
        device: if knob { Device::Knob } else { Device::Memory },
        gpio: None,
        path: table.path().clone(),
        name,
        min,
        max,
        notation,
        slider,
    });
    Ok(())
}

fn label(table: &Table, name: &str) -> Result<String, Problem> {
    Ok(table
        .maybe("label", Field::name)?
        .unwrap_or_else(|| name.to_owned()))
}
