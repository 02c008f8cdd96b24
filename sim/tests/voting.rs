//! The voting node under every single fault, under two at once, and after a total stop.

use std::sync::Arc;

use ticklab_core::node::event::Event;
use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::textbook::protocols::voting::{
    PHASE_TIME, Role, Subject, VotingEvent, Wires, assignment, status,
};
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::duration::MILLISECOND as MS;
use ticklab_scenario::{Scenario, Stimulus};
use ticklab_sim::Engine;
use ticklab_trace::Record;

const FRAME: Nanos = 10 * MS;
/// The input steps from 0 to 1 at the start of this frame.
const STEP_FRAME: u64 = 6;
const LAST_OUTPUT: SignalId = 4;
const ERROR: SignalId = 1;

/// Four modules and nothing else, so that a node's number is its module's.
fn node_of_four(duration: &str) -> Engine {
    let steps: String = (1..=4)
        .map(|module| format!("{{ at = '60ms', node = 'm{module}', set = 'input', to = 1 }},"))
        .collect();
    let text = format!(
        "format = 1\nduration = '{duration}'\ninput = [{steps}]\nlink = [{{ name = 'ft', kind = 'voting' }}]\n\
         [[node]]\nname = 'm'\ncount = 4\nscheduler = 'cooperative'\ntick = '10ms'\n\
         voting = {{ link = 'ft' }}\nwatchdog = {{ timeout = '25ms' }}\n\
         variable = [{{ name = 'input', decimals = 8 }}, {{ name = 'error', decimals = 8 }}, \
         {{ name = 'tolerance', decimals = 8, starts = 0.02 }}, \
         {{ name = 'last_input', decimals = 8 }}, {{ name = 'last_output', decimals = 8 }}]\n\
         task = [{{ name = 'vote', period = 1, steps = ['vote'] }}]"
    );
    Engine::new(Arc::new(Scenario::parse(&text).unwrap()))
}

#[derive(Clone)]
struct Trial {
    engine: Engine,
    records: Vec<Record>,
}

impl Trial {
    fn new(duration: &str) -> Self {
        Trial {
            engine: node_of_four(duration),
            records: Vec::new(),
        }
    }

    fn run_to(mut self, time: Nanos) -> Self {
        while self.engine.next_time().is_some_and(|next| next < time) {
            self.engine.step(|record| {
                self.records
                    .extend(matches!(record.event, Event::Voting(_)).then_some(record))
            });
        }
        self
    }

    fn at(self, time: Nanos, module: usize, stimulus: Stimulus) -> Self {
        let mut trial = self.run_to(time);
        trial
            .engine
            .inject(time, module, stimulus, |record| trial.records.push(record));
        trial
    }

    fn finish(self) -> Self {
        self.run_to(Nanos::MAX)
    }

    /// Each output's frame and value.
    fn outputs(&self) -> Vec<(u64, f64)> {
        let output = |record: &Record| match record.event {
            Event::Voting(VotingEvent::Output(value)) => Some((
                record.time / FRAME,
                (f64::from(value) / 100.0).round() / 1e6,
            )),
            _ => None,
        };
        self.records.iter().filter_map(output).collect()
    }

    fn wrong_outputs(&self) -> usize {
        self.outputs()
            .iter()
            .filter(|(frame, value)| (value - step_response(*frame)).abs() > 1e-6)
            .count()
    }

    fn roles(&self) -> [Role; 4] {
        let mut roles = [Role::Testing; 4];
        for record in &self.records {
            match record.event {
                Event::Voting(VotingEvent::Became(role, _)) => roles[record.node] = role,
                Event::Voting(VotingEvent::Assignment(assignment::TESTING)) => {
                    roles[record.node] = Role::Testing
                }
                _ => {}
            }
        }
        roles
    }

    fn count(&self, role: Role) -> usize {
        self.roles().iter().filter(|own| **own == role).count()
    }
}

