//! The scheduler of plain functions, and that it follows the same rules as the one that is stepped.

use std::cell::{Cell, RefCell};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::executives::cooperative::Kind::Cooperative;
use ticklab_core::textbook::executives::cooperative::{
    Scheduler, Slot, StaticScheduler, TaskHandle,
};

const SLOTS: usize = 3;

// Each test runs on a thread of its own, so each has its own scheduler.
thread_local! {
    static SCHEDULER: Cell<&'static StaticScheduler<SLOTS>> = Cell::new(Box::leak(Box::default()));
    static RAN: RefCell<Vec<u16>> = const { RefCell::new(Vec::new()) };
    static HANDLE: Cell<Option<TaskHandle>> = const { Cell::new(None) };
}

/// Task N lasts N ticks, which interrupt it.
fn task<const N: u16>() {
    RAN.with_borrow_mut(|ran| ran.push(N));
    for _ in 0..N {
        SCHEDULER.get().tick();
    }
}

const TASKS: [fn(); 4] = [task::<0>, task::<1>, task::<2>, task::<3>];

/// The ticks, counted from 0, after which a task ran.
fn ticks_with_a_run(count: u32) -> Vec<u32> {
    let mut ticks = Vec::new();
    for tick in 0..count {
        SCHEDULER.get().tick();
        SCHEDULER.get().dispatch();
        ticks.extend(RAN.take().iter().map(|_| tick));
    }
    ticks
}

#[test]
fn a_task_runs_after_its_delay_and_then_once_a_period_even_at_the_longest() {
    SCHEDULER
        .get()
        .add_task(task::<0>, u16::MAX, u16::MAX)
        .unwrap();
    assert_eq!(ticks_with_a_run(140_000), [65_535, 131_070]);
}

#[test]
fn a_full_table_refuses_a_task_until_a_one_shot_has_run() {
    let scheduler = SCHEDULER.get();
    for delay in [2, 10, 10] {
        scheduler.add_task(task::<0>, delay, 0).unwrap();
    }
    let error = scheduler.add_task(task::<0>, 0, 0).unwrap_err();
    assert_eq!(
        (error, error.to_string().as_str()),
        (Error::TooManyTasks, "the task table is full")
    );
    assert_eq!(ticks_with_a_run(5), [2]);
    assert!(scheduler.add_task(task::<0>, 0, 0).is_ok());
}

#[test]
fn run_me_holds_255_runs_and_then_reports_the_loss() {
    let scheduler = SCHEDULER.get();
    scheduler.add_task(task::<0>, 0, 1).unwrap();
    (0..255).for_each(|_| scheduler.tick());
    assert!(!scheduler.has_overflowed());
    scheduler.tick();
    assert!(scheduler.has_overflowed());
    (0..300).for_each(|_| scheduler.dispatch());
    assert_eq!(RAN.take().len(), 255);
}

#[test]
fn a_task_that_replaces_itself_does_not_use_up_its_successors_run() {
    fn replace_self() {
        let scheduler = SCHEDULER.get();
        scheduler.delete_task(HANDLE.get().unwrap()).unwrap();
        scheduler.add_task(task::<0>, 0, 0).unwrap();
        scheduler.tick();
    }
    HANDLE.set(SCHEDULER.get().add_task(replace_self, 0, 1).ok());
    assert_eq!(ticks_with_a_run(5), [1]);
    assert_eq!(
        SCHEDULER.get().delete_task(HANDLE.get().unwrap()),
        Err(Error::CannotDeleteTask)
    );
}

proptest! {
    #![proptest_config(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn both_forms_run_the_same_tasks_in_the_same_order(calls in vec((0..6, 0..4u16, 0..5u16, 0..5u16), 1..80)) {
        SCHEDULER.set(Box::leak(Box::default()));
        let (fixed, mut stepped) = (SCHEDULER.get(), Scheduler::new([Slot::EMPTY; SLOTS]));
        let mut handles = [None; TASKS.len()];
        for (call, id, delay, period) in calls {
            let is_in_table = stepped.slots().iter().any(|slot| slot.task() == Some(id));
            match (call, handles[usize::from(id)]) {
                (0 | 1, _) if !is_in_table => {
                    let added = fixed.add_task(TASKS[usize::from(id)], delay, period);
                    prop_assert_eq!(added.map(drop), stepped.add_task(id, delay, period, Cooperative));
                    handles[usize::from(id)] = added.ok();
                }
                (2, Some(handle)) if is_in_table => {
                    prop_assert_eq!(fixed.delete_task(handle), stepped.delete_task(id).map(drop));
                }
                (3, _) => {
                    fixed.tick();
                    stepped.update(|_| {});
                }
                _ => {
                    fixed.dispatch();
                    let mut expected = Vec::new();
                    while let Some(id) = stepped.next_task(Cooperative) {
                        expected.push(id);
                        (0..id).for_each(|_| stepped.update(|_| {}));
                        stepped.task_finished(Cooperative);
                    }
                    prop_assert_eq!(RAN.take(), expected);
                }
            }
        }
    }
}
