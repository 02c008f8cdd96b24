//! Adds work from elsewhere to the work in this browser.

use leptos::prelude::*;
use ticklab_exchange::work::{self, Draft, LessonProgress, OlderDraft, SandboxEntry};

use super::{Work, marks};
use crate::course::{self, COURSE};
use crate::progress::Trouble;
use crate::shelf;
use crate::text::shorten;

/// Merges all of `incoming`, and says what came of it. `None` if a lesson could not be fetched.
pub async fn everything(work: Work, incoming: work::Work) -> Option<String> {
    let solved_before = work.progress.score(&COURSE).0;
    let (mut scenarios, mut older, mut other_lessons) = (0, 0, 0);
    for (id, entry) in incoming.sandbox {
        scenarios += usize::from(scenario(work, &id, entry));
    }
    for (id, progress) in incoming.lessons {
        other_lessons += usize::from(COURSE.lesson(&id).is_none());
        for draft in lesson(work, &id, progress).await? {
            older += usize::from(shelve_draft(work, &id, draft));
        }
    }
    let (solved, all) = work.progress.score(&COURSE);
    let mut said = format!(
        "Exercises solved: {solved} of {all}, of which {} came just now.",
        solved.saturating_sub(solved_before)
    );
    let counts = [
        ("Scenarios brought into the sandbox", scenarios),
        (
            "Steps that had two drafts, of which the older is now in the sandbox",
            older,
        ),
        (
            "Lessons that are not in this course, and were only stored",
            other_lessons,
        ),
    ];
    for (what, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
        said += &format!(" {what}: {count}.");
    }
    Some(said)
}

/// Merges one lesson's progress. `None` if the lesson could not be fetched, and nothing is changed.
pub async fn lesson(work: Work, id: &str, mut incoming: LessonProgress) -> Option<Vec<OlderDraft>> {
    let number = COURSE.lessons.iter().position(|lesson| lesson.id == id);
    // A file's own word is never taken for what is solved.
    incoming.solved.clear();
    if let Some(number) = number {
        marks::remark(course::fetch(number).await?, &mut incoming).await;
        marks::mark(work, number).await;
    }
    let mut progress = work.progress.latest(id);
    let older = progress.merge(&incoming);
    work.progress.keep(id, progress);
    if let Some(number) = number {
        marks::mark(work, number).await;
    }
    Some(older)
}

/// Returns whether the sandbox lacked it.
pub fn shelve_draft(work: Work, lesson_id: &str, older: OlderDraft) -> bool {
    let name = COURSE.lesson(lesson_id).and_then(|lesson| {
        let step = &lesson.steps[lesson.step_index(&older.step)?];
        Some(shelf::name_for(lesson, step))
    });
    let name = name.unwrap_or_else(|| format!("{lesson_id}: {}", older.step));
    shelve_older(work, SandboxEntry::new(&name, older.draft, older.changed))
}

/// The newer of two versions keeps the id, and so the address. Returns whether anything was added.
fn scenario(work: Work, id: &str, incoming: SandboxEntry) -> bool {
    let stored = shelf::read(id);
    match stored.as_deref().map(SandboxEntry::decode) {
        None => write(work, id, &incoming),
        Some(Some(ours)) if ours.changed < incoming.changed => {
            write(work, id, &incoming);
            shelve_older(work, ours);
        }
        Some(_) => return shelve_older(work, incoming),
    }
    true
}

/// Adds a copy, unless the sandbox has that text already, as it does when a file is loaded twice.
fn shelve_older(work: Work, entry: SandboxEntry) -> bool {
    let mut shelved = shelf::ids()
        .into_iter()
        .filter_map(|id| SandboxEntry::decode(&shelf::read(&id)?));
    let is_new = shelved.all(|other| other.text != entry.text);
    if is_new {
        let name = format!("{} (older)", shorten(&entry.name, 56));
        let draft = Draft {
            text: entry.text,
            last_good: entry.last_good,
        };
        write(
            work,
            &shelf::new_id(),
            &SandboxEntry::new(&name, draft, entry.changed),
        );
    }
    is_new
}

fn write(work: Work, id: &str, entry: &SandboxEntry) {
    if !shelf::write(id, &entry.encode()) {
        work.progress.trouble.set(Some(Trouble::Unwritable));
    }
}
