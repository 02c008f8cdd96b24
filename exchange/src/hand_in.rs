//! The one file in which a student hands in their work, or takes it to another computer. Grading
//! trusts only the scenarios in the file, and always works the marks out again from them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use ticklab_scenario::{Problem, encoding, limits};

use crate::work::{self, Origin, Work};

const FORMAT: u32 = 1;

/// The JSON key that holds the format's version. It also distinguishes a hand-in from any other
/// JSON file.
const MARKER: &str = "ticklab_hand_in";

const FIX: &str = "Use the file that Save my hand-in makes, unchanged.";

/// The largest hand-in, in bytes. It has room for all that a browser will store.
pub const MAX_BYTES: usize = 32 << 20;

/// A student's attempts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HandIn {
    /// See [`MARKER`].
    ticklab_hand_in: u32,
    /// The student's id, as they typed it.
    pub student: String,
    /// The scenario of each exercise that they tried, under `LESSON/STEP`.
    pub attempts: BTreeMap<String, String>,
    /// The variant that was set for each attempt, where that is known.
    #[serde(default)]
    pub origins: BTreeMap<String, Origin>,
    /// Every exercise in the student's course, as `LESSON/STEP`. The list is empty if the course is
    /// not known.
    #[serde(default)]
    pub exercises: Vec<String>,
    /// All the student's progress, drafts and sandbox scenarios. Only [`Self::read_with_work`]
    /// fills this field in, so that damage to this part of the file cannot cost a mark.
    #[serde(skip_deserializing)]
    pub work: Work,
}

/// Decodes a hand-in's file into text, whichever encoding it was saved in.
///
/// # Errors
/// If it is too large, or is not text.
pub fn decode(bytes: &[u8]) -> Result<String, Problem> {
    if bytes.len() > MAX_BYTES {
        let cause = format!(
            "The file is over {} MiB, so it is not a hand-in.",
            MAX_BYTES >> 20
        );
        return Err(Problem::new(cause, FIX));
    }
    let decoded = encoding::decode_any_size(bytes).map_err(|_| not_one())?;
    Ok(decoded.text)
}

/// Whether a file, or the first part of one, is meant to be a hand-in.
pub fn is_one(bytes: &[u8]) -> bool {
    // ASCII text in UTF-16 reads as plain ASCII once its zero bytes are dropped, which is enough
    // for this test.
    let is_plain = |byte: &&u8| byte.is_ascii_graphic();
    let text: String = bytes
        .iter()
        .filter(is_plain)
        .map(|byte| char::from(*byte))
        .collect();
    text.starts_with('{') && text.contains(MARKER)
}

fn not_one() -> Problem {
    Problem::new("The file is not a Ticklab hand-in.", FIX)
}

fn newer() -> Problem {
    Problem::new(
        "The hand-in is from a newer Ticklab.",
        "Open or grade it with that version.",
    )
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Problem> {
    serde_json::from_str(text).map_err(|error| match error {
        _ if !text.contains(MARKER) => not_one(),
        _ if error.is_eof() => Problem::new("The hand-in has been cut short.", FIX),
        _ => Problem::new("The hand-in is damaged.", FIX).on_line(error.line()),
    })
}

impl HandIn {
    /// A hand-in for this student, with no attempts yet.
    pub fn new(student: &str) -> Self {
        HandIn {
            ticklab_hand_in: FORMAT,
            student: student.trim().to_owned(),
            attempts: BTreeMap::new(),
            origins: BTreeMap::new(),
            exercises: Vec::new(),
            work: Work::default(),
        }
    }

    /// The file's text.
    pub fn write(&self) -> String {
        serde_json::to_string_pretty(self).expect("it holds only text and whole numbers")
    }

    /// Reads as much of the file's text as grading needs.
    ///
    /// # Errors
    /// If the text is not a hand-in, is damaged, is in a newer format than this reader knows, or
    /// names no student.
    pub fn read(text: &str) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        struct Header {
            ticklab_hand_in: u32,
        }
        if parse::<Header>(text)?.ticklab_hand_in > FORMAT {
            return Err(newer());
        }
        let hand_in: HandIn = parse(text)?;
        let id = hand_in.student.trim();
        if id.is_empty()
            || id.contains(char::is_control)
            || id.chars().count() > limits::NAME_LENGTH
        {
            return Err(Problem::new(
                "The hand-in has no student id that can be used.",
                FIX,
            ));
        }
        Ok(HandIn {
            student: id.to_owned(),
            ..hand_in
        })
    }

    /// Reads all of the file's text. Any attempt that is missing from `work` becomes a draft there,
    /// since the first release's hand-ins have no `work`.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn read_with_work(text: &str) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        struct Rest {
            #[serde(default)]
            work: Work,
        }
        let mut hand_in = HandIn::read(text)?;
        let mut work = parse::<Rest>(text)?.work;
        let lessons = work.lessons.values().map(|lesson| lesson.format);
        let mut formats = lessons.chain(work.sandbox.values().map(|entry| entry.format));
        if formats.any(|format| format > work::FORMAT) {
            return Err(newer());
        }
        for (key, text) in &hand_in.attempts {
            let (lesson, step) = key.split_once('/').unwrap_or((key, ""));
            let progress = work.lessons.entry(lesson.to_owned()).or_default();
            if !progress.passed.contains_key(step) && !progress.drafts.contains_key(step) {
                progress
                    .drafts
                    .insert(step.to_owned(), work::Draft::of(text.clone()));
                let origin = hand_in.origins.get(key);
                progress
                    .draft_origins
                    .extend(origin.map(|origin| (step.to_owned(), *origin)));
                progress.seen.insert(step.to_owned());
                progress.last_step = Some(step.to_owned());
            }
        }
        hand_in.work = work;
        Ok(hand_in)
    }
}
