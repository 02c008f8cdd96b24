//! The master's side: one handler for all that arrives, and a guard thread for each slave.

use serde::{Deserialize, Serialize};

use super::message::{Command, Message, State};
use super::stack::{CanOpenEvent, Device, LifeTime, receive, send};
use crate::{Nanos, SignalId};

/// What a reply variable holds once its guard thread has taken the reply.
pub const NO_REPLY: i32 = -1;

/// The handler of the controller's interrupt. There is a reply variable for each id, in order
/// from 1, and the first is `replies`.
pub fn listen(replies: SignalId, position: SignalId, device: &mut impl Device) {
    while let Some(message) = receive(device) {
        match message {
            Message::GuardReply(id, state, toggle) if id <= device.node_id() => {
                // The slave has been reset, and must be started again. Its guard thread cannot be left
                // to do that, because a later reply may replace this one before the thread runs.
                if state == State::Initialising && device.stack().has_started_slaves {
                    send(Message::Nmt(id, Command::Start), device);
                }
                device.set(
                    replies + SignalId::from(id) - 1,
                    state.with_toggle(toggle).into(),
                );
            }
            Message::Position(_, value) => device.set(position, value),
            _ => {}
        }
    }
}

/// One slave's guard thread.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Guard {
    id: u8,
    reply: SignalId,
    life_time: LifeTime,
    expected_toggle: bool,
    /// When the latest request was made.
    asked_at: Option<Nanos>,
    /// When the latest request that got an answer was made.
    answered_at: Nanos,
    is_lost: bool,
}

impl Guard {
    /// For the slave with this id, whose replies go in this variable.
    pub fn new(id: u8, reply: SignalId, life_time: LifeTime) -> Self {
        Guard {
            id,
            reply,
            life_time,
            expected_toggle: false,
            asked_at: None,
            answered_at: 0,
            is_lost: false,
        }
    }

    /// The slave that it guards.
    pub fn id(&self) -> u8 {
        self.id
    }

    /// Looks at the answer to the last request, and makes the next.
    pub fn run(&mut self, device: &mut impl Device) {
        let now = device.time();
        let is_answered = self.take_reply(device);
        let life_time = self.life_time.nanos();
        match self.asked_at {
            // This is the first request, so the life time counts from now.
            None => self.answered_at = now,
            Some(asked_at) if is_answered => {
                self.answered_at = asked_at;
                if self.is_lost {
                    self.is_lost = false;
                    device.log(CanOpenEvent::NodeBack(self.id));
                }
            }
            Some(_) => {
                // Only a thread that runs can notice, so a long wait for the processor comes on top.
                let is_over = life_time > 0 && now - self.answered_at > life_time;
                if is_over && !self.is_lost {
                    self.is_lost = true;
                    device.log(CanOpenEvent::NodeLost(self.id));
                }
            }
        }
        self.asked_at = Some(now);
        send(Message::GuardRequest(self.id), device);
    }

    /// Empties the reply variable, and returns whether it held an answer with the right toggle bit.
    fn take_reply(&mut self, device: &mut impl Device) -> bool {
        let reply = device.get(self.reply);
        device.set(self.reply, NO_REPLY);
        let Some((state, toggle)) = u8::try_from(reply).ok().and_then(State::from_byte) else {
            return false;
        };
        if state == State::Initialising {
            // After a reset, the slave's toggle bit begins again at 0.
            self.expected_toggle = false;
            return true;
        }
        let is_right = toggle == self.expected_toggle;
        self.expected_toggle = !toggle;
        is_right
    }
}
