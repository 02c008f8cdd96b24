//! A module's frame, and its part in each exchange while it is on line.
//!
//! All modules keep one timetable from the real-time interrupt on. An *exchange* has three
//! phases: the master offers, the slaves answer, and all judge. To be silent in a phase is to
//! time out.

use serde::{Deserialize, Serialize};

use super::backplane::{Backplane, Reason, Role, VotingEvent};
use crate::textbook::control::filter::Filter;
use crate::textbook::drivers::channels::{
    ACTIVE, Drive, Subject, Wires, Word, assignment, showing, status,
};
use crate::{Nanos, SignalId};

/// The length of a phase.
pub const PHASE_TIME: Nanos = 400_000;
/// The input and the output each have a second place, for a new master to try again.
const EXCHANGES: [Subject; 7] = [
    Subject::Input,
    Subject::Input,
    Subject::Output,
    Subject::Output,
    Subject::LastInput,
    Subject::LastOutput,
    Subject::Roster,
];
const PHASES: u8 = 3 * EXCHANGES.len() as u8;
/// How much of each frame the timetable takes.
pub const FRAME_TIME: Nanos = PHASES as Nanos * PHASE_TIME;

/// The three phases of an exchange.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Offer,
    Answer,
    Judge,
}

/// One module's program.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Module {
    /// The input, this module's own error in reading it, and how far two readings may differ.
    sensor: [SignalId; 3],
    pub(super) filter: Filter,
    pub(super) role: Role,
    /// The number of the module that this one takes for the master.
    pub(super) master: u8,
    /// A bit for each module that is on line.
    pub(super) roster: u8,
    pub(super) drive: Drive,
    /// How many phases of this frame have been run.
    phase: u8,
    /// This frame's input, and then its output.
    value: i32,
    /// The latest subject that has been agreed in this frame.
    settled: Option<Subject>,
    /// The bit of the spare that is being loaded, or 0.
    recruit: u8,
    /// What was on the bus as the slaves answered.
    pub(super) heard: Option<Word>,
    /// What a spare has been given of the filter's state in this frame.
    pub(super) loaded: [Option<i32>; 2],
    /// How many frames of diagnosis have begun since it last found a fault.
    pub(super) clean_frames: u8,
}

impl Module {
    /// Takes the variables for the input, its own error and the tolerance.
    pub fn new(sensor: [SignalId; 3], filter: Filter) -> Self {
        Module {
            sensor,
            filter,
            role: Role::Testing,
            master: 0,
            roster: 0,
            drive: Drive::default(),
            phase: 0,
            value: 0,
            settled: None,
            recruit: 0,
            heard: None,
            loaded: [None; 2],
            clean_frames: 0,
        }
    }

    /// Where its filter keeps its state.
    pub fn filter(&self) -> Filter {
        self.filter
    }

    /// Runs the next phase. Gives the time until the one after, if the frame has more.
    pub fn run_phase(&mut self, io: &mut impl Backplane) -> Option<Nanos> {
        let wires = io.read_channels();
        let own = usize::from(io.module_number());
        if wires.status[own] != self.drive.status || wires.assignment[own] != self.drive.assignment
        {
            self.go_off_line(Reason::BadWires, io);
        }
        if self.phase == 0 {
            self.begin_frame(io);
        }
        if self.phase == PHASES {
            self.end_frame(&wires, io);
            io.write_channels(self.drive);
            self.phase = 0;
            return None;
        }
        let subject = EXCHANGES[usize::from(self.phase / 3)];
        let phase = [Phase::Offer, Phase::Answer, Phase::Judge][usize::from(self.phase % 3)];
        match self.role {
            Role::Master | Role::Slave => self.exchange(subject, phase, &wires, io),
            Role::Spare => self.listen(subject, phase, &wires, io),
            Role::Testing if self.phase == 0 => self.drive.status = status::WIRE_TEST,
            Role::Testing | Role::Restarting => self.drive.status = status::NULL,
        }
        io.write_channels(self.drive);
        self.phase += 1;
        Some(PHASE_TIME)
    }

    fn begin_frame(&mut self, io: &mut impl Backplane) {
        let [input, error, _] = self.sensor;
        self.value = io.get(input).saturating_add(io.get(error));
        self.settled = None;
        self.recruit = 0;
        self.loaded = [None; 2];
        self.clean_frames = self.clean_frames.saturating_add(1);
    }

