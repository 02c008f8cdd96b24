//! The search of orders against combinatorics.

use ticklab_analysis::interleavings::{Findings, search};
use ticklab_core::node::config::Executive::{
    self, Cooperative, Hybrid, OneTask, RoundRobin, SuperLoop,
};
use ticklab_scenario::{Problem, Scenario};

const LOCKED: &str =
    "'check(lock)', 'take(lock)', 'enter(inside)', 'leave(inside)', 'release(lock)'";

fn of(first: &str, second: &str, executive: Executive) -> Result<Findings, Problem> {
    let text = format!(
        "format = 1\nduration = '1s'
        [[node]]\nname = 'main'\nscheduler = 'cooperative'\ntick = '1ms'
        variable = [{{ name = 'lock' }}, {{ name = 'inside' }}]
        task = [
          {{ name = 'a', period = 1, steps = [{first}] }},
          {{ name = 'b', period = 1, steps = [{second}] }},
        ]"
    );
    search(&Scenario::parse(&text).unwrap().nodes[0], executive)
}

#[test]
fn the_orders_are_as_many_as_counting_says() {
    let choose = |n: usize, k: usize| (1..=k).fold(1, |ways, i| ways * (n + 1 - i) / i);
    for (m, n) in [(1, 1), (2, 3), (4, 2), (5, 5)] {
        let count = |executive| {
            let [first, second] = [m, n].map(|steps| "'work(1us)',".repeat(steps));
            of(&first, &second, executive).unwrap().orders.len()
        };
        // The first task always has the first line.
        assert_eq!(
            [Cooperative, Hybrid, RoundRobin].map(count),
            [1, m, choose(m - 1 + n, n)]
        );
    }
}

#[test]
fn the_lock_breaks_only_under_time_slicing_and_only_when_both_check_first() {
    for executive in [Cooperative, Hybrid] {
        let found = of(LOCKED, LOCKED, executive).unwrap();
        assert!(!found.orders.is_empty() && found.broken.is_empty());
    }
    let found = of(LOCKED, LOCKED, RoundRobin).unwrap();
    assert!(!found.broken.is_empty());
    for order in &found.orders {
        let at = |task, line| order.iter().position(|step| *step == (task, line));
        let both_inside = at(1, 2).is_some() && at(0, 2) < at(1, 3) && at(1, 2) < at(0, 3);
        assert_eq!(found.broken.contains(order), both_inside, "{order:?}");
        assert!(!both_inside || order[..2] == [(0, 0), (1, 0)]);
    }
}

#[test]
fn masking_needs_no_lock_and_a_hybrid_does_need_one() {
    let masked = "'mask', 'enter(inside)', 'leave(inside)', 'unmask'";
    assert!(of(masked, masked, RoundRobin).unwrap().broken.is_empty());
    let bare = "'enter(inside)', 'leave(inside)'";
    assert_eq!(of(bare, bare, Hybrid).unwrap().broken.len(), 1);
}

#[test]
fn what_the_search_could_not_finish_is_refused() {
    assert!(of(LOCKED, "'hang'", RoundRobin).is_err());
    assert!(of(LOCKED, &"'work(1us)',".repeat(10), RoundRobin).is_err());
    assert!(of(LOCKED, LOCKED, OneTask).is_err());
    assert!(of(LOCKED, LOCKED, SuperLoop).is_err());
}
