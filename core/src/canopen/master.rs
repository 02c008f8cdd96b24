//! The master's side: one handler for all that arrives, and a guard thread for each slave.

use serde::{Deserialize, Serialize};

use super::{Command, LifeTime, Message, News, State, receive, send};
use crate::event::Event;
use crate::tasks::System;
use crate::{Nanos, SignalId};

/// What a reply variable holds once its guard thread has taken the reply.
pub const NO_REPLY: i32 = -1;

/// The handler of the controller's interrupt. There is a reply variable for each id, in order
/// from 1, and the first is `replies`.
pub fn listen(replies: SignalId, position: SignalId, io: &mut impl System) {
    while let Some(message) = receive(io) {
        match message {
            // A master's own address is the highest id that it guards.
            Message::GuardReply(id, state, toggle) if id <= io.address() => {
                // It has been reset. Its thread cannot see to this: a later reply may replace this one first.
                if state == State::Initialising && io.shared().canopen.has_started_slaves {
                    send(Message::Nmt(id, Command::Start), io);
                }
                io.write(
                    replies + SignalId::from(id) - 1,
                    state.with_toggle(toggle).into(),
                );
            }
            Message::Position(_, value) => io.write(position, value),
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
    /// When it last asked, and when it last asked and was answered.
    asked_at: Option<Nanos>,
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
    pub fn run(&mut self, io: &mut impl System) {
        let (now, life_time) = (io.now(), self.life_time.nanos());
        let is_answered = self.take_reply(io);
        match self.asked_at.replace(now) {
            None => self.answered_at = now,
            Some(asked_at) if is_answered => {
                self.answered_at = asked_at;
                if core::mem::take(&mut self.is_lost) {
                    io.note(Event::CanOpen(News::NodeBack(self.id)));
                }
            }
            // Only a thread that runs can notice, so a long wait for the processor comes on top.
            Some(_) if life_time > 0 && now - self.answered_at > life_time && !self.is_lost => {
                self.is_lost = true;
                io.note(Event::CanOpen(News::NodeLost(self.id)));
            }
            Some(_) => {}
        }
        send(Message::GuardRequest(self.id), io);
    }

    /// An answer with the wrong toggle counts as none.
    fn take_reply(&mut self, io: &mut impl System) -> bool {
        let reply = u8::try_from(io.read(self.reply))
            .ok()
            .and_then(State::from_byte);
        io.write(self.reply, NO_REPLY);
        match reply {
            Some((State::Initialising, _)) => {
                self.expected_toggle = false;
                true
            }
            Some((_, toggle)) => core::mem::replace(&mut self.expected_toggle, !toggle) == toggle,
            None => false,
        }
    }
}
