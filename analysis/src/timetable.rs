//! Finds the longest tick that suits a node's tasks, and the Delays with the least overlap.

use ticklab_core::Nanos;
use ticklab_scenario::{NodeSpec, Path, Problem, duration, edit};

/// Beyond these the search would no longer answer at once.
const MAX_TASKS: usize = 32;
const MAX_DELAYS_A_TASK: u64 = 256;
const MAX_TRIALS: u64 = 200_000;

/// A tick, and a place in it for every task.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timetable {
    /// The greatest common factor of the periods, and of the Delays of any one-shots.
    pub tick: Nanos,
    /// Each task in the table, with its Delay and its Period in those ticks.
    pub rows: Vec<(usize, u16, u16)>,
    /// Summed over all pairs of tasks, the share of the time that both want the processor.
    pub overlap: f64,
    /// Whether no other Delays could do better, as opposed to none that were tried.
    pub is_best: bool,
}

#[derive(Clone, Copy)]
struct Periodic {
    period: Nanos,
    takes: Nanos,
}

fn gcf(a: u64, b: u64) -> u64 {
    duration::common_factor([a, b])
}

/// The share of the time for which both tasks want the processor, given their first releases.
///
/// Over their common period, the second's releases fall at every offset from the first's that
/// differs by a multiple of the periods' greatest common factor, once each.
fn overlap(first: Periodic, first_at: Nanos, second: Periodic, second_at: Nanos) -> f64 {
    let step = gcf(first.period, second.period);
    let (a, b) = (
        first.takes.min(first.period),
        second.takes.min(second.period),
    );
    // Whole steps of either task meet the other wherever they are put.
    let (rest_a, rest_b) = (a % step, b % step);
    let unavoidable = (a as f64 * b as f64 - rest_a as f64 * rest_b as f64) / step as f64;
    let offset = (second_at % step + step - first_at % step) % step;
    let after = rest_a.saturating_sub(offset).min(rest_b);
    let before = (offset + rest_b).saturating_sub(step).min(rest_a);
    let common_period = (first.period / step) as f64 * second.period as f64;
    (unavoidable + (after + before) as f64) / common_period
}

struct Search {
    tasks: Vec<Periodic>,
    tick: Nanos,
    trials: u64,
    is_exhaustive: bool,
    best: (f64, Vec<u64>),
}

impl Search {
    /// Delays that differ by a multiple of this meet every other task in the same way.
    fn distinct_delays(&self, task: usize) -> u64 {
        let others = self
            .tasks
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != task);
        let factors =
            others.map(|(_, other)| gcf(other.period, self.tasks[task].period) / self.tick);
        factors.fold(1, |cycle, factor| cycle / gcf(cycle, factor) * factor)
    }

    /// Branch and bound, with the most promising Delay first, so that stopping early leaves a good answer.
    fn place(&mut self, delays: &mut Vec<u64>, so_far: f64) {
        let task = delays.len();
        if task == self.tasks.len() {
            self.best = (so_far, delays.clone());
            return;
        }
        // Moving all the tasks together changes nothing, so the first stays at 0.
        let distinct = if task == 0 {
            1
        } else {
            self.distinct_delays(task)
        };
        self.is_exhaustive &= distinct <= MAX_DELAYS_A_TASK;
        let cost = |delay: u64| {
            let earlier = self.tasks.iter().zip(delays.iter());
            let each = earlier.map(|(other, at)| {
                overlap(*other, at * self.tick, self.tasks[task], delay * self.tick)
            });
            (so_far + each.sum::<f64>(), delay)
        };
        let mut choices: Vec<(f64, u64)> = (0..distinct.min(MAX_DELAYS_A_TASK)).map(cost).collect();
        self.trials += (choices.len() * task) as u64;
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (total, delay) in choices {
            if total >= self.best.0 {
                return;
            }
            if self.trials > MAX_TRIALS && self.best.0.is_finite() {
                self.is_exhaustive = false;
                return;
            }
            delays.push(delay);
            self.place(delays, total);
            delays.pop();
        }
    }
}

impl Timetable {
    /// Keeps every period, and the time of every one-shot, as it is.
    pub fn best_for(node: &NodeSpec) -> Result<Timetable, Problem> {
        let config = &node.config;
        let in_table: Vec<usize> = (0..node.tasks.len())
            .filter(|id| !config.tasks[*id].handler && !config.tasks[*id].limp_home)
            .collect();
        let is_periodic = |id: &usize| config.tasks[*id].period > 0 && config.tasks[*id].at_boot;
        let periodic: Vec<usize> = in_table.iter().copied().filter(is_periodic).collect();
        if !config.has_table()
            || !config.ticks_from_timer()
            || node.timer.is_some()
            || periodic.is_empty()
        {
            let cause = "There is no timetable to improve.";
            return Err(Problem::new(
                cause,
                "Use a scheduler with a table and a `tick`, and give a task a period.",
            ));
        }
        if node.link.is_some() {
            let cause = "A master's tick is also its slaves', whose periods would change with it.";
            return Err(Problem::new(cause, "Use a node that stands alone."));
        }
        if periodic.len() > MAX_TASKS {
            return Err(Problem::new(
                format!("The search handles at most {MAX_TASKS} periodic tasks."),
                "Remove some.",
            ));
        }
        let fixed = |id: &usize| {
            let task = config.tasks[*id];
            gcf(
                task.period.into(),
                if is_periodic(id) {
                    0
                } else {
                    task.delay.into()
                },
            )
        };
        let factor = in_table.iter().map(fixed).fold(0, gcf);
        let timing = |id: &usize| Periodic {
            period: config.tick.saturating_mul(config.tasks[*id].period.into()),
            takes: node.tasks[*id].takes.longest,
        };
        let mut search = Search {
            tasks: periodic.iter().map(timing).collect(),
            tick: config.tick.saturating_mul(factor),
            trials: 0,
            is_exhaustive: true,
            best: (f64::INFINITY, Vec::new()),
        };
        search.place(&mut Vec::new(), 0.0);
        let row = |id: &usize| {
            let (task, factor) = (config.tasks[*id], factor as u16);
            let chosen = periodic
                .iter()
                .position(|other| other == id)
                .map(|place| search.best.1[place] as u16);
            (
                *id,
                chosen.unwrap_or(task.delay / factor),
                task.period / factor,
            )
        };
        Ok(Timetable {
            tick: search.tick,
            rows: in_table.iter().map(row).collect(),
            overlap: search.best.0,
            is_best: search.is_exhaustive || search.best.0 == 0.0,
        })
    }

    /// Writes the timetable into the text of the scenario that it was found for.
    pub fn apply(&self, text: &str, node: usize) -> Result<String, Problem> {
        let mut text = edit::set(
            text,
            &Path::node(node).key("tick"),
            &duration::write(self.tick),
        )?;
        for &(task, delay, period) in &self.rows {
            text = edit::set(
                &text,
                &Path::task(node, task).key("delay"),
                &delay.to_string(),
            )?;
            text = edit::set(
                &text,
                &Path::task(node, task).key("period"),
                &period.to_string(),
            )?;
        }
        Ok(text)
    }
}
