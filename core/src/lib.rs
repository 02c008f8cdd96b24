//! Schedulers, protocols and drivers for small microcontrollers, written to be read.
//!
//! The crate is `no_std`, allocates nothing and has no `unsafe` code. Hardware arrives as an
//! argument, and time is left to the caller. So a board and Ticklab's simulator call the very same
//! functions.
//!
//! # A first program
//!
//! ```
//! use ticklab_core::textbook::executives::cooperative::StaticScheduler;
//!
//! static SCHEDULER: StaticScheduler<4> = StaticScheduler::new();
//!
//! fn blink() { /* Toggle an LED. */ }
//!
//! SCHEDULER.add_task(blink, 0, 500)?; // From the first tick on, every 500 ticks.
//! SCHEDULER.tick(); // Call this from the timer's interrupt,
//! SCHEDULER.dispatch(); // and this from the main loop.
//! # Ok::<(), ticklab_core::textbook::error::Error>(())
//! ```
//!
//! # The layers
//!
//! Each layer imports only those above it in this table. `tests/layers.rs` holds it to that.
//!
//! | Layer | What it holds | Who it is for |
//! |---|---|---|
//! | [`textbook`] | Executives, protocols, drivers and controllers. Each stands alone | Students, and anyone who writes firmware |
//! | `course` | The tasks of Ticklab's lessons, and the bugs that students hunt | Students |
//! | `node` | A whole program made from a configuration, which can be run one step at a time | Ticklab's simulator and firmware |
//!
//! The other modules at the top of the crate are the paths of the first release. They go on
//! working, and new code should use the three above.
//!
//! # Cargo features
//!
//! All are on by default. The executives, drivers and controllers need none of them.
//!
//! | Feature | Adds |
//! |---|---|
//! | `shared-clock` | The master and slaves that share one tick |
//! | `can` | CAN frames, and the shared clock's CAN link |
//! | `canopen` | Network management and node guarding. It needs `can` |
//! | `voting` | Four modules that outvote a faulty one |
//! | `monitor` | Reading and writing memory from a PC |
//! | `node` | The `course` and `node` layers, and most of the first release's paths. It needs all the others |

#![no_std]

#[cfg(feature = "node")]
pub mod course;
#[cfg(feature = "node")]
pub mod node;
mod released;
pub mod textbook;

pub use released::*;

/// A length of time, or a time since the start, in nanoseconds.
pub type Nanos = u64;

/// The number by which an executive knows a task.
pub type TaskId = u16;

/// The number of a pin or a variable. Ticklab calls both *signals*.
pub type SignalId = u16;
