//! The node's end of its link: what waits to be sent, and what has been received.

use heapless::Deque;
use ticklab_core::node::peripherals::{MAX_FIFO, PortSettings};
use ticklab_core::node::system::MAX_BYTES;
use ticklab_core::textbook::protocols::can::Frame;

use crate::board::{Board, Micros, NEVER, Reception};

/// How many words or frames a shared clock's port keeps. When it is full, the oldest is lost.
const DEPTH: usize = 4;

/// How soon a UART that is still busy is tried again.
const RETRY: Micros = 2;

#[derive(Default)]
pub struct Arrived {
    pub something: bool,
    pub framing_error: bool,
}

pub struct Link {
    /// When the UART should be offered the next word. `NEVER` if there is none.
    next_time: Micros,
    /// When the latest word will have left.
    busy_until: Micros,
    word_time: u32,
    port: Option<PortSettings>,
    outbox: Deque<u16, MAX_BYTES>,
    words: Deque<u16, { MAX_FIFO as usize }>,
    frames: Deque<Frame, DEPTH>,
}

impl Link {
    pub fn open(port: Option<PortSettings>, board: &mut impl Board) -> Self {
        if let Some(port) = port {
            board.open_port(port);
        }
        Link {
            next_time: NEVER,
            busy_until: 0,
            // With the start and stop bits.
            word_time: match port {
                Some(PortSettings::NineBit { baud }) => 11_000_000 / baud,
                Some(PortSettings::Terminal { baud, .. }) => 10_000_000 / baud,
                _ => 0,
            },
            port,
            outbox: Deque::new(),
            words: Deque::new(),
            frames: Deque::new(),
        }
    }

    pub fn is_open(&self) -> bool {
        self.port.is_some()
    }

    pub fn next_time(&self) -> Micros {
        self.next_time
    }

    /// Drops the words if the ones before are still on their way.
    pub fn write_words<B: Board>(&mut self, words: &[u16], board: &mut B) {
        if self.word_time == 0 || !self.outbox.is_empty() || B::now() < self.busy_until {
            return;
        }
        for word in words {
            // No caller has more than `MAX_BYTES`.
            let _ = self.outbox.push_back(*word);
        }
        self.send_next_word(board);
    }

    pub fn send_next_word<B: Board>(&mut self, board: &mut B) {
        let now = B::now();
        self.next_time = now + RETRY;
        if self
            .outbox
            .front()
            .is_some_and(|word| board.send_word(*word))
        {
            self.outbox.pop_front();
            self.busy_until = now + Micros::from(self.word_time);
            self.next_time = self.busy_until;
        }
        if self.outbox.is_empty() {
            self.next_time = NEVER;
        }
    }

    /// Empties the board's receiver, which ends its interrupt request.
    pub fn receive(&mut self, board: &mut impl Board) -> Arrived {
        let mut arrived = Arrived::default();
        while let Some(reception) = self.port.and_then(|_| board.receive()) {
            match reception {
                Reception::Word(word) => self.keep_word(word),
                Reception::Frame(frame) => {
                    if self.frames.is_full() {
                        self.frames.pop_front();
                    }
                    let _ = self.frames.push_back(frame);
                }
                Reception::FramingError => {
                    arrived.framing_error = true;
                    continue;
                }
            }
            arrived.something = true;
        }
        arrived
    }

    pub fn read_word(&mut self) -> Option<u16> {
        self.words.pop_front()
    }

    pub fn take_frame(&mut self) -> Option<Frame> {
        self.frames.pop_front()
    }

    /// A terminal's UART is as deep as the scenario says, and loses the newest.
    fn keep_word(&mut self, word: u16) {
        match self.port {
            Some(PortSettings::Terminal { fifo, .. }) if self.words.len() >= fifo.into() => return,
            Some(PortSettings::NineBit { .. }) if self.words.len() == DEPTH => {
                self.words.pop_front();
            }
            _ => {}
        }
        let _ = self.words.push_back(word);
    }
}
