//! The three channels between voting modules, and the hardware that guards their output.

use std::collections::VecDeque;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::node::fault::Channel;
use ticklab_core::textbook::protocols::voting::{Drive, Subject, VotingEvent, Wires, Word};

use super::{Arrival, Effect, Effects, Request, scrambled};
use crate::agenda::Stage;

/// From a module's write to the wires. So no module sees what another writes at the same instant.
const DELAY: Nanos = 2_000;
/// How often a babbling module changes its mind. It has no factor in common with a phase.
const BABBLE_EVERY: Nanos = 137_001;

#[derive(Clone, Debug, Default)]
struct Member {
    drive: Drive,
    unplugged: bool,
    unpowered: bool,
    /// The channels that it babbles on.
    babbles: Vec<Channel>,
    nonsense: Drive,
}

impl Member {
    /// What reaches the wires. With no driver on them they read 0.
    fn shown(&self) -> Drive {
        let source = |channel| match self
            .babbles
            .iter()
            .any(|own| [channel, Channel::All].contains(own))
        {
            _ if self.unplugged || self.unpowered => Drive::default(),
            true => self.nonsense,
            false => self.drive,
        };
        Drive {
            status: source(Channel::Status).status,
            assignment: source(Channel::Assignment).assignment,
            word: source(Channel::Master).word,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Channels {
    members: Vec<Member>,
    wires: Wires,
    on_their_way: VecDeque<(Nanos, usize, Drive)>,
    next_babble: Option<Nanos>,
    /// Since when the word on the bus has stood, unless it has been let out already.
    word_since: Option<Nanos>,
}

fn nonsense(time: Nanos, member: usize) -> Drive {
    let bits = scrambled(time + member as u64);
    let subjects = [
        Subject::Input,
        Subject::Output,
        Subject::LastInput,
        Subject::LastOutput,
        Subject::Roster,
    ];
    let word = Word {
        subject: subjects[(bits >> 6) as usize % subjects.len()],
        value: (scrambled(bits) << 8) as i32,
    };
    Drive {
        status: bits as u8 & 0b111,
        assignment: (bits >> 3) as u8 & 0b111,
        word: Some(word),
    }
}

impl Channels {
    pub fn new(members: usize) -> Self {
        Channels {
            members: vec![Member::default(); members],
            wires: Wires::default(),
            on_their_way: VecDeque::new(),
            next_babble: None,
            word_since: None,
        }
    }

    pub fn request(&mut self, now: Nanos, index: usize, request: Request, effects: &mut Effects) {
        let member = &mut self.members[index];
        match request {
            Request::Drive(drive) => {
                return self.on_their_way.push_back((now + DELAY, index, drive));
            }
            Request::Cable(plugged) => member.unplugged = !plugged,
            Request::Reset | Request::Halt => {
                (member.drive, member.unpowered) =
                    (Drive::default(), matches!(request, Request::Halt));
                self.on_their_way.retain(|write| write.1 != index);
            }
            Request::Babble(Some(channel)) => {
                member.babbles.push(channel);
                member.nonsense = nonsense(now, index);
                self.next_babble.get_or_insert(now + BABBLE_EVERY);
            }
            Request::Babble(None) => member.babbles.clear(),
            _ => return,
        }
        self.settle(now, effects);
    }

    pub fn next(&self) -> Option<(Nanos, Stage)> {
        let times = self
            .on_their_way
            .front()
            .map(|write| write.0)
            .into_iter()
            .chain(self.next_babble);
        times.min().map(|time| (time, Stage::Wire))
    }

    pub fn step(&mut self, now: Nanos, effects: &mut Effects) {
        while let Some(&(_, member, drive)) =
            self.on_their_way.front().filter(|write| write.0 <= now)
        {
            self.members[member].drive = drive;
            self.on_their_way.pop_front();
        }
        if self.next_babble == Some(now) {
            self.members
                .iter_mut()
                .enumerate()
                .for_each(|(index, member)| member.nonsense = nonsense(now, index));
            self.next_babble = self
                .members
                .iter()
                .any(|member| !member.babbles.is_empty())
                .then_some(now + BABBLE_EVERY);
        }
        self.settle(now, effects);
    }

    fn settle(&mut self, now: Nanos, effects: &mut Effects) {
        let (before, mut wires) = (self.wires, Wires::default());
        let mut tell =
            |member, event| effects.push((now, member, Effect::Trace(Event::Voting(event))));
        for (index, shown) in self.members.iter().map(Member::shown).enumerate() {
            (wires.status[index], wires.assignment[index]) = (shown.status, shown.assignment);
            if shown.assignment != before.assignment[index] {
                tell(index, VotingEvent::Assignment(shown.assignment));
            }
            if shown.status != before.status[index] {
                tell(index, VotingEvent::Status(shown.status));
            }
        }
        let master = wires.master();
        wires.word = master.and_then(|master| self.members[usize::from(master)].shown().word);
        if wires.word != before.word {
            self.word_since = Some(now);
        }
        if let (Some(master), Some(word)) = (master, wires.word) {
            if wires.word != before.word {
                tell(master.into(), VotingEvent::Offered(word));
            }
            // The slave must have begun to agree after it could see this very word.
            let is_seconded = wires.seconds(master) & newly_changed(&before, &wires) != 0;
            if word.subject == Subject::Output
                && is_seconded
                && self
                    .word_since
                    .take_if(|since| *since + DELAY < now)
                    .is_some()
            {
                tell(master.into(), VotingEvent::Output(word.value));
                effects.push((now, master.into(), Effect::Output(word.value)));
            }
        }
        self.wires = wires;
        for (index, member) in self.members.iter().enumerate() {
            effects.push((
                now,
                index,
                Effect::Deliver(Arrival::Wires(if member.unplugged {
                    Wires::default()
                } else {
                    wires
                })),
            ));
        }
    }
}

/// A bit for each module whose status has changed.
fn newly_changed(before: &Wires, after: &Wires) -> u8 {
    (0..)
        .zip(before.status.iter().zip(after.status))
        .map(|(module, (old, new))| u8::from(*old != new) << module)
        .sum()
}
