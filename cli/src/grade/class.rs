//! Matches hand-ins to the students of the class.

use std::collections::BTreeMap;
use std::path::Path;

use ticklab_exchange::class_list::ClassList;
use ticklab_lessons::student_key;
use ticklab_scenario::{Problem, excerpt};

use super::Remarks;
use super::collect::Received;
use super::gradebook::Form;
use super::marks::Graded;
use crate::failure::Failure;
use crate::input::read_bytes;

pub fn read_list(
    path: &Path,
    received: &[Received],
    remarks: &mut Remarks,
) -> Result<ClassList, Failure> {
    let ids: Vec<&str> = received
        .iter()
        .map(|own| own.hand_in.student.as_str())
        .collect();
    let list = read_bytes(path)
        .and_then(|bytes| ClassList::read(&bytes, &ids))
        .map_err(|problem| Failure::at(path.display(), &problem))?;
    let column = list.id_header().map_or(String::new(), |header| {
        format!(", with their ids under `{}`", excerpt(header))
    });
    remarks.notes.push(format!(
        "Students on the class list: {}{column}.",
        list.students().count()
    ));
    remarks.notes.extend(
        list.assumption
            .map(|words| format!("{}: {words}", path.display())),
    );
    Ok(list)
}

/// Of a student's several hand-ins, the best counts.
pub fn one_for_each_student<'a>(
    mut all: Vec<Graded<'a>>,
    remarks: &mut Remarks,
) -> Vec<Graded<'a>> {
    all.sort_by_key(|graded| std::cmp::Reverse(graded.score()));
    let mut students: BTreeMap<String, Graded> = BTreeMap::new();
    for graded in all {
        match students.get(&student_key(graded.student)) {
            Some(best) => remarks.notes.push(format!(
                "{}: {} has the same id, and scores {}. The better counts.",
                best.file,
                graded.file,
                graded.score()
            )),
            None => drop(students.insert(student_key(graded.student), graded)),
        }
    }
    students.into_values().collect()
}

/// Names the ids that are not on the list, and the students on it who have no hand-in.
pub fn compare_with_list(
    all: &[Graded],
    list: Option<&ClassList>,
    form: Form,
    remarks: &mut Remarks,
) {
    let Some(list) = list else {
        if form == Form::Moodle {
            let advice = "Moodle stops the whole import at one id that it does not know. Give --class-list to leave such ids out.";
            remarks.notes.push(advice.to_owned());
        }
        return;
    };
    let has_handed_in = |id: &&str| {
        all.iter()
            .any(|graded| student_key(graded.student) == student_key(id))
    };
    let absent: Vec<&str> = list
        .students()
        .map(|student| student.id())
        .filter(|id| !has_handed_in(id))
        .collect();
    for graded in all.iter().filter(|graded| graded.listed.is_none()) {
        let guess = Problem::unknown("id", graded.student, absent.iter().copied()).mend;
        let guess = if guess.starts_with("Did you mean") {
            format!(" {guess}")
        } else {
            String::new()
        };
        let fate = if form == Form::Moodle {
            "is left out of"
        } else {
            "is still in"
        };
        remarks.errors.push(format!(
            "{}: The id `{}` is not on the class list.{guess} It scores {} of {}, and {fate} the gradebook. Correct `student` in the file, and grade again.",
            graded.file,
            graded.student,
            graded.score(),
            graded.marks.len()
        ));
    }
    if !absent.is_empty() {
        let ids: Vec<String> = absent
            .iter()
            .map(|id| format!("`{}`", excerpt(id)))
            .collect();
        remarks.notes.push(format!(
            "On the class list, with no hand-in and so no row in the gradebook: {}.",
            ids.join(", ")
        ));
    }
}
