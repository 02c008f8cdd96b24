//! Who acts next, among actors that each have at most one happening booked.

use ticklab_core::Nanos;

/// The things that can happen to a machine or a link, in the order in which they go at one instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The rest of what a driver did in its last call.
    EarlyEvent,
    /// Before the timer, so that work that ends exactly on a tick ends before it.
    Processor,
    /// Before the timer, so that an ack that ends exactly on a tick is in time.
    Wire,
    Timer,
    /// Of an interrupt other than the tick.
    Request,
    Interrupt,
    /// The start of a bit that code has just asked for, or of any bit on a CAN bus.
    Bit,
    Pwm,
    Converter,
    /// After all the code, so that a feed at the last moment is in time.
    Watchdog,
    Deadline,
}

/// A time, a stage and an actor, packed so that they compare in that order.
type Key = u128;

const NOTHING: Key = Key::MAX;

/// A tournament tree. Nearly every step moves one booking, which here allocates and shifts nothing.
#[derive(Clone, Debug)]
pub struct Agenda {
    /// The second half has each actor's key. Before that, entry `n` is the less of `2n` and `2n + 1`.
    tree: Vec<Key>,
    booked: Vec<Option<(Nanos, Stage)>>,
}

impl Agenda {
    pub fn new(actors: usize) -> Self {
        Agenda {
            tree: vec![NOTHING; 2 * actors],
            booked: vec![None; actors],
        }
    }

    /// Ties go to the lowest actor.
    #[inline]
    pub fn first(&self) -> Option<(Nanos, Stage, usize)> {
        let actor = *self.tree.get(1)? as u32 as usize;
        let (time, stage) = (*self.booked.get(actor)?)?;
        Some((time, stage, actor))
    }

    /// Replaces the actor's booking.
    #[inline]
    pub fn book(&mut self, actor: usize, next: Option<(Nanos, Stage)>) {
        self.booked[actor] = next;
        let mut place = self.booked.len() + actor;
        let mut key = next.map_or(NOTHING, |(time, stage)| {
            Key::from(time) << 64 | (stage as Key) << 32 | actor as Key
        });
        while std::mem::replace(&mut self.tree[place], key) != key && place > 1 {
            key = key.min(self.tree[place ^ 1]);
            place /= 2;
        }
    }
}
