//! A module's way back: diagnosis, life as a spare, and the restart of a node that has stopped.

use super::{ACTIVE, MODULES, Module, News, Reason, Role, Subject, Wires, assignment, showing};
use crate::event::Event;
use crate::tasks::System;

/// A diagnosis takes this many whole frames.
const DIAGNOSIS_FRAMES: u8 = 2;

impl Module {
    pub(super) fn go_off_line(&mut self, reason: Reason, io: &mut impl System) {
        self.clean_frames = 0;
        if self.role != Role::Testing {
            self.take_role(Role::Testing, assignment::TESTING, reason, io);
        }
    }

    pub(super) fn end_frame(&mut self, wires: &Wires, io: &mut impl System) {
        io.feed_watchdog();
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

    /// The wires are tried in each frame as well, and a fault there begins the count again.
    fn diagnose(&mut self, io: &mut impl System) {
        let variables = [self.filter.last_input, self.filter.last_output];
        let holds = |pattern: &i32| {
            self.filter.load(*pattern, *pattern, io);
            variables
                .iter()
                .all(|variable| io.read(*variable) == *pattern)
        };
        if ![!0, 0].iter().all(holds) {
            self.clean_frames = 0;
            io.note(Event::Voting(News::DiagnosisFailed));
        } else if self.clean_frames >= DIAGNOSIS_FRAMES {
            self.take_role(Role::Spare, assignment::SPARE, Reason::Passed, io);
        }
    }

    /// A spare believes only what a slave has agreed to.
    pub(super) fn listen(
        &mut self,
        subject: Subject,
        phase: u8,
        wires: &Wires,
        io: &mut impl System,
    ) {
        if phase == 1 {
            self.heard = wires.word.filter(|word| word.subject == subject);
        }
        let seconded = wires
            .master()
            .filter(|master| phase == 2 && wires.seconds(*master) != 0);
        let (Some(master), Some(word)) = (seconded, self.heard) else {
            return;
        };
        let own = 1 << io.address();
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

    /// It takes two to start. The lowest is master, and the filter's memory is gone.
    fn restart(&mut self, mut asking: u8, io: &mut impl System) {
        while asking.count_ones() > ACTIVE {
            asking &= !(1 << asking.ilog2());
        }
        if asking.count_ones() >= 2 && asking & (1 << io.address()) != 0 {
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
