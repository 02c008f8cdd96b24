//! Lessons that a test can edit as an instructor would, and a student who works on them.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::fs;
use std::path::PathBuf;

use ticklab_exchange::work::{Draft, LessonProgress, Origin, Work};
use ticklab_lessons::{Course, Files, Lesson};
use ticklab_marking::{Attempt, Judgement, hand_in, judge, remark};
use ticklab_scenario::{Problem, settings};

/// By Python's zlib, the CRC-32 of `second-lab/exercise/ID` is under 2³¹ for the first, so it gets
/// the exercise itself. For the second it is over, so it gets the variant.
pub const PLAIN_ID: &str = "s1002";
pub const VARIANT_ID: &str = "s1001";

pub const STEP: &str = "exercise";

pub fn released(name: &str) -> String {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/release-1");
    fs::read_to_string(folder.join(name)).unwrap()
}

struct Edited<'a>(&'a [(&'a str, &'a str)]);

impl Files for Edited<'_> {
    fn read(&self, path: &str) -> Result<String, Problem> {
        let text = released(&format!("pack/{path}"));
        Ok(self
            .0
            .iter()
            .fold(text, |text, (old, new)| text.replace(old, new)))
    }
}

/// The frozen pack's `second-lab`, with these replacements in all its files. `display` takes 2.5 ms,
/// or 4.5 ms in the variant, and the tick is 1 ms. So `sample` needs a Delay of 3, or of 5.
pub fn lab(edits: &[(&str, &str)]) -> Lesson {
    Lesson::load(&Edited(edits), "second-lab", "").unwrap()
}

/// Edits a variant of the lesson's exercise as the page does, at a time.
pub fn edit(
    progress: &mut LessonProgress,
    lesson: &Lesson,
    variant: usize,
    changes: &[(&str, &str)],
    time: u64,
) {
    let step = lesson.exercise_steps().next().unwrap();
    let exercise = step.exercise.as_ref().unwrap().variant(variant).unwrap();
    let set =
        |text: String, (name, value): &(&str, &str)| settings::set(&text, name, value).unwrap();
    let text = changes.iter().fold(exercise.start.clone(), set);
    let origin = Origin::new(variant, exercise.edition(), time);
    if exercise.attempt(&text).unwrap().passed() {
        progress.record_pass(STEP, text.clone(), origin);
    }
    progress.drafts.insert(STEP.to_owned(), Draft::of(text));
    progress.draft_origins.insert(STEP.to_owned(), origin);
}

pub fn worked(variant: usize, changes: &[(&str, &str)]) -> LessonProgress {
    let mut progress = LessonProgress::default();
    edit(&mut progress, &lab(&[]), variant, changes, 1000);
    progress
}

/// Marks the work as the page does, and then its hand-in as the grader does. The two must agree.
#[track_caller]
pub fn mark(lesson: &Lesson, student: &str, progress: &mut LessonProgress) -> Judgement {
    pollster::block_on(remark(lesson, student, progress, &async || {}));
    let mut work = Work::default();
    work.lessons.insert(lesson.id.clone(), progress.clone());
    let hand_in = hand_in(&Course::of(vec![lesson.clone()]), student, work);
    let key = format!("{}/{STEP}", lesson.id);
    let attempt = Attempt {
        text: &hand_in.attempts[&key],
        origin: hand_in.origins.get(&key).copied(),
    };
    let step = lesson.exercise_steps().next().unwrap();
    let (exercise, by_id) = (
        step.exercise.as_ref().unwrap(),
        lesson.variant_for(step, student),
    );
    let judgement = pollster::block_on(judge(exercise, by_id, attempt, &async || {}));
    assert_eq!(
        judgement.passed(),
        progress.solved.contains(STEP),
        "{judgement:?}"
    );
    judgement
}
