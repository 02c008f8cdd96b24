//! The response-time iteration, over every job of a busy period.
//!
//! A busy period begins at 0 with every task ready, and lasts until all their work is done.
//! Policies differ only in which of a rival's jobs go first, so this one iteration serves them all.

mod wording;

use std::cmp::Ordering;

use ticklab_core::Nanos;

use super::budget::Budget;
use super::stream::{self, HORIZON, Stream, total};
use super::working::{Unit, Working};

/// A task whose jobs go first only if they come early enough.
#[derive(Clone, Copy, Debug)]
pub struct Peer {
    pub stream: Stream,
    /// Against a job that is ready at `x`, those of its jobs count that it releases by `x + lead`.
    pub lead: i128,
    /// How long one of its later jobs, begun just before 0, can hold the processor.
    pub hold_up: Nanos,
    /// It has such a later job only while `x` is less than this.
    pub holds_up_before: i128,
}

/// One task against its rivals.
#[derive(Clone, Debug)]
pub struct Contest<'a> {
    pub own: Stream,
    /// The most from its release until it is ready.
    pub jitter: Nanos,
    /// These go first always, even once it has started.
    pub interrupts: &'a [Stream],
    /// All the jobs of these go first.
    pub higher: &'a [Stream],
    pub peers: &'a [Peer],
    /// By a job that began before 0.
    pub hold_up: Nanos,
    /// Any further blocking.
    pub blocking: Nanos,
    pub runs_to_completion: bool,
    /// How far past the end of its work a rival that comes still goes first.
    pub lookahead: Nanos,
    /// The same for its start, if it runs to completion. `None` is for a priority kernel, where that
    /// is 1 ns unless a less urgent job, by beginning before 0, has made everything that much earlier.
    pub start_lookahead: Option<Nanos>,

    pub unit: Unit,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub response: Nanos,
    /// Whether every job was examined, as opposed to covered by a looser formula.
    pub is_complete: bool,
    pub worst_is_first: bool,
}

/// The last busy period that was found. The next contest must have the same tasks in it, or those
/// and more, so that its own is the same, or can be sought from here.
#[derive(Clone, Copy, Debug, Default)]
pub struct LastBusyPeriod {
    length: Nanos,
    tasks: usize,
    blocking: Nanos,
    lookahead: Nanos,
}

impl LastBusyPeriod {
    fn next(
        &mut self,
        all: &[Stream],
        blocking: Nanos,
        lookahead: Nanos,
        budget: &mut Budget,
    ) -> Option<Nanos> {
        if (all.len(), blocking, lookahead) != (self.tasks, self.blocking, self.lookahead) {
            let is_no_shorter = blocking >= self.blocking && lookahead >= self.lookahead;
            let start = if is_no_shorter { self.length } else { 0 };
            *self = LastBusyPeriod {
                length: stream::time_to_clear(blocking, all, lookahead, start, budget)?,
                tasks: all.len(),
                blocking,
                lookahead,
            };
        }
        Some(self.length)
    }
}

/// One job of the busy period.
#[derive(Clone, Copy)]
struct Job {
    ready: Nanos,
    number: u64,
    blocking: Nanos,
    lookahead: Nanos,
}

impl<'a> Contest<'a> {
    /// With no rivals yet.
    pub fn new(own: Stream, jitter: Nanos, unit: Unit) -> Self {
        Contest {
            own,
            jitter,
            interrupts: &[],
            higher: &[],
            peers: &[],
            hold_up: 0,
            blocking: 0,
            runs_to_completion: false,
            lookahead: 0,
            start_lookahead: None,

            unit,
        }
    }

