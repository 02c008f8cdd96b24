//! Marks stored answers again, with the grader's own function.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use ticklab_exchange::work::LessonProgress;
use ticklab_lessons::Lesson;

use super::{Work, marking_stamp};
use crate::course::{self, COURSE};
use crate::session::{SLICE_MS, clock_ms};
use crate::student;

/// Lets the page draw and take input between slices of a long run.
pub async fn remark(lesson: &Lesson, progress: &mut LessonProgress) {
    let slice_began = Cell::new(clock_ms());
    let pause = async || {
        if clock_ms() - slice_began.get() > SLICE_MS {
            TimeoutFuture::new(0).await;
            slice_began.set(clock_ms());
        }
    };
    ticklab_marking::remark(lesson, &student::id(), progress, &pause).await;
}

/// Returns whether the lesson could be fetched.
pub async fn mark(work: Work, number: usize) -> bool {
    let Some(lesson) = course::fetch(number).await else {
        return false;
    };
    loop {
        let (before, stamp) = (work.progress.latest(&lesson.id), marking_stamp(number));
        let mut marked = before.clone();
        remark(lesson, &mut marked).await;
        // If the student worked on the lesson during a pause, storing this would undo that work.
        if work.progress.latest(&lesson.id) == before && marking_stamp(number) == stamp {
            marked.marked_for = stamp;
            work.progress.keep(&lesson.id, marked);
            return true;
        }
    }
}

/// Returns whether every lesson that needed marking could be fetched.
pub async fn mark_stale(work: Work) -> bool {
    let mut is_whole = true;
    for number in 0..COURSE.lessons.len() {
        if work.needs_marking(number) {
            is_whole &= mark(work, number).await;
        }
    }
    is_whole
}
