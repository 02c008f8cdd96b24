//! A trace as a Value Change Dump (IEEE 1364), for waveform viewers and protocol decoders.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};

use ticklab_core::Nanos;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::event::Event;
use ticklab_scenario::{Notation, Scenario};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, VarType, Writer};

use crate::Record;
use crate::status::{Activity, Status};

/// The level of a wire that drivers pull both ways, or that nothing drives.
const UNKNOWN: i32 = 2;

/// One waveform.
struct Channel<'a> {
    /// The short code that stands for the channel after the header.
    code: IdCode,
    /// How a variable is scaled, or `None` for a wire. Even whole numbers are written as reals,
    /// because sigrok stops reading at a vector.
    real: Option<&'a Notation>,
    value: i32,
    written: Option<i32>,
}

/// A node's state, and where its channels begin.
struct Node {
    status: Status,
    first_task: usize,
    first_signal: usize,
}

/// Writes each instant as it passes, so a long run needs no more memory than a short one.
pub struct Vcd<'a, W: Write> {
    scenario: &'a Scenario,
    out: Writer<BufWriter<W>>,
    channels: Vec<Channel<'a>>,
    nodes: Vec<Node>,
    /// Where each link's channels begin.
    first_wires: Vec<usize>,
    now: Nanos,
    /// The channels that have been set at this instant.
    touched: BTreeSet<usize>,
    /// The latest time in the file.
    stamped: Option<Nanos>,
}

impl<'a, W: Write> Vcd<'a, W> {
    /// Writes the header.
    pub fn new(scenario: &'a Scenario, out: W) -> io::Result<Self> {
        let mut out = Writer::new(BufWriter::new(out));
        // `Writer::version` would spread this over three lines. Ticklab's files have always had one
        // declaration on each line, and simple readers rely on that.
        writeln!(out.writer(), "$version Ticklab $end")?;
        out.timescale(1, TimescaleUnit::NS)?;
        let mut header = Header::default();
        let (mut first_wires, mut nodes) = (Vec::new(), Vec::new());
        // Links go first, so that a reader which takes only so many channels gets them.
        for link in &scenario.links {
            first_wires.push(header.channels.len());
            let wires = link.kind.wire_names().iter();
            let wires = wires.map(|name| (*name, None, UNKNOWN));
            header.scope(&mut out, &link.name, wires)?;
        }
        for node in &scenario.nodes {
            let status = Status::new(node);
            let first_task = header.channels.len();
            let tasks = node.task_names().map(|name| (name, None, 0));
            let signals = node.signals.iter().enumerate().map(|(id, signal)| {
                let is_variable = node.config.signals[id].kind == SignalKind::Variable;
                let real = is_variable.then_some(&signal.notation);
                (signal.name.as_str(), real, status.values[id])
            });
            header.scope(&mut out, &node.name, tasks.chain(signals))?;
            nodes.push(Node {
                status,
                first_task,
                first_signal: first_task + node.tasks.len(),
            });
        }
        out.enddefinitions()?;
        Ok(Vcd {
            scenario,
            out,
            touched: (0..header.channels.len()).collect(),
            channels: header.channels,
            nodes,
            first_wires,
            now: 0,
            stamped: None,
        })
    }

    /// Takes in the next event.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        if record.time > self.now {
            self.write_instant()?;
            self.now = record.time;
        }
        let mut set = |channel: usize, value| {
            self.channels[channel].value = value;
            self.touched.insert(channel);
        };
        let node = &mut self.nodes[record.node];
        let before = node.status.activity;
        node.status.observe(record.time, record.event);
        if before != node.status.activity {
            for (activity, running) in [(before, 0), (node.status.activity, 1)] {
                if let Activity::Task(task) = activity {
                    set(node.first_task + usize::from(task), running);
                }
            }
        }
        match record.event {
            Event::Signal { signal, value } => set(node.first_signal + usize::from(signal), value),
            // Some variables go back to their start with no event of their own.
            Event::Boot(_) | Event::Held | Event::PowerOff => (node.first_signal..)
                .zip(&node.status.values)
                .for_each(|(channel, value)| set(channel, *value)),
            Event::Line { wire, level } => {
                if let Some(link) = self.scenario.nodes[record.node].link {
                    set(self.first_wires[link] + usize::from(wire), level.into());
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Marks the time at which the run ended, without which a reader drops the last levels.
    pub fn finish(mut self, end: Nanos) -> io::Result<()> {
        self.write_instant()?;
        if self.stamped < Some(end) {
            self.out.timestamp(end)?;
        }
        self.out.flush()
    }

    /// Writes only where each channel ended up, since a pulse of no width cannot be drawn.
    fn write_instant(&mut self) -> io::Result<()> {
        let (out, is_first) = (&mut self.out, self.stamped.is_none());
        if is_first {
            out.timestamp(0)?;
            out.begin(SimulationCommand::Dumpvars)?;
            self.stamped = Some(0);
        }
        while let Some(index) = self.touched.pop_first() {
            let channel = &mut self.channels[index];
            if channel.written.replace(channel.value) == Some(channel.value) {
                continue;
            }
            if self.stamped.replace(self.now) != Some(self.now) {
                out.timestamp(self.now)?;
            }
            let code = channel.code;
            match (channel.real, channel.value) {
                (Some(notation), value) => {
                    out.change_real(code, f64::from(value) / f64::from(notation.one()))?;
                }
                (None, 0) => out.change_scalar(code, Value::V0)?,
                (None, 1) => out.change_scalar(code, Value::V1)?,
                (None, _) => out.change_scalar(code, Value::X)?,
            }
        }
        if is_first {
            out.end()?;
        }
        Ok(())
    }
}

/// The declarations so far.
#[derive(Default)]
struct Header<'a> {
    channels: Vec<Channel<'a>>,
    names: BTreeSet<String>,
}

impl<'a> Header<'a> {
    /// Declares a scope. Each member is a name, a real's notation, and a first value.
    fn scope(
        &mut self,
        out: &mut Writer<impl Write>,
        name: &str,
        members: impl Iterator<Item = (&'a str, Option<&'a Notation>, i32)>,
    ) -> io::Result<()> {
        let scope = self.identifier(name);
        out.add_module(&scope)?;
        for (name, real, value) in members {
            // sigrok ignores scopes, so each name begins with the name of its node or link.
            let name = self.identifier(&format!("{scope}_{name}"));
            let code = code(self.channels.len());
            match real {
                Some(_) => out.var_def(VarType::Real, 64, code, &name, None)?,
                None => out.var_def(VarType::Wire, 1, code, &name, None)?,
            }
            self.channels.push(Channel {
                code,
                real,
                value,
                written: None,
            });
        }
        out.upscope()
    }

    /// The nearest thing to `name` that is legal and not yet in the file.
    fn identifier(&mut self, name: &str) -> String {
        let mut legal = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if !legal.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            legal.insert(0, '_');
        }
        let (mut unique, mut count) = (legal.clone(), 1);
        while !self.names.insert(unique.clone()) {
            count += 1;
            unique = format!("{legal}_{count}");
        }
        unique
    }
}

/// The code of the channel at `index`, in capitals only. The codes that [`Writer::add_var`] picks
/// include `$` and `#`, which the standard allows but which look like keywords and times.
fn code(index: usize) -> IdCode {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let letters: String = places
        .map(|rest| char::from(b'A' + (rest % 26) as u8))
        .collect();
    letters.parse().expect("a few capitals make a valid code")
}
