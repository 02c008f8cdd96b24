//! Keeps the browser's record of a lesson true, and makes a hand-in from it.

use ticklab_exchange::hand_in::HandIn;
use ticklab_exchange::work::{Draft, LessonProgress, Origin, Work};
use ticklab_lessons::{Course, Exercise, Lesson, Step};

use crate::judge::{Attempt, judge};

/// How a hand-in names an exercise.
pub fn exercise_key(lesson: &Lesson, step: &Step) -> String {
    format!("{}/{}", lesson.id, step.id)
}

pub(crate) fn passed_attempt<'a>(progress: &'a LessonProgress, step: &str) -> Option<Attempt<'a>> {
    Some(Attempt {
        text: progress.passed.get(step)?,
        origin: progress.passed_origins.get(step).copied(),
    })
}

pub(crate) fn draft_attempt<'a>(progress: &'a LessonProgress, step: &str) -> Option<Attempt<'a>> {
    Some(Attempt {
        text: progress.drafts.get(step)?.runnable(),
        origin: progress.draft_origins.get(step).copied(),
    })
}

/// A hand-in of all this work. What passed is the attempt, even if the student has played with it
/// since. [`remark`] each lesson first, and the grader will pass exactly what `solved` lists.
pub fn hand_in(course: &Course, student: &str, work: Work) -> HandIn {
    let mut hand_in = HandIn::new(student);
    for lesson in &course.lessons {
        for step in lesson.exercise_steps() {
            let key = exercise_key(lesson, step);
            let attempt = work
                .lessons
                .get(&lesson.id)
                .and_then(|own| passed_attempt(own, &step.id).or(draft_attempt(own, &step.id)));
            if let Some(Attempt { text, origin }) = attempt {
                hand_in.attempts.insert(key.clone(), text.to_owned());
                hand_in
                    .origins
                    .extend(origin.map(|origin| (key.clone(), origin)));
            }
            hand_in.exercises.push(key);
        }
    }
    hand_in.work = work;
    hand_in
}

/// Works out again which of a lesson's exercises are solved, and moves each draft to the exercise
/// as it now stands. Call it when the lesson, the simulator or the student's id may have changed.
pub async fn remark(
    lesson: &Lesson,
    student: &str,
    progress: &mut LessonProgress,
    pause: &impl AsyncFn(),
) {
    for step in &lesson.steps {
        let Some(exercise) = &step.exercise else {
            continue;
        };
        let mut marker = Marker {
            exercise,
            step: &step.id,
            by_id: lesson.variant_for(step, student),
            progress,
        };
        let mut solved_as = marker.judge_what_passed(pause).await;
        if solved_as.is_none() {
            solved_as = marker.judge_draft(pause).await;
        }
        // The answers may pass in the variant that they have been moved to.
        if marker.move_draft(solved_as) && solved_as.is_none() {
            marker.judge_draft(pause).await;
        }
    }
}

/// One exercise of one student. Its `judge_` methods give the variant that passes, if one does.
struct Marker<'a> {
    exercise: &'a Exercise,
    step: &'a str,
    by_id: usize,
    progress: &'a mut LessonProgress,
}

impl Marker<'_> {
    fn variant(&self, number: usize) -> &Exercise {
        self.exercise.variant(number).unwrap_or(self.exercise)
    }

    async fn judge_what_passed(&mut self, pause: &impl AsyncFn()) -> Option<usize> {
        let attempt = passed_attempt(self.progress, self.step)?;
        let judgement = judge(self.exercise, self.by_id, attempt, pause).await;
        if attempt.origin.is_none() {
            // The edition stays unknown, since the lesson may have been edited after this passed.
            let text = attempt.text.to_owned();
            self.progress
                .record_pass(self.step, text, Origin::new(judgement.variant, 0, 0));
        }
        if judgement.passed() {
            self.progress.solved.insert(self.step.to_owned());
        } else {
            self.progress.solved.remove(self.step);
        }
        judgement.passed().then_some(judgement.variant)
    }

    async fn judge_draft(&mut self, pause: &impl AsyncFn()) -> Option<usize> {
        let attempt = draft_attempt(self.progress, self.step)?;
        let judgement = judge(self.exercise, self.by_id, attempt, pause).await;
        if !judgement.passed() {
            return None;
        }
        let changed = attempt.origin.map_or(0, |origin| origin.changed);
        let origin = Origin::new(
            judgement.variant,
            self.variant(judgement.variant).edition(),
            changed,
        );
        self.progress.record_pass(self.step, judgement.text, origin);
        Some(judgement.variant)
    }

    /// Settles which variant the step opens with, and carries the draft's answers over to it.
    /// Returns whether the draft has a new origin.
    fn move_draft(&mut self, solved_as: Option<usize>) -> bool {
        let origin = self.progress.draft_origins.get(self.step).copied();
        if origin.is_none() && solved_as.is_none() && !self.progress.drafts.contains_key(self.step)
        {
            return false;
        }
        // Someone who solved it with other numbers keeps those, until they turn to their own.
        let has_own_numbers = origin.is_some_and(|origin| origin.variant == self.by_id);
        let number = solved_as.filter(|_| !has_own_numbers).unwrap_or(self.by_id);
        let variant = self.exercise.variant(number).unwrap_or(self.exercise);
        let wanted = Origin::new(
            number,
            variant.edition(),
            origin.map_or(0, |origin| origin.changed),
        );
        if origin == Some(wanted) {
            return false;
        }
        self.progress
            .draft_origins
            .insert(self.step.to_owned(), wanted);
        let Some(draft) = self.progress.drafts.get_mut(self.step) else {
            return false;
        };
        let differs = variant
            .forbidden_changes(draft.runnable())
            .is_ok_and(|names| !names.is_empty());
        if let (true, Ok(answer)) = (differs, variant.answer_in(draft.runnable())) {
            let old = std::mem::replace(draft, Draft::of(variant.with_answer(&answer)));
            self.progress
                .replaced
                .entry(self.step.to_owned())
                .or_insert(old.text);
        }
        true
    }
}
