//! The paper's life times, and the gaps that its threads really leave.

use ticklab_analysis::guard_gaps::Sweep;
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::MILLISECOND as MS;

fn vehicle(method: u8, slaves: u8, on_miss: &str) -> Scenario {
    Scenario::parse(&format!(
        "format = 1\nduration = '1s'\nlink = [{{ name = 'bus', kind = 'can', baud = 250000 }}]\n\
         [[node]]\nname = 'master'\nscheduler = 'fp'\non_miss = '{on_miss}'\n\
         guarding = {{ link = 'bus', method = {method}, takes = '40ms', hold_up = '4350ms' }}\n\
         task = [{{ name = 'turn', period = 0, priority = 1, takes = '4350ms' }}]\n\
         [[node]]\nname = 's'\ncount = {slaves}\nscheduler = 'fifo'\ncanopen = {{ link = 'bus', id = 1 }}"
    ))
    .unwrap()
}

fn life_times(scenario: &Scenario) -> Vec<u64> {
    scenario.nodes[1..]
        .iter()
        .map(|slave| slave.config.plan.life_time.nanos() / MS)
        .collect()
}

fn worst_gaps(scenario: &Scenario) -> Vec<u64> {
    let mut sweep = Sweep::new(scenario, 0).unwrap();
    while sweep.try_next() {}
    assert!(sweep.is_exhaustive());
    sweep.longest().iter().map(|gap| gap / MS).collect()
}

#[test]
fn each_method_gives_the_papers_life_times() {
    let of = |method| life_times(&vehicle(method, 3, "skip"));
    assert_eq!(
        [1, 2, 3, 4].map(of),
        [[4470, 4510, 4550], [4550; 3], [4470; 3], [120; 3]]
    );
    assert_eq!(life_times(&vehicle(2, 127, "skip")), [14_470; 127]);
}

#[test]
fn a_higher_thread_that_is_released_again_breaks_the_papers_bound() {
    // The second thread can wait for the first twice: D + nC + 2C, where the paper has D + nC + C.
    assert_eq!(worst_gaps(&vehicle(1, 3, "skip")), [4470, 4550, 4550]);
}

#[test]
fn with_one_priority_no_thread_waits_more_than_the_turn_and_a_round() {
    assert_eq!(worst_gaps(&vehicle(3, 3, "skip")), [4470; 3]);
}

#[test]
fn threads_that_make_up_every_missed_job_starve_the_lowest() {
    // The two above it want two thirds of the time, so they catch up only after three times the turn.
    let lowest = worst_gaps(&vehicle(1, 3, "run-on"))[2];
    assert!((3 * 4350..3 * 4350 + 360).contains(&lowest), "{lowest}");
}
