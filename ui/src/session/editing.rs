//! Changes to the scenario. Each is saved, then run, with the cursor kept where it is.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_exchange::work::{Draft, Origin};
use ticklab_lessons::Exercise;
use ticklab_scenario::duration::MICROSECOND;
use ticklab_scenario::{Path, Problem, Scenario, Stimulus, edit};

use super::{Now, Run, Session, clock_ms};
use crate::progress::Trouble;
use crate::{route, shelf, store};

const GESTURE_GAP_MS: f64 = 500.0;

impl Session {
    pub fn set_text(self, text: String) {
        // Saved first, so that a panic in the run cannot lose it.
        crate::panic::remember_work(&text);
        let scenario = Scenario::parse(&text);
        self.save(&text, scenario.is_ok());
        match scenario {
            Ok(scenario) => self.show_run(Run::of(&text, scenario)),
            Err(problem) => self.problem.set(Some(problem)),
        }
        self.text.set(text);
    }

    fn save(self, text: &str, is_sound: bool) {
        let last_good = (!is_sound).then(|| self.run.with_untracked(|run| run.text.clone()));
        if let Some((_, keep)) = self.sandbox {
            return keep.run(Draft {
                text: text.to_owned(),
                last_good,
            });
        }
        self.progress.update(self.lesson, |own| {
            let is_anothers =
                |stored: &Draft| stored.text != text && stored.text != *self.text.read_untracked();
            if let Some(displaced) = own.drafts.remove(&self.step.id).filter(is_anothers) {
                let (_, is_saved) = shelf::add(&shelf::name_for(self.lesson, self.step), displaced);
                self.progress.trouble.set(Some(if is_saved {
                    Trouble::Displaced
                } else {
                    Trouble::Unwritable
                }));
            }
            if text != self.step.scenario {
                let text = text.to_owned();
                own.drafts
                    .insert(self.step.id.clone(), Draft { text, last_good });
            }
            own.draft_origins
                .insert(self.step.id.clone(), self.origin());
            own.replaced.remove(&self.step.id);
            // The student may leave before the run ends, and the edit must still be marked.
            own.marked_for.clear();
        });
    }

    /// The origin of what the student writes now.
    pub fn origin(self) -> Origin {
        let edition = self.step.exercise.as_ref().map_or(0, Exercise::edition);
        Origin::new(self.variant, edition, store::now())
    }

    fn show_run(self, run: Run) {
        let (time, old_duration) = self
            .now
            .with_untracked(|now| (now.cursor().time, now.scenario.duration));
        let time = self.awaited_time.get_value().unwrap_or(time);
        self.window
            .update(|window| *window = window.after_resize(old_duration, run.scenario().duration));
        self.problem.set(None);
        let old = std::mem::replace(&mut *self.run.write(), run);
        // One drag of a slider, or one typed number, is many edits but one change.
        if clock_ms() - self.last_edit_ms.get_value() > GESTURE_GAP_MS {
            self.previous.set(Some(old));
        }
        self.last_edit_ms.set_value(clock_ms());
        self.follow_run(time);
    }

    /// Changes the last sound text, since that is the one whose tasks and nodes are on screen.
    pub fn restructure(self, change: impl FnOnce(&str, &Scenario) -> Result<String, Problem>) {
        match self
            .run
            .with_untracked(|run| change(&run.text, run.scenario()))
        {
            Ok(text) => self.set_text(text),
            Err(problem) => self.problem.set(Some(problem)),
        }
    }

    /// Makes something happen at the cursor, by adding it to the scenario.
    pub fn act(self, node: usize, stimulus: Stimulus, held: Option<Nanos>) {
        let Some(at) = self.now.with_untracked(action_time) else {
            return;
        };
        self.awaited_time.set_value(Some(at));
        self.restructure(|text, scenario| {
            // A second thought at the same instant replaces the first.
            let replaced = scenario
                .actions
                .iter()
                .find(|old| old.at == at && old.node == node && same_target(old.deed, stimulus));
            let text = match replaced.filter(|_| held.is_none()) {
                Some(old) => edit::remove(text, &old.path)?,
                None => text.to_owned(),
            };
            edit::add_action(&text, scenario, at, node, stimulus, held)
        });
    }

