//! The student's progress and edits, kept in the browser's local storage.

use std::collections::BTreeMap;

use leptos::prelude::*;
use serde::Deserialize;
use ticklab_exchange::work::{FORMAT, LessonProgress};
use ticklab_lessons::{Course, Lesson};

use crate::store::{self, storage};

pub fn is_complete(progress: &LessonProgress, lesson: &Lesson) -> bool {
    lesson
        .exercise_steps()
        .all(|step| progress.solved.contains(&step.id))
}

pub fn step_to_resume(progress: &LessonProgress, lesson: &Lesson) -> usize {
    let last_step = progress.last_step.as_ref();
    last_step.and_then(|id| lesson.step_index(id)).unwrap_or(0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Unwritable,
    Newer,
    Damaged,
    Displaced,
}

impl Trouble {
    pub fn message(self) -> &'static str {
        match self {
            Trouble::Unwritable => {
                "This browser's storage is full or blocked, so your work will last only until you close or reload this tab."
            }
            Trouble::Newer => {
                "Your stored work is from a newer Ticklab. It is left as it is, and what you do here is not saved. Reload to get the newer version."
            }
            Trouble::Displaced => {
                "Another version of this step was stored, perhaps by another tab. It is now in the sandbox, so nothing is lost."
            }
            Trouble::Damaged => {
                "Some stored work could not be read. It has been set aside in the browser's storage, and that lesson starts afresh."
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Progress {
    lessons: RwSignal<BTreeMap<String, LessonProgress>>,
    pub trouble: RwSignal<Option<Trouble>>,
    /// Counts the times that the open step had to be built again from what is stored.
    pub reopenings: RwSignal<u32>,
}

pub fn decode(stored: &str) -> Result<LessonProgress, Trouble> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    let header: Header = serde_json::from_str(stored).map_err(|_| Trouble::Damaged)?;
    if header.format > FORMAT {
        return Err(Trouble::Newer);
    }
    serde_json::from_str(stored).map_err(|_| Trouble::Damaged)
}

fn read(lesson: &str) -> Result<LessonProgress, Trouble> {
    let (storage, key) = (
        storage().ok_or(Trouble::Unwritable)?,
        store::key("lesson", lesson),
    );
    let Some(stored) = store::get(&key) else {
        return Ok(LessonProgress::default());
    };
    let progress = decode(&stored);
    if progress == Err(Trouble::Damaged) {
        let is_set_aside = store::set(&store::key("damaged", lesson), &stored);
        if !is_set_aside || storage.remove_item(&key).is_err() {
            return Err(Trouble::Unwritable);
        }
    }
    progress
}

fn write(lesson: &str, progress: &LessonProgress) -> bool {
    serde_json::to_string(progress)
        .is_ok_and(|text| store::set(&store::key("lesson", lesson), &text))
}

impl Progress {
    pub fn load(course: &Course) -> Self {
        let progress = Progress {
            lessons: RwSignal::default(),
            trouble: RwSignal::new(None),
            reopenings: RwSignal::new(0),
        };
        for lesson in &course.lessons {
            match read(&lesson.id) {
                Ok(stored) => drop(progress.lessons.write().insert(lesson.id.clone(), stored)),
                Err(trouble) => progress.trouble.set(Some(trouble)),
            }
        }
        progress
    }

    pub fn with<T>(self, lesson: &Lesson, look: impl FnOnce(&LessonProgress) -> T) -> T {
        self.lessons.with(|lessons| {
            look(
                lessons
                    .get(&lesson.id)
                    .unwrap_or(&LessonProgress::default()),
            )
        })
    }

    /// What is stored now, which includes other tabs' work. If storage fails, what this tab has.
    pub fn latest(self, lesson: &str) -> LessonProgress {
        let is_unwritable = self.trouble.get_untracked() == Some(Trouble::Unwritable);
        match read(lesson) {
            Ok(stored) if !is_unwritable => stored,
            stored => {
                if let Err(trouble) = stored {
                    self.trouble.set(Some(trouble));
                }
                let lessons = self.lessons.read_untracked();
                lessons.get(lesson).cloned().unwrap_or_default()
            }
        }
    }

    /// Stores a lesson's progress. Make it from [`Self::latest`], or another tab's work is lost.
    pub fn keep(self, lesson: &str, mut progress: LessonProgress) {
        progress.format = FORMAT;
        let must_be_left_alone = matches!(read(lesson), Err(Trouble::Newer | Trouble::Unwritable));
        if !must_be_left_alone && !write(lesson, &progress) {
            self.trouble.set(Some(Trouble::Unwritable));
        }
        self.lessons.write().insert(lesson.to_owned(), progress);
    }

    pub fn update(self, lesson: &Lesson, change: impl FnOnce(&mut LessonProgress)) {
        let mut progress = self.latest(&lesson.id);
        change(&mut progress);
        self.keep(&lesson.id, progress);
    }

    /// How many exercises are solved, and how many there are.
    pub fn score(self, course: &Course) -> (usize, usize) {
        let (mut solved, mut all) = (0, 0);
        for lesson in &course.lessons {
            for step in lesson.exercise_steps() {
                solved += usize::from(self.with(lesson, |own| own.solved.contains(&step.id)));
                all += 1;
            }
        }
        (solved, all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Later releases must go on opening this.
    const FORMAT_1: &str = r#"{"format":1,"seen":["stop"],"last_step":"stop","answers":{"stop":"3.14 ms"},
        "solved":["exercise"],"drafts":{"stop":{"text":"bad","last_good":"good"}}}"#;

    #[test]
    fn format_1_opens_whole() {
        let progress = decode(FORMAT_1).unwrap();
        let course = Course::built_in();
        let hybrid = course.lesson("hybrid").unwrap();
        assert!(is_complete(&progress, hybrid) && progress.seen.contains("stop"));
        assert_eq!(hybrid.steps[step_to_resume(&progress, hybrid)].id, "stop");
        assert_eq!(progress.answers["stop"], "3.14 ms");
        assert_eq!(progress.drafts["stop"].text, "bad");
        assert_eq!(progress.drafts["stop"].last_good.as_deref(), Some("good"));
    }

    #[test]
    fn newer_work_is_told_apart_from_damaged_work() {
        assert_eq!(decode(r#"{"format":2,"seen":7}"#), Err(Trouble::Newer));
        assert_eq!(decode(r#"{"format":1,"seen":7}"#), Err(Trouble::Damaged));
        assert_eq!(decode(&FORMAT_1[..40]), Err(Trouble::Damaged));
    }
}
