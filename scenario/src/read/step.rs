//! A task's `steps`, each written like a call: `"toggle(led)"`.

mod call;
mod catalogue;
mod field;

use ticklab_core::self_test::boot::Boot;
use ticklab_core::step::{Step, Work};

use call::Call;

use crate::console::split_call;
use crate::duration::Takes;
use crate::fields::Table;
use crate::{NodeSpec, Problem, limits};

/// What a task's steps can refer to.
pub struct Scope<'a> {
    pub node: &'a NodeSpec,
    pub task_tables: &'a [Table<'a>],
    pub task_names: &'a [String],
    pub takes: Option<Takes>,
    pub seed: u32,
}

#[derive(Default)]
pub struct Steps {
    pub code: Vec<Step>,
    pub text: Vec<String>,
    /// Whether no run can get through them in an instant.
    pub always_take_time: bool,
}

impl Steps {
    fn push(&mut self, step: Step, text: String) {
        let conditional = matches!(self.code.last(), Some(Step::IfPressed(_) | Step::IfOn(_)));
        let slow =
            matches!(&step, Step::Work(work) if work.shortest() > 0) || matches!(step, Step::Hang);
        let may_have_returned = self
            .code
            .iter()
            .any(|step| matches!(step, Step::Lock(..) | Step::Boot(Boot::ViaVector(..))));
        self.always_take_time |= slow && !conditional && !may_have_returned;
        self.code.push(step);
        self.text.push(text);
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
            let mend = "Give the task a `takes`, or this step its own time: work(100us).";
            steps.push_own_work(
                unspent.take().ok_or_else(|| field.problem(cause, mend))?,
                scope,
            );
            continue;
        }
        let text = format!("{name}({})", arguments.join(", "));
        let mut call = Call {
            scope,
            index,
            arguments,
        };
        steps.push(
            call.build(name).map_err(|problem| field.locate(problem))?,
            text,
        );
    }
    if let (Some(Step::IfPressed(_) | Step::IfOn(_)), Some(last)) =
        (steps.code.last(), fields.last())
    {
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

/// Every step that a scenario can name, as in `toggle(pin)`.
pub fn step_signatures() -> Vec<String> {
    let stock = catalogue::STEPS
        .iter()
        .chain(field::STEPS)
        .map(|step| (step.0, step.1));
    let own = ticklab_core::tasks::own::TASKS
        .iter()
        .map(|task| (task.name, task.parameters));
    stock
        .chain(own)
        .map(|(name, parameters)| format!("{name}({})", parameters.join(", ")))
        .collect()
}
