//! The one file in which a student hands in their work. It holds settings, and no verdicts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use ticklab_scenario::{Problem, limits};

const FORMAT: u32 = 1;

/// A student's attempts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HandIn {
    /// The format's version. Its name also tells the file from any other JSON.
    ticklab_hand_in: u32,
    /// Their id, as they typed it.
    pub student: String,
    /// The scenario of each exercise that they tried, under `LESSON/STEP`.
    pub attempts: BTreeMap<String, String>,
}

impl HandIn {
    /// With no attempts yet.
    pub fn new(student: &str) -> Self {
        HandIn {
            ticklab_hand_in: FORMAT,
            student: student.trim().to_owned(),
            attempts: BTreeMap::new(),
        }
    }

    /// The file's text.
    pub fn write(&self) -> String {
        serde_json::to_string_pretty(self).expect("it holds only text and a number")
    }

    /// Reads the file's text.
    ///
    /// # Errors
    /// If it is no hand-in, is damaged or newer than this reader, or names no student.
    pub fn read(text: &str) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        struct Header {
            ticklab_hand_in: u32,
        }
        let mend = "Ask the student to press Save my hand-in, and to send that file unchanged.";
        let damaged = |error: serde_json::Error| match error {
            _ if !text.contains("ticklab_hand_in") => {
                Problem::new("The file is not a Ticklab hand-in.", mend)
            }
            _ if error.is_eof() => Problem::new("The hand-in has been cut short.", mend),
            _ => Problem::new("The hand-in is damaged.", mend).on_line(error.line()),
        };
        if serde_json::from_str::<Header>(text)
            .map_err(damaged)?
            .ticklab_hand_in
            > FORMAT
        {
            return Err(Problem::new(
                "The hand-in is from a newer Ticklab.",
                "Grade it with that.",
            ));
        }
        let hand_in: HandIn = serde_json::from_str(text).map_err(damaged)?;
        let id = hand_in.student.trim();
        if id.is_empty()
            || id.contains(char::is_control)
            || id.chars().count() > limits::NAME_LENGTH
        {
            return Err(Problem::new(
                "The hand-in has no student id that can be used.",
                mend,
            ));
        }
        Ok(HandIn {
            student: id.to_owned(),
            ..hand_in
        })
    }
}
