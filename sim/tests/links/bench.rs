//! A network written a node at a time.

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_trace::waveform::Waveform;

use crate::common::Run;

pub const NEVER: [u64; 0] = [];

/// A scenario's text so far.
#[derive(Clone)]
pub struct Net(pub String);

impl Net {
    /// A link called `bus`. A tick wire has no use for `baud`.
    pub fn on(kind: &str, baud: u32, duration: &str) -> Net {
        let baud = match kind {
            "wire" => String::new(),
            _ => format!(", baud = {baud}"),
        };
        Net(format!(
            "format = 1\nduration = '{duration}'\nlink = [{{ name = 'bus', kind = '{kind}'{baud} }}]\n"
        ))
    }

    /// `keys` go into its `[node.master]`.
    pub fn master(self, tick: &str, keys: &str) -> Net {
        self.node("master").with(&format!(
            "tick = '{tick}'\nmaster = {{ link = 'bus', {keys} }}"
        ))
    }

    /// `keys` go into its `[node.slave]`.
    pub fn slave(self, name: &str, keys: &str) -> Net {
        self.node(name)
            .with(&format!("slave = {{ link = 'bus', {keys} }}"))
    }

    pub fn node(self, name: &str) -> Net {
        self.with(&format!(
            "[[node]]\nname = '{name}'\nscheduler = 'cooperative'"
        ))
    }

    /// More keys for the last node, or a fault.
    pub fn with(self, lines: &str) -> Net {
        Net(self.0 + lines + "\n")
    }

    pub fn run(&self) -> Run {
        Run::of(&self.0)
    }
}

impl Run {
    fn index(&self, node: &str) -> usize {
        let mut names = self.scenario.node_names();
        names.position(|name| name == node).expect(node)
    }

    /// Exact, and far quicker than [`Run::times`].
    pub fn when(&self, node: &str, wanted: impl Fn(Event) -> bool) -> Vec<Nanos> {
        let node = self.index(node);
        let records = self.records.iter();
        let found = records.filter(|record| record.node == node && wanted(record.event));
        found.map(|record| record.time).collect()
    }

    pub fn ticks(&self, node: &str) -> Vec<Nanos> {
        self.when(node, |event| matches!(event, Event::Tick(_)))
    }

    pub fn wave(&self, node: &str, signal: &str) -> Waveform {
        let node = self.index(node);
        let mut names = self.scenario.nodes[node].signal_names();
        let signal = names.position(|name| name == signal).expect(signal);
        Waveform::of(&self.records, node, signal as u16)
    }
}
