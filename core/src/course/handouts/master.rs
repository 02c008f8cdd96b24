//! The shared clock's master, as a handout has it.

use crate::textbook::protocols::shared_clock::master::{Answer, Master};
use crate::textbook::protocols::shared_clock::{NetworkState, Station};

impl Master {
    /// As [`Master::on_timer`]. The handout is for CAN, so a link that takes two ticks is spared.
    pub(crate) fn on_timer_from_handout(&mut self, node: &mut impl Station) -> bool {
        if self.state() != NetworkState::Running || node.takes_two_ticks() {
            return self.on_timer(node);
        }
        self.check_ack_from_handout(node);
        self.end_timer_interrupt(node)
    }

    /// It checks the previous slave's ack, but by then `turn` names the next, which it replaces.
    fn check_ack_from_handout(&mut self, node: &mut impl Station) {
        let previous = self.turn;
        self.turn += 1;
        if node.slave_id(self.turn).is_none() {
            self.turn = 0;
        }
        let answer = self.take_answer(previous, node);
        if answer == Answer::Received {
            self.begin_turn(self.turn, node);
        } else {
            // Engages the backup for the slave at `self.turn`.
            self.lose_slave(node);
        }
    }
}
