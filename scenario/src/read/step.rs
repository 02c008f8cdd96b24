//! A task's `steps`, each written like a call: `"toggle(led)"`.

mod call;
mod catalogue;
mod field;

use ticklab_core::course::own;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::work::Work;

use call::Call;
pub use call::Scope;

use crate::console::split_call;
use crate::duration::Takes;
use crate::fields::Table;
use crate::kinds::StepTraits;
use crate::{Problem, limits};

#[derive(Default)]
pub struct Steps {
    pub code: Vec<Step>,
    pub text: Vec<String>,
    /// Whether every run of these steps takes some time, whichever of them are skipped.
    pub always_take_time: bool,
}

impl Steps {
    fn push(&mut self, step: Step, text: String) {
        let takes = StepTraits::of(&step).takes;
        let is_slow = takes.is_some_and(|takes| takes.shortest > 0) || matches!(step, Step::Hang);
        let may_have_ended = self
            .code
            .iter()
            .any(|earlier| StepTraits::of(earlier).can_end_run);
        self.always_take_time |= is_slow && !self.ends_in_guard() && !may_have_ended;
        self.code.push(step);
        self.text.push(text);
    }

    fn ends_in_guard(&self) -> bool {
        self.code
            .last()
            .is_some_and(|last| StepTraits::of(last).guards_next)
    }

    fn push_own_work(&mut self, takes: Takes, scope: &Scope) {
        let work = Work::new(takes.shortest, takes.longest, scope.seed);
        self.push(Step::Work(work), format!("work({takes})"));
    }
}

/// A bare `work` step spends the task's `takes`. Without one, that time follows the last step.
pub fn read_all(table: &Table, scope: &Scope) -> Result<Steps, Problem> {
    let mut steps = Steps::default();
    let mut unspent = scope.takes;
    let fields = table.list("steps", limits::STEPS)?;
    for (index, field) in fields.iter().enumerate() {
        let (name, arguments) =
            split_call(field.text()?).map_err(|problem| field.locate(problem))?;
        if name == "work" && arguments.is_empty() {
            let cause = "A bare `work` spends the task's `takes`, and there is none left to spend.";
            let fix = "Give the task a `takes`, or this step its own time: work(100us).";
            steps.push_own_work(
                unspent.take().ok_or_else(|| field.problem(cause, fix))?,
                scope,
            );
            continue;
        }
        let text = format!("{name}({})", arguments.join(", "));
        let call = Call {
            scope,
            index,
            arguments,
        };
        steps.push(
            build(name, call).map_err(|problem| field.locate(problem))?,
            text,
        );
    }
    if let Some(last) = fields.last().filter(|_| steps.ends_in_guard()) {
        let cause = format!(
            "`{}` guards the step after it, and there is none.",
            split_call(last.text()?)?.0
        );
        return Err(last.problem(cause, "Add the step that it should guard."));
    }
    if let Some(takes) = unspent {
        steps.push_own_work(takes, scope);
    }
    Ok(steps)
}

/// Looks a step up by its name, and makes it from the call's arguments.
///
/// A step with no brackets takes its parameters' own names as its arguments, if the node has a pin
/// or a variable of each name.
fn build(name: &str, mut call: Call) -> Result<Step, Problem> {
    let steps = catalogue::STEPS.iter().chain(field::STEPS);
    let stock = steps.clone().find(|(known, ..)| *known == name);
    let parameters = match (stock, own::TASKS.iter().find(|entry| entry.name == name)) {
        (Some((_, parameters, _)), None) => *parameters,
        (None, Some(entry)) => entry.parameters,
        (Some(_), Some(_)) => {
            let cause = format!("A task of your own has the name of the step `{name}`.");
            return Err(Problem::new(cause, "Rename it in core/src/course/own.rs."));
        }
        (None, None) => {
            let names = steps
                .map(|(name, ..)| *name)
                .chain(own::TASKS.iter().map(|entry| entry.name));
            return Err(Problem::unknown("step", name, names));
        }
    };
    let has_signal = |name: &&str| call.scope.node.signal_names().any(|own| own == *name);
    if call.arguments.is_empty() && parameters.iter().all(has_signal) {
        call.arguments = parameters.to_vec();
    }
    if parameters.len() != call.arguments.len() {
        let cause = format!(
            "`{name}` needs {} in its brackets, and has {}.",
            parameters.len(),
            call.arguments.len()
        );
        return Err(Problem::new(
            cause,
            format!("Write {name}({}).", parameters.join(", ")),
        ));
    }
    match stock {
        Some((.., make)) => make(&call),
        None => call.own_step(name),
    }
}

/// Every step that a scenario can name, as in `toggle(pin)`.
pub fn step_signatures() -> Vec<String> {
    let stock = catalogue::STEPS
        .iter()
        .chain(field::STEPS)
        .map(|step| (step.0, step.1));
    let own = own::TASKS.iter().map(|task| (task.name, task.parameters));
    stock
        .chain(own)
        .map(|(name, parameters)| format!("{name}({})", parameters.join(", ")))
        .collect()
}
