//! A course made ready for the site, so that the page need neither read lessons nor Markdown.
//!
//! The bytes are for the site of the same build, and are not a stored format.

use std::hash::{DefaultHasher, Hasher};

use serde::{Deserialize, Serialize};

use crate::{Course, Lesson, Prediction, glossary, markdown};

/// A course in pieces, so that a student's first load holds only the lesson that they open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// For the page to carry.
    pub outline: Vec<u8>,
    /// Each lesson's path in the site, and its bytes.
    pub lessons: Vec<(String, Vec<u8>)>,
}

/// What the page knows before it has fetched a lesson.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// Its steps have only their ids and titles, and an empty exercise where they have one.
    pub course: Course,
    /// Where each of its lessons is in the site.
    pub paths: Vec<String>,
}

impl Course {
    /// The course with its prose turned into HTML. A check's `says` stays as it is.
    pub fn compile(mut self) -> Compiled {
        let render =
            |text: &mut String| *text = markdown::to_html(&markdown::keep_units_with_numbers(text));
        let render_question = |question: &mut Prediction| {
            render(&mut question.question);
            question
                .choices
                .iter_mut()
                .for_each(|choice| render(&mut choice.reply));
        };
        for lesson in &mut self.lessons {
            render(&mut lesson.summary);
            render(&mut lesson.credit);
            for step in &mut lesson.steps {
                let terms = glossary::box_for(&step.text);
                render(&mut step.text);
                step.text.push_str(&terms);
                step.prediction
                    .iter_mut()
                    .chain(&mut step.hunt)
                    .for_each(render_question);
                step.for_each_variant(|exercise| {
                    render(&mut exercise.hint);
                    render(&mut exercise.explanation);
                });
            }
        }
        let lessons: Vec<_> = self.lessons.iter_mut().map(take_file).collect();
        let paths = lessons.iter().map(|(path, _)| path.clone()).collect();
        Compiled {
            outline: to_bytes(&Outline {
                course: self,
                paths,
            }),
            lessons,
        }
    }
}

fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a course holds nothing that postcard cannot write")
}

/// Gives the lesson's path and bytes, and leaves only what the home page needs of it.
fn take_file(lesson: &mut Lesson) -> (String, Vec<u8>) {
    lesson.steps.iter_mut().for_each(|step| step.claims.clear());
    let bytes = to_bytes(lesson);
    lesson.scenario.clear();
    lesson.credit.clear();
    for step in &mut lesson.steps {
        (
            step.text,
            step.scenario,
            step.view,
            step.prediction,
            step.hunt,
        ) = Default::default();
        if let Some(exercise) = &mut step.exercise {
            (
                exercise.start,
                exercise.hint,
                exercise.solution,
                exercise.explanation,
                exercise.may_change,
                exercise.checks,
                exercise.variants,
            ) = Default::default();
        }
    }
    // Named by its content, so that no cache can pair it with the page of another build.
    let mut hasher = DefaultHasher::new();
    hasher.write(&bytes);
    (
        format!("lessons/{}-{:016x}.bin", lesson.id, hasher.finish()),
        bytes,
    )
}

impl Outline {
    /// Reads [`Compiled::outline`].
    pub fn from_compiled(bytes: &[u8]) -> Option<Outline> {
        postcard::from_bytes(bytes).ok()
    }
}

impl Lesson {
    /// Reads one of [`Compiled::lessons`].
    pub fn from_compiled(bytes: &[u8]) -> Option<Lesson> {
        postcard::from_bytes(bytes).ok()
    }
}