    /// One phase of an exchange, for a module that is on line.
    fn exchange(&mut self, subject: Subject, phase: Phase, wires: &Wires, io: &mut impl Backplane) {
        let is_short_handed = self.roster.count_ones() < ACTIVE;
        if subject == Subject::LastInput && phase == Phase::Offer && is_short_handed {
            // Choose the spare with the lowest number, if there is one.
            let spares = showing(wires.assignment, assignment::SPARE) & !self.roster;
            self.recruit = if spares == 0 {
                0
            } else {
                1 << spares.trailing_zeros()
            };
        }
        // A second try is not needed once a value is agreed, nor the filter's state without a spare.
        let is_load = matches!(subject, Subject::LastInput | Subject::LastOutput);
        if self.settled == Some(subject) || (is_load && self.recruit == 0) {
            return;
        }
        match phase {
            Phase::Offer => self.offer(subject, wires, io),
            Phase::Answer => self.answer(subject, wires, io),
            Phase::Judge => self.judge(subject, wires, io),
        }
    }

    fn own_value(&self, subject: Subject, io: &mut impl Backplane) -> i32 {
        match subject {
            Subject::Input | Subject::Output => self.value,
            Subject::LastInput => io.get(self.filter.last_input),
            Subject::LastOutput => io.get(self.filter.last_output),
            Subject::Roster => (self.roster | self.recruit).into(),
        }
    }

    /// The master puts its value on the bus, and asks for a comparison.
    fn offer(&mut self, subject: Subject, wires: &Wires, io: &mut impl Backplane) {
        // A slave that hung while it agreed has not gone back to null, and must not count.
        self.roster &= showing(wires.status, status::NULL) | (1 << self.master);
        if self.role == Role::Master {
            let value = self.own_value(subject, io);
            self.drive.word = Some(Word { subject, value });
            self.drive.status = status::COMPARE;
        }
    }

    /// Each slave compares the master's value with its own.
    fn answer(&mut self, subject: Subject, wires: &Wires, io: &mut impl Backplane) {
        if self.role != Role::Slave {
            return;
        }
        let is_asked = wires.status[usize::from(self.master)] == status::COMPARE;
        self.heard = wires
            .word
            .filter(|word| is_asked && word.subject == subject);
        // Two sensors never read quite alike, but two computations must.
        let tolerance = if subject == Subject::Input {
            io.get(self.sensor[2]).unsigned_abs()
        } else {
            0
        };
        let own = self.own_value(subject, io);
        let agrees = self
            .heard
            .is_some_and(|word| word.value.abs_diff(own) <= tolerance);
        self.drive.status = if agrees {
            status::AGREE
        } else {
            status::DISAGREE
        };
    }

    /// Every module sees the same answers, and so comes to the same verdict.
    fn judge(&mut self, subject: Subject, wires: &Wires, io: &mut impl Backplane) {
        let own = 1 << io.module_number();
        let slaves = self.roster & !(1 << self.master);
        let agreeing = wires.seconds(self.master) & slaves;
        let dissenting = showing(wires.status, status::DISAGREE) & slaves;
        self.drive.status = status::NULL;
        self.drive.word = None;
        if agreeing != 0 && (self.role == Role::Master || agreeing & own != 0) {
            self.roster = agreeing | (1 << self.master);
            self.accept(subject, io);
        } else if dissenting & own != 0 && dissenting.count_ones() >= 2 {
            // The master is the odd one out. The lower of the two slaves takes its place.
            self.recruit = 0;
            self.go_on_line(
                dissenting.trailing_zeros() as u8,
                dissenting,
                Reason::Takeover,
                io,
            );
        } else {
            self.go_off_line(Reason::Outvoted, io);
        }
    }

    fn accept(&mut self, subject: Subject, io: &mut impl Backplane) {
        self.settled = Some(subject);
        match subject {
            Subject::Input => {
                // All go on from the master's reading, so that their results can be equal.
                let input = match self.heard {
                    Some(word) if self.role == Role::Slave => word.value,
                    _ => self.value,
                };
                self.value = self.filter.update(input, io);
            }
            Subject::Roster => self.roster |= self.recruit,
            _ => {}
        }
    }

    pub(super) fn go_on_line(
        &mut self,
        master: u8,
        roster: u8,
        reason: Reason,
        io: &mut impl Backplane,
    ) {
        self.master = master;
        self.roster = roster;
        let role = if master == io.module_number() {
            Role::Master
        } else {
            Role::Slave
        };
        self.take_role(role, assignment::vote_for(master), reason, io);
    }

    pub(super) fn take_role(
        &mut self,
        role: Role,
        assignment: u8,
        reason: Reason,
        io: &mut impl Backplane,
    ) {
        self.role = role;
        self.drive = Drive {
            assignment,
            ..Drive::default()
        };
        io.log(VotingEvent::Became(role, reason));
    }
}
