//! Questions about a scenario that one run cannot answer: whether every deadline is always met,
//! the best timetable, every order of two tasks' steps, a thousand corrupted program counters,
//! a link's limits, the cost of delay, and whether a board does as it should.

pub mod board;
pub mod delays;
pub mod dice;
pub mod guard_gaps;
pub mod guidelines;
pub mod interleavings;
pub mod link_budget;
pub mod schedulability;
pub mod throws;
pub mod timetable;
