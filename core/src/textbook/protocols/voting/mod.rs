//! A node of four modules, which no single fault can make give a wrong output.
//!
//! # How it works
//!
//! A master and two slaves run the same program on a common real-time interrupt, and a spare waits.
//! They are joined only by the wires of [`channels`](crate::textbook::drivers::channels). In each
//! frame the master offers its input, and later its output. Each slave compares that with its own
//! value, and says whether it agrees.
//!
//! | Who agrees with the master | What happens |
//! |---|---|
//! | Both slaves | The value is accepted |
//! | One slave | The value is accepted, and the other slave goes off line |
//! | Neither slave | The master goes off line, and one of the slaves takes its place |
//!
//! A module that is off line tests itself. If it passes, it becomes a spare, is given the filter's
//! state, and can come on line again.
//!
//! # Why it works
//!
//! One faulty module is always outnumbered by two sound ones. It cannot get round the vote, because
//! hardware lets only a module with two votes drive the bus, and lets an output out only when a
//! second module agrees with it.
//!
//! # Example
//!
//! Three modules start up, and then the master's sensor goes wrong.
//!
//! ```
//! use ticklab_core::textbook::control::filter::Filter;
//! use ticklab_core::textbook::platform::{EventLog, Variables};
//! use ticklab_core::textbook::protocols::voting::*;
//!
//! #[derive(Default)]
//! struct Board {
//!     number: u8,
//!     variables: [i32; 5],
//!     sees: Wires,
//!     drives: Drive,
//! }
//!
//! impl Backplane for Board {
//!     fn module_number(&self) -> u8 { self.number }
//!     fn read_channels(&mut self) -> Wires { self.sees }
//!     fn write_channels(&mut self, drive: Drive) { self.drives = drive }
//!     fn show_alive(&mut self) {}
//! }
//! # impl Variables for Board {
//! #     fn get(&mut self, variable: u16) -> i32 { self.variables[variable as usize] }
//! #     fn set(&mut self, variable: u16, value: i32) { self.variables[variable as usize] = value }
//! # }
//! # impl EventLog<VotingEvent> for Board { fn log(&mut self, _: VotingEvent) {} }
//!
//! /// Runs every module through some frames, phase by phase, and gives the master after them.
//! fn run(frames: u64, node: &mut [(Module, Board)]) -> Option<u8> {
//!     let phases = frames * (FRAME_TIME / PHASE_TIME + 1);
//!     for _ in 0..phases {
//!         let mut wires = Wires::default();
//!         for (number, (module, board)) in node.iter_mut().enumerate() {
//!             module.run_phase(board);
//!             wires.status[number] = board.drives.status;
//!             wires.assignment[number] = board.drives.assignment;
//!             wires.word = wires.word.or(board.drives.word);
//!         }
//!         for (_, board) in node.iter_mut() {
//!             board.sees = wires;
//!         }
//!     }
//!     node[0].1.sees.master()
//! }
//!
//! // Variables 0 to 2 are the input, its error and the tolerance. The filter has 3 and 4.
//! let module = Module::new([0, 1, 2], Filter { last_input: 3, last_output: 4 });
//! let mut node = [0, 1, 2].map(|number| (module.clone(), Board { number, ..Board::default() }));
//! assert_eq!(run(5, &mut node), Some(0));
//!
//! node[0].1.variables[1] = 500;
//! assert_eq!(run(1, &mut node), Some(1));
//! ```

mod backplane;
mod module;
mod off_line;

pub use crate::textbook::drivers::channels::{
    ACTIVE, Drive, MODULES, Subject, Wires, Word, assignment, status,
};
pub use backplane::{Backplane, Reason, Role, VotingEvent};
pub use module::{FRAME_TIME, Module, PHASE_TIME};
