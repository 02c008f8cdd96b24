//! Lists that share one block of RAM. Each is filled once and never freed, so none keeps
//! room to spare, and a node may have many of one thing if it has few of another.

use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use critical_section::Mutex;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use ticklab_core::course::shared::Shared;
use ticklab_core::node::Job;
use ticklab_core::node::config::{Mailbox, Signal, Task};
use ticklab_core::node::flash::Cue;
use ticklab_core::node::footprint::{ALIGNMENT, entry};
use ticklab_core::node::peripherals::Source;
use ticklab_core::node::plan::Activation;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::arrivals::Arrivals;
use ticklab_core::textbook::executives::cooperative::Slot;
use ticklab_core::textbook::executives::priority::TaskControlBlock;
use ticklab_core::textbook::storage::{Item, Storage};

// `ticklab image` works out from these sizes whether a node will fit, so none may be exceeded.
const _: () = {
    assert!(size_of::<Arrivals>() <= entry::ARRIVALS);
    assert!(size_of::<TaskControlBlock>() <= entry::CONTROL);
    assert!(size_of::<(u64, Cue)>() <= entry::CUE);
    assert!(size_of::<Activation>() <= entry::DUTY);
    assert!(size_of::<Option<Job>>() <= entry::JOB);
    assert!(size_of::<Mailbox>() <= entry::MAILBOX);
    assert!(size_of::<Shared>() <= entry::SHARED);
    assert!(size_of::<Signal>() <= entry::SIGNAL);
    assert!(size_of::<Slot>() <= entry::SLOT);
    assert!(size_of::<Source>() <= entry::SOURCE);
    assert!(size_of::<Step>() <= entry::STEP);
    assert!(size_of::<Task>() <= entry::TASK);
};

/// What the block is made of. Its alignment is [`ALIGNMENT`].
pub type Word = MaybeUninit<u64>;

/// The part of the block that no list has yet.
static FREE: Mutex<Cell<&mut [Word]>> = Mutex::new(Cell::new(&mut []));

/// The [`Storage`] whose lists are in the block.
#[derive(Clone, Debug)]
pub struct Arena;

impl Arena {
    pub fn give(block: &'static mut [Word]) {
        exchange(block);
    }
}

impl Storage for Arena {
    type List<T: Item> = List<T>;
}

#[inline(never)]
fn exchange(block: &'static mut [Word]) -> &'static mut [Word] {
    critical_section::with(|section| FREE.borrow(section).replace(block))
}

/// Owns its entries, and never drops them.
pub struct List<T>(*mut [T]);

// SAFETY: nothing else points to the entries.
unsafe impl<T: Send> Send for List<T> {}

impl<T> List<T> {
    /// Gives `None` if the block is too small.
    fn fill(items: impl Iterator<Item = T>) -> Option<Self> {
        const { assert!(align_of::<T>() <= ALIGNMENT && size_of::<T>() > 0) };
        let free = exchange(&mut []);
        let (room, mut length) = (size_of_val(free) / size_of::<T>(), 0);
        for item in items {
            if length == room {
                return None;
            }
            // SAFETY: it is within the free part, which is aligned for `T`.
            unsafe { free.as_mut_ptr().cast::<T>().add(length).write(item) };
            length += 1;
        }
        let (used, rest) = free.split_at_mut((length * size_of::<T>()).div_ceil(ALIGNMENT));
        exchange(rest);
        let first = used.as_mut_ptr().cast();
        Some(List(core::ptr::slice_from_raw_parts_mut(first, length)))
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List(&mut [])
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        List::fill(items.into_iter()).expect("an image's lists fit")
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `fill` wrote every entry, in memory that lasts for ever.
        unsafe { &*self.0 }
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as above, and only this list points to them.
        unsafe { &mut *self.0 }
    }
}

impl<T> AsRef<[T]> for List<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> AsMut<[T]> for List<T> {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self[..].fmt(formatter)
    }
}

impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self[..].serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Filler(PhantomData))
    }
}

struct Filler<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Filler<T> {
    type Value = List<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<List<T>, A::Error> {
        let mut outcome = Ok(());
        let list = List::fill(core::iter::from_fn(|| {
            let entry = entries.next_element();
            entry.map_err(|error| outcome = Err(error)).ok()?
        }));
        outcome?;
        list.ok_or_else(|| de::Error::custom("no room"))
    }
}
