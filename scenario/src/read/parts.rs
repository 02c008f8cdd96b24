//! `[node.timer]`, `[node.adc]`, `[node.battery]`, `[node.memory]` and `[node.external_memory]`.

use ticklab_core::SignalId;
use ticklab_core::node::config::{Executive, Signal, SignalKind};
use ticklab_core::textbook::drivers::timer::Timer;

use super::keys;
use super::names::{output_pin, variable};
use crate::duration::{MICROSECOND, show};
use crate::fields::{Field, Table};
use crate::{
    Adc, AdcChip, Battery, Device, Fill, Memory, NodeSpec, Notation, Problem, SignalSpec, TimerSpec,
};

/// The node's `tick` sets the register, or without one the register sets the tick.
pub fn timer(node_table: &Table, table: &Table, node: &mut NodeSpec) -> Result<(), Problem> {
    table.allow(keys::TIMER)?;
    let counter = Timer {
        clock_hz: table
            .need("clock_hz", "12_000_000")?
            .integer(1000..=1_000_000_000)?,
        clocks_a_count: table
            .maybe("clocks_a_count", |clocks| clocks.integer(1..=u16::MAX))?
            .unwrap_or(1),
    };
    let register_field = table.need("register", "\"reload\"")?;
    let register = variable(&register_field, node)?;
    let start = &mut node.config.signals[usize::from(register)].starts;
    if let Some(tick) = node_table.get("tick") {
        let reload = counter.reload_for(node.config.tick).ok_or_else(|| {
            let (least, most) = (show(counter.tick_for(u16::MAX)), show(counter.tick_for(0)));
            let cause = format!(
                "A 16-bit timer on this crystal cannot count {}.",
                show(node.config.tick)
            );
            tick.problem(cause, format!("Use a tick from {least} to {most}."))
        })?;
        *start = reload.into();
    }
    let tick = u16::try_from(*start).map(|reload| counter.tick_for(reload));
    node.config.tick = tick
        .ok()
        .filter(|tick| *tick >= MICROSECOND)
        .ok_or_else(|| {
            let cause =
                "The reload register needs a 16-bit value that gives a tick of at least 1 µs.";
            let mut problem =
                register_field.problem(cause, "Start it at a lower value, such as 0xFC18.");
            problem.path = node.signal(register).path.key("starts");
            problem
        })?;
    if node.config.executive == Executive::SuperLoop {
        return Ok(());
    }
    node.timer = Some(TimerSpec {
        counter,
        register,
        thermometer: table.maybe("thermometer", |name| variable(name, node))?,
        ppm_a_degree: table
            .maybe("ppm_a_degree", |ppm| ppm.integer(-1000..=1000))?
            .unwrap_or(0),
    });
    Ok(())
}

/// Adds the converter's wires to the node's signals.
pub fn adc(table: &Table, node: &mut NodeSpec) -> Result<Adc, Problem> {
    table.allow(keys::ADC)?;
    let (chip_field, input_field) = (
        table.need("chip", "\"max1110\"")?,
        table.need("input", "\"knob\"")?,
    );
    let input = variable(&input_field, node)?;
    if node.signal(input).notation.decimals != 3 || node.config.signals[usize::from(input)].sampled
    {
        let cause = "An ADC's input is in volts or milliamps, to three decimal places.";
        return Err(input_field.problem(
            cause,
            "Give that variable decimals = 3, and do not mark it `sampled`.",
        ));
    }
    let dead = table.maybe("killed_by", |field| {
        match field.find("switch", node.signal_names())? as SignalId {
            switch if node.signal_kind(switch) == SignalKind::Input => Ok(switch),
            _ => Err(field.problem(
                "Only an input can kill the ADC.",
                "Name a pin with device = \"switch\".",
            )),
        }
    })?;
    let adc = Adc {
        chip: chip_field.choice(AdcChip::NAMES)?,
        ohms: table.maybe("ohms", |ohms| ohms.integer(1..=u16::MAX))?,
        first_wire: node.signals.len() as SignalId,
        input,
        dead,
    };
    for &name in adc.chip.wire_names() {
        if node.signal_names().any(|taken| taken == name) {
            return Err(chip_field.problem(
                format!("This chip needs the name `{name}` for a wire."),
                "Rename the pin or variable that has it.",
            ));
        }
        // SPI's clock rests low, and every other wire high.
        node.config
            .signals
            .push(Signal::new(SignalKind::Wire, i32::from(name != "sclk")));
        node.signals.push(SignalSpec {
            name: name.to_owned(),
            label: name.to_ascii_uppercase(),
            device: Device::Wire,
            gpio: None,
            min: 0,
            max: 1,
            path: table.path().clone(),
            notation: Notation::default(),
            slider: None,
        });
    }
    Ok(adc)
}

pub fn leds(table: &Table, node: &NodeSpec) -> Result<[SignalId; 2], Problem> {
    table.allow(keys::EXTERNAL_MEMORY)?;
    let pin = |key| output_pin(&table.need(key, &format!("\"{key}\""))?, node);
    Ok([pin("red")?, pin("green")?])
}

pub fn battery(field: &Field) -> Result<Battery, Problem> {
    let table = field.table()?;
    table.allow(keys::BATTERY)?;
    let amount = |key, example| {
        let field = table.need(key, example)?;
        let amount = Some(field.number()?).filter(|amount| (1e-6..=1e9).contains(amount));
        amount.ok_or_else(|| {
            field.problem(
                format!("`{key}` is out of range."),
                "Use a number from 0.000001 to 1000000000.",
            )
        })
    };
    Ok(Battery {
        capacity_mah: amount("capacity_mah", "1850")?,
        awake_ma: amount("awake_ma", "12")?,
        asleep_ma: amount("asleep_ma", "0.05")?,
    })
}

pub fn memory(field: &Field) -> Result<Memory, Problem> {
    /// The handler for a jump fill lies at 0x0202, inside the program.
    const SMALLEST: u32 = 1024;
    let table = field.table()?;
    table.allow(keys::MEMORY)?;
    let size = table.need("bytes", "65536")?;
    let bytes: u32 = size.integer(SMALLEST..=1 << 16)?;
    if !bytes.is_power_of_two() {
        let fix = format!(
            "Use {} or {}.",
            bytes.next_power_of_two() / 2,
            bytes.next_power_of_two()
        );
        return Err(size.problem("A memory's size is a power of two.", fix));
    }
    let program_bytes = table
        .need("program_bytes", "4096")?
        .integer(SMALLEST..=1 << 16)?;
    if program_bytes > bytes {
        let cause = format!("A program of {program_bytes} bytes does not fit in {bytes}.");
        return Err(size.problem(cause, "Use a larger memory."));
    }
    let fills = [
        ("none", Fill::None),
        ("nop", Fill::Nop),
        ("jump", Fill::Jump),
    ];
    let fill = table
        .maybe("fill", |fill| fill.choice(&fills))?
        .unwrap_or(Fill::None);
    Ok(Memory {
        bytes,
        program_bytes,
        fill,
    })
}
