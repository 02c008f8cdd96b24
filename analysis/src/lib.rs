//! Questions about a scenario that one run cannot answer: the best timetable, every order of
//! two tasks' steps, a thousand corrupted program counters, a link's limits, and the cost of delay.

pub mod delays;
pub mod guard_gaps;
pub mod interleavings;
pub mod link_budget;
pub mod throws;
pub mod timetable;
