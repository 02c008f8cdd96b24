//! A node's end of its link.

use std::collections::VecDeque;

use ticklab_core::Nanos;
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::textbook::protocols::voting::Wires;

use crate::medium::{Arrival, Request};

/// How many words, pulses or frames a port keeps. When it is full, the oldest is lost.
const DEPTH: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct LinkEnd {
    /// What the engine has yet to hand to the link.
    pub requests: Vec<Request>,
    pub words: VecDeque<u16>,
    pub frames: VecDeque<Frame>,
    pub pulses: VecDeque<Nanos>,
    pub wires: Wires,
    /// Whether the CAN controller holds a frame that has not gone yet.
    pub is_sending: bool,
    /// How many bytes a terminal's UART holds. When it is full, the newest is lost.
    pub fifo: Option<usize>,
}

fn keep<T>(queue: &mut VecDeque<T>, item: T) {
    if queue.len() == DEPTH {
        queue.pop_front();
    }
    queue.push_back(item);
}

impl LinkEnd {
    pub fn take_in(&mut self, arrival: Arrival) {
        match arrival {
            Arrival::Word(word) => match self.fifo {
                Some(depth) => self
                    .words
                    .extend((self.words.len() < depth).then_some(word)),
                None => keep(&mut self.words, word),
            },
            Arrival::Wires(wires) => self.wires = wires,
            Arrival::Frame(frame) => keep(&mut self.frames, frame),
            Arrival::Pulse(width) => keep(&mut self.pulses, width),
        }
    }

    pub fn reset(&mut self, halted: bool) {
        self.is_sending = false;
        self.words.clear();
        self.frames.clear();
        self.pulses.clear();
        self.requests.push(if halted {
            Request::Halt
        } else {
            Request::Reset
        });
    }
}
