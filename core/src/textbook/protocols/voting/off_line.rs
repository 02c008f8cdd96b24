//! A module's way back: diagnosis, life as a spare, and the restart of a node that has stopped.

use super::backplane::{Backplane, Reason, Role, VotingEvent};
use super::module::{Module, Phase};
use crate::textbook::drivers::channels::{ACTIVE, MODULES, Subject, Wires, assignment, showing};

/// A diagnosis takes this many whole frames.
const DIAGNOSIS_FRAMES: u8 = 2;

impl Module {
    pub(super) fn go_off_line(&mut self, reason: Reason, io: &mut impl Backplane) {
        self.clean_frames = 0;
        if self.role != Role::Testing {
            self.take_role(Role::Testing, assignment::TESTING, reason, io);
        }
    }

    pub(super) fn end_frame(&mut self, wires: &Wires, io: &mut impl Backplane) {
        io.show_alive();
        // Two votes for one module show that the node is up, even in the midst of a takeover.
        let is_up = (0..MODULES as u8).any(|module| wires.voters(module).count_ones() >= 2);
        match (self.role, is_up) {
            (Role::Testing, _) => self.diagnose(io),
            (Role::Spare, false) => self.take_role(
                Role::Restarting,
                assignment::RESTART,
                Reason::NodeStopped,
                io,
            ),
            (Role::Restarting, true) => {
                self.take_role(Role::Spare, assignment::SPARE, Reason::NodeStarted, io)
            }
            (Role::Restarting, false) => {
                self.restart(showing(wires.assignment, assignment::RESTART), io)
            }
            _ => {}
        }
    }

    /// Tests that each bit of the filter's memory can hold a 1 and a 0. The wires are tried in each
    /// frame as well, and a fault there begins the count of clean frames again.
    fn diagnose(&mut self, io: &mut impl Backplane) {
        let mut is_sound = true;
        for pattern in [!0, 0] {
            self.filter.load(pattern, pattern, io);
            if io.get(self.filter.last_input) != pattern
                || io.get(self.filter.last_output) != pattern
            {
                is_sound = false;
                break;
            }
        }
        if !is_sound {
            self.clean_frames = 0;
            io.log(VotingEvent::DiagnosisFailed);
        } else if self.clean_frames >= DIAGNOSIS_FRAMES {
            self.take_role(Role::Spare, assignment::SPARE, Reason::Passed, io);
        }
    }

    /// A spare believes only what a slave has agreed to.
    pub(super) fn listen(
        &mut self,
        subject: Subject,
        phase: Phase,
        wires: &Wires,
        io: &mut impl Backplane,
    ) {
        if phase == Phase::Answer {
            self.heard = wires.word.filter(|word| word.subject == subject);
        }
        let (Phase::Judge, Some(master), Some(word)) = (phase, wires.master(), self.heard) else {
            return;
        };
        if wires.seconds(master) == 0 {
            return;
        }
        let own = 1 << io.module_number();
        match (subject, self.loaded) {
            (Subject::LastInput, _) => self.loaded[0] = Some(word.value),
            (Subject::LastOutput, _) => self.loaded[1] = Some(word.value),
            (Subject::Roster, [Some(input), Some(output)]) if word.value as u8 & own != 0 => {
                self.filter.load(input, output, io);
                let roster = word.value as u8 & (wires.seconds(master) | (1 << master) | own);
                self.go_on_line(master, roster, Reason::Reloaded, io);
            }
            _ => {}
        }
    }

    /// Starts the node again, if at least two modules ask for that. The one with the lowest number
    /// becomes the master. The filter's memory has been lost, so it starts from 0.
    fn restart(&mut self, mut asking: u8, io: &mut impl Backplane) {
        while asking.count_ones() > ACTIVE {
            let highest = asking.ilog2();
            asking &= !(1 << highest);
        }
        if asking.count_ones() >= 2 && asking & (1 << io.module_number()) != 0 {
            self.filter.load(0, 0, io);
            self.go_on_line(
                asking.trailing_zeros() as u8,
                asking,
                Reason::NodeStarted,
                io,
            );
        }
    }
}
