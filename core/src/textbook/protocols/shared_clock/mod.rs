//! The shared-clock network: one master's timer drives the scheduler on every node.
//!
//! # How it works
//!
//! Only the master has a tick timer. On each tick it sends one *tick message*, addressed to each
//! slave in turn. The arrival of that message is the tick interrupt of every slave. The slave that
//! was addressed answers with an *ack*, which the master looks for on its next tick. Both messages
//! carry a little data.
//!
//! # Why it works
//!
//! No two crystals run at quite the same rate, so nodes with their own timers drift apart. Here
//! there is only one timer. Only the addressed slave speaks, so messages never collide. Each side
//! also notices if the other fails: the master misses an ack, and a slave's watchdog is no longer fed.
//!
//! # States
//!
//! The names are those of [`NetworkState`]. [`OnLoss`] chooses what a missing ack leads to.
//!
//! ```text
//! Master
//!   reset
//!     │
//!     ▼
//!  Silent ◄──────────── the watchdog resets it ───────────── Restarting
//!     │                                                          ▲
//!     │ the slaves have had time to stop                         │ no ack (Restart)
//!     ▼                                                          │
//!  Starting ─────── every slave has echoed its start ───────► Running ◄────────┐
//!     │                                                       │     │          │
//!     │ no echo, and no backup to try       no ack (ShutDown) │     │ no ack   │ the backup
//!     │                                                       │     │ (Backup) │ echoes
//!     ▼                                                       │     ▼          │
//!  ShutDown ◄─────────────────────────────────────────────────┘  Replacing ────┘
//!     ▲                                                             │
//!     └────────────────── the backup does not echo ─────────────────┘
//!
//! Slave
//!   reset ──► Waiting ──────── its own start message ────────► Running
//!                ▲                                                │
//!                └──── its turn does not come, so the watchdog ───┘
//!                      resets it
//! ```
//!
//! # Example
//!
//! A slave is started, and then has its first turn. [`Master`] is driven in the same way, by
//! [`Master::on_timer`]. [`links`] has the code that puts messages on real wires.
//!
//! ```
//! use ticklab_core::textbook::error::Error;
//! use ticklab_core::textbook::protocols::shared_clock::{Link, Message, NetworkState, Slave, Station};
//!
//! #[derive(Default)]
//! struct Board {
//!     arrived: Option<Message>,
//!     sent: Option<Message>,
//!     lamp: u32,
//! }
//!
//! impl Link for Board {
//!     fn send(&mut self, message: Message) { self.sent = Some(message) }
//!     fn receive(&mut self) -> Option<Message> { self.arrived.take() }
//! }
//!
//! impl Station for Board {
//!     fn deliver(&mut self, _mailbox: usize, data: u32) { self.lamp = data }
//!     fn outgoing(&mut self, _mailbox: usize) -> u32 { 42 }
//!     // The other methods are empty here.
//! #   fn slave_id(&self, _: usize) -> Option<u8> { None }
//! #   fn switch_to_backup(&mut self, _: usize) -> bool { false }
//! #   fn enable_driver(&mut self, _: bool) {}
//! #   fn restart(&mut self) {}
//! #   fn note_ack(&mut self, _: u8, _: bool) {}
//! #   fn report(&mut self, _: NetworkState, _: Option<Error>) {}
//! #   fn enter_safe_state(&mut self) {}
//! #   fn start_watchdog(&mut self) {}
//! #   fn feed_watchdog(&mut self) {}
//! }
//!
//! let mut board = Board::default();
//! let mut slave = Slave::boot(2, &mut board);
//!
//! board.arrived = Some(Message::Start(2));
//! assert!(!slave.on_message(&mut board)); // A start is not a tick.
//! assert_eq!((slave.state(), board.sent), (NetworkState::Running, Some(Message::Start(2))));
//!
//! board.arrived = Some(Message::Whole { id: 2, data: 1 });
//! assert!(slave.on_message(&mut board)); // Now call the scheduler's tick.
//! assert_eq!((board.lamp, board.sent), (1, Some(Message::Whole { id: 2, data: 42 })));
//! ```

#[cfg(feature = "can")]
mod can_link;
pub mod links;
pub(crate) mod master;
mod message;
mod slave;
mod station;

pub use master::{Master, OnLoss};
pub use message::{Delivery, Message};
pub use slave::Slave;
pub use station::{Link, NetworkState, Station};
