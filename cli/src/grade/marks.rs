//! The marks of one hand-in.

use ticklab_exchange::class_list::{ClassList, Student};
use ticklab_exchange::hand_in::HandIn;
use ticklab_exchange::work::Origin;
use ticklab_lessons::Course;
use ticklab_marking::{Attempt, Judgement, exercise_key, judge};

use super::collect::Received;
use super::{Remarks, a_few};

pub struct Graded<'a> {
    /// Their id, as the class list spells it if they are on one.
    pub student: &'a str,
    pub listed: Option<Student<'a>>,
    pub file: &'a str,
    pub hand_in: &'a HandIn,
    /// One for each exercise of the course.
    pub marks: Vec<Mark>,
}

pub struct Mark {
    pub title: String,
    /// The variant that the student's id chooses.
    pub by_id: usize,
    pub origin: Option<Origin>,
    /// `None` if they did not attempt it.
    pub judgement: Option<Judgement>,
}

impl Mark {
    pub fn has_passed(&self) -> bool {
        self.judgement.as_ref().is_some_and(Judgement::passed)
    }

    /// Whether the page passed this answer, and an edit to the lesson has made it fail.
    pub fn is_void(&self) -> bool {
        self.judgement.is_some()
            && !self.has_passed()
            && self.origin.is_some_and(|origin| origin.passed)
    }

    /// Whether an edit to the lesson may be why it fails. The first release's hand-ins cannot tell.
    pub fn may_be_void(&self) -> bool {
        let differs = self
            .judgement
            .as_ref()
            .is_some_and(|own| !own.updated.is_empty());
        self.origin.is_none() && differs && !self.has_passed()
    }

    /// The variant that was answered, if it is not the one that the id chooses.
    pub fn other_variant(&self) -> Option<usize> {
        Some(self.judgement.as_ref()?.variant).filter(|variant| *variant != self.by_id)
    }
}

impl<'a> Graded<'a> {
    pub fn of(course: &Course, received: &'a Received, list: Option<&'a ClassList>) -> Self {
        let Received { file, hand_in } = received;
        let mut marks = Vec::new();
        for lesson in &course.lessons {
            for step in lesson.exercise_steps() {
                let key = exercise_key(lesson, step);
                let origin = hand_in.origins.get(&key).copied();
                let by_id = lesson.variant_for(step, &hand_in.student);
                let judgement = hand_in.attempts.get(&key).zip(step.exercise.as_ref()).map(
                    |(text, exercise)| {
                        pollster::block_on(judge(
                            exercise,
                            by_id,
                            Attempt { text, origin },
                            &async || {},
                        ))
                    },
                );
                let title = format!("{}: {}", lesson.title, step.title);
                marks.push(Mark {
                    title,
                    by_id,
                    origin,
                    judgement,
                });
            }
        }
        let listed = list.and_then(|list| list.find(&hand_in.student));
        let student = listed.map_or(hand_in.student.as_str(), Student::id);
        Graded {
            student,
            listed,
            file,
            hand_in,
            marks,
        }
    }

    pub fn score(&self) -> usize {
        self.marks.iter().filter(|mark| mark.has_passed()).count()
    }
}

/// For each exercise, names the students whose marks the instructor should look at.
pub fn remark_on(all: &[Graded], remarks: &mut Remarks) {
    type Test = fn(&Mark) -> bool;
    let kinds: [(Test, &str); 3] = [
        (
            Mark::is_void,
            "A change to the exercise has voided the answers of",
        ),
        (
            Mark::may_be_void,
            "A change to the exercise may have voided the answers of",
        ),
        (
            |mark| mark.has_passed() && mark.other_variant().is_some(),
            "It was passed in another variant than the id chooses, by",
        ),
    ];
    for (place, exercise) in all
        .iter()
        .take(1)
        .flat_map(|first| &first.marks)
        .enumerate()
    {
        for (test, words) in kinds {
            let students = all.iter().filter(|graded| test(&graded.marks[place]));
            let students: Vec<&str> = students.map(|graded| graded.student).collect();
            if !students.is_empty() {
                remarks
                    .notes
                    .push(format!("{}. {words} {}.", exercise.title, a_few(&students)));
            }
        }
    }
}
