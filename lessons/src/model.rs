//! A course once it has been loaded.

use serde::{Deserialize, Serialize};
use ticklab_core::Nanos;

use crate::check::Check;
use crate::exercise::CRC_32;
use crate::{Exercise, View};

/// Lessons in the order in which to take them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Course {
    /// All of them.
    pub lessons: Vec<Lesson>,
}

impl Course {
    /// These lessons, in this order.
    pub fn of(lessons: Vec<Lesson>) -> Self {
        Course { lessons }
    }

    /// Takes out every solution and explanation, for a course that students are to be given.
    pub fn leave_out_solutions(&mut self) {
        for step in self.lessons.iter_mut().flat_map(|lesson| &mut lesson.steps) {
            step.for_each_variant(|exercise| {
                (exercise.solution, exercise.explanation) = Default::default()
            });
        }
    }

    /// A lesson by its id.
    pub fn lesson(&self, id: &str) -> Option<&Lesson> {
        self.lessons.iter().find(|lesson| lesson.id == id)
    }
}

/// One lesson.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lesson {
    /// Its folder's name. It appears in URLs and in stored progress.
    pub id: String,
    /// The title of the part of the course that it is in.
    pub part: String,
    /// Its title.
    pub title: String,
    /// What it is about, in Markdown.
    pub summary: String,
    /// Where its ideas come from, in Markdown.
    pub credit: String,
    /// The text of `scenario.toml`: what the lesson's id stands for on the command line.
    pub scenario: String,
    /// Its steps.
    pub steps: Vec<Step>,
}

/// Ids that differ only in letter case or outer spaces are one student's.
pub fn student_key(id: &str) -> String {
    id.trim().to_lowercase()
}

impl Lesson {
    /// The step's exercise or one of its variants, by the student's id. With no id, the exercise itself.
    pub fn exercise_for<'a>(&self, step: &'a Step, student: &str) -> Option<&'a Exercise> {
        let exercise = step.exercise.as_ref()?;
        exercise.variant(self.variant_for(step, student))
    }

    /// The number of the [variant](Exercise::variant) that a student's id chooses.
    ///
    /// Hand-ins that record no variant are graded by this choice, so it must never change.
    pub fn variant_for(&self, step: &Step, student: &str) -> usize {
        let student = student_key(student);
        let Some(exercise) = step.exercise.as_ref().filter(|_| !student.is_empty()) else {
            return 0;
        };
        let name = format!("{}/{}/{student}", self.id, step.id);
        let share = u64::from(CRC_32.checksum(name.as_bytes()));
        ((share * (exercise.variants.len() as u64 + 1)) >> 32) as usize
    }

    /// The steps that have an exercise.
    pub fn exercise_steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.exercise.is_some())
    }

    /// One step with no prose, for running a scenario outside any course.
    pub fn of_scenario(id: &str, scenario: &str) -> Self {
        let step = Step {
            id: id.to_owned(),
            title: String::new(),
            text: String::new(),
            scenario: scenario.to_owned(),
            view: View::default(),
            claims: Vec::new(),
            prediction: None,
            hunt: None,
            exercise: None,
        };
        let (part, title, summary, credit) = Default::default();
        Lesson {
            id: id.to_owned(),
            part,
            title,
            summary,
            credit,
            scenario: scenario.to_owned(),
            steps: vec![step],
        }
    }

    /// The position of a step, from its id or its number counted from 1.
    pub fn step_index(&self, id_or_number: &str) -> Option<usize> {
        let by_number = || id_or_number.parse::<usize>().ok()?.checked_sub(1);
        let index = self
            .steps
            .iter()
            .position(|step| step.id == id_or_number)
            .or_else(by_number);
        index.filter(|index| *index < self.steps.len())
    }
}

/// One screen of a lesson.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// Unique in the lesson. It appears in URLs and in stored progress.
    pub id: String,
    /// Its title.
    pub title: String,
    /// What the student reads, in Markdown.
    pub text: String,
    /// The text of the scenario that runs beside it.
    pub scenario: String,
    /// How the screen is set when the step opens.
    pub view: View,
    /// What the text says of the run, so that [`crate::prove`] can hold it to that.
    pub claims: Vec<Check>,
    /// A question to answer before the run shows it.
    pub prediction: Option<Prediction>,
    /// A bug to find in the run: a question that hides nothing.
    pub hunt: Option<Prediction>,
    /// Something to get right.
    pub exercise: Option<Exercise>,
}

impl Step {
    /// The exercise itself is one of them.
    pub(crate) fn for_each_variant(&mut self, change: impl Fn(&mut Exercise)) {
        if let Some(exercise) = &mut self.exercise {
            exercise.variants.iter_mut().for_each(&change);
            change(exercise);
        }
    }
}

/// A question whose answer lies in the part of the run that is still covered.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// In Markdown.
    pub question: String,
    /// The run is covered from here until the student has answered.
    pub hide_after: Nanos,
    /// What can be answered.
    pub choices: Vec<Choice>,
}

/// One answer to a prediction.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// What the button says.
    pub answer: String,
    /// Whether it is the right one.
    pub right: bool,
    /// Why, in Markdown.
    pub reply: String,
}