    /// The worst response, or the reason why there is no bound.
    pub fn solve(
        &self,
        last: &mut LastBusyPeriod,
        budget: &mut Budget,
        working: &mut Working,
    ) -> Result<Answer, &'static str> {
        let mut all = [self.interrupts, self.higher].concat();
        all.extend(self.peers.iter().map(|peer| peer.stream));
        all.push(self.own);
        let is_full = match stream::fullness(&all) {
            Some(Ordering::Greater) => return Err("with what goes before it, the load is over 1"),
            None => return Err("with what goes before it, the load is too near 1 to tell"),
            Some(fullness) => fullness == Ordering::Equal,
        };
        let blocking = total([self.hold_up, self.blocking]);
        let is_endless = is_full
            && (blocking + self.lookahead > 0
                || all.iter().any(|one| one.spread > 0 || !one.recurs()));
        let busy_period = if is_endless {
            None
        } else {
            budget.lend(2, |budget| {
                last.next(&all, blocking, self.lookahead, budget)
            })
        };
        let limit = busy_period.or_else(|| self.repeats_after(&all));
        let complete = limit.and_then(|limit| self.examine(limit, busy_period, budget, working));
        complete
            .or_else(|| self.estimate(&all[..all.len() - 1], busy_period, working))
            .ok_or("the busy period is too long to work through")
    }

    /// With a load of at most 1, no job is worse off than the one a hyperperiod before it.
    fn repeats_after(&self, all: &[Stream]) -> Option<Nanos> {
        let leads = self.peers.iter().map(|peer| peer.lead);
        let settled = Nanos::try_from(-leads.fold(0, i128::min)).ok()?;
        let finite = all.iter().filter(|one| !one.recurs());
        let listed = finite.map(|one| one.period.saturating_mul(one.jobs - 1));
        let limit = total([
            settled,
            listed.max().unwrap_or(0),
            stream::hyperperiod_of(all)?,
        ]);
        (limit <= HORIZON).then_some(limit)
    }

    /// Tries every time before `limit` at which the job, by being ready then, gains a rival.
    fn examine(
        &self,
        limit: Nanos,
        busy_period: Option<Nanos>,
        budget: &mut Budget,
        working: &mut Working,
    ) -> Option<Answer> {
        let (mut worst, mut worst_job, mut ready) = (0, self.job_ready_at(0), 0);
        let (mut previous, mut examined) = (None::<(Job, Nanos)>, 0);
        loop {
            let job = self.job_ready_at(ready);
            let start = match previous {
                Some((before, window)) if before.blocking == job.blocking => window,
                None if !working.shows_steps() && self.is_alone_in(busy_period) => limit,
                _ => 0,
            };
            let window = self.iterate(job, start, previous.is_none(), budget, working)?;
            let end = self.end_of(job, window, budget)?;
            let response = (end + self.jitter).saturating_sub(ready);
            working.step(|| self.describe(job, window, end, previous.is_none()));
            if response > worst {
                (worst, worst_job) = (response, job);
            }
            (previous, examined) = (Some((job, window)), examined + 1);
            ready = ready.saturating_add(self.wait_for_change(ready));
            // Peers bring very many times to try, and a job that is ready this late cannot be worse.
            let is_too_late = |busy: Nanos| (busy + self.jitter).saturating_sub(ready) <= worst;
            if ready >= limit || (!self.peers.is_empty() && busy_period.is_some_and(is_too_late)) {
                break;
            }
        }
        working.say(self.conclude(busy_period, examined, worst_job, worst));
        Some(Answer {
            response: worst,
            is_complete: true,
            worst_is_first: worst_job.ready == 0,
        })
    }

    /// Whether the busy period holds one job of this task, and ends with it.
    fn is_alone_in(&self, busy_period: Option<Nanos>) -> bool {
        let holds_one = |busy: Nanos| self.own.jobs_in(busy + self.lookahead) == 1;
        self.peers.is_empty() && !self.runs_to_completion && busy_period.is_some_and(holds_one)
    }

    fn job_ready_at(&self, ready: Nanos) -> Job {
        let later = (self.peers.iter()).filter(|peer| i128::from(ready) < peer.holds_up_before);
        let hold_up = later
            .map(|peer| peer.hold_up)
            .fold(self.hold_up, Nanos::max);
        let is_shifted = hold_up > 0 && self.interrupts.is_empty();
        Job {
            ready,
            number: self.own.jobs_by(ready.into()),
            blocking: total([hold_up, self.blocking]),
            lookahead: if self.runs_to_completion {
                self.start_lookahead.unwrap_or((!is_shifted).into())
            } else {
                self.lookahead
            },
        }
    }

    fn wait_for_change(&self, ready: Nanos) -> Nanos {
        let ready = i128::from(ready);
        let peers = (self.peers.iter()).map(|peer| peer.stream.wait_after(ready + peer.lead));
        let waits = peers.chain([self.own.wait_after(ready)]);
        waits.flatten().min().unwrap_or(Nanos::MAX)
    }

    /// How many of its own jobs lie in the window, which ends as this one starts or finishes.
    fn own_jobs(&self, job: Job) -> u64 {
        job.number - u64::from(self.runs_to_completion)
    }

    fn jobs_of(&self, peer: &Peer, job: Job, window: Nanos) -> u64 {
        let early_enough = peer.stream.jobs_by(i128::from(job.ready) + peer.lead);
        early_enough.min(peer.stream.jobs_in(window + job.lookahead))
    }

    fn demand(&self, job: Job, window: Nanos) -> Nanos {
        let peers = (self.peers.iter())
            .map(|peer| (self.jobs_of(peer, job, window)).saturating_mul(peer.stream.cost));
        total([
            job.blocking,
            self.own.cost.saturating_mul(self.own_jobs(job)),
            stream::work_in(self.interrupts, window + job.lookahead),
            stream::work_in(self.higher, window + job.lookahead),
            total(peers),
        ])
    }

    fn rivals(&self) -> usize {
        self.interrupts.len() + self.higher.len() + self.peers.len()
    }

    fn iterate(
        &self,
        job: Job,
        start: Nanos,
        is_shown: bool,
        budget: &mut Budget,
        working: &mut Working,
    ) -> Option<Nanos> {
        let own = self.own.cost.saturating_mul(self.own_jobs(job));
        let mut window = start.max(total([job.blocking, own]));
        while window <= HORIZON {
            budget.spend(self.rivals() + 3 * self.peers.len() + 4)?;
            let demand = self.demand(job, window);
            if is_shown {
                working.step(|| self.equation(job, window));
            }
            if demand <= window {
                return Some(window);
            }
            window = demand;
        }
        None
    }

    /// Once a job that runs to completion has started, only interrupts come before it.
    fn end_of(&self, job: Job, window: Nanos, budget: &mut Budget) -> Option<Nanos> {
        if !self.runs_to_completion {
            return Some(window);
        }
        let interrupted = stream::work_in(self.interrupts, window + job.lookahead);
        let work = total([window - interrupted, self.own.cost]);
        let start = total([window, self.own.cost]);
        stream::time_to_clear(work, self.interrupts, self.lookahead, start, budget)
    }

    /// A looser bound, for when there are too many jobs to examine.
    fn estimate(
        &self,
        rivals: &[Stream],
        busy_period: Option<Nanos>,
        working: &mut Working,
    ) -> Option<Answer> {
        let first = self.job_ready_at(0);
        let lookahead = first.lookahead.max(self.lookahead);
        let own = Stream {
            spread: 0,
            ..self.own
        };
        let burst = rivals.iter().map(Stream::burst).sum::<f64>() + own.burst();
        let burst = burst + first.blocking as f64 + lookahead as f64;
        let line = stream::straight_line_bound(burst, stream::load(rivals));
        let response = self.jitter + line.into_iter().chain(busy_period).min()?;
        working.say(format!(
            "There are too many jobs to examine. The load and the busy period limit R to {}.",
            self.unit.time(response)
        ));
        Some(Answer {
            response,
            is_complete: false,
            worst_is_first: false,
        })
    }
}
