//! Judges one attempt at one exercise.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_exchange::work::Origin;
use ticklab_lessons::Exercise;
use ticklab_scenario::{Problem, Scenario};
use ticklab_sim::Recording;

/// The same as in the page's own runs, so that both reach the limits of a recording together.
const STEPS_A_SLICE: u64 = 500;

/// A student's scenario for an exercise.
#[derive(Clone, Copy, Debug)]
pub struct Attempt<'a> {
    /// The scenario as they left it.
    pub text: &'a str,
    /// What it was an answer to. Work from the first release does not say.
    pub origin: Option<Origin>,
}

/// One reason that an attempt fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// What is wrong. Names are between backticks.
    pub sentence: String,
    /// The moment that shows it.
    pub at: Nanos,
}

/// How an attempt did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// The variant that it was judged against.
    pub variant: usize,
    /// The scenario that was judged.
    pub text: String,
    /// The fixed settings in which the attempt differed from the lesson, and for which the
    /// lesson's values were used. If there are none, `text` is the attempt's own.
    pub updated: Vec<String>,
    /// Why it fails.
    pub failures: Vec<Failure>,
}

impl Judgement {
    /// Whether it earns the point.
    pub fn passed(&self) -> bool {
        self.failures.is_empty()
    }
}

/// Judges the student's own answers against the variant that they were set, as it now stands.
/// `by_id` is the variant that their id chooses, which settles any doubt about which that was.
pub async fn judge(
    exercise: &Exercise,
    by_id: usize,
    attempt: Attempt<'_>,
    pause: &impl AsyncFn(),
) -> Judgement {
    let mut judgement = Judgement {
        variant: variant_of(exercise, by_id, attempt),
        text: attempt.text.to_owned(),
        updated: Vec::new(),
        failures: Vec::new(),
    };
    let exercise = exercise.variant(judgement.variant).unwrap_or(exercise);
    let failures = match bring_up_to_date(exercise, attempt, &mut judgement) {
        Ok(()) => run_checks(exercise, &judgement.text, pause).await,
        Err(problem) => Err(problem),
    };
    judgement.failures = failures.unwrap_or_else(|problem| {
        vec![Failure {
            sentence: problem.to_string(),
            at: 0,
        }]
    });
    judgement
}

/// The number of the variant that was set. Variants may have been edited, added or reordered since.
pub(crate) fn variant_of(exercise: &Exercise, by_id: usize, attempt: Attempt) -> usize {
    let recorded = attempt
        .origin
        .map(|origin| origin.variant)
        .filter(|number| exercise.variant(*number).is_some());
    // In order of preference, where several fit equally well.
    let numbers = recorded
        .into_iter()
        .chain([by_id])
        .chain(0..=exercise.variants.len());
    let variants = numbers.filter_map(|number| Some((number, exercise.variant(number)?)));
    if let Some(origin) = attempt.origin {
        let unedited = variants
            .clone()
            .find(|(_, variant)| variant.edition() == origin.edition);
        if let Some((number, _)) = unedited {
            return number;
        }
        // The student may have changed a draft's fixed settings, so those are no guide.
        if !origin.passed {
            return recorded.unwrap_or(by_id);
        }
    }
    let distance = |(_, variant): &(usize, &Exercise)| {
        variant
            .forbidden_changes(attempt.text)
            .map_or(0, |names| names.len())
    };
    variants
        .min_by_key(distance)
        .map_or(0, |(number, _)| number)
}

/// Where the attempt's fixed settings are not the lesson's, moves its answers into the lesson's scenario.
fn bring_up_to_date(
    exercise: &Exercise,
    attempt: Attempt,
    judgement: &mut Judgement,
) -> Result<(), Problem> {
    let differences = exercise.forbidden_changes(attempt.text)?;
    let Some(first) = differences.first() else {
        return Ok(());
    };
    // If the lesson has not changed, the student has. The page refuses that too.
    if attempt
        .origin
        .is_some_and(|origin| origin.edition == exercise.edition())
    {
        return Err(Problem::new(
            format!("`{first}` was changed."),
            "The exercise keeps it fixed.",
        ));
    }
    judgement.text = exercise.with_answer(&exercise.answer_in(attempt.text)?);
    judgement.updated = differences;
    Ok(())
}

async fn run_checks(
    exercise: &Exercise,
    text: &str,
    pause: &impl AsyncFn(),
) -> Result<Vec<Failure>, Problem> {
    let scenario = Arc::new(Scenario::parse(text)?);
    let mut recording = Recording::new(scenario.clone());
    while !recording.is_complete() {
        if recording.is_full() {
            return Err(Problem::new(
                "With these settings the run has over a million events.",
                "The page cannot mark it either.",
            ));
        }
        recording.extend(STEPS_A_SLICE);
        pause().await;
    }
    let failures = exercise.checks.iter().filter_map(|check| {
        let outcome = check.apply(&scenario, recording.records());
        (!outcome.passed).then(|| Failure {
            sentence: format!("{}. {outcome}", check.says.trim_end_matches('.')),
            at: outcome.at,
        })
    });
    Ok(failures.collect())
}
