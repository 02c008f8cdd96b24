//! Makes sure that the hand-ins were made for the course that they are graded against.

use std::collections::BTreeSet;

use ticklab_lessons::Course;
use ticklab_marking::exercise_key;
use ticklab_scenario::Problem;

use super::collect::Received;
use super::{Remarks, a_few};

const FIX: &str = "Is --pack right? If it is, and you have added or removed exercises since, give --pack-changed.";

/// Fails if most hand-ins are for another course. If only a few are, each of those is an error,
/// and any that has nothing to mark is taken out, so that it does not go into the gradebook as 0.
pub fn check(
    course: &Course,
    received: &mut Vec<Received>,
    pack_changed: bool,
    remarks: &mut Remarks,
) -> Result<(), Problem> {
    let known: BTreeSet<String> = course
        .lessons
        .iter()
        .flat_map(|lesson| {
            lesson
                .exercise_steps()
                .map(|step| exercise_key(lesson, step))
        })
        .collect();
    if !pack_changed {
        refuse_another_course(&known, received)?;
    }
    received.retain(|Received { file, hand_in }| {
        let strays: Vec<&String> = hand_in
            .attempts
            .keys()
            .filter(|key| !known.contains(*key))
            .collect();
        if strays.is_empty() {
            return true;
        }
        let remark = format!(
            "{file}: It has attempts at exercises that this course lacks: {}.",
            a_few(&strays)
        );
        let is_of_this_course = strays.len() < hand_in.attempts.len()
            || hand_in.exercises.iter().any(|key| known.contains(key));
        match (is_of_this_course, pack_changed) {
            (true, true) => remarks.notes.push(remark),
            (true, false) => remarks
                .errors
                .push(format!("{remark} The rest of it was graded. {FIX}")),
            (false, _) => remarks.refused.push(format!(
                "{remark} It has no others, so it is for another course."
            )),
        }
        is_of_this_course
    });
    Ok(())
}

fn refuse_another_course(known: &BTreeSet<String>, received: &[Received]) -> Result<(), Problem> {
    let named_by = |own: &Received| -> BTreeSet<String> {
        own.hand_in
            .attempts
            .keys()
            .chain(&own.hand_in.exercises)
            .cloned()
            .collect()
    };
    let named: Vec<BTreeSet<String>> = received.iter().map(named_by).collect();
    let all_named: BTreeSet<String> = named.iter().flatten().cloned().collect();
    let misfits = named.iter().filter(|own| !own.is_subset(known)).count();
    if 2 * misfits > received.len() {
        let lacking: Vec<&String> = all_named.difference(known).collect();
        let cause = format!(
            "The hand-ins are for a course with exercises that this one lacks: {}.",
            a_few(&lacking)
        );
        return Err(Problem::new(cause, FIX));
    }
    // The first release's hand-ins name only the exercises that were tried.
    let all_list_their_course = received.iter().all(|own| !own.hand_in.exercises.is_empty());
    let never_set: Vec<&String> = known.difference(&all_named).collect();
    if all_list_their_course && !received.is_empty() && !never_set.is_empty() {
        let cause = format!(
            "This course has exercises that no student was set: {}.",
            a_few(&never_set)
        );
        return Err(Problem::new(cause, FIX));
    }
    Ok(())
}
