//! The choice of list type, for code that must run both with a heap and without one.
//!
//! Ticklab's simulator uses vectors, and its boards cut their lists from one block of RAM.
//! [`Fixed`] uses arrays, which is the simplest choice for a firmware of your own.

use core::fmt::Debug;
use core::ops::DerefMut;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Anything that can be copied for a checkpoint and written to flash.
pub trait Item: Clone + Debug + Serialize + DeserializeOwned {}

impl<T: Clone + Debug + Serialize + DeserializeOwned> Item for T {}

/// A choice of list type.
pub trait Storage: Clone + Debug {
    /// A list that is filled once and never grows afterwards.
    type List<T: Item>: Item
        + Default
        + FromIterator<T>
        + DerefMut<Target = [T]>
        + AsRef<[T]>
        + AsMut<[T]>;
}

/// Lists of at most `N` entries, which need no allocator.
#[derive(Clone, Debug)]
pub struct Fixed<const N: usize>;

impl<const N: usize> Storage for Fixed<N> {
    type List<T: Item> = heapless::Vec<T, N>;
}
