//! Runs one attempt again, and says why it fails.

use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_lessons::Exercise;
use ticklab_scenario::{Problem, Scenario};
use ticklab_sim::{Engine, Recording};

/// The page looks at its limits no less often, so whatever passed there passes here.
const STEPS_BETWEEN_LOOKS: u64 = 500;

/// One reason that an attempt fails.
#[derive(Clone, Debug)]
pub struct Fault {
    pub sentence: String,
    /// The moment that shows it.
    pub at: Nanos,
}

/// An attempt passes if there are none.
pub fn faults(exercise: &Exercise, text: &str) -> Vec<Fault> {
    let from_the_start = |problem: Problem| {
        vec![Fault {
            sentence: problem.to_string(),
            at: 0,
        }]
    };
    run(exercise, text).unwrap_or_else(from_the_start)
}

fn run(exercise: &Exercise, text: &str) -> Result<Vec<Fault>, Problem> {
    let scenario = Arc::new(Scenario::parse(text)?);
    // Before the run, whose length may be one of the changes.
    if let Some(name) = exercise.forbidden_changes(text)?.first() {
        return Err(Problem::new(
            format!("`{name}` was changed."),
            "The exercise keeps it fixed.",
        ));
    }
    let (mut engine, mut records, mut steps) = (Engine::new(scenario.clone()), Vec::new(), 0);
    while engine.next_time().is_some() {
        if steps > Recording::MOST_STEPS || records.len() > Recording::MOST_EVENTS {
            return Err(Problem::new(
                "With these settings the run has over a million events.",
                "The page cannot mark it either.",
            ));
        }
        steps += engine.run(STEPS_BETWEEN_LOOKS, |record| records.push(record));
    }
    let outcomes = exercise
        .checks
        .iter()
        .map(|check| (check, check.apply(&scenario, &records)));
    let failed = outcomes.filter(|(_, outcome)| !outcome.passed);
    Ok(failed
        .map(|(check, outcome)| Fault {
            sentence: format!("{}. {outcome}", check.says.trim_end_matches('.')),
            at: outcome.at,
        })
        .collect())
}