    pub fn is_edited(self) -> bool {
        self.sandbox.is_none() && self.text.with(|text| *text != self.step.scenario)
    }

    pub fn copy_to_sandbox(self, text: String) {
        let (id, is_saved) = shelf::add(&shelf::name_for(self.lesson, self.step), Draft::of(text));
        if !is_saved {
            self.progress.trouble.set(Some(Trouble::Unwritable));
        }
        let _ = window().location().set_hash(&route::sandbox_url(&id));
    }

    pub fn undo_all(self) {
        self.set_text(self.step.scenario.clone());
    }

    pub fn back_to_last_good(self) {
        self.set_text(self.run.with_untracked(|run| run.text.clone()));
    }

    /// Leaves the scenario alone if it still names the task.
    pub fn remove_task(self, node: usize, task: usize) {
        self.restructure(|text, scenario| {
            let shorter = edit::remove(text, &Path::task(node, task))?;
            Scenario::parse(&shorter)
                .map(|_| shorter)
                .map_err(|problem| {
                    let cause = format!(
                        "`{}` cannot be removed, because the scenario needs it.",
                        scenario.nodes[node].tasks[task].name
                    );
                    Problem::new(
                        cause,
                        problem.line.map_or(problem.mend, |_| {
                            "First take out, in the text, whatever names it or relies on it."
                                .to_owned()
                        }),
                    )
                })
        });
    }

    pub fn lock_while_veiled(self) -> Option<&'static str> {
        self.veil.get().map(|_| "Answer the prediction first")
    }

    /// Why the value at this path cannot be changed, if it cannot.
    pub fn lock_on(self, path: &Path) -> Option<&'static str> {
        let is_open =
            |exercise: &Exercise| exercise.may_change.iter().any(|open| open.path == *path);
        let is_fixed = !self.step.exercise.as_ref().is_none_or(is_open);
        self.lock_while_veiled()
            .or(is_fixed.then_some("This exercise keeps it fixed"))
    }

    fn lock_on_list(self, list: &Path) -> Option<&'static str> {
        let broken = || {
            self.problem
                .with(Option::is_some)
                .then_some("Fix the problem in the scenario first")
        };
        self.lock_on(list).or_else(broken)
    }

    fn lock_once_over(self) -> Option<&'static str> {
        self.is_over
            .get()
            .then_some("The run is over: move the cursor back first")
    }

    /// Why tasks, inputs and faults cannot be added or removed, if they cannot.
    pub fn lock_on_structure(self) -> Option<&'static str> {
        self.lock_on_list(&Path::root())
    }

    /// As for the structure, and nothing can happen once the run is over.
    pub fn lock_on_actions(self) -> Option<&'static str> {
        self.lock_on_structure().or_else(|| self.lock_once_over())
    }

    /// As for any action, unless the exercise is to give inputs.
    pub fn lock_on_inputs(self) -> Option<&'static str> {
        self.lock_on_list(&Path::root().key("input"))
            .or_else(|| self.lock_once_over())
    }

    /// As for any action, unless the exercise is to place faults.
    pub fn lock_on_fault(self) -> Option<&'static str> {
        self.lock_on_list(&Path::root().key("fault"))
            .or_else(|| self.lock_once_over())
    }
}

/// The cursor's time, rounded up to a whole microsecond so that the scenario stays readable.
pub(super) fn action_time(now: &Now) -> Option<Nanos> {
    Some(now.cursor().time.next_multiple_of(MICROSECOND)).filter(|at| *at < now.scenario.duration)
}

fn same_target(first: Stimulus, second: Stimulus) -> bool {
    match (first, second) {
        (Stimulus::Set(first, _), Stimulus::Set(second, _)) => first == second,
        (Stimulus::Plug | Stimulus::Unplug, Stimulus::Plug | Stimulus::Unplug)
        | (Stimulus::Kill | Stimulus::Revive, Stimulus::Kill | Stimulus::Revive)
        | (Stimulus::Heat | Stimulus::Cool, Stimulus::Heat | Stimulus::Cool)
        | (Stimulus::Jump(_), Stimulus::Jump(_)) => true,
        _ => first == second,
    }
}
