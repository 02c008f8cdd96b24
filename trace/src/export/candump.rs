//! A trace's CAN frames in the log format of Linux's `candump -l`.

use std::io::{self, BufWriter, Write};

use embedded_can::Frame as _;
use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_scenario::duration::{MICROSECOND, SECOND};
use ticklab_scenario::{LinkKind, Problem, Scenario};

use crate::Record;

/// Which of `can0`, `can1` and so on each node is on.
#[derive(Clone, Debug)]
pub struct CanInterfaces {
    of_node: Vec<Option<usize>>,
    count: usize,
}

impl CanInterfaces {
    /// Numbers the scenario's CAN links in order. Fails if it has none.
    pub fn of(scenario: &Scenario) -> Result<Self, Problem> {
        let (mut of_node, mut count) = (vec![None; scenario.nodes.len()], 0);
        let links = scenario.links.iter();
        for bus in links.filter(|link| link.kind == LinkKind::Can) {
            for node in &bus.members {
                of_node[*node] = Some(count);
            }
            count += 1;
        }
        if count == 0 {
            return Err(Problem::new(
                "A candump log holds CAN frames, and this scenario has no CAN link.",
                "Export it as VCD or CSV, or give a [[link]] the line: kind = \"can\"",
            ));
        }
        Ok(CanInterfaces { of_node, count })
    }
}

/// Writes a line as each frame ends, so a long run needs no more memory than a short one.
pub struct Candump<W: Write> {
    interfaces: CanInterfaces,
    /// When each interface's latest frame ended.
    latest: Vec<Option<Nanos>>,
    out: BufWriter<W>,
}

impl<W: Write> Candump<W> {
    /// The format has no header.
    pub fn new(interfaces: CanInterfaces, out: W) -> Self {
        Candump {
            latest: vec![None; interfaces.count],
            interfaces,
            out: BufWriter::new(out),
        }
    }

    /// Writes a line if the event is a frame that was sent whole.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        let (Event::Can(CanEvent::Sent(frame)), Some(interface)) =
            (record.event, self.interfaces.of_node[record.node])
        else {
            return Ok(());
        };
        // Nodes that send the same bits at once all succeed, but the bus carries one frame.
        if self.latest[interface].replace(record.time) == Some(record.time) {
            return Ok(());
        }
        let (seconds, micros) = (record.time / SECOND, record.time % SECOND / MICROSECOND);
        // The number of digits is all that tells a reader which sort of id it is.
        let (id, digits) = (frame.raw_id(), if frame.is_extended() { 8 } else { 3 });
        let out = &mut self.out;
        write!(
            out,
            "({seconds}.{micros:06}) can{interface} {id:0digits$X}#"
        )?;
        match (frame.is_remote_frame(), frame.dlc()) {
            (true, 0) => write!(out, "R")?,
            (true, length) => write!(out, "R{length}")?,
            (false, _) => frame
                .data()
                .iter()
                .try_for_each(|byte| write!(out, "{byte:02X}"))?,
        }
        writeln!(out)
    }

    /// Writes out what is still buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
