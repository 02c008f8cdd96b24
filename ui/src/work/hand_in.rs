//! Saves a hand-in, and loads one.

use leptos::prelude::*;
use ticklab_exchange::hand_in::{self, HandIn};
use ticklab_exchange::work::{self, LessonProgress, SandboxEntry};
use ticklab_lessons::student_key;
use web_sys::File;

use super::{Job, Work, marks, merge};
use crate::course::COURSE;
use crate::{files, shelf, store, student};

pub async fn save(work: Work) -> bool {
    let id = student::id();
    if id.is_empty() {
        work.said.set(
            "Give your student id first. If you are not in a class, any name will do.".to_owned(),
        );
        return true;
    }
    // Another tab may have done more since this one loaded.
    for lesson in &COURSE.lessons {
        if work.progress.latest(&lesson.id) != LessonProgress::default() {
            work.progress.update(lesson, |_| {});
        }
    }
    // With no connection the file is still saved, since the grader marks it in any case.
    let is_marked = marks::mark_stale(work).await;
    let hand_in = ticklab_marking::hand_in(&COURSE, &id, stored_work(work));
    let name = format!("ticklab-{}.json", files::plain_name(&hand_in.student));
    let said = if hand_in.work == work::Work::default() {
        "There is no work in this browser yet.".to_owned()
    } else if files::download(&name, hand_in.write().as_bytes()).is_err() {
        "The browser would not make the file.".to_owned()
    } else if is_marked {
        format!("Saved {name}. {}", points(&hand_in))
    } else {
        format!("Saved {name}. Some lessons could not be loaded, so its points are not known.")
    };
    work.said.set(said);
    true
}

fn stored_work(work: Work) -> work::Work {
    let mut stored = work::Work::default();
    for lesson in &COURSE.lessons {
        let progress = work.progress.latest(&lesson.id);
        if progress != LessonProgress::default() {
            stored.lessons.insert(lesson.id.clone(), progress);
        }
    }
    let entry = |id: String| Some((id.clone(), SandboxEntry::decode(&shelf::read(&id)?)?));
    stored
        .sandbox
        .extend(shelf::ids().into_iter().filter_map(entry));
    stored
}

/// What the grader will give. A tick that has no answer behind it cannot be handed in.
fn points(hand_in: &HandIn) -> String {
    let (mut earned, mut unproven) = (0, 0);
    for lesson in &COURSE.lessons {
        let Some(own) = hand_in.work.lessons.get(&lesson.id) else {
            continue;
        };
        for step in lesson
            .exercise_steps()
            .filter(|step| own.solved.contains(&step.id))
        {
            match own.passed.contains_key(&step.id) {
                true => earned += 1,
                false => unproven += 1,
            }
        }
    }
    let said = format!("Points in it: {earned} of {}.", hand_in.exercises.len());
    match unproven {
        0 => said,
        _ => format!(
            "{said} Solved exercises whose answers are not stored, and must be given again: {unproven}."
        ),
    }
}

pub async fn load(work: Work, file: File, is_confirmed: bool) -> bool {
    let Some(bytes) = files::read(&file, hand_in::MAX_BYTES + 1).await else {
        work.said
            .set(format!("{} cannot be read. Is it a folder?", file.name()));
        return true;
    };
    let hand_in = match hand_in::decode(&bytes).and_then(|text| HandIn::read_with_work(&text)) {
        Ok(hand_in) => hand_in,
        Err(problem) => {
            work.said.set(format!(
                "{}: {problem} Nothing here was changed.",
                file.name()
            ));
            return true;
        }
    };
    let id = student::id();
    if id.is_empty() && store::learner().is_none() {
        student::set_id(&hand_in.student);
        work.id.set(hand_in.student.clone());
    } else if !is_confirmed && student_key(&id) != student_key(&hand_in.student) {
        work.said.set(format!(
            "This hand-in has the id {}, and your id here is {id}.",
            hand_in.student
        ));
        work.proposed.set(Some(Job::Load {
            file,
            is_confirmed: true,
        }));
        return true;
    }
    let Some(outcome) = merge::everything(work, hand_in.work).await else {
        return false;
    };
    work.said.set(format!("Loaded {}. {outcome}", file.name()));
    true
}
