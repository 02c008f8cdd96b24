//! The 255-tick form is the usual scheduler in less memory.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::executives::cooperative::Kind::Cooperative;
use ticklab_core::textbook::executives::cooperative::{Scheduler, Slot};

#[test]
fn a_slot_takes_five_bytes_in_place_of_eight() {
    assert_eq!((size_of::<Slot<u8>>(), size_of::<Slot<u16>>()), (5, 8));
}

#[test]
fn a_count_of_256_is_refused_and_leaves_the_slot_free() {
    let mut bytes = Scheduler::new([Slot::<u8>::default(); 1]);
    for (task, delay, period, error) in [
        (0, 256, 1, Error::TooManyTicks),
        (0, 0, 256, Error::TooManyTicks),
        (256, 0, 1, Error::TooManyTasks),
    ] {
        assert_eq!(bytes.add_task(task, delay, period, Cooperative), Err(error));
    }
    assert_eq!(bytes.add_task(255, 255, 255, Cooperative), Ok(()));
    let mut due_at = Vec::new();
    (0..800).for_each(|tick| bytes.update(|_| due_at.push(tick)));
    assert_eq!(due_at, [255, 510, 765]);
}

fn counts() -> impl Strategy<Value = u16> {
    prop_oneof![0..4u16, 253..=255u16, 0..=255u16]
}

proptest! {
    #![proptest_config(Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn both_forms_answer_any_calls_alike(calls in vec((0..5, 0..4u16, counts(), counts()), 1..60)) {
        let mut bytes = Scheduler::new([Slot::<u8>::default(); 3]);
        let mut words = Scheduler::new([Slot::EMPTY; 3]);
        for (call, task, delay, period) in calls {
            match call {
                0 => prop_assert_eq!(
                    bytes.add_task(task, delay, period, Cooperative),
                    words.add_task(task, delay, period, Cooperative)
                ),
                1 => prop_assert_eq!(bytes.delete_task(task), words.delete_task(task)),
                2 => prop_assert_eq!(bytes.next_task(Cooperative), words.next_task(Cooperative)),
                3 => prop_assert_eq!(bytes.task_finished(Cooperative), words.task_finished(Cooperative)),
                _ => for _ in 0..delay {
                    let (mut from_bytes, mut from_words) = (Vec::new(), Vec::new());
                    bytes.update(|due| from_bytes.push(due));
                    words.update(|due| from_words.push(due));
                    prop_assert_eq!(from_bytes, from_words);
                },
            }
            let shown = |slot: &Slot| (slot.task(), slot.delay(), slot.run_me());
            for (byte, word) in bytes.slots().iter().zip(words.slots()) {
                prop_assert_eq!(shown(&byte.widened()), shown(word));
            }
        }
    }
}
