//! An exercise, and the marking of an attempt at it.

use serde::{Deserialize, Serialize};
use ticklab_scenario::settings::{self, Setting};
use ticklab_scenario::{Path, Problem, Scenario, edit};
use ticklab_trace::Record;

use crate::check::{Check, Outcome};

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

    /// Puts back everything in an attempt but what it may change.
    pub fn without_forbidden_changes(&self, text: &str) -> String {
        let mut kept = self.start.clone();
        let (Ok(theirs), Ok(values)) = (settings::list(text), edit::Values::of(text)) else {
            return kept;
        };
        for open in &self.may_change {
            let value = theirs
                .iter()
                .find(|setting| setting.name == open.name)
                .and_then(|setting| values.get(&setting.path));
            if let Some(changed) = value.and_then(|value| edit::set(&kept, &open.path, &value).ok())
            {
                kept = changed;
            }
        }
        self.with_open_actions_of(text, &kept).unwrap_or(kept)
    }

    /// Adds the attempt's own inputs and faults, where the exercise leaves those lists open.
    fn with_open_actions_of(&self, attempt: &str, text: &str) -> Result<String, Problem> {
        let (theirs, ours) = (Scenario::parse(attempt)?, Scenario::parse(&self.start)?);
        let is_open = |path: &Path| {
            self.may_change
                .iter()
                .any(|open| path.is_within(&open.path))
        };
        let mut added = theirs
            .actions
            .iter()
            .filter(|action| is_open(&action.path) && !ours.actions.contains(action));
        let text = added.try_fold(text.to_owned(), |text, action| {
            edit::add_action(&text, &theirs, action.at, action.node, action.deed, None)
        })?;
        Scenario::parse(&text).map(|_| text)
    }
}
