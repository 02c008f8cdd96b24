//! An exercise, and the marking of an attempt at it.

use serde::{Deserialize, Serialize};
use ticklab_scenario::settings::{self, Setting};
use ticklab_scenario::{Problem, Scenario};
use ticklab_trace::Record;

use crate::check::{Check, Outcome};

pub(crate) const CRC_32: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// A scenario to change until its trace passes some checks.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exercise {
    /// The scenario's text as the student first sees it.
    pub start: String,
    /// The only settings that an attempt may change.
    pub may_change: Vec<Setting>,
    /// What the trace must show.
    pub checks: Vec<Check>,
    /// A nudge, in Markdown.
    pub hint: String,
    /// The text of a scenario that passes, or nothing in a course that is published without.
    pub solution: String,
    /// What to take away, in Markdown, for after passing.
    pub explanation: String,
    /// The same exercise with other numbers. See [`crate::Lesson::exercise_for`].
    pub variants: Vec<Exercise>,
}

/// How an attempt did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The names of settings that were changed and should not have been.
    pub forbidden: Vec<String>,
    /// One for each check, in order.
    pub outcomes: Vec<Outcome>,
}

impl Verdict {
    /// Whether the exercise is solved.
    pub fn passed(&self) -> bool {
        self.forbidden.is_empty() && self.outcomes.iter().all(|outcome| outcome.passed)
    }
}

impl Exercise {
    /// Marks an attempt from its text, that text parsed, and the whole of its trace.
    pub fn mark(
        &self,
        text: &str,
        scenario: &Scenario,
        records: &[Record],
    ) -> Result<Verdict, Problem> {
        Ok(Verdict {
            forbidden: self.forbidden_changes(text)?,
            outcomes: self
                .checks
                .iter()
                .map(|check| check.apply(scenario, records))
                .collect(),
        })
    }

    /// The names of the settings that an attempt has changed, and may not.
    pub fn forbidden_changes(&self, text: &str) -> Result<Vec<String>, Problem> {
        let allowed = |changed: &Setting| self.may_change.iter().any(|open| open.covers(changed));
        let changes = settings::differences(&self.start, text)?.into_iter();
        Ok(changes
            .filter(|changed| !allowed(changed))
            .map(|changed| changed.name)
            .collect())
    }

    /// Runs an attempt, and marks it.
    pub fn attempt(&self, text: &str) -> Result<Verdict, Problem> {
        let scenario = Scenario::parse(text)?;
        self.mark(text, &scenario, &ticklab_sim::run(&scenario))
    }

    /// The exercise itself is variant 0, and [`Self::variants`] follow from 1.
    pub fn variant(&self, number: usize) -> Option<&Exercise> {
        match number {
            0 => Some(self),
            _ => self.variants.get(number - 1),
        }
    }

    /// A checksum of the starting scenario and of the names of the open settings. Stored work
    /// records it, to tell a student's own changes from later edits to the lesson.
    pub fn edition(&self) -> u32 {
        let mut digest = CRC_32.digest();
        digest.update(self.start.as_bytes());
        for open in &self.may_change {
            digest.update(open.name.as_bytes());
        }
        digest.finalize()
    }
}
