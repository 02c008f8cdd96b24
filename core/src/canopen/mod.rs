//! A small part of CANopen: network management, SYNC, emergencies, one PDO each way, and node
//! guarding.
//!
//! Guarding works both ways. The master asks each slave for its state, and gives it up if no
//! answer comes for a *life time*. A slave that is not asked for that long gives up its master.

pub mod master;
mod message;
pub mod slave;

use heapless::Deque;
use serde::{Deserialize, Serialize};

pub use message::*;

use crate::can::Frame;
use crate::event::Event;
use crate::tasks::System;
use crate::{Nanos, SignalId};

/// A slave's objects 0x100C and 0x100D. If either is 0, it never gives up its master.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LifeTime {
    /// In milliseconds.
    pub guard_time: u16,
    /// How many guard times make a life time.
    pub factor: u8,
}

impl LifeTime {
    /// The guard time times the factor.
    pub fn nanos(self) -> Nanos {
        Nanos::from(self.guard_time) * Nanos::from(self.factor) * 1_000_000
    }
}

/// What a CANopen node has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum News {
    /// It hands this to its controller.
    Sends(Message),
    /// A slave has entered this state.
    Entered(State),
    /// A slave has not been guarded for a whole life time.
    LifeTimeOver,
    /// The master has had no answer from this slave for a whole life time.
    NodeLost(u8),
    /// The master hears from a lost slave again.
    NodeBack(u8),
}

/// What a node's CANopen tasks share.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    outbox: Deque<Message, 4>,
    slave: slave::Slave,
    has_started_slaves: bool,
}

/// One step of a CANopen task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Service {
    /// Queues a message.
    Send(Message),
    /// See [`master::listen`]. The first slave's reply, then the position.
    Listen(SignalId, SignalId),
    /// See [`master::Guard`].
    Guard(master::Guard),
    /// See [`slave::serve`].
    Serve(SignalId),
    /// See [`slave::watch`].
    Watch(SignalId),
    /// See [`slave::encode_position`].
    Encoder(SignalId, SignalId),
}

impl Service {
    pub(crate) fn run(&mut self, io: &mut impl System) {
        match self {
            Service::Send(message) => send(*message, io),
            Service::Listen(replies, position) => master::listen(*replies, *position, io),
            Service::Guard(guard) => guard.run(io),
            Service::Serve(speed) => slave::serve(*speed, io),
            Service::Watch(speed) => slave::watch(*speed, io),
            Service::Encoder(speed, position) => slave::encode_position(*speed, *position, io),
        }
        // The controller holds one frame, and interrupts when that has gone.
        if io.can_send_frame()
            && let Some(message) = io.shared().canopen.outbox.pop_front()
        {
            io.note(Event::CanOpen(News::Sends(message)));
            io.send_frame(message.encode());
        }
    }
}

/// First in, first out. With the bus down the queue fills, and what does not fit is lost.
fn send(message: Message, io: &mut impl System) {
    let stack = &mut io.shared().canopen;
    stack.has_started_slaves |= matches!(message, Message::Nmt(_, Command::Start));
    if stack.outbox.is_full() && matches!(message, Message::Nmt(..)) {
        // A command is given only once, so the stalest message makes room for it.
        stack.outbox.pop_front();
    }
    let _ = stack.outbox.push_back(message);
}

fn receive(io: &mut impl System) -> Option<Message> {
    core::iter::from_fn(|| io.take_frame()).find_map(|frame: Frame| Message::decode(&frame))
}
