//! Executives: the code that decides which task runs next. Read them in this order.
//!
//! | Executive | What starts a task | Can one task interrupt another? |
//! |---|---|---|
//! | [`super_loop`] | The end of the task before it | No |
//! | [`cooperative`] | A count of timer ticks | No |
//! | [`hybrid`] | A count of timer ticks | One urgent task can |
//! | [`flags`] | An interrupt that sets its bit | No |
//! | [`frames`] | The number of the frame | The foreground interrupts the background |
//! | [`priority`] | Its release time and its priority | Any more urgent task can |

pub mod arrivals;
pub mod cooperative;
pub mod flags;
pub mod frames;
pub mod hybrid;
pub mod priority;
pub mod super_loop;
