//! A tournament tree, which finds the smallest of many keys without looking at them all.
//!
//! The keys are the leaves of a binary tree, and each entry above them holds the smaller of its two
//! children, as each round of a knock-out cup holds the winners. So the root is the smallest key,
//! and changing one key updates only the entries on its way to the root.

use core::ops::Range;

use crate::textbook::storage::{Item, Storage};

/// Threads share a key in groups of this many, so a small kernel needs memory for only one.
const GROUP: usize = 8;

/// A binary tree, with a leaf for each group. Entry `n` holds the less of `2n + 1` and `2n + 2`.
#[derive(Clone, Debug)]
pub(super) struct Tournament<S: Storage, Key: Item> {
    entries: S::List<Key>,
    threads: usize,
}

/// How many entries the tree has.
pub(crate) fn entries_for(threads: usize) -> usize {
    2 * threads.div_ceil(GROUP).next_power_of_two() - 1
}

impl<S: Storage, Key: Item + Copy + Ord> Tournament<S, Key> {
    /// `none` must be greater than any key.
    pub fn new(threads: usize, none: Key) -> Self {
        let entries = (0..entries_for(threads)).map(|_| none).collect();
        Tournament { entries, threads }
    }

    pub fn least(&self) -> Key {
        self.entries[0]
    }

    /// The places of all the threads that share a key with this one.
    pub fn group_of(&self, place: usize) -> Range<usize> {
        let first = place / GROUP * GROUP;
        first..self.threads.min(first + GROUP)
    }

    fn leaf_of(&self, place: usize) -> usize {
        self.entries.len() / 2 + place / GROUP
    }

    /// Gives a thread's group this key, higher or lower.
    #[inline]
    pub fn set(&mut self, place: usize, mut key: Key) {
        let mut entry = self.leaf_of(place);
        self.entries[entry] = key;
        while entry > 0 {
            let is_left_child = entry % 2 == 1;
            let sibling = if is_left_child { entry + 1 } else { entry - 1 };
            key = key.min(self.entries[sibling]);
            entry = (entry - 1) / 2;
            self.entries[entry] = key;
        }
    }

    /// Gives a thread's group this key, but only if it is lower than the one that the group has.
    pub fn offer(&mut self, place: usize, key: Key) {
        let mut entry = self.leaf_of(place);
        while key < self.entries[entry] {
            self.entries[entry] = key;
            entry = entry.saturating_sub(1) / 2;
        }
    }

    /// The first group whose key is no more than `limit`.
    pub fn first_within(&self, limit: Key) -> Option<Range<usize>> {
        if self.least() > limit {
            return None;
        }
        let (mut entry, first_leaf) = (0, self.leaf_of(0));
        while entry < first_leaf {
            entry = 2 * entry + 1;
            entry += usize::from(self.entries[entry] > limit);
        }
        Some(self.group_of((entry - first_leaf) * GROUP))
    }
}
