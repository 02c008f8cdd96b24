//! The processor-demand test: in no stretch of time is more work due than there is time.
//!
//! It checks few points, by Zhang and Burns's quick processor-demand analysis (QPA).

use std::cmp::Ordering;

use ticklab_core::Nanos;
use ticklab_core::textbook::executives::priority::Policy;

use super::budget::Budget;
use super::critical_instant::CriticalInstant;
use super::stream::{self, HORIZON, Stream, total};
use super::task::{Pattern, Task};
use super::working::{Working, relation, series};
use super::workload::Workload;
use super::{Strength, Test};

pub const NAME: &str = "Processor demand";

struct Demand<'a> {
    workload: &'a Workload<'a>,
    /// Each thread that has a deadline, and how soon after a stretch begins that can come.
    due: Vec<(&'a Task<'a>, i128)>,
    lookahead: Nanos,
}

pub fn test(workload: &Workload, budget: &mut Budget) -> Test {
    let threads = workload.threads();
    let due = threads.clone().filter_map(|task| {
        Some((
            task,
            i128::from(task.spec.deadline?) - i128::from(task.jitter),
        ))
    });
    let demand = Demand {
        workload,
        due: due.collect(),
        lookahead: threads.map(Task::lookahead).max().unwrap_or(0),
    };
    let Some(strength) = strength(workload, budget) else {
        let reason = "For these tasks, neither a pass nor a failure would prove anything.";
        return Test::new(NAME, Strength::Necessary, None, vec![reason.to_owned()]);
    };
    let mut working = Working::among(0);
    working.say("h(t) is the most work that can be both released and due within t.".to_owned());
    let passed = budget.lend(2, |budget| demand.holds(budget, &mut working));
    let conclusion = match passed {
        Some(true) => "So h(t) ≤ t for every t.".to_owned(),
        Some(false) if demand.due.iter().any(|(_, first)| *first < 0) => {
            "So it can be late.".to_owned()
        }
        Some(false) => match budget.lend(2, |budget| demand.first_failure(budget)) {
            Some(time) => format!("The first failure is {}.", demand.line(time)),
            None => "The first failure is too far off to find.".to_owned(),
        },
        None => "There are too many points to check.".to_owned(),
    };
    Test::new(NAME, strength, passed, working.end(conclusion))
}

fn strength(workload: &Workload, budget: &mut Budget) -> Option<Strength> {
    let mut threads = workload.threads();
    let mut instant = CriticalInstant::new(workload, budget);
    (threads.clone()).for_each(|task| budget.lend(4, |budget| instant.add(task, budget)));
    let is_sporadic = |task: &Task| task.pattern == Pattern::Sporadic;
    let is_necessary = instant.is_possible()
        && workload.interrupts.is_empty()
        && !workload.has_sections()
        && (!workload.runs_to_completion() || threads.clone().all(is_sporadic));
    let is_optimal = workload.policy() == Some(Policy::EarliestDeadline) || is_true_llf(workload);
    // Otherwise a task may lose a release, or be aborted, with its deadline met.
    let is_sufficient =
        is_optimal && threads.all(|task| task.spec.deadline.unwrap_or(Nanos::MAX) == task.allowed);
    let blocks_as_edf = is_optimal || workload.is_ideal();
    match (is_necessary && blocks_as_edf, is_sufficient) {
        (true, true) => Some(Strength::Exact),
        (true, false) => Some(Strength::Necessary),
        (false, true) => Some(Strength::Sufficient),
        (false, false) => None,
    }
}

/// Least laxity is as good as EDF if it knows each job's time, and looks whenever laxities can cross.
fn is_true_llf(workload: &Workload) -> bool {
    let quantum = workload.spec.config.plan.options.quantum;
    let is_on_the_beat = |task: &Task| {
        let times = [
            task.stream.cost,
            task.stream.period,
            task.first_release,
            task.allowed,
        ];
        task.pattern == Pattern::Periodic
            && !task.profile.varies
            && times.iter().all(|time| time.is_multiple_of(quantum))
    };
    workload.is_ideal() && workload.threads().all(is_on_the_beat)
}

