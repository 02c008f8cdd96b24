//! Pairs each of a board's events with the simulation's, until they differ.

use std::collections::VecDeque;
use std::sync::Arc;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_scenario::duration::{MICROSECOND, MILLISECOND, SECOND, show};
use ticklab_scenario::{NodeSpec, Scenario, limits};
use ticklab_trace::export::{Band, Figure, columns};

use super::Heard;
use super::expected::Expected;
use super::kept::Kept;
use super::reported::{fits, is_compared, is_reported};

/// An event that is further than this from its simulated time is a difference.
pub const TOLERANCE: Nanos = 500 * MICROSECOND;

/// After a loss, the next event is looked for this far on either side of its time.
const REACH: Nanos = MILLISECOND;

/// How many following events tell apart two alike.
const LOOK_AHEAD: usize = 16;

/// About an hour of a 1 ms tick, and some seconds of waiting.
const MAX_STEPS_TO_CATCH_UP: u64 = 50_000_000;

/// Where a board first leaves the simulation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// On the simulation's time axis.
    pub time: Nanos,
    /// What each did there.
    pub sentence: String,
}

/// A board and its simulation, from one power-on.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How many of the board's events the simulation has too, in the same order.
    pub matched: u64,
    /// The furthest that any of those is from its simulated time.
    pub worst_lateness: Nanos,
    /// Nothing is compared after it.
    pub difference: Option<Difference>,
    /// The board's side.
    pub board: Kept,
    /// The simulation's side, over the same stretch.
    pub simulated: Kept,
    expected: Expected,
    /// What puts the board's time on the simulation's axis, once that is known.
    offset: Option<i64>,
    has_lost_events: bool,
    /// When the simulated node last booted.
    booted: Nanos,
    steps_to_catch_up: u64,
}

/// The steps have run out, and the same event must be heard again.
struct Unfinished;

impl Comparison {
    pub(super) fn new(scenario: Arc<Scenario>, node: usize) -> Self {
        let kept = Kept::new(scenario.nodes[node].tasks.len());
        Comparison {
            matched: 0,
            worst_lateness: 0,
            difference: None,
            board: kept.clone(),
            simulated: kept,
            expected: Expected::new(scenario, node),
            offset: None,
            has_lost_events: false,
            booted: 0,
            steps_to_catch_up: 0,
        }
    }

    fn node(&self) -> &NodeSpec {
        &self.expected.scenario.nodes[self.expected.node]
    }

    pub(super) fn lose_events(&mut self) {
        if self.offset.is_some() && !std::mem::replace(&mut self.has_lost_events, true) {
            self.board.push(self.board.end(), None);
        }
    }

    /// Deals with the first of these. Returns false if the steps ran out first.
    pub(super) fn hear(&mut self, heard: &VecDeque<Heard>, steps: &mut u64) -> bool {
        let Heard::Event(time, event) = heard[0] else {
            return true;
        };
        let before = *steps;
        let is_done = self.place(time, event, heard, steps).is_ok();
        self.steps_to_catch_up = if is_done {
            0
        } else {
            self.steps_to_catch_up + before
        };
        if self.steps_to_catch_up > MAX_STEPS_TO_CATCH_UP {
            self.differ(self.board.end(), format!("the board has run for {}, which is too long for the simulation to catch up. Reset it.", show(time)));
        }
        is_done
    }

    fn place(
        &mut self,
        time: Nanos,
        event: Event,
        heard: &VecDeque<Heard>,
        steps: &mut u64,
    ) -> Result<(), Unfinished> {
        if !fits(self.node(), event) {
            self.differ(self.board.end(), "the board names a task or a pin that this scenario lacks. It runs another program.".to_owned());
            return Ok(());
        }
        if !is_compared(self.node(), event) {
            return Ok(());
        }
        if self.difference.is_none() && self.offset.is_none() {
            self.join(time, event, steps)?;
        }
        let Some(offset) = self.offset else {
            return Ok(());
        };
        let is_boot = matches!(event, Event::Boot(_));
        let mut at = if is_boot {
            self.board.end()
        } else {
            time.saturating_add_signed(offset).min(limits::TIME)
        };
        if self.difference.is_none() {
            if self.has_lost_events {
                self.find_again(at, heard, steps)?;
            }
            at = self.compare(time, at, event, steps)?;
        }
        if self.difference.is_some() {
            self.offset = Some(at as i64 - time as i64);
            self.follow(at, steps);
        }
        self.has_lost_events = false;
        self.board.push(at, Some(event));
        Ok(())
    }

    fn fill(&mut self, count: usize, until: Nanos, steps: &mut u64) -> Result<(), Unfinished> {
        self.expected
            .fill(count, until, steps)
            .then_some(())
            .ok_or(Unfinished)
    }

    fn take(&mut self) -> Option<(Nanos, Event)> {
        let (time, event) = self.expected.queue.pop_front()?;
        if matches!(event, Event::Boot(_)) {
            self.booted = time;
        }
        if self.offset.is_some() {
            self.simulated.push(time, Some(event));
        }
        Some((time, event))
    }