/// The filter's difference equation, solved: 1 − (1 − k)(1 − 2k)ⁿ, with k = Tω ÷ (Tω + 2).
fn step_response(frame: u64) -> f64 {
    let k = 0.12566 / 2.12566;
    frame.checked_sub(STEP_FRAME).map_or(0.0, |n| {
        1.0 - (1.0 - k) * f64::powi(1.0 - 2.0 * k, n as i32)
    })
}

fn corrupt(permanent: bool) -> Stimulus {
    Stimulus::Plant(Fault::Corrupt {
        variable: LAST_OUTPUT,
        permanent,
    })
}

fn babble(channel: Channel) -> Stimulus {
    Stimulus::Plant(Fault::Babble(channel))
}

#[test]
fn a_sound_node_gives_the_filters_step_response() {
    let trial = Trial::new("100ms").finish();
    assert_eq!(
        trial.outputs()[2..],
        [(6, 0.059116), (7, 0.170358), (8, 0.268448), (9, 0.354940)]
    );
    assert_eq!(
        trial.roles(),
        [Role::Master, Role::Slave, Role::Slave, Role::Spare]
    );
    assert_eq!(
        [
            status::NULL,
            status::AGREE,
            status::DISAGREE,
            status::COMPARE
        ],
        [0b000, 0b011, 0b110, 0b101]
    );
}

/// Each fault, and for a passing one what ends it.
fn single_faults() -> Vec<(Stimulus, Option<Stimulus>)> {
    let fix = Stimulus::Plant(Fault::Mend);
    let mut faults = vec![
        (corrupt(false), Some(fix)),
        (corrupt(true), None),
        (Stimulus::Hang(0), Some(fix)),
        (Stimulus::HangForGood(0), None),
        (Stimulus::Reset, Some(fix)),
    ];
    let pairs = [
        (Stimulus::Unplug, Stimulus::Plug),
        (Stimulus::Kill, Stimulus::Revive),
        (Stimulus::Set(ERROR, 30_000_000), Stimulus::Set(ERROR, 0)),
    ];
    let babbles = [
        Channel::Master,
        Channel::Status,
        Channel::Assignment,
        Channel::All,
    ]
    .map(|channel| (babble(channel), fix));
    faults.extend(
        pairs
            .into_iter()
            .chain(babbles)
            .flat_map(|(fault, end)| [(fault, Some(end)), (fault, None)]),
    );
    faults
}

fn try_every_single_fault(module: usize) {
    let start = Trial::new("160ms").run_to(70 * MS);
    // On each phase of the frame, and between each two.
    for at in (70 * MS..80 * MS).step_by(PHASE_TIME as usize / 2) {
        let before = start.clone().run_to(at);
        for (fault, end) in single_faults() {
            let case = format!("{fault:?} in module {module} at {at}, ended by {end:?}");
            let mut trial = before.clone().at(at, module, fault);
            if let Some(end) = end {
                trial = trial.at(at + 13 * MS, module, end);
            }
            let trial = trial.finish();
            assert_eq!(trial.wrong_outputs(), 0, "{case}");
            // Only a fault that falls within the output's own exchange can cost that output.
            let frames: Vec<u64> = trial.outputs().iter().map(|output| output.0).collect();
            assert!(
                (4..16).all(|frame| frame == 7 || frames.contains(&frame)),
                "{case}: {frames:?}"
            );
            assert_eq!(
                (trial.count(Role::Master), trial.count(Role::Slave)),
                (1, 2),
                "{case}"
            );
            assert!(
                end.is_none() || trial.count(Role::Spare) == 1,
                "{case}: {:?}",
                trial.roles()
            );
        }
    }
}

#[test]
fn no_single_fault_in_the_master_gets_a_wrong_value_out() {
    try_every_single_fault(0);
}

#[test]
fn nor_in_the_first_slave() {
    try_every_single_fault(1);
}

#[test]
fn nor_in_the_second_slave() {
    try_every_single_fault(2);
}

#[test]
fn nor_in_the_spare() {
    try_every_single_fault(3);
}

