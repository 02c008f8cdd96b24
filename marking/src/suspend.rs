//! Progress in the 4,096 characters that SCORM 1.2 gives a course, in `cmi.suspend_data`.
//!
//! Whole scenarios would not fit, so an exercise is kept as its [`Answer`] and filled in again on
//! the other computer. The text is `ticklab1.`, and then zlib's format in Base64. That holds a JSON
//! object with a [`Brief`] under each lesson's id.

use std::collections::{BTreeMap, BTreeSet};

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use miniz_oxide::{deflate, inflate};
use serde::{Deserialize, Serialize};
use ticklab_exchange::work::{Draft, LessonProgress, Origin};
use ticklab_lessons::{Answer, Exercise, Lesson};

use crate::judge::{Attempt, variant_of};
use crate::progress::{draft_attempt, passed_attempt};

/// The most characters that every platform must keep.
pub const MAX_LENGTH: usize = 4096;

const START: &str = "ticklab1.";

/// Deflate packs at most about a thousand bytes into one, so no true record expands past this.
const MAX_EXPANDED: usize = 1024 * MAX_LENGTH;

/// The variant, the time in milliseconds since 1970, and the answer.
type Given = (usize, u64, Answer);

/// The part of a lesson's progress that follows a learner.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Brief {
    seen: BTreeSet<String>,
    last_step: Option<String>,
    visited: u64,
    predictions: BTreeMap<String, String>,
    passed: BTreeMap<String, Given>,
    /// Only those that differ from what passed.
    drafts: BTreeMap<String, Given>,
}

fn given_in(exercise: &Exercise, attempt: Option<Attempt>) -> Option<Given> {
    let attempt = attempt?;
    let number = variant_of(exercise, 0, attempt);
    let answer = exercise.variant(number)?.answer_in(attempt.text).ok()?;
    Some((
        number,
        attempt.origin.map_or(0, |origin| origin.changed),
        answer,
    ))
}

fn filled_in(exercise: &Exercise, (number, changed, answer): &Given) -> (String, Origin) {
    let variant = exercise.variant(*number).unwrap_or(exercise);
    (
        variant.with_answer(answer),
        Origin::new(*number, variant.edition(), *changed),
    )
}

fn exercises(lesson: &Lesson) -> impl Iterator<Item = (&String, &Exercise)> {
    lesson
        .steps
        .iter()
        .filter_map(|step| Some((&step.id, step.exercise.as_ref()?)))
}

impl Brief {
    /// Leaves out the drafts of steps that have no exercise.
    pub fn of(lesson: &Lesson, progress: &LessonProgress) -> Self {
        let mut brief = Brief {
            seen: progress.seen.clone(),
            last_step: progress.last_step.clone(),
            visited: progress.visited,
            predictions: progress.answers.clone(),
            ..Brief::default()
        };
        for (step, exercise) in exercises(lesson) {
            let passed = given_in(exercise, passed_attempt(progress, step));
            let draft = given_in(exercise, draft_attempt(progress, step)).filter(|draft| {
                passed
                    .as_ref()
                    .is_none_or(|passed| (passed.0, &passed.2) != (draft.0, &draft.2))
            });
            brief
                .passed
                .extend(passed.map(|given| (step.clone(), given)));
            brief
                .drafts
                .extend(draft.map(|given| (step.clone(), given)));
        }
        brief
    }

    /// The progress that it stands for. [`crate::remark`] must then say what is truly solved.
    pub fn expand(&self, lesson: &Lesson) -> LessonProgress {
        let mut progress = LessonProgress::default();
        progress.seen = self.seen.clone();
        progress.last_step = self.last_step.clone();
        progress.visited = self.visited;
        progress.answers = self.predictions.clone();
        for (step, exercise) in exercises(lesson) {
            if let Some(given) = self.passed.get(step) {
                let (text, origin) = filled_in(exercise, given);
                progress.record_pass(step, text, origin);
                progress.seen.insert(step.clone());
            }
            if let Some(given) = self.drafts.get(step).or(self.passed.get(step)) {
                let (text, origin) = filled_in(exercise, given);
                progress.drafts.insert(step.clone(), Draft::of(text));
                progress.draft_origins.insert(step.clone(), origin);
            }
        }
        progress
    }
}

fn encode(briefs: &BTreeMap<String, Brief>) -> String {
    let json = serde_json::to_vec(briefs).expect("it holds only text and whole numbers");
    format!(
        "{START}{}",
        BASE64.encode(deflate::compress_to_vec_zlib(&json, 9))
    )
}

/// At most [`MAX_LENGTH`] characters. What does not fit is given up in the order of least loss:
/// the steps that were seen, predictions, drafts, and only then whole lessons.
pub fn write(mut briefs: BTreeMap<String, Brief>) -> String {
    let cuts: [fn(&mut Brief); 3] = [
        |brief| (brief.seen, brief.visited) = Default::default(),
        |brief| brief.predictions.clear(),
        |brief| brief.drafts.clear(),
    ];
    let mut cuts = cuts.into_iter();
    loop {
        let text = encode(&briefs);
        if text.len() <= MAX_LENGTH {
            return text;
        }
        if let Some(cut) = cuts.next() {
            briefs.values_mut().for_each(cut);
        } else if briefs.values().any(|brief| brief.passed.is_empty()) {
            briefs.retain(|_, brief| !brief.passed.is_empty());
        } else {
            briefs.pop_last();
        }
    }
}

/// Why a platform's record cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unreadable {
    /// A later release wrote it, so it must not be overwritten.
    Newer,
    /// It was cut short, or is not Ticklab's.
    Damaged,
}

/// Reads what [`write`] gave. A learner who has not begun has an empty text.
///
/// # Errors
/// See [`Unreadable`].
pub fn read(text: &str) -> Result<BTreeMap<String, Brief>, Unreadable> {
    let code = match text.strip_prefix(START) {
        Some(code) => code,
        None if text.is_empty() => return Ok(BTreeMap::new()),
        None if text.starts_with("ticklab") && text.contains('.') => return Err(Unreadable::Newer),
        None => return Err(Unreadable::Damaged),
    };
    let packed = BASE64.decode(code).map_err(|_| Unreadable::Damaged)?;
    let json = inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_EXPANDED)
        .map_err(|_| Unreadable::Damaged)?;
    serde_json::from_slice(&json).map_err(|_| Unreadable::Damaged)
}
