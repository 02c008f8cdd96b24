//! One side of a comparison: its latest events to draw, and the gaps between each task's starts.

use std::collections::VecDeque;

use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::Scenario;
use ticklab_trace::Record;
use ticklab_trace::timeline::{NodeLanes, Timeline};

/// Some seconds of any lesson.
pub const MAX_KEPT: usize = 40_000;

/// The times from one start of a task to its next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gaps {
    /// How many starts there were.
    pub starts: u64,
    /// The shortest and the longest. Their difference is the jitter.
    pub range: Option<(Nanos, Nanos)>,
    latest: Option<Nanos>,
}

/// What is kept of a board's events, or of the simulation's.
#[derive(Clone, Debug)]
pub struct Kept {
    /// `None` stands where events were lost.
    events: VecDeque<(Nanos, Option<Event>)>,
    tasks: Vec<Gaps>,
    /// How many more are to be kept, once a difference must stay in sight.
    room: Option<usize>,
}

impl Kept {
    pub(super) fn new(tasks: usize) -> Self {
        Kept {
            events: VecDeque::new(),
            tasks: vec![Gaps::default(); tasks],
            room: None,
        }
    }

    pub(super) fn push(&mut self, time: Nanos, event: Option<Event>) {
        match event {
            Some(Event::Start(task)) => {
                let gaps = &mut self.tasks[usize::from(task)];
                gaps.starts += 1;
                if let Some(gap) = gaps
                    .latest
                    .replace(time)
                    .map(|latest| time.saturating_sub(latest))
                {
                    let (least, most) = gaps.range.unwrap_or((gap, gap));
                    gaps.range = Some((least.min(gap), most.max(gap)));
                }
            }
            None | Some(Event::Boot(_)) => {
                self.tasks.iter_mut().for_each(|gaps| gaps.latest = None)
            }
            Some(_) => {}
        }
        match &mut self.room {
            Some(0) => return,
            Some(room) => *room -= 1,
            None if self.events.len() == MAX_KEPT => drop(self.events.pop_front()),
            None => {}
        }
        self.events.push_back((time.max(self.end()), event));
    }

    pub(super) fn stop_soon(&mut self) {
        self.room = Some(MAX_KEPT / 2);
    }

    pub(super) fn is_full(&self) -> bool {
        self.room == Some(0)
    }

    /// The time of the first event that is kept.
    pub fn start(&self) -> Nanos {
        self.events.front().map_or(0, |first| first.0)
    }

    /// The time of the last.
    pub fn end(&self) -> Nanos {
        self.events.back().map_or(0, |last| last.0)
    }

    /// For each task, over all events, whether kept or not.
    pub fn tasks(&self) -> &[Gaps] {
        &self.tasks
    }

    /// The lanes, and the stretches in which events were lost.
    pub(super) fn lanes(
        &self,
        scenario: &Scenario,
        node: usize,
    ) -> (NodeLanes, Vec<(Nanos, Nanos)>) {
        let (mut timeline, mut gaps) = (Timeline::new(scenario), Vec::new());
        for (index, &(time, event)) in self.events.iter().enumerate() {
            let Some(event) = event else {
                timeline.break_off(node, time);
                gaps.push((time, self.events.get(index + 1).map_or(time, |next| next.0)));
                continue;
            };
            timeline.observe(&Record { time, node, event });
            // A board knows only when it hands a message over.
            if let Event::Frame(_) = event {
                timeline.observe(&Record {
                    time,
                    node,
                    event: Event::FrameEnd(Delivery::Delivered),
                });
            }
        }
        (timeline.nodes.swap_remove(node), gaps)
    }
}