    /// Runs the simulation up to the first event that is heard. A slave's clock began when it was
    /// switched on, so only the number of a tick can place it.
    fn join(&mut self, time: Nanos, event: Event, steps: &mut u64) -> Result<(), Unfinished> {
        let is_slave = self.node().config.ticks_from_link();
        let span = match event {
            Event::Tick(number) if is_slave => {
                self.node().config.tick.saturating_mul(number.into())
            }
            _ if is_slave => return Ok(()),
            _ => time,
        };
        // No lesson resets later than this, and one that resets for ever must not be followed.
        let until = span.saturating_add(60 * SECOND);
        loop {
            self.fill(1, until, steps)?;
            let Some(&(next, expected)) =
                self.expected.queue.front().filter(|next| next.0 <= until)
            else {
                self.differ(
                    time,
                    format!(
                        "the board has {}, and the simulation never gets so far.",
                        self.name(event)
                    ),
                );
                self.offset = Some(0);
                return Ok(());
            };
            let is_boot = matches!(event, Event::Boot(_));
            if (is_slave || is_boot) && expected == event {
                self.offset = Some(next as i64 - time as i64);
                return Ok(());
            }
            if !is_slave
                && !is_boot
                && !matches!(expected, Event::Boot(_))
                && next - self.booted + REACH >= time
            {
                (self.offset, self.has_lost_events) = (Some(self.booted as i64), true);
                return Ok(());
            }
            self.take();
        }
    }

    /// Skips the simulated events that the board's lost ones stand for.
    fn find_again(
        &mut self,
        at: Nanos,
        heard: &VecDeque<Heard>,
        steps: &mut u64,
    ) -> Result<(), Unfinished> {
        let events = heard.iter().map_while(|heard| match heard {
            Heard::Event(_, event) => Some(*event),
            _ => None,
        });
        let is_known =
            |event: &Event| fits(self.node(), *event) && is_compared(self.node(), *event);
        let following: Vec<Event> = events.take(LOOK_AHEAD).filter(is_known).collect();
        let is_boot = matches!(following[0], Event::Boot(_));
        let (from, until) = if is_boot {
            (Nanos::MAX, at + 60 * SECOND)
        } else {
            (at.saturating_sub(REACH), at + REACH)
        };
        loop {
            self.fill(1, until, steps)?;
            match self.expected.queue.front() {
                Some((_, Event::Boot(_))) if is_boot => return Ok(()),
                Some((time, _)) if *time < from => drop(self.take()),
                _ => break,
            }
        }
        self.fill(usize::MAX, until, steps)?;
        let queue = &self.expected.queue;
        let likeness = |first: &usize| {
            let same = queue
                .range(*first..)
                .zip(&following)
                .take_while(|(own, other)| own.1 == **other)
                .count();
            let has_run_out = first + same == queue.len() && same > 0;
            (
                if has_run_out { following.len() } else { same },
                std::cmp::Reverse(queue[*first].0.abs_diff(at)),
            )
        };
        for _ in 0..(0..queue.len()).rev().max_by_key(likeness).unwrap_or(0) {
            self.take();
        }
        self.has_lost_events = false;
        Ok(())
    }

    /// Gives the event's place on the axis.
    fn compare(
        &mut self,
        time: Nanos,
        at: Nanos,
        event: Event,
        steps: &mut u64,
    ) -> Result<Nanos, Unfinished> {
        let is_boot = matches!(event, Event::Boot(_));
        // The stream does not say how long the board waited for its watchdog.
        self.fill(1, at + if is_boot { 60 * SECOND } else { SECOND }, steps)?;
        let board = self.name(event);
        match self.expected.queue.front().copied() {
            Some((due, expected))
                if expected == event && (is_boot || due.abs_diff(at) <= TOLERANCE) =>
            {
                self.take();
                self.matched += 1;
                // A slave keeps its master's time, not its own crystal's.
                if is_boot
                    || (matches!(event, Event::Tick(_)) && self.node().config.ticks_from_link())
                {
                    self.offset = Some(due as i64 - time as i64);
                    return Ok(due);
                }
                self.worst_lateness = self.worst_lateness.max(due.abs_diff(at));
            }
            Some((due, expected)) if expected == event => {
                self.differ(
                    due.min(at),
                    format!(
                        "the simulation has {board} at {}, and the board at {}.",
                        show(due),
                        show(at)
                    ),
                );
            }
            Some((due, expected)) if due <= at + TOLERANCE => {
                self.differ(
                    due.min(at),
                    format!(
                        "at {} the simulation has {}, but the board goes on with {board}.",
                        show(due),
                        self.name(expected)
                    ),
                );
            }
            _ => self.differ(
                at,
                format!(
                    "at {} the board has {board}, and the simulation does not.",
                    show(at)
                ),
            ),
        }
        Ok(at)
    }

    /// After a difference the simulation is only drawn, so it may fall behind.
    fn follow(&mut self, until: Nanos, steps: &mut u64) {
        while !self.simulated.is_full()
            && self.expected.fill(1, until, steps)
            && self
                .expected
                .queue
                .front()
                .is_some_and(|next| next.0 <= until)
        {
            self.take();
        }
    }

    fn differ(&mut self, time: Nanos, sentence: String) {
        if self.difference.is_none() {
            self.difference = Some(Difference { time, sentence });
            self.board.stop_soon();
            self.simulated.stop_soon();
        }
    }

    fn name(&self, event: Event) -> String {
        debug_assert!(is_reported(self.node(), event));
        let (kind, subject, value) = columns(self.node(), event);
        let words: Vec<&str> = [kind, subject, &value]
            .into_iter()
            .filter(|word| !word.is_empty())
            .collect();
        format!("`{}`", words.join(" "))
    }

    /// The simulation over the board, as an SVG picture this many pixels wide.
    pub fn figure(&self, from: Nanos, to: Nanos, width: u32) -> String {
        let sides = [&self.simulated, &self.board]
            .map(|side| side.lanes(&self.expected.scenario, self.expected.node));
        let band = |title, side: usize| Band {
            title,
            node: self.node(),
            lanes: &sides[side].0,
            gaps: &sides[side].1,
        };
        let mark = self.difference.as_ref().map(|difference| difference.time);
        Figure {
            bands: &[band("Simulation", 0), band("Board", 1)],
            from,
            to,
            width,
            mark,
        }
        .to_svg()
    }
}
