//! One step's arguments, turned into the things that they name.

use ticklab_core::course::pwm::Dimmer;
use ticklab_core::course::registry::OwnStep;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::work::Work;
use ticklab_core::{SignalId, TaskId};

use crate::duration::Takes;
use crate::fields::Table;
use crate::{NodeSpec, Problem, excerpt};

/// What a task's steps can refer to.
pub struct Scope<'a> {
    pub node: &'a NodeSpec,
    pub task_tables: &'a [Table<'a>],
    pub task_names: &'a [String],
    pub takes: Option<Takes>,
    pub seed: u32,
}

/// Makes a step from its arguments, or says what is wrong with them.
pub type Build = fn(&Call) -> Result<Step, Problem>;

/// One entry of a task's `steps`.
pub struct Call<'a> {
    pub scope: &'a Scope<'a>,
    pub index: usize,
    pub arguments: Vec<&'a str>,
}

impl Call<'_> {
    pub fn own_step(&self, name: &str) -> Result<Step, Problem> {
        let signals: Result<Vec<_>, _> = (0..self.arguments.len())
            .map(|argument| self.signal(argument))
            .collect();
        let too_many = || {
            Problem::new(
                "There are over 256 tasks of your own.",
                "Remove some from core/src/course/own.rs.",
            )
        };
        OwnStep::new(name, &signals?)
            .map(Step::Own)
            .ok_or_else(too_many)
    }

    pub fn work(&self, takes: Takes) -> Step {
        let seed = self.scope.seed.wrapping_add(self.index as u32 + 1);
        Step::Work(Work::new(takes.shortest, takes.longest, seed))
    }

    fn find<'n>(
        &self,
        argument: usize,
        what: &str,
        names: impl Iterator<Item = &'n str> + Clone,
    ) -> Result<u16, Problem> {
        let given = self.arguments[argument];
        let position = names.clone().position(|name| name == given);
        position
            .map(|index| index as u16)
            .ok_or_else(|| Problem::unknown(what, given, names))
    }

    fn task(&self, argument: usize) -> Result<TaskId, Problem> {
        self.find(
            argument,
            "task",
            self.scope.task_names.iter().map(String::as_str),
        )
    }

    /// A task that can be put in the table.
    pub fn table_task(&self, argument: usize) -> Result<TaskId, Problem> {
        let task = self.task(argument)?;
        let table = &self.scope.task_tables[usize::from(task)];
        let limps = table
            .get("limp_home")
            .is_some_and(|flag| flag.boolean() == Ok(true));
        if limps || table.get("interrupt").is_some() {
            let cause = format!("`{}` is never in the table.", self.arguments[argument]);
            return Err(Problem::new(cause, "Name a task that has a period."));
        }
        Ok(task)
    }

    /// A variable that has exactly this many decimal places, as the step's code expects.
    pub fn variable(&self, argument: usize, decimals: u8) -> Result<SignalId, Problem> {
        let (signal, node) = (self.signal(argument)?, self.scope.node);
        if node.signal_kind(signal) != SignalKind::Variable
            || node.signal(signal).notation.decimals != decimals
        {
            let cause = format!(
                "This step needs `{}` to be a variable with {decimals} decimal places.",
                self.arguments[argument]
            );
            return Err(Problem::new(
                cause,
                format!("Declare it as a [[node.variable]] with decimals = {decimals}."),
            ));
        }
        Ok(signal)
    }

    /// Three such variables in a row.
    pub fn three(&self, first: usize, decimals: u8) -> Result<[SignalId; 3], Problem> {
        Ok([
            self.variable(first, decimals)?,
            self.variable(first + 1, decimals)?,
            self.variable(first + 2, decimals)?,
        ])
    }

    pub fn signal(&self, argument: usize) -> Result<SignalId, Problem> {
        self.find(argument, "pin or variable", self.scope.node.signal_names())
    }

    pub fn output(&self, argument: usize) -> Result<SignalId, Problem> {
        let signal = self.signal(argument)?;
        let (cause, fix) = match self.scope.node.signal_kind(signal) {
            SignalKind::Input => (
                "is an input, so a task cannot drive it",
                "Name an LED, a motor or a variable.",
            ),
            SignalKind::Pwm { .. } => (
                "belongs to a PWM unit",
                "Drive it with hardware_pwm, or remove its `pwm_period`.",
            ),
            SignalKind::Wire => ("is a wire to the ADC", "Leave it to read_adc."),
            _ => return Ok(signal),
        };
        Err(Problem::new(
            format!("`{}` {cause}.", self.arguments[argument]),
            fix,
        ))
    }

    pub fn pwm_pin(&self, argument: usize) -> Result<SignalId, Problem> {
        let signal = self.signal(argument)?;
        if !matches!(self.scope.node.signal_kind(signal), SignalKind::Pwm { .. }) {
            let cause = format!("`{}` has no PWM unit.", self.arguments[argument]);
            return Err(Problem::new(
                cause,
                "Give the pin a line such as pwm_period = \"1ms\".",
            ));
        }
        Ok(signal)
    }

    pub fn dimmer(&self, pin: SignalId) -> Result<Dimmer, Problem> {
        let (duty, bits) = (self.signal(1)?, self.signal(2)?);
        Ok(Dimmer { pin, duty, bits })
    }

    pub fn number(&self, argument: usize) -> Result<i32, Problem> {
        let given = self.arguments[argument];
        given.parse().map_err(|_| {
            let cause = format!(
                "`{}` is not a whole number that fits in 32 bits.",
                excerpt(given)
            );
            Problem::new(cause, "Use 1 or 0 for a pin.")
        })
    }

    pub fn needs_watchdog(&self) -> Result<(), Problem> {
        let fix = "Add [node.watchdog] with a timeout.";
        let watchdog = self.scope.node.config.watchdog.map(|_| ());
        watchdog.ok_or_else(|| Problem::new("This node has no watchdog to feed.", fix))
    }
}
