//! A student's work as the browser stores it, and how two copies of it are merged.
//!
//! A field that has a default can be added without a new version of the format, because a reader
//! ignores fields that it does not know.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

/// The newest version of stored work that this release reads, and the one that it writes.
pub const FORMAT: u32 = 1;

/// Everything that a student has in one browser.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Work {
    /// The progress in each lesson, by the lesson's id.
    pub lessons: BTreeMap<String, LessonProgress>,
    /// The sandbox's scenarios, by their ids.
    pub sandbox: BTreeMap<String, SandboxEntry>,
}

/// What is stored for one lesson. Steps are known by their ids.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LessonProgress {
    /// See [`FORMAT`].
    pub format: u32,
    /// The steps that have been opened.
    pub seen: BTreeSet<String>,
    /// The step at which to resume.
    pub last_step: Option<String>,
    /// When that step was opened, in milliseconds since 1970.
    pub visited: u64,
    /// The first answer given to each prediction.
    pub answers: BTreeMap<String, String>,
    /// The exercises that pass as the lesson now stands.
    pub solved: BTreeSet<String>,
    /// The scenario with which each exercise last passed. It is kept even if an edit to the lesson
    /// makes it fail, so that the mark returns if the edit is undone.
    pub passed: BTreeMap<String, String>,
    /// The version of the exercise that each scenario in `passed` answered.
    pub passed_origins: BTreeMap<String, Origin>,
    /// The scenario of each step that the student has edited.
    pub drafts: BTreeMap<String, Draft>,
    /// The version of the step that each draft began from. An origin with no draft records that the
    /// student started the step afresh.
    pub draft_origins: BTreeMap<String, Origin>,
    /// A draft as it was before its answers were carried over to a changed exercise.
    pub replaced: BTreeMap<String, String>,
    /// The lesson file, program and student id for which `solved` was last worked out.
    pub marked_for: String,
}

/// A step's scenario as the student has changed it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Draft {
    /// The scenario's text, which need not be valid.
    pub text: String,
    /// The last text that ran, if `text` does not run.
    pub last_good: Option<String>,
}

/// The exercise that a student had in front of them when they wrote a scenario.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Origin {
    /// Which variant was set. The exercise itself is 0.
    pub variant: usize,
    /// That variant's checksum, which changes when the lesson is edited. It is 0 if not known.
    pub edition: u32,
    /// When the student wrote the scenario, in milliseconds since 1970. It is 0 if not known.
    pub changed: u64,
    /// Whether the page passed the scenario at that time. This is used only to explain a lost mark,
    /// and never earns a mark.
    pub passed: bool,
}

/// A scenario in the sandbox.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SandboxEntry {
    /// See [`FORMAT`].
    pub format: u32,
    /// What the student calls it.
    pub name: String,
    /// The scenario's text, which need not be valid.
    pub text: String,
    /// The last text that ran, if `text` does not run.
    pub last_good: Option<String>,
    /// When it was last changed, in milliseconds since 1970.
    pub changed: u64,
}

/// The older of two drafts of one step, which a merge leaves for its caller to keep elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OlderDraft {
    /// The step's id.
    pub step: String,
    /// The draft.
    pub draft: Draft,
    /// When it was written.
    pub changed: u64,
    /// Whether it came from the copy that was merged in.
    pub is_incoming: bool,
}

impl Draft {
    /// A draft that has no other text to fall back on.
    pub fn of(text: String) -> Self {
        Draft {
            text,
            last_good: None,
        }
    }

    /// The draft's latest text that runs.
    pub fn runnable(&self) -> &str {
        self.last_good.as_ref().unwrap_or(&self.text)
    }
}

impl Origin {
    /// The origin of a scenario that has not passed.
    pub fn new(variant: usize, edition: u32, changed: u64) -> Self {
        Origin {
            variant,
            edition,
            changed,
            passed: false,
        }
    }
}

