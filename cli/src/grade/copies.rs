//! Points out hand-ins that look like copies of one another. It changes no mark.

use ticklab_exchange::hand_in::HandIn;
use ticklab_lessons::student_key;

use super::marks::Graded;

/// In a large class, two students may well give one answer in the same millisecond, but not two.
const SHARED_ANSWERS_THAT_TELL: usize = 2;

/// A sentence for each group of alike hand-ins that have different ids.
pub fn find(all: &[Graded]) -> Vec<String> {
    let mut groups: Vec<Vec<&Graded>> = Vec::new();
    for graded in all {
        let is_alike = |other: &&Graded| {
            are_the_same(other.hand_in, graded.hand_in)
                || shared_answers(other.hand_in, graded.hand_in) >= SHARED_ANSWERS_THAT_TELL
        };
        match groups.iter_mut().find(|group| group.iter().any(is_alike)) {
            Some(group) => group.push(graded),
            None => groups.push(vec![graded]),
        }
    }
    groups.iter().filter_map(|group| describe(group)).collect()
}

/// Students who reach the same answers apart reach them at different times.
fn are_the_same(first: &HandIn, second: &HandIn) -> bool {
    let times = |own: &HandIn| -> Vec<u64> {
        own.origins
            .values()
            .map(|origin| origin.changed)
            .filter(|time| *time > 0)
            .collect()
    };
    !first.attempts.is_empty() && first.attempts == second.attempts && times(first) == times(second)
}

/// The number of answers that both gave, at the same time to the millisecond.
fn shared_answers(first: &HandIn, second: &HandIn) -> usize {
    let timed = first
        .origins
        .iter()
        .filter(|(_, origin)| origin.changed > 0);
    timed
        .filter(|(key, origin)| {
            second
                .origins
                .get(*key)
                .is_some_and(|other| other.changed == origin.changed)
        })
        .filter(|(key, _)| first.attempts.get(*key) == second.attempts.get(*key))
        .count()
}

fn describe(group: &[&Graded]) -> Option<String> {
    let first = group[0];
    if group
        .iter()
        .all(|own| student_key(own.student) == student_key(first.student))
    {
        return None;
    }
    let names: Vec<String> = group
        .iter()
        .map(|own| format!("`{}` ({})", own.student, own.file))
        .collect();
    let is_timed = shared_answers(first.hand_in, first.hand_in) > 0;
    let finding = match group
        .iter()
        .all(|own| are_the_same(own.hand_in, first.hand_in))
    {
        true if is_timed => "are the same but for the id, even in when each answer was given",
        true => "are the same but for the id. They record no times, so this could be chance",
        false => "share answers that were given in the same millisecond",
    };
    Some(format!("The hand-ins of {} {finding}.", names.join(", ")))
}
