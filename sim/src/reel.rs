//! A run that leaves checkpoints behind it, further apart as it grows.

use ticklab_core::Nanos;
use ticklab_trace::Record;

use crate::{Cursor, Moment};

#[derive(Clone, Debug)]
pub struct Reel {
    pub head: Moment,
    /// The first is where it began.
    pub checkpoints: Vec<Moment>,
    /// The steps from one checkpoint to the next.
    pub gap: u64,
    /// Beyond this, every other checkpoint is dropped.
    most: usize,
}

impl Reel {
    pub fn new(head: Moment, most: usize) -> Self {
        Reel {
            // Copying a node costs about as much as ten steps.
            gap: 512 + 64 * head.stats.nodes.len() as u64,
            checkpoints: vec![head.clone()],
            head,
            most,
        }
    }

    /// Runs up to this many more steps. It keeps the statistics, and `take` gets each event too.
    pub fn extend(&mut self, mut steps: u64, mut take: impl FnMut(Record)) {
        while steps > 0 && !self.is_complete() {
            let head = &mut self.head;
            let made = head.engine.run(
                steps.min(self.gap - head.engine_steps % self.gap),
                |record| {
                    head.stats.observe(&record);
                    head.engine_events += 1;
                    take(record);
                },
            );
            head.cursor = Cursor {
                time: head.engine.now(),
                events: head.engine_events,
            };
            (head.engine_steps, steps) = (head.engine_steps + made, steps - made);
            if head.engine_steps.is_multiple_of(self.gap) {
                self.add_checkpoint();
            }
        }
    }

    fn add_checkpoint(&mut self) {
        self.checkpoints.push(self.head.clone());
        if self.checkpoints.len() > self.most {
            self.checkpoints = self.checkpoints.drain(..).step_by(2).collect();
            self.gap *= 2;
        }
    }

    pub fn is_complete(&self) -> bool {
        self.head.engine.next_time().is_none()
    }

    /// How far it has come, which once it is complete is the run's `duration`.
    pub fn end(&self, duration: Nanos) -> Nanos {
        if self.is_complete() {
            duration
        } else {
            self.head.cursor.time
        }
    }

    /// The place of the last checkpoint before a cursor, or of the first.
    pub fn before(&self, cursor: Cursor) -> usize {
        self.checkpoints
            .partition_point(|checkpoint| checkpoint.cursor < cursor)
            .saturating_sub(1)
    }
}
