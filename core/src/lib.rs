//! All that a Ticklab microcontroller executes.
//!
//! Everything here is a plain state machine. Hardware arrives as an argument and time is
//! left to the caller, so a board and the simulator call the very same functions.
//!
//! Start with [`scheduler`], which stands alone. [`node::Node`] joins it to tasks, a
//! watchdog and a network to make a whole program.

#![no_std]

pub mod adc;
pub mod arrivals;
pub mod can;
pub mod canopen;
mod checksum;
pub mod config;
pub mod error;
pub mod event;
pub mod fault;
pub mod fittings;
pub mod flags;
pub mod flash;
pub mod footprint;
pub mod frames;
pub mod hardware;
pub mod node;
pub mod plan;
pub mod priority;
pub mod scheduler;
pub mod self_test;
pub mod shared_clock;
pub mod step;
pub mod storage;
pub mod stream;
pub mod tasks;
pub mod timer;
pub mod voting;
pub mod watchdog;

/// A length of time, or a time since the start, in nanoseconds.
pub type Nanos = u64;

/// A task's place in its node's list of task code.
pub type TaskId = u16;

/// A pin's or a variable's place in its node's list of signals.
pub type SignalId = u16;
