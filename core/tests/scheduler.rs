//! The task table, the update and the dispatcher, with nothing around them.

use ticklab_core::TaskId;
use ticklab_core::textbook::error::{Error, ErrorPort, port_value};
use ticklab_core::textbook::executives::cooperative::Kind::{self, Cooperative, Preemptive};
use ticklab_core::textbook::executives::cooperative::{Due, Scheduler, Slot};

type Small = Scheduler<[Slot; 3]>;

/// Each entry is a delay and a period. Tasks are numbered from 0.
fn with_tasks(timings: &[(u16, u16)]) -> Small {
    let mut scheduler = Scheduler::new([Slot::EMPTY; 3]);
    for (task, &(delay, period)) in (0..).zip(timings) {
        scheduler
            .add_task(task, delay, period, Cooperative)
            .unwrap();
    }
    scheduler
}

fn tick(scheduler: &mut Small) -> Vec<Due> {
    let mut due = Vec::new();
    scheduler.update(|task| due.push(task));
    due
}

fn pass(scheduler: &mut Small, kind: Kind) -> Vec<TaskId> {
    let mut ran = Vec::new();
    while let Some(task) = scheduler.next_task(kind) {
        ran.push(task);
        scheduler.task_finished(kind);
    }
    ran
}

fn ticks_with_a_run(scheduler: &mut Small, ticks: u32) -> Vec<u32> {
    let runs = |_: &u32| {
        tick(scheduler);
        !pass(scheduler, Cooperative).is_empty()
    };
    (0..ticks).filter(runs).collect()
}

#[test]
fn a_slot_takes_eight_bytes() {
    assert_eq!(size_of::<[Slot; 10]>(), 80);
}

#[test]
fn the_largest_delay_and_period_are_counted_exactly() {
    let mut scheduler = with_tasks(&[(65_535, 65_535)]);
    assert_eq!(scheduler.slots()[0].delay(), Some(65_536));
    assert_eq!(ticks_with_a_run(&mut scheduler, 140_000), [65_535, 131_070]);
}

#[test]
fn a_one_shot_is_released_once_however_long_it_waits() {
    let mut scheduler = with_tasks(&[(2, 0)]);
    let releases = (0..70_000).filter(|_| !tick(&mut scheduler).is_empty());
    assert_eq!(releases.collect::<Vec<_>>(), [2]);
    assert_eq!(scheduler.slots()[0].delay(), None);
    assert_eq!(pass(&mut scheduler, Cooperative), [0]);
    assert_eq!(scheduler.slots()[0], Slot::EMPTY);
}

#[test]
fn a_pass_runs_each_due_task_once_in_table_order() {
    let mut scheduler = with_tasks(&[(1, 5), (9, 5), (0, 1)]);
    tick(&mut scheduler);
    tick(&mut scheduler);
    assert_eq!(pass(&mut scheduler, Cooperative), [0, 2]);
    assert_eq!(pass(&mut scheduler, Cooperative), [2]);
    assert!(!scheduler.any_due(Cooperative));
}

#[test]
fn run_me_stops_at_255_and_reports_each_lost_run() {
    let mut scheduler = with_tasks(&[(0, 1)]);
    for _ in 0..255 {
        assert_eq!(tick(&mut scheduler), [Due::Released(0)]);
    }
    for _ in 0..3 {
        assert_eq!(tick(&mut scheduler), [Due::Overflowed(0)]);
    }
    assert_eq!(scheduler.slots()[0].run_me(), 255);
    pass(&mut scheduler, Cooperative);
    assert_eq!(tick(&mut scheduler), [Due::Released(0)]);
}

#[test]
fn a_full_table_refuses_a_task_until_a_slot_is_freed() {
    let mut scheduler = with_tasks(&[(0, 1); 3]);
    let refused = scheduler.add_task(7, 0, 1, Cooperative);
    assert_eq!(refused, Err(Error::TooManyTasks));
    scheduler.delete_task(1).unwrap();
    scheduler.add_task(7, 0, 1, Cooperative).unwrap();
    assert_eq!(scheduler.slots()[1].task(), Some(7));
}

#[test]
fn an_empty_slot_is_not_taken_for_task_zero() {
    assert_eq!(with_tasks(&[]).delete_task(0), Err(Error::CannotDeleteTask));
}

#[test]
fn a_task_that_deletes_itself_cancels_only_its_later_runs() {
    let mut scheduler = with_tasks(&[(0, 1)]);
    (0..3).for_each(|_| drop(tick(&mut scheduler)));
    assert_eq!(scheduler.next_task(Cooperative), Some(0));
    assert_eq!(scheduler.delete_task(0), Ok(2));
}

#[test]
fn the_end_of_a_deleted_task_leaves_the_next_owner_of_its_slot_alone() {
    let mut scheduler = with_tasks(&[(0, 1)]);
    tick(&mut scheduler);
    scheduler.next_task(Cooperative);
    scheduler.delete_task(0).unwrap();
    scheduler.add_task(9, 0, 0, Cooperative).unwrap();
    tick(&mut scheduler);
    assert!(!scheduler.task_finished(Cooperative));
    assert_eq!(scheduler.next_task(Cooperative), None);
    assert_eq!(pass(&mut scheduler, Cooperative), [9]);
}

#[test]
fn a_preemptive_task_runs_only_when_due_and_only_in_its_own_pass() {
    let mut scheduler = with_tasks(&[]);
    scheduler.add_task(5, 1, 3, Preemptive).unwrap();
    for number in 0..9 {
        tick(&mut scheduler);
        assert_eq!(pass(&mut scheduler, Cooperative).len(), 0);
        let runs = pass(&mut scheduler, Preemptive).len();
        assert_eq!(runs, usize::from(number % 3 == 1));
    }
}

#[test]
fn the_port_shows_255_less_the_code() {
    assert_eq!(port_value(None), 255);
    assert_eq!(port_value(Some(Error::TooManyTasks)), 254);
    assert_eq!(port_value(Some(Error::CannotDeleteTask)), 253);
}

#[test]
fn an_error_is_shown_for_60000_ticks_from_its_latest_report() {
    let mut port = ErrorPort::default();
    assert!(port.show(Some(Error::TooManyTasks)));
    assert!((0..500).all(|_| !port.tick()));
    assert!(!port.show(Some(Error::TooManyTasks)));
    let cleared: Vec<u32> = (1..200_000).filter(|_| port.tick()).collect();
    assert_eq!(cleared, [60_000]);
    assert_eq!(port.showing(), None);
}

#[test]
fn a_task_whose_turn_has_ended_has_no_run_under_way() {
    let mut scheduler = with_tasks(&[(0, 1)]);
    tick(&mut scheduler);
    scheduler.next_task(Cooperative);
    scheduler.end_turn();
    assert!(!scheduler.is_running_from_table());
    assert_eq!(scheduler.delete_task(0), Ok(1));
}