impl Demand<'_> {
    /// A job with a later deadline may hold the processor as the stretch begins.
    fn blocking(&self, time: Nanos) -> Nanos {
        let threads = self.workload.threads();
        let later = threads.filter(|task| task.spec.deadline.is_none_or(|own| own > time));
        let hold_up = later.map(|task| self.workload.hold_up_by(task)).max();
        let involved = self.due.iter().filter(|(_, first)| *first <= time.into());
        let declared = involved.map(|(task, _)| task.spec.blocking).max();
        total([hold_up.unwrap_or(0), declared.unwrap_or(0)])
    }

    fn interrupts(&self, time: Nanos) -> Nanos {
        stream::work_in(&self.workload.interrupts, time + self.lookahead)
    }

    fn jobs(&self, time: Nanos) -> impl Iterator<Item = (u64, Nanos)> {
        self.due.iter().map(move |(task, first)| {
            let count = task.stream.jobs_by(i128::from(time) - first);
            (count, task.stream.cost)
        })
    }

    fn at(&self, time: Nanos) -> Nanos {
        let work = self
            .jobs(time)
            .map(|(count, cost)| cost.saturating_mul(count));
        total([total(work), self.blocking(time), self.interrupts(time)])
    }

    fn effort(&self) -> usize {
        4 * self.workload.tasks.len() + 4
    }

    /// The latest deadline that is no later than `time`.
    fn deadline_by(&self, time: Nanos) -> Option<Nanos> {
        let latest = self.due.iter().filter_map(|(task, first)| {
            let earlier = task
                .stream
                .jobs_by(i128::from(time) - first)
                .checked_sub(1)?;
            Some(first + i128::from(earlier) * i128::from(task.stream.period))
        });
        latest.max().map(|deadline| deadline.max(0) as Nanos)
    }

    /// No failure can come later than this.
    fn limit(&self, streams: &[Stream], budget: &mut Budget) -> Option<Nanos> {
        let threads = self.workload.threads();
        let declared = threads.map(|task| task.spec.blocking).max().unwrap_or(0);
        let early = self
            .due
            .iter()
            .map(|(task, first)| match task.stream.recurs() {
                true => (task.stream.cost as f64 - task.stream.load() * *first as f64).max(0.0),
                false => task.stream.burst(),
            });
        let interrupts = self.workload.interrupts.iter().map(Stream::burst);
        let burst =
            early.chain(interrupts).sum::<f64>() + self.blocking(0) as f64 + declared as f64;
        if burst == 0.0 {
            // Then h(t) is at most t times the load.
            return Some(0);
        }
        let line = stream::straight_line_bound(burst, stream::load(streams));
        let busy = budget.lend(4, |budget| {
            stream::time_to_clear(declared, streams, self.lookahead, 0, budget)
        });
        // Past every first deadline, h(t) − t is no greater than it was a hyperperiod before.
        let repeat = stream::hyperperiod_of(streams)
            .filter(|_| streams.iter().all(Stream::recurs))
            .map(|hyperperiod| {
                let deadlines = self.due.iter().filter_map(|(task, _)| task.spec.deadline);
                hyperperiod + deadlines.max().unwrap_or(0)
            });
        [line, busy, repeat].into_iter().flatten().min()
    }

    fn holds(&self, budget: &mut Budget, working: &mut Working) -> Option<bool> {
        let streams = self.workload.streams();
        if stream::fullness(&streams)? == Ordering::Greater {
            working.say("With a load over 1, h(t) must outgrow t.".to_owned());
            return Some(false);
        }
        if let Some((task, _)) = self.due.iter().find(|(_, first)| *first < 0) {
            working.say(format!(
                "`{}` can become ready after its deadline.",
                task.spec.name
            ));
            return Some(false);
        }
        let limit = self.limit(&streams, budget)?;
        let mut next = self.deadline_by(limit);
        working.say(match next {
Some(last) => format!(
"The load leaves no room for a failure after the deadline at {}. Work back: h(t) ≤ t clears all from h(t) to t.",
self.workload.unit.time(last)
),
None => "The load leaves no room for a failure at any deadline.".to_owned(),
});
        while let Some(time) = next {
            budget.spend(self.effort())?;
            working.step(|| self.line(time));
            let demand = self.at(time);
            if demand > time {
                return Some(false);
            }
            next = (demand.checked_sub(1)).and_then(|earlier| self.deadline_by(earlier));
        }
        Some(true)
    }

    fn first_failure(&self, budget: &mut Budget) -> Option<Nanos> {
        let firsts = self.due.iter().map(|(_, first)| *first);
        let mut time = firsts.min()?.max(0) as Nanos;
        while self.at(time) <= time {
            budget.spend(self.effort())?;
            let waits = (self.due.iter())
                .filter_map(|(task, first)| task.stream.wait_after(i128::from(time) - first));
            time = time.checked_add(waits.min()?).filter(|t| *t <= HORIZON)?;
        }
        Some(time)
    }

    fn line(&self, time: Nanos) -> String {
        let unit = self.workload.unit;
        let jobs: Vec<_> = self.jobs(time).filter(|(count, _)| *count > 0).collect();
        let mut sum = series(&jobs, " + ", |(count, cost)| {
            format!("{count}×{}", unit.number(*cost))
        });
        for (extra, what) in [
            (self.blocking(time), "blocking"),
            (self.interrupts(time), "interrupts"),
        ] {
            if extra > 0 {
                sum += &format!(" + {} ({what})", unit.number(extra));
            }
        }
        let demand = self.at(time);
        let (sign, demand) = (relation(demand <= time), unit.number(demand));
        format!(
            "h({}) = {sum} = {demand} {sign} {}",
            unit.number(time),
            unit.time(time)
        )
    }
}
