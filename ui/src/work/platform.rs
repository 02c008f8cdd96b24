//! Progress that follows a learner through a SCORM platform.
//!
//! The package's script, `cli/src/publish/scorm.js`, talks to the platform. It leaves the learner's
//! record in the root element's `data-resumed`, and sends on whatever is put in `data-suspend`.

use std::collections::BTreeMap;

use leptos::prelude::*;
use ticklab_exchange::work::{self, LessonProgress, SandboxEntry};
use ticklab_marking::suspend::{self, Brief, Unreadable};

use super::{Job, Work, merge, publish};
use crate::course::{self, COURSE};
use crate::progress::decode;
use crate::store::{self, UNNAMED};

/// Set once a learner has taken the unnamed work, so that nobody else is offered it.
const ADOPTED: &str = "ticklab/adopted";

pub async fn join(work: Work) -> bool {
    let root = document().document_element();
    let resumed = root.and_then(|root| root.get_attribute("data-resumed"));
    let briefs = match suspend::read(&resumed.unwrap_or_default()) {
        Ok(briefs) => briefs,
        Err(Unreadable::Newer) => {
            work.said.set("The platform holds progress from a newer Ticklab, which is left as it is. What you do here stays in this browser.".to_owned());
            return true;
        }
        Err(_) => {
            work.said.set("The progress that the platform holds could not be read. If you have a hand-in, load it.".to_owned());
            BTreeMap::new()
        }
    };
    // Nothing is sent back unless all has been taken in, or the rest of the record would be lost.
    if resume(work, &briefs).await.is_none() {
        return false;
    }
    report_every_change(work, briefs);
    if store::get(ADOPTED).is_none() && unnamed_work() != work::Work::default() {
        work.said.set(
            "This browser holds work that is under nobody's name. Add it only if it is yours."
                .to_owned(),
        );
        work.proposed.set(Some(Job::AdoptUnnamed));
    }
    true
}

async fn resume(work: Work, briefs: &BTreeMap<String, Brief>) -> Option<()> {
    let drafts = || {
        COURSE
            .lessons
            .iter()
            .map(|lesson| work.progress.latest(&lesson.id).drafts)
    };
    let drafts_before: Vec<_> = drafts().collect();
    for (number, outline) in COURSE.lessons.iter().enumerate() {
        let brief = briefs.get(&outline.id);
        if brief.is_none() && work.progress.latest(&outline.id) == LessonProgress::default() {
            continue;
        }
        // A lesson with progress is fetched even if it has no brief, so that it can be given one.
        let lesson = course::fetch(number).await?;
        if let Some(brief) = brief {
            let older = merge::lesson(work, &lesson.id, brief.expand(lesson)).await?;
            // The platform's older drafts are only summaries of those that a browser still has.
            for draft in older.into_iter().filter(|draft| !draft.is_incoming) {
                merge::shelve_draft(work, &lesson.id, draft);
            }
        }
    }
    if !drafts().eq(drafts_before) {
        *work.progress.reopenings.write() += 1;
    }
    Some(())
}

/// `briefs` keeps any lessons that the course no longer has, in case they come back.
fn report_every_change(work: Work, mut briefs: BTreeMap<String, Brief>) {
    let mut reported = vec![LessonProgress::default(); COURSE.lessons.len()];
    let effect = RenderEffect::new(move |_| {
        for (number, outline) in COURSE.lessons.iter().enumerate() {
            work.progress.with(outline, |own| {
                if let Some(lesson) = course::fetched(number).filter(|_| *own != reported[number]) {
                    briefs.insert(lesson.id.clone(), Brief::of(lesson, own));
                    reported[number] = own.clone();
                }
            });
        }
        publish("data-suspend", &suspend::write(briefs.clone()));
    });
    // It must run for as long as the page is open.
    std::mem::forget(effect);
}

/// Work from the site outside the platform, or from a package that did not keep learners apart.
fn unnamed_work() -> work::Work {
    let mut found = work::Work::default();
    for lesson in &COURSE.lessons {
        let stored = store::get(&format!("{UNNAMED}lesson/{}", lesson.id));
        found
            .lessons
            .extend(stored.and_then(|stored| Some((lesson.id.clone(), decode(&stored).ok()?))));
    }
    let prefix = format!("{UNNAMED}sandbox/");
    for id in store::names_under(&prefix) {
        let entry =
            store::get(&format!("{prefix}{id}")).and_then(|stored| SandboxEntry::decode(&stored));
        found.sandbox.extend(entry.map(|entry| (id, entry)));
    }
    found
}

pub async fn adopt_unnamed(work: Work) -> bool {
    let Some(outcome) = merge::everything(work, unnamed_work()).await else {
        return false;
    };
    store::set(ADOPTED, "yes");
    work.said.set(format!("That work is now yours. {outcome}"));
    true
}