#[test]
fn nor_in_any_frame_from_power_on() {
    for (frame, module) in (0..12).flat_map(|frame| (0..4).map(move |module| (frame, module))) {
        for (fault, _) in single_faults().into_iter().filter(|(_, end)| end.is_none()) {
            let trial = Trial::new("150ms")
                .at(frame * FRAME + 1, module, fault)
                .finish();
            assert_eq!(
                trial.wrong_outputs(),
                0,
                "{fault:?} in module {module}, frame {frame}"
            );
            assert_eq!(trial.outputs().last().unwrap().0, 14);
        }
    }
}

#[test]
fn two_dissenting_slaves_make_the_lower_one_master_and_a_lasting_fault_stays_out() {
    let first = Trial::new("300ms")
        .at(75 * MS, 0, corrupt(false))
        .run_to(150 * MS);
    assert_eq!(
        first.roles(),
        [Role::Spare, Role::Master, Role::Slave, Role::Slave]
    );
    assert_eq!(
        first.career(0)[2..],
        [Role::Master, Role::Testing, Role::Spare]
    );
    let second = first.at(155 * MS, 1, corrupt(true)).finish();
    assert_eq!(
        second.roles(),
        [Role::Slave, Role::Testing, Role::Master, Role::Slave]
    );
    assert_eq!((second.wrong_outputs(), second.outputs().len()), (0, 26));
}

#[test]
fn the_same_fault_in_two_modules_outvotes_the_sound_one() {
    let trial = Trial::new("90ms")
        .at(75 * MS, 0, corrupt(false))
        .at(75 * MS, 1, corrupt(false))
        .finish();
    assert_eq!(
        (trial.wrong_outputs(), trial.roles()[2]),
        (1, Role::Testing)
    );
}

#[test]
fn two_different_faults_stop_the_node_and_it_starts_again_from_nothing() {
    let trial = Trial::new("200ms")
        .at(79 * MS, 0, corrupt(false))
        .at(79 * MS, 1, Stimulus::Hang(0))
        .finish();
    let after: Vec<_> = trial
        .outputs()
        .into_iter()
        .filter(|output| output.0 > 7)
        .collect();
    assert!(after[0].0 > 9, "{after:?}");
    for (n, (_, value)) in (STEP_FRAME..).zip(&after) {
        assert!((value - step_response(n)).abs() < 1e-6, "{after:?}");
    }
    assert_eq!((trial.count(Role::Slave), trial.count(Role::Spare)), (2, 1));
}

#[test]
fn after_a_total_stop_any_two_modules_start_the_node_and_one_does_not() {
    let dead = (0..4).fold(Trial::new("300ms"), |trial, module| {
        trial.at(75 * MS, module, Stimulus::Kill)
    });
    for (first, second) in (0..4)
        .flat_map(|first| (0..4).map(move |second| (first, second)))
        .filter(|pair| pair.0 != pair.1)
    {
        let alone = dead
            .clone()
            .at(93 * MS, first, Stimulus::Revive)
            .run_to(200 * MS);
        assert_eq!(
            (alone.roles()[first], alone.outputs().last().unwrap().0),
            (Role::Restarting, 7)
        );
        let both = alone.at(207 * MS, second, Stimulus::Revive).finish();
        assert_eq!(
            (
                both.roles()[first.min(second)],
                both.roles()[first.max(second)]
            ),
            (Role::Master, Role::Slave)
        );
        assert_eq!(both.outputs().last().unwrap().0, 29);
    }
}

impl Trial {
    /// A module's roles, in order.
    fn career(&self, module: usize) -> Vec<Role> {
        let role = |record: &Record| match record.event {
            Event::Voting(VotingEvent::Became(role, _)) if record.node == module => Some(role),
            _ => None,
        };
        self.records.iter().filter_map(role).collect()
    }

    fn offers(&self, subject: Subject) -> Vec<(u64, i32)> {
        let offer = |record: &Record| match record.event {
            Event::Voting(VotingEvent::Offered(word)) if word.subject == subject => {
                Some((record.time / FRAME, word.value))
            }
            _ => None,
        };
        self.records.iter().filter_map(offer).collect()
    }
}

