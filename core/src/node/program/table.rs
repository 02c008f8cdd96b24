//! The scheduler in the form that the configuration asks for, with its mistake if it has one.

use crate::TaskId;
use crate::course::handouts::scheduler as handout;
use crate::node::config::{Config, Executive, Mistake};
use crate::textbook::error::Error;
use crate::textbook::executives::cooperative::{Due, Kind, Scheduler, Slot};
use crate::textbook::storage::Storage;

#[derive(Clone, Debug)]
enum Form<S: Storage> {
    Word(Scheduler<S::List<Slot<u16>>, u16>),
    Byte(Scheduler<S::List<Slot<u8>>, u8>),
}

/// The two forms are two types with the same methods, so each call is written out for both.
macro_rules! either_form {
    ($form:expr, $scheduler:ident => $call:expr) => {
        match $form {
            Form::Word($scheduler) => $call,
            Form::Byte($scheduler) => $call,
        }
    };
}

#[derive(Clone, Debug)]
pub(super) struct Table<S: Storage> {
    form: Form<S>,
    mistake: Option<Mistake>,
}

impl<S: Storage> Table<S> {
    pub fn new(config: &Config<S>) -> Self {
        let slots = 0..if config.has_table() { config.slots } else { 0 };
        let form = match config.executive {
            Executive::ByteCooperative => {
                Form::Byte(Scheduler::new(slots.map(|_| Slot::default()).collect()))
            }
            _ => Form::Word(Scheduler::new(slots.map(|_| Slot::default()).collect())),
        };
        Table {
            form,
            mistake: config.mistake,
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        (0..).map_while(
            |index: usize| either_form!(&self.form, s => s.slots().get(index).map(Slot::widened)),
        )
    }

    pub fn add_task(
        &mut self,
        task: TaskId,
        delay: u16,
        period: u16,
        kind: Kind,
    ) -> Result<(), Error> {
        either_form!(&mut self.form, s => s.add_task(task, delay, period, kind))
    }

    pub fn update(&mut self, report: impl FnMut(Due)) {
        either_form!(&mut self.form, s => match self.mistake {
            Some(Mistake::LateReload) => handout::update(s.slots_mut(), report),
            Some(Mistake::UnguardedRunMe) => handout::update_without_limit(s.slots_mut(), report),
            _ => s.update(report),
        });
    }

    pub fn delete_task(&mut self, task: TaskId) -> Result<u8, Error> {
        either_form!(&mut self.form, s => s.delete_task(task))
    }

    pub fn any_due(&self, kind: Kind) -> bool {
        either_form!(&self.form, s => s.any_due(kind))
    }

    pub fn next_task(&mut self, kind: Kind) -> Option<TaskId> {
        either_form!(&mut self.form, s => s.next_task(kind))
    }

    pub fn is_running_from_table(&self) -> bool {
        either_form!(&self.form, s => s.is_running_from_table())
    }

    pub fn end_turn(&mut self) {
        either_form!(&mut self.form, s => s.end_turn());
    }

    pub fn copy_run_me(&mut self, register: &mut Option<u8>) -> Option<u8> {
        either_form!(&mut self.form, s => match s.running_slot_mut() {
            Some(slot) => handout::copy_run_me(slot, register),
            None => Some(0),
        })
    }

    pub fn task_finished(&mut self, kind: Kind) -> bool {
        either_form!(&mut self.form, s => s.task_finished(kind))
    }
}
