//! The student's progress and edits, kept in the browser's local storage.

use std::collections::{BTreeMap, BTreeSet};

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use ticklab_lessons::{Course, Lesson};

const FORMAT: u32 = 1;

/// What is stored for one lesson. Steps are known by their ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LessonProgress {
    format: u32,
    pub seen: BTreeSet<String>,
    pub last_step: Option<String>,
    /// The first answer given to each prediction.
    pub answers: BTreeMap<String, String>,
    pub solved: BTreeSet<String>,
    /// The scenario with which each exercise last passed.
    pub passed: BTreeMap<String, String>,
    pub drafts: BTreeMap<String, Draft>,
}

/// A step's scenario as the student has changed it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub text: String,
    /// The last text that ran, where `text` does not.
    pub last_good: Option<String>,
}

impl LessonProgress {
    pub fn is_complete(&self, lesson: &Lesson) -> bool {
        let mut exercises = lesson.steps.iter().filter(|step| step.exercise.is_some());
        exercises.all(|step| self.solved.contains(&step.id))
    }

    pub fn step_to_resume(&self, lesson: &Lesson) -> usize {
        self.last_step
            .as_ref()
            .and_then(|id| lesson.step_index(id))
            .unwrap_or(0)
    }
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
}

pub fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

fn key(lesson: &str) -> String {
    format!("ticklab/lesson/{lesson}")
}

fn decode(stored: &str) -> Result<LessonProgress, Trouble> {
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
    let storage = storage().ok_or(Trouble::Unwritable)?;
    let Ok(Some(stored)) = storage.get_item(&key(lesson)) else {
        return Ok(LessonProgress::default());
    };
    let progress = decode(&stored);
    if progress == Err(Trouble::Damaged) {
        let aside = format!("ticklab/damaged/{lesson}");
        storage
            .set_item(&aside, &stored)
            .map_err(|_| Trouble::Unwritable)?;
        storage
            .remove_item(&key(lesson))
            .map_err(|_| Trouble::Unwritable)?;
    }
    progress
}

fn write(lesson: &str, progress: &LessonProgress) -> Option<()> {
    storage()?
        .set_item(&key(lesson), &serde_json::to_string(progress).ok()?)
        .ok()
}

impl Progress {
    pub fn load(course: &Course) -> Self {
        let progress = Progress {
            lessons: RwSignal::default(),
            trouble: RwSignal::new(None),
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

    /// Starts from what is stored now, so that another tab's work on other steps is kept.
    pub fn update(self, lesson: &Lesson, change: impl FnOnce(&mut LessonProgress)) {
        let stored = read(&lesson.id);
        let was_unwritable = self.trouble.get_untracked() == Some(Trouble::Unwritable);
        let mut progress = match &stored {
            Ok(stored) if !was_unwritable => stored.clone(),
            _ => untrack(|| self.with(lesson, Clone::clone)),
        };
        progress.format = FORMAT;
        change(&mut progress);
        let trouble = match stored {
            Err(trouble @ (Trouble::Newer | Trouble::Unwritable)) => Some(trouble),
            _ if write(&lesson.id, &progress).is_none() => Some(Trouble::Unwritable),
            stored => stored.err(),
        };
        if trouble.is_some() {
            self.trouble.set(trouble);
        }
        self.lessons.write().insert(lesson.id.clone(), progress);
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
        assert!(progress.is_complete(hybrid) && progress.seen.contains("stop"));
        assert_eq!(hybrid.steps[progress.step_to_resume(hybrid)].id, "stop");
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
