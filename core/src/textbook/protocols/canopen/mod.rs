//! A small part of CANopen: network management, SYNC, emergencies, one PDO each way, and node
//! guarding.
//!
//! # How it works
//!
//! A slave announces itself after a reset, and waits in the *pre-operational* state. The master
//! starts it with a network management (NMT) command. From then on it exchanges *process data
//! objects* (PDOs), such as a speed, and acts on them when the SYNC message comes.
//!
//! *Node guarding* works both ways. The master asks each slave for its state at regular times, and
//! gives the slave up if no answer comes for a *life time*. A slave that is not asked for that long
//! gives up its master, and stops its motor. Each answer flips a *toggle bit*.
//!
//! # Why
//!
//! CAN delivers a frame to whoever is listening, and tells nobody that a node has gone quiet.
//! Guarding turns silence into an event. The toggle bit shows that the slave's program is running,
//! and that its controller is not merely repeating an old answer.
//!
//! # Example
//!
//! A drive boots, is guarded once, and then hears no more from its master.
//!
//! ```
//! use ticklab_core::textbook::platform::{Clock, EventLog, Variables};
//! use ticklab_core::textbook::protocols::can::Frame;
//! use ticklab_core::textbook::protocols::canopen::*;
//!
//! #[derive(Default)]
//! struct Drive {
//!     now: u64,
//!     arrived: Option<Frame>,
//!     events: Vec<CanOpenEvent>,
//!     stack: Stack,
//! }
//!
//! impl Device for Drive {
//!     fn node_id(&self) -> u8 { 5 }
//!     fn own_life_time(&self) -> LifeTime { LifeTime { guard_time: 100, factor: 3 } }
//!     fn stack(&mut self) -> &mut Stack { &mut self.stack }
//!     fn can_transmit(&mut self) -> bool { true }
//!     fn transmit_frame(&mut self, _frame: Frame) {}
//!     fn next_frame(&mut self) -> Option<Frame> { self.arrived.take() }
//! }
//! # impl Clock for Drive { fn time(&mut self) -> u64 { self.now } }
//! # impl Variables for Drive { fn get(&mut self, _: u16) -> i32 { 0 } fn set(&mut self, _: u16, _: i32) {} }
//! # impl EventLog<CanOpenEvent> for Drive { fn log(&mut self, event: CanOpenEvent) { self.events.push(event) } }
//!
//! const SPEED: u16 = 0;
//! let mut drive = Drive::default();
//! slave::watch(SPEED, &mut drive);
//! drive.arrived = Some(Message::GuardRequest(5).encode());
//! slave::serve(SPEED, &mut drive);
//! assert_eq!(drive.events, [CanOpenEvent::Entered(State::PreOperational)]);
//!
//! drive.now = 301_000_000; // The life time is 3 × 100 ms.
//! slave::watch(SPEED, &mut drive);
//! assert_eq!(drive.events.last(), Some(&CanOpenEvent::LifeTimeOver));
//! ```

pub mod master;
mod message;
pub mod slave;
mod stack;

pub use message::*;
pub use stack::{CanOpenEvent, Device, LifeTime, Stack, send, transmit_next};
