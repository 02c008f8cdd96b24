//! A node with no tick timer of its own.

use super::message::Message;
use super::station::{NetworkState, Station};
use crate::textbook::error::Error;

/// The slave's side of the protocol.
#[derive(Clone, Debug)]
pub struct Slave {
    id: u8,
    state: NetworkState,
    /// Whether the last message was our own address, so that the next is for us too.
    addressed: bool,
    /// Whether a message with data has come, after which every address is a tick too.
    in_step: bool,
    /// Whether the dispatcher has ended a pass since the last feed.
    got_round: bool,
}

impl Slave {
    /// After any reset a slave stays in its safe state until the master starts it.
    pub fn boot(id: u8, node: &mut impl Station) -> Self {
        let state = NetworkState::Waiting;
        node.report(state, Some(Error::WaitingForMaster));
        Slave {
            id,
            state,
            addressed: false,
            in_step: false,
            got_round: true,
        }
    }

    /// The slave's present state.
    pub fn state(&self) -> NetworkState {
        self.state
    }

    /// Call it when the main loop ends a pass over the table.
    pub fn on_pass_end(&mut self) {
        self.got_round = true;
    }

    /// Call it when something arrives on the link. Returns whether that is a tick.
    pub fn on_message(&mut self, node: &mut impl Station) -> bool {
        let Some(message) = node.receive() else {
            return false;
        };
        let was_running = self.state == NetworkState::Running;
        let answer = if was_running {
            self.take_turn(message, node)
        } else {
            self.wait_for_start(message, node)
        };
        // Slaves share a wire to answer on, so only the one that speaks may drive it.
        node.enable_driver(answer.is_some());
        if let Some(answer) = answer {
            node.send(answer);
        }
        let is_tick = was_running && message.is_tick(self.in_step);
        if is_tick {
            self.in_step = true;
        }
        is_tick
    }

    /// Gives the echo, if the message is this slave's start or the first half of it.
    fn wait_for_start(&mut self, message: Message, node: &mut impl Station) -> Option<Message> {
        let is_own_address = message == Message::Address(self.id);
        let is_start = message == Message::Start(self.id) || (is_own_address && self.addressed);
        self.addressed = is_own_address && !is_start;
        if is_start {
            self.state = NetworkState::Running;
            node.report(self.state, None);
            node.start_watchdog();
        }
        if is_start || is_own_address {
            return Some(message);
        }
        None
    }

    /// Gives the ack, if the message is for this slave.
    fn take_turn(&mut self, message: Message, node: &mut impl Station) -> Option<Message> {
        let follows_own_address = self.addressed;
        self.addressed = message == Message::Address(self.id);
        match message {
            Message::Address(_) if self.addressed => Some(message),
            Message::Data(byte) if follows_own_address => {
                let reply = self.exchange(byte.into(), node);
                Some(Message::Data(reply as u8))
            }
            Message::Whole { id, data } if id == self.id => {
                let reply = self.exchange(data, node);
                Some(Message::Whole { id, data: reply })
            }
            _ => None,
        }
    }

    /// Takes the master's data, and gives ours.
    fn exchange(&mut self, data: u32, node: &mut impl Station) -> u32 {
        node.deliver(0, data);
        // Only our own turn proves that the master still knows of us. Messages come
        // even while a task hangs, so the main loop must have got round as well.
        if self.got_round {
            self.got_round = false;
            node.feed_watchdog();
        }
        node.outgoing(0)
    }
}
