//! The iteration's steps, as a student would write them.

use ticklab_core::Nanos;

use super::{Contest, Job};
use crate::schedulability::stream::total;
use crate::schedulability::working::MAX_TERMS;

impl Contest<'_> {
    pub(super) fn equation(&self, job: Job, window: Nanos) -> String {
        let unit = self.unit;
        let mut terms = Vec::new();
        terms.extend((job.blocking > 0).then(|| unit.number(job.blocking)));
        let times = |count: u64, cost: Nanos| format!("{count}×{}", unit.number(cost));
        terms.extend(match self.own_jobs(job) {
            0 => None,
            1 => Some(unit.number(self.own.cost)),
            count => Some(times(count, self.own.cost)),
        });
        let demand = self.demand(job, window);
        if self.rivals() > MAX_TERMS {
            let own = self.own.cost.saturating_mul(self.own_jobs(job));
            let theirs = unit.number(demand.saturating_sub(total([job.blocking, own])));
            terms.push(format!("{theirs} for {} others", self.rivals()));
        } else {
            let unlimited = self.interrupts.iter().chain(self.higher);
            terms.extend(unlimited.map(|rival| match job.lookahead {
                0 | 1 => rival.term(window, job.lookahead == 1, unit),
                lookahead => rival.term(window + lookahead, false, unit),
            }));
            let counts = (self.peers.iter()).map(|peer| (self.jobs_of(peer, job, window), peer));
            let counted = counts.filter(|(count, _)| *count > 0);
            terms.extend(counted.map(|(count, peer)| times(count, peer.stream.cost)));
        }
        if terms.is_empty() || terms == [unit.number(demand)] {
            return format!("w = {}", unit.time(demand));
        }
        format!("w = {} = {}", terms.join(" + "), unit.time(demand))
    }

    fn label(&self, job: Job) -> String {
        if self.peers.is_empty() {
            format!("job {}", job.number)
        } else {
            format!("a job that is ready at {}", self.unit.number(job.ready))
        }
    }

    pub(super) fn describe(&self, job: Job, window: Nanos, end: Nanos, is_first: bool) -> String {
        let unit = self.unit;
        let mut line = format!("For {}, ", self.label(job));
        if !is_first {
            line += &format!("{} and ", self.equation(job, window));
        }
        if end < job.ready.saturating_add(self.own.cost) && !is_first {
            return line + "it need not wait";
        }
        line += &format!("R = {}", unit.number(window));
        let mut is_sum = false;
        for (sign, time) in [("+", end - window), ("+", self.jitter), ("−", job.ready)] {
            if time > 0 {
                line += &format!(" {sign} {}", unit.number(time));
                is_sum = true;
            }
        }
        if !is_sum {
            line.truncate(line.len() - unit.number(window).len() - " = ".len());
        }
        let response = (end + self.jitter).saturating_sub(job.ready);
        format!("{line} = {}", unit.time(response))
    }

    pub(super) fn conclude(
        &self,
        busy: Option<Nanos>,
        examined: u64,
        job: Job,
        worst: Nanos,
    ) -> String {
        let period = match busy {
            Some(busy) => format!("The busy period lasts {}", self.unit.time(busy)),
            None => "The busy period repeats with the hyperperiod".to_owned(),
        };
        let worst = self.unit.time(worst);
        match examined {
            1 => format!("{period}, and has no worse job: R = {worst}."),
            _ => format!("{period}. The worst is {}: R = {worst}.", self.label(job)),
        }
    }
}
