//! Marks a student's stored work against the lessons as they now stand.
//!
//! The page and `ticklab grade` both call [`judge`], on the same attempts, so they give the same
//! marks. [`remark`] brings the browser's record of a lesson up to date with it, [`hand_in`] picks
//! the attempts for the grader, and [`suspend`] packs progress small enough for a SCORM platform.
//!
//! Functions that simulate are `async`, and await their `pause` argument between slices of a run.
//! The page uses that to stay responsive. Anything else passes `async || {}`.

mod judge;
mod progress;
pub mod suspend;

pub use judge::{Attempt, Failure, Judgement, judge};
pub use progress::{exercise_key, hand_in, remark};
