//! The figures that `pid` and `motor` must give.

mod common;

use common::{Run, changed, lesson};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::control::pid::IntegerPid;

fn car(changes: &str) -> Run {
    Run::of(&changed(&lesson("pid").scenario, changes))
}

fn swing(speeds: &[f64]) -> f64 {
    let (low, high) = (speeds.iter().copied(), speeds.iter().copied());
    high.fold(f64::MIN, f64::max) - low.fold(f64::MAX, f64::min)
}

#[test]
fn the_car_gives_the_courses_table() {
    for (gains, expected, last_off) in [
        ("kp=0; kd=0", [35.576, 35.363, 34.785, 33.998], 124),
        ("kp=0.2; kd=0", [34.057, 32.399, 30.294, 29.975], 158),
        ("kp=1; kd=0", [34.057, 32.399, 30.593, 32.055], 549),
        ("kp=0.5; kd=0", [34.057, 32.399, 32.251, 30.597], 145),
        ("kp=0.5; kd=0.1", [34.057, 32.399, 31.547, 31.340], 57),
    ] {
        let speeds = car(gains).values("speed");
        assert_eq!((speeds.len(), speeds[50], speeds[550]), (1000, 35.8, 26.8));
        for (sample, speed) in [51, 52, 55, 60].into_iter().zip(expected) {
            assert!((speeds[sample] - speed).abs() <= 0.002, "{gains}: {sample}");
        }
        let is_off = |speed: &f64| (speed - 31.3).abs() > 0.1;
        assert_eq!(
            speeds[..550].iter().rposition(is_off),
            Some(last_off),
            "{gains}"
        );
    }
}

/// The swing is chaotic, so its size over a short stretch hangs on the rounding. The course's
/// 4.34 m/s is what single precision gives for samples 100 to 549, and near the most it reaches.
#[test]
fn a_kp_of_1_swings_by_up_to_about_4_34_metres_a_second() {
    let speeds = car("kp=1; kd=0; duration=10000s").values("speed");
    let widest = swing(&speeds[600..]);
    assert!((widest - 4.34).abs() < 0.05, "{widest}");
    assert!(
        speeds[600..]
            .chunks(200)
            .all(|stretch| swing(stretch) > 3.5)
    );
}

#[test]
fn windup_protection_cuts_the_overshoot() {
    let [without, with] = ["protect=0", "protect=1"].map(|change| {
        let speeds = Run::of_step("pid", "windup", change).values("speed");
        speeds.into_iter().fold(0.0, f64::max) - 60.0
    });
    assert!(with < without / 4.0, "{with} against {without}");
}

#[test]
fn wild_gains_and_long_ticks_keep_the_car_within_its_physics() {
    for gains in [
        "kp=100000; ki=100000; kd=100000",
        "kp=-100000; ki=-100000; kd=100000",
        "kp=-1",
        "ki=5",
    ] {
        for (tick, duration) in [
            ("5ms", "1s"),
            ("1s", "200s"),
            ("10s", "1000s"),
            ("60s", "3h"),
            ("1d", "100d"),
        ] {
            let run = car(&format!(
                "{gains}; protect=0; speed=20; tick={tick}; duration={duration}"
            ));
            assert!(
                run.values("throttle")
                    .iter()
                    .all(|open| (0.0..=1.0).contains(open))
            );
            let speeds = run.values("speed");
            // Full throttle balances friction at 100 m/s, but a very long sample steps past that.
            let is_short = run.scenario.nodes[0].config.tick <= 10_000_000_000;
            let is_possible = |speed: &f64| *speed >= 0.0 && (*speed <= 100.0 || !is_short);
            assert!(
                speeds.len() >= 100 && speeds.iter().all(is_possible),
                "{gains}, {tick}: {}",
                swing(&speeds)
            );
        }
    }
}

#[test]
fn the_motors_terms_divide_by_5_and_51_and_51() {
    let run = Run::of_step("motor", "exercise", "set_speed=255; duration=600ms");
    // From rest, the first error is the whole set speed.
    assert_eq!(
        ["p_term", "i_term", "d_term", "drive"].map(|name| run.values(name)[1]),
        [51.0, 5.0, 5.0, 61.0]
    );
}

#[test]
fn the_integer_sum_neither_winds_up_nor_overflows() {
    for (error, limit) in [(i16::MAX, 255), (i16::MIN, 0)] {
        let mut pid = IntegerPid::default();
        for _ in 0..100_000 {
            assert_eq!(pid.update(error, limit, [5, 50, 50]).0, limit);
        }
        assert_eq!(pid.update(0, 100, [5, 50, 0]), (100, [0; 3]));
    }
}

#[test]
fn the_closed_loop_makes_up_for_the_wind() {
    let last = |change| {
        Run::of_step("motor", "table", change)
            .values("speed")
            .pop()
            .unwrap()
    };
    assert!((last("") - 0.75 * 130.0).abs() <= 3.0);
    // Division leaves an error of up to 2, and the count moves in steps of 2.
    assert!((last("closed_loop=1; p=3; i=0; d=0") - 130.0).abs() <= 4.0);
}

#[test]
fn the_link_carries_every_sample_unless_it_is_too_slow() {
    let run = Run::of_step("motor", "serial", "duration=10s");
    let bytes = run.records.iter().filter_map(|record| match record.event {
        Event::Byte(byte) => Some(char::from(byte)),
        _ => None,
    });
    let text = String::from_iter(bytes);
    let speeds = text
        .lines()
        .map(|line| line.split_once(',').unwrap().0.parse().unwrap());
    assert_eq!(run.values("speed"), Vec::<f64>::from_iter(speeds));
    assert_eq!(
        Run::of_step("motor", "serial", "link.period=32").errors(),
        [11]
    );
}