#[test]
fn at_power_on_each_module_tests_its_wires_for_two_frames_and_the_fourth_stays_out() {
    let trial = Trial::new("100ms").finish();
    assert_eq!(
        trial.career(3),
        [Role::Spare, Role::Restarting, Role::Spare]
    );
    let shows = |symbol| {
        trial.records.iter().filter(move |record| {
            record.node == 3 && record.event == Event::Voting(VotingEvent::Status(symbol))
        })
    };
    let times = |symbol| Vec::from_iter(shows(symbol).map(|record| record.time / PHASE_TIME));
    assert_eq!(
        (times(status::WIRE_TEST), times(status::NULL)),
        (vec![0, 25], vec![1, 26])
    );
}

#[test]
fn the_filter_rounds_to_the_nearest_of_its_last_place() {
    let outputs = Trial::new("600ms").finish().offers(Subject::Output);
    for pair in outputs[1..].windows(2) {
        let inputs = if pair[1].0 == STEP_FRAME { 1e8 } else { 2e8 };
        let exact = (0.12566 * inputs + (2.0 - 0.12566) * f64::from(pair[0].1)) / 2.12566;
        assert_eq!(f64::from(pair[1].1), exact.round());
    }
}

#[test]
fn a_slave_that_hangs_while_it_agrees_is_replaced_in_that_frame() {
    let trial = Trial::new("90ms")
        .at(70 * MS + 3 * PHASE_TIME / 2, 1, Stimulus::Hang(0))
        .finish();
    assert!(
        trial
            .offers(Subject::Roster)
            .ends_with(&[(6, 0b0111), (7, 0b1101), (8, 0b1101)])
    );
}

#[test]
fn of_two_spares_only_the_lower_is_taken_on() {
    let trial = Trial::new("200ms")
        .at(49 * MS, 2, Stimulus::Reset)
        .at(49 * MS, 3, Stimulus::Reset)
        .finish();
    let mut rosters = Vec::from_iter(trial.offers(Subject::Roster).iter().map(|offer| offer.1));
    rosters.dedup();
    assert_eq!(rosters, [0b0111, 0b0011, 0b0111]);
    assert!(!trial.career(3).contains(&Role::Slave));
    assert_eq!(
        trial.roles(),
        [Role::Master, Role::Slave, Role::Slave, Role::Spare]
    );
}

#[test]
fn diagnosis_finds_a_bit_that_is_stuck_at_0() {
    // By then the output is 0.355, in which that bit is 1.
    let trial = Trial::new("300ms").at(99 * MS, 1, corrupt(true)).finish();
    assert_eq!(trial.career(1)[2..], [Role::Slave, Role::Testing]);
}

#[test]
fn a_lone_dissenter_goes_off_line_and_does_not_make_itself_master() {
    let trial = Trial::new("80ms")
        .at(69 * MS, 2, Stimulus::Kill)
        .at(69 * MS, 1, Stimulus::Set(ERROR, 30_000_000))
        .finish();
    assert_eq!(trial.career(1)[2..], [Role::Slave, Role::Testing]);
}

#[test]
fn a_spare_takes_nothing_from_a_master_that_was_outvoted() {
    // The master's memory fails after the output, while the spare is being loaded.
    let trial = Trial::new("80ms")
        .at(69 * MS, 2, Stimulus::Kill)
        .at(70 * MS + 23 * PHASE_TIME / 2, 0, corrupt(false))
        .finish();
    assert!(!trial.career(3).contains(&Role::Slave));
}

#[test]
fn a_master_needs_its_own_vote_and_cannot_second_itself() {
    let mut wires = Wires {
        status: [status::AGREE; 4],
        assignment: [assignment::vote_for(1); 4],
        word: None,
    };
    assert_eq!((wires.master(), wires.seconds(1)), (Some(1), 0b1101));
    wires.assignment[1] = assignment::TESTING;
    assert_eq!(wires.master(), None);
}
