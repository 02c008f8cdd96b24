//! Proves that a lesson holds together.

use ticklab_core::Nanos;
use ticklab_scenario::{Problem, Scenario};

use crate::{Exercise, Lesson, MomentLink, Step, markdown};

/// What is wrong with a lesson, a sentence for each. It is sound if there are none.
///
/// Every claim must hold on its step's run, every link must lead into the run, and every
/// exercise must start unsolved, have a hint and an explanation, and pass with its solution.
pub fn prove(lesson: &Lesson) -> Vec<String> {
    let mut faults = Vec::new();
    for step in &lesson.steps {
        let found = prove_step(step).unwrap_or_else(|problem| vec![problem.to_string()]);
        faults.extend(
            found
                .iter()
                .map(|fault| format!("step `{}`: {fault}", step.id)),
        );
    }
    if lesson.steps.iter().all(|step| step.exercise.is_none()) {
        faults.push("The lesson has no exercise.".to_owned());
    }
    faults
}

fn prove_step(step: &Step) -> Result<Vec<String>, Problem> {
    let scenario = Scenario::parse(&step.scenario)?;
    let records = ticklab_sim::run(&scenario);
    let claims = step
        .claims
        .iter()
        .map(|claim| claim.apply(&scenario, &records));
    let mut faults: Vec<String> = claims
        .filter(|claim| !claim.passed)
        .map(|claim| format!("A claim is false. {claim}"))
        .collect();

    for link in prose(step).into_iter().flat_map(markdown::moment_links) {
        match MomentLink::parse(&link) {
            Ok(moment) if moment.time > scenario.duration => {
                faults.push(format!("The link to {link} leads past the end of the run."))
            }
            Ok(moment)
                if !moment.about.is_empty() && moment.event(&scenario, &records).is_none() =>
            {
                faults.push(format!(
                    "The link to {link} names no event of that instant."
                ))
            }
            Ok(_) => {}
            Err(problem) => faults.push(format!("A link leads nowhere. {problem}")),
        }
    }
    let view = &step.view;
    if view.from >= view.to.unwrap_or(Nanos::MAX).min(scenario.duration) {
        faults.push("The view shows no part of the run.".to_owned());
    }
    if view.cursor.is_some_and(|cursor| cursor > scenario.duration) {
        faults.push("The view's cursor is past the end of the run.".to_owned());
    }
    if step
        .prediction
        .as_ref()
        .is_some_and(|prediction| prediction.hide_after >= scenario.duration)
    {
        faults.push(
            "The prediction hides nothing: `hide_after` is past the end of the run.".to_owned(),
        );
    }
    if let Some(exercise) = &step.exercise {
        prove_exercise(exercise, &mut faults)?;
        for (number, variant) in (1..).zip(&exercise.variants) {
            let mut own = Vec::new();
            prove_exercise(variant, &mut own)?;
            faults.extend(own.iter().map(|fault| format!("Variant {number}: {fault}")));
        }
    }
    Ok(faults)
}

/// All the Markdown that is shown beside a step's run.
fn prose(step: &Step) -> Vec<&str> {
    let mut texts = vec![&step.text];
    for prediction in step.prediction.iter().chain(&step.hunt) {
        texts.push(&prediction.question);
        texts.extend(prediction.choices.iter().map(|choice| &choice.reply));
    }
    if let Some(exercise) = &step.exercise {
        texts.extend([&exercise.hint, &exercise.explanation]);
        texts.extend(exercise.checks.iter().map(|check| &check.says));
    }
    texts.into_iter().map(String::as_str).collect()
}

fn prove_exercise(exercise: &Exercise, faults: &mut Vec<String>) -> Result<(), Problem> {
    if exercise.attempt(&exercise.start)?.passed() {
        faults.push("The exercise passes before anything is changed.".to_owned());
    }
    let solved = exercise.attempt(&exercise.solution)?;
    for name in &solved.forbidden {
        faults.push(format!(
            "The solution changes `{name}`, which is not in `may_change`."
        ));
    }
    for outcome in solved.outcomes.iter().filter(|outcome| !outcome.passed) {
        faults.push(format!("The solution fails. {outcome}"));
    }
    if exercise.hint.is_empty() || exercise.explanation.is_empty() {
        faults.push("The hint or the explanation is empty.".to_owned());
    }
    Ok(())
}
