//! The node that owns the clock.

use serde::{Deserialize, Serialize};

use super::message::Message;
use super::station::{NetworkState, Station};
use crate::textbook::error::Error;

/// What a master does when a slave stops answering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum OnLoss {
    /// Stops the network, until someone resets the master.
    ShutDown,
    /// Resets itself, and so starts the whole network again.
    Restart,
    /// Starts that slave's backup, while the others run on.
    Backup,
}

/// What the master found when it looked for an answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Received,
    Missing,
}

/// The master's side of the protocol.
#[derive(Clone, Debug)]
pub struct Master {
    state: NetworkState,
    on_loss: OnLoss,
    /// How many more ticks the master stays silent after its reset.
    silence_left: u16,
    /// The mailbox of the slave that was addressed last, and now owes an answer.
    pub(crate) turn: usize,
    /// The last message, which that slave must answer.
    sent: Option<Message>,
    /// How many more times the slave that is being started must echo its id.
    echoes_left: u8,
    /// Whether a message with data has been sent, so that the slaves are counting ticks.
    in_step: bool,
}

impl Master {
    /// Begins with `silence` quiet ticks, so that the whole network starts from one state.
    pub fn boot(silence: u16, on_loss: OnLoss, node: &mut impl Station) -> Self {
        node.report(NetworkState::Silent, Some(Error::WaitingForSlaves));
        node.start_watchdog();
        Master {
            state: NetworkState::Silent,
            on_loss,
            silence_left: silence,
            turn: 0,
            sent: None,
            echoes_left: 0,
            in_step: false,
        }
    }

    /// The master's present state.
    pub fn state(&self) -> NetworkState {
        self.state
    }

    /// Call it on each timer interrupt. Returns whether the master's own tasks get this tick.
    pub fn on_timer(&mut self, node: &mut impl Station) -> bool {
        match self.state {
            NetworkState::Silent => self.keep_silence(node),
            NetworkState::Starting | NetworkState::Replacing => self.check_start(node),
            NetworkState::Running => self.check_ack(node),
            _ => {}
        }
        self.end_timer_interrupt(node)
    }

    /// Returns whether this is a tick. The master counts a tick exactly when its slaves will, so
    /// that no node gets ahead.
    pub(crate) fn end_timer_interrupt(&mut self, node: &mut impl Station) -> bool {
        let is_tick = match self.sent {
            Some(message) => message.is_tick(self.in_step),
            None => false,
        };
        if is_tick {
            self.in_step = true;
        } else if self.state != NetworkState::Restarting {
            // No task runs to feed the watchdog, and a reset would start a stopped network again.
            node.feed_watchdog();
        }
        is_tick
    }

    fn keep_silence(&mut self, node: &mut impl Station) {
        if self.silence_left > 0 {
            self.silence_left -= 1;
            return;
        }
        // Throw away anything that came during the silence, or it could be taken for an echo.
        node.receive();
        self.enter(NetworkState::Starting, Some(Error::WaitingForSlaves), node);
        self.start_slave(node);
    }

    /// Sends a start to the slave whose turn it is. A link that carries one byte a tick has no start
    /// message. There the slave's address is sent twice in a row, which running traffic never has.
    fn start_slave(&mut self, node: &mut impl Station) {
        let Some(id) = node.slave_id(self.turn) else {
            // Every slave has answered, so all begin on the same tick message.
            return self.run_from(0, node);
        };
        if node.takes_two_ticks() {
            self.echoes_left = 2;
            self.send(Message::Address(id), node);
        } else {
            self.echoes_left = 1;
            self.send(Message::Start(id), node);
        }
    }

    /// Looks for the echo of the last start, and goes on to the next slave.
    fn check_start(&mut self, node: &mut impl Station) {
        let answer = self.take_answer(self.turn, node);
        if answer == Answer::Missing {
            return self.replace_or_give_up(Error::SlaveDidNotStart, node);
        }
        self.echoes_left -= 1;
        if self.echoes_left > 0
            && let Some(start) = self.sent
        {
            self.send(start, node);
        } else if self.state == NetworkState::Replacing {
            self.run_from(self.turn + 1, node);
        } else {
            self.turn += 1;
            self.start_slave(node);
        }
    }

    fn run_from(&mut self, turn: usize, node: &mut impl Station) {
        self.enter(NetworkState::Running, None, node);
        self.begin_turn(turn, node);
    }

    /// The ack for one tick message is looked for on the next tick, so nobody waits for it.
    fn check_ack(&mut self, node: &mut impl Station) {
        let answer = self.take_answer(self.turn, node);
        if answer == Answer::Missing {
            return self.lose_slave(node);
        }
        if let Some(Message::Address(_)) = self.sent {
            let byte = node.outgoing(self.turn) as u8;
            self.send(Message::Data(byte), node);
        } else {
            self.begin_turn(self.turn + 1, node);
        }
    }

    /// Takes the answer to the last message from the link, and puts any data in it in this mailbox.
    pub(crate) fn take_answer(&self, mailbox: usize, node: &mut impl Station) -> Answer {
        let reply = node.receive();
        let id = node.slave_id(mailbox).unwrap_or(0);
        if let (Some(sent), Some(reply)) = (self.sent, reply)
            && sent.is_answered_by(reply)
        {
            node.note_ack(id, true);
            if let Some(data) = reply.data() {
                node.deliver(mailbox, data);
            }
            return Answer::Received;
        }
        node.note_ack(id, false);
        Answer::Missing
    }

    /// Sends the tick message of this turn. After the last slave comes the first again.
    pub(crate) fn begin_turn(&mut self, turn: usize, node: &mut impl Station) {
        let past_the_last = node.slave_id(turn).is_none();
        self.turn = if past_the_last { 0 } else { turn };
        let id = node.slave_id(self.turn).unwrap_or(0);
        if node.takes_two_ticks() {
            self.send(Message::Address(id), node);
        } else {
            let data = node.outgoing(self.turn);
            self.send(Message::Whole { id, data }, node);
        }
    }

    /// Does what [`OnLoss`] says about the slave whose turn it is.
    pub(crate) fn lose_slave(&mut self, node: &mut impl Station) {
        if self.on_loss == OnLoss::Restart {
            self.stop(NetworkState::Restarting, Error::LostSlave, node);
            node.restart();
        } else {
            self.replace_or_give_up(Error::LostSlave, node);
        }
    }

    fn replace_or_give_up(&mut self, error: Error, node: &mut impl Station) {
        if self.on_loss != OnLoss::Backup {
            return self.stop(NetworkState::ShutDown, error, node);
        }
        let has_switched = node.switch_to_backup(self.turn);
        if !has_switched {
            return self.stop(NetworkState::ShutDown, error, node);
        }
        if self.state == NetworkState::Running {
            self.enter(NetworkState::Replacing, Some(error), node);
        }
        self.start_slave(node);
    }

    /// With no more ticks, each slave's watchdog puts that slave in its safe state too.
    fn stop(&mut self, state: NetworkState, error: Error, node: &mut impl Station) {
        self.sent = None;
        self.enter(state, Some(error), node);
        node.enter_safe_state();
    }

    fn send(&mut self, message: Message, node: &mut impl Station) {
        self.sent = Some(message);
        node.send(message);
    }

    fn enter(&mut self, state: NetworkState, error: Option<Error>, node: &mut impl Station) {
        self.state = state;
        node.report(state, error);
    }
}