impl SandboxEntry {
    /// An entry in the present format.
    pub fn new(name: &str, Draft { text, last_good }: Draft, changed: u64) -> Self {
        SandboxEntry {
            format: FORMAT,
            name: name.to_owned(),
            text,
            last_good,
            changed,
        }
    }

    /// Reads a stored entry. `None` if the entry is damaged, or from a newer Ticklab.
    pub fn decode(stored: &str) -> Option<Self> {
        let entry: Self = serde_json::from_str(stored).ok()?;
        (entry.format <= FORMAT).then_some(entry)
    }

    /// The text to store.
    pub fn encode(&self) -> String {
        serde_json::to_string(self).expect("it holds only text and whole numbers")
    }
}

fn time_in(origins: &BTreeMap<String, Origin>, step: &str) -> u64 {
    origins.get(step).map_or(0, |origin| origin.changed)
}

fn copy_entry<T: Clone>(from: &BTreeMap<String, T>, to: &mut BTreeMap<String, T>, step: &str) {
    match from.get(step) {
        Some(value) => to.insert(step.to_owned(), value.clone()),
        None => to.remove(step),
    };
}

impl LessonProgress {
    /// Records that an exercise has passed with this scenario.
    pub fn record_pass(&mut self, step: &str, text: String, origin: Origin) {
        self.solved.insert(step.to_owned());
        self.passed.insert(step.to_owned(), text);
        let origin = Origin {
            passed: true,
            ..origin
        };
        self.passed_origins.insert(step.to_owned(), origin);
    }

    /// Whether an exercise passed once, and an edit to the lesson has since made it fail.
    pub fn is_void(&self, step: &str) -> bool {
        self.passed.contains_key(step) && !self.solved.contains(step)
    }

    /// Adds another copy's work to this one. Nothing newer is overwritten, and no mark is lost.
    /// Mark both copies first, so that `solved` is true of the lesson as it now stands.
    pub fn merge(&mut self, other: &LessonProgress) -> Vec<OlderDraft> {
        self.seen.extend(other.seen.iter().cloned());
        if other.last_step.is_some() && (self.last_step.is_none() || other.visited > self.visited) {
            (self.last_step, self.visited) = (other.last_step.clone(), other.visited);
        }
        for (step, answer) in &other.answers {
            self.answers.entry(step.clone()).or_insert(answer.clone());
        }
        for step in other.passed.keys() {
            // An answer that still passes beats an answer that no longer does. Otherwise the later
            // answer wins.
            let rank = |own: &Self| {
                let time = time_in(&own.passed_origins, step);
                (
                    own.passed.contains_key(step),
                    own.solved.contains(step),
                    time,
                )
            };
            if rank(other) > rank(self) {
                copy_entry(&other.passed, &mut self.passed, step);
                copy_entry(&other.passed_origins, &mut self.passed_origins, step);
            }
        }
        self.solved.extend(other.solved.iter().cloned());
        self.marked_for.clear();
        let steps = other.drafts.keys();
        steps
            .filter_map(|step| self.merge_draft(other, step))
            .collect()
    }

    fn merge_draft(&mut self, other: &LessonProgress, step: &str) -> Option<OlderDraft> {
        let rank = |own: &Self| {
            (
                time_in(&own.draft_origins, step),
                own.drafts.contains_key(step),
            )
        };
        let is_incoming = rank(other) <= rank(self);
        let older = if is_incoming { other } else { &*self };
        let (draft, changed) = (older.drafts.get(step).cloned(), rank(older).0);
        if !is_incoming {
            copy_entry(&other.drafts, &mut self.drafts, step);
            copy_entry(&other.draft_origins, &mut self.draft_origins, step);
            copy_entry(&other.replaced, &mut self.replaced, step);
        }
        let is_kept = |draft: &Draft| {
            self.drafts.get(step) == Some(draft) || self.passed.get(step) == Some(&draft.text)
        };
        Some(OlderDraft {
            draft: draft.filter(|draft| !is_kept(draft))?,
            step: step.to_owned(),
            changed,
            is_incoming,
        })
    }
}
