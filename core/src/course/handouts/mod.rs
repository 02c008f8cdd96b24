//! Code as lab handouts have it, bugs and all, for students to hunt. Copy nothing from here.
//!
//! Each function replaces a sound one in the textbook, which has no trace of the bug. The page
//! shows these without their doc comments, so only a doc comment may give a bug away.

mod master;
pub mod max150;
pub mod pwm;
pub(crate) mod scheduler;
pub(crate) mod self_test;
