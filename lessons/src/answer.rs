//! A student's answer to an exercise, apart from the scenario in which they gave it.
//!
//! An answer can be taken out of one edition of an exercise and put into another. That is how a
//! mark survives an edit to the lesson. It holds nothing that the exercise keeps fixed, so a change
//! to a fixed setting gains nothing.

use serde::{Deserialize, Serialize};
use ticklab_scenario::settings::{self, Setting};
use ticklab_scenario::{Problem, Scenario, edit};

use crate::Exercise;

/// The name of each open setting, with the student's value, or `None` where they left it out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer(Vec<(String, Option<String>)>);

impl Exercise {
    /// What a scenario gives for the settings that this exercise leaves open.
    pub fn answer_in(&self, text: &str) -> Result<Answer, Problem> {
        let (ours, theirs) = (settings::list(&self.start)?, settings::list(text)?);
        let values = edit::Values::of(text)?;
        let given = self.may_change.iter().filter_map(|open| {
            let setting = counterpart(open, &ours, &theirs)?;
            Some((open.name.clone(), values.get_any(&setting.path)))
        });
        Ok(Answer(given.collect()))
    }

    /// The starting scenario with an answer filled in. It is not always a sound scenario.
    pub fn with_answer(&self, answer: &Answer) -> String {
        let mut text = self.start.clone();
        for (name, value) in &answer.0 {
            text = self.with_value(&text, name, value).unwrap_or(text);
        }
        text
    }

    /// Puts back everything in an attempt but what it may change.
    pub fn without_forbidden_changes(&self, text: &str) -> String {
        let answer = self.answer_in(text).unwrap_or_default();
        let is_sound = |text: &String| Scenario::parse(text).is_ok();
        let mut kept = self.with_answer(&answer);
        if !is_sound(&kept) {
            // Some value relies on a forbidden change, such as an input to a pin that they added.
            kept = self.start.clone();
            for (name, value) in &answer.0 {
                let changed = self.with_value(&kept, name, value);
                kept = changed.filter(is_sound).unwrap_or(kept);
            }
        }
        kept
    }

    /// `None` if the setting is not open, or has that value already.
    fn with_value(&self, text: &str, name: &str, value: &Option<String>) -> Option<String> {
        let path = &self.may_change.iter().find(|open| open.name == name)?.path;
        if edit::Values::of(text).ok()?.get_any(path) == *value {
            return None;
        }
        match value {
            Some(value) => edit::set(text, path, value).ok(),
            None => edit::remove(text, path).ok(),
        }
    }
}

/// The setting of the student's scenario that stands for an open one. It has the same name or,
/// where the lesson has renamed a task or a node, the same place and a name that is now gone.
fn counterpart<'a>(open: &Setting, ours: &[Setting], theirs: &'a [Setting]) -> Option<&'a Setting> {
    let is_namesake = |first: &Setting, second: &Setting| {
        first.name == second.name && first.path.last_key() == second.path.last_key()
    };
    let was_renamed = |old: &&Setting| {
        old.path == open.path && !ours.iter().any(|setting| is_namesake(setting, old))
    };
    let by_name = theirs.iter().find(|old| is_namesake(old, open));
    by_name.or_else(|| theirs.iter().find(was_renamed))
}
