//! The tick may fall between any two calls of the dispatcher.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ticklab_core::textbook::executives::cooperative::{Kind, Scheduler, Slot};

fn releases_in(ticks: u32, delay: u16, period: u16) -> u32 {
    match (ticks.checked_sub(u32::from(delay) + 1), period) {
        (None, _) => 0,
        (Some(_), 0) => 1,
        (Some(later), _) => 1 + later / u32::from(period),
    }
}

struct Processor {
    scheduler: Scheduler<[Slot; 6]>,
    running: Option<u16>,
    finished: [u32; 6],
}

impl Processor {
    fn interrupt(&mut self) {
        self.scheduler.update(|_| {});
        while let Some(task) = self.scheduler.next_task(Kind::Preemptive) {
            self.scheduler.task_finished(Kind::Preemptive);
            self.finished[usize::from(task)] += 1;
        }
    }

    fn one_dispatcher_call(&mut self) {
        match self.running.take() {
            None => self.running = self.scheduler.next_task(Kind::Cooperative),
            Some(task) => {
                self.scheduler.task_finished(Kind::Cooperative);
                self.finished[usize::from(task)] += 1;
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Fewer than 256 ticks, so that no RunMe can reach its limit.
    #[test]
    fn every_release_is_run_exactly_once(
        tasks in vec((0..12u16, 0..6u16, prop::bool::weighted(0.2)), 1..=6),
        is_tick in vec(prop::bool::weighted(0.3), 0..255),
    ) {
        let mut scheduler = Scheduler::new([Slot::EMPTY; 6]);
        for (task, &(delay, period, preemptive)) in (0..).zip(&tasks) {
            let kind = if preemptive { Kind::Preemptive } else { Kind::Cooperative };
            scheduler.add_task(task, delay, period, kind).unwrap();
        }
        let mut processor = Processor { scheduler, running: None, finished: [0; 6] };
        let mut ticks = 0;
        for is_tick in is_tick {
            if is_tick {
                processor.interrupt();
                ticks += 1;
            } else {
                processor.one_dispatcher_call();
            }
            for (task, &(delay, period, _)) in tasks.iter().enumerate() {
                let owed = u32::from(processor.scheduler.slots()[task].run_me());
                prop_assert_eq!(processor.finished[task] + owed, releases_in(ticks, delay, period));
            }
        }
        (0..4000).for_each(|_| processor.one_dispatcher_call());
        for (task, &(delay, period, _)) in tasks.iter().enumerate() {
            prop_assert_eq!(processor.finished[task], releases_in(ticks, delay, period));
        }
    }
}
