//! Each task is released when its settings say, and each release is run once.
//!
//! It keeps its own count of jobs, and so does not rely on `core` to own up to a loss.

use std::collections::VecDeque;

use ticklab_core::node::config::Executive;
use ticklab_core::node::event::Event;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::arrivals::{Arrivals, NEVER};
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::textbook::executives::frames::FRAMES;
use ticklab_core::textbook::executives::priority::{MAX_PENDING, OnMiss};
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;

use super::{Finding, Run};

/// What the rounding of a drifting clock can add or take away.
const ROUNDING: Nanos = 2;

#[derive(Clone, Default)]
struct Account {
    /// When each unfinished job was released, by the node's own clock.
    unfinished: VecDeque<Nanos>,
    is_started: bool,
    /// Times that it has fallen due since boot, lost runs included.
    fell_due: u64,
    /// The latest tick calls for a release that has not come yet.
    is_expected: bool,
    /// It was due when this pass began, and has not had its turn.
    is_owed_a_turn: bool,
}

struct Books<'a> {
    node: &'a NodeSpec,
    accounts: Vec<Account>,
    booted: Nanos,
    ticks: u32,
    /// No task has started in the main loop since it last slept.
    is_between_passes: bool,
}

type Entry = Result<(), (TaskId, &'static str)>;

pub fn check(run: &Run) -> Finding {
    run.each_node(|index| {
        let node = &run.scenario.nodes[index];
        let (mut books, mut events) = (Books::new(node, 0), run.events(index).peekable());
        while let Some((time, event)) = events.next() {
            let is_overrun = events.peek().is_some_and(|next| next.1 == Event::Overrun);
            books
                .enter(time, event, is_overrun)
                .map_err(|(task, words)| {
                    (
                        time,
                        format!("`{}` on `{}` {words}.", node.task(task).name, node.name),
                    )
                })?;
        }
        Ok(run.stats.nodes[index]
            .tasks
            .iter()
            .any(|task| task.released > 0))
    })
}

fn ensure(is_sound: bool, task: TaskId, otherwise: &'static str) -> Entry {
    is_sound.then_some(()).ok_or((task, otherwise))
}

impl<'a> Books<'a> {
    fn new(node: &'a NodeSpec, booted: Nanos) -> Self {
        let accounts = vec![Account::default(); node.tasks.len()];
        Books {
            node,
            accounts,
            booted,
            ticks: 0,
            is_between_passes: true,
        }
    }

    fn enter(&mut self, time: Nanos, event: Event, is_overrun: bool) -> Entry {
        let rate = (1_000_000 + self.node.drift_ppm) as u64;
        let now = (time - self.booted) * rate / 1_000_000;
        let tasks = 0..self.accounts.len() as TaskId;
        match event {
            Event::Boot(_) => *self = Books::new(self.node, time),
            Event::Tick(_) => {
                self.ticks += 1;
                return tasks
                    .filter(|_| !is_overrun)
                    .try_for_each(|task| self.tick(task));
            }
            Event::Release(task) => return self.fall_due(task, now, false),
            Event::Overflow(task) => return self.fall_due(task, now, true),
            Event::Start(task) => {
                self.is_between_passes &= self.node.config.kind_of(task) == Kind::Preemptive;
                let account = &mut self.accounts[usize::from(task)];
                ensure(
                    !account.unfinished.is_empty() && !account.is_started,
                    task,
                    "starts with no release to run",
                )?;
                account.is_started = true;
            }
            Event::Finish(task) | Event::Abort(task) => {
                let account = &mut self.accounts[usize::from(task)];
                let is_under_way = account.is_started || event == Event::Abort(task);
                ensure(
                    account.unfinished.pop_front().is_some() && is_under_way,
                    task,
                    "ends a run that it had not begun",
                )?;
                (account.is_started, account.is_owed_a_turn) = (false, false);
            }
            Event::Sleep => {
                self.is_between_passes = true;
                return tasks.into_iter().try_for_each(|task| self.sleep(task, now));
            }
            _ => {}
        }
        Ok(())
    }

    fn activation(&self, task: TaskId) -> Option<&'a Activation> {
        self.node.config.plan.duties.get(usize::from(task))
    }

    /// Whether the latest tick is to release it, if it is ticks that do.
    fn is_due_on_this_tick(&self, task: TaskId) -> Option<bool> {
        let (config, tick) = (&self.node.config, self.ticks.wrapping_sub(1));
        let own = config.tasks[usize::from(task)];
        let since_first = tick.checked_sub(own.delay.into());
        match self.activation(task) {
            Some(Activation::Foreground(frames)) => Some(frames.mask >> (tick % FRAMES) & 1 == 1),
            _ if own.handler => None,
            _ if config.executive == Executive::OneTask => Some(task == 0),
            _ if config.has_table() => {
                Some(since_first.is_some_and(|ticks| ticks.is_multiple_of(own.period.into())))
            }
            _ => None,
        }
    }

    /// The fewest and the most times that a timer has released it, if it is a timer that does.
    fn timed_releases(&self, task: TaskId, now: Nanos) -> Option<(u64, u64)> {
        let arrivals = match self.activation(task)? {
            Activation::Thread(thread) => &thread.arrivals,
            Activation::Flag(flag) => &flag.timer,
            _ => return None,
        };
        let count = |until: Nanos, gap: Option<Nanos>| match gap {
            Some(gap) => until
                .checked_sub(arrivals.time())
                .map_or(0, |time| time / gap + 1),
            None => self
                .listed(arrivals.clone())
                .take_while(|time| *time <= until)
                .count() as u64,
        };
        let early = if self.node.drift_ppm == 0 {
            now
        } else {
            now.saturating_sub(ROUNDING)
        };
        Some((
            count(early, arrivals.gaps().map(|gaps| gaps.longest())),
            count(now + ROUNDING, arrivals.gaps().map(|gaps| gaps.shortest())),
        ))
    }

    fn listed(&self, mut arrivals: Arrivals) -> impl Iterator<Item = Nanos> {
        std::iter::from_fn(move || {
            let time = arrivals.time();
            arrivals.advance(&self.node.config.plan.releases);
            (time != NEVER).then_some(time)
        })
    }

    fn tick(&mut self, task: TaskId) -> Entry {
        let is_due = self.is_due_on_this_tick(task) == Some(true);
        let was_expected =
            std::mem::replace(&mut self.accounts[usize::from(task)].is_expected, is_due);
        ensure(!was_expected, task, "was not released on its tick")
    }

    fn fall_due(&mut self, task: TaskId, now: Nanos, is_lost: bool) -> Entry {
        let (is_ticked, timed, activation) = (
            self.is_due_on_this_tick(task).is_some(),
            self.timed_releases(task, now),
            self.activation(task),
        );
        let account = &mut self.accounts[usize::from(task)];
        account.fell_due += 1;
        let is_due = std::mem::take(&mut account.is_expected) || !is_ticked;
        ensure(
            is_due && timed.is_none_or(|(_, most)| account.fell_due <= most),
            task,
            "is released when it is not due",
        )?;
        let room = match activation {
            Some(Activation::Thread(thread)) if thread.on_miss == OnMiss::Skip => 1,
            Some(Activation::Thread(_)) => MAX_PENDING.into(),
            Some(Activation::Flag(_)) => 1 + usize::from(account.is_started),
            _ => u8::MAX.into(),
        };
        ensure(
            is_lost || account.unfinished.len() < room,
            task,
            "has more runs waiting than can be counted",
        )?;
        ensure(
            !is_lost || account.unfinished.len() == room,
            task,
            "loses a release that there was room for",
        )?;
        account.unfinished.extend((!is_lost).then_some(now));
        account.is_owed_a_turn |= self.is_between_passes;
        Ok(())
    }

    fn sleep(&mut self, task: TaskId, now: Nanos) -> Entry {
        let (config, timed) = (&self.node.config, self.timed_releases(task, now));
        let account = &mut self.accounts[usize::from(task)];
        ensure(
            !account.is_expected && timed.is_none_or(|(fewest, _)| account.fell_due >= fewest),
            task,
            "was due, and has not been released",
        )?;
        let Some(&released) = account.unfinished.front() else {
            return Ok(());
        };
        let may_wait = match config.thread(task) {
            Some(thread) => now <= released + thread.jitter.longest() + ROUNDING,
            // A pass runs each task once, so what fell due during it waits for the next.
            None => {
                config.has_table()
                    && config.executive != Executive::RoundRobin
                    && config.kind_of(task) == Kind::Cooperative
                    && !account.is_owed_a_turn
            }
        };
        account.is_owed_a_turn = true;
        ensure(
            may_wait,
            task,
            "has a release that has not run, yet the processor sleeps",
        )
    }
}
