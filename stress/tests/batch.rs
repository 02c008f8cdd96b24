//! A short fixed batch of seeds, and proof that its checks can fail.

use ticklab_scenario::{LinkKind, MISTAKES, SCHEDULERS};
use ticklab_stress::{Promise, Tally, check, scenario_of, try_seed};

const SEEDS: u32 = 1500;

#[test]
fn the_first_seeds_keep_every_promise_and_put_each_to_the_test() {
    let mut tally = Tally::default();
    for seed in 0..SEEDS {
        if let Err(failure) = try_seed(seed, None, &mut tally) {
            panic!("seed {seed}: {:?}\n{}", failure.breach, failure.scenario);
        }
    }
    assert!(
        tally.len() == 11 && tally.values().all(|count| *count >= 10),
        "{tally:?}"
    );
}

#[test]
fn they_use_every_scheduler_link_and_fault() {
    let all: String = (0..SEEDS).map(|seed| scenario_of(seed, None)).collect();
    // No promise is about a terminal link, so no seed makes one.
    let links = LinkKind::ALL
        .iter()
        .filter(|kind| **kind != LinkKind::Terminal)
        .map(|kind| kind.name());
    let faults =
        "hang reset unplug noise flip heat kill stop-clock stick corrupt corrupt-rom babble";
    let schedulers = SCHEDULERS
        .iter()
        .map(|(name, _)| format!("scheduler = '{name}'"));
    let kinds = links
        .chain(faults.split(' '))
        .map(|kind| format!("kind = '{kind}'"));
    for wanted in schedulers.chain(kinds) {
        assert!(all.contains(&wanted), "no seed generates {wanted}");
    }
}

#[test]
fn each_mistake_breaks_its_promise_in_a_scenario_that_is_sound_without_it() {
    // Each with a word that its scenarios have, to save trying the others.
    let expected = [
        ("late-reload", "cooperative", Promise::Releases),
        ("unguarded-runme", "'main'", Promise::Releases),
        ("pulse-at-zero", "software_pwm", Promise::Pwm),
        ("wrong-slave", "backup_for", Promise::Recovery),
        ("stray-semicolon", "max150", Promise::Adc),
        ("twelve-lines", "line = 'a", Promise::SelfTest),
    ];
    assert_eq!(
        expected.len(),
        MISTAKES
            .iter()
            .filter(|(_, mistake)| mistake.is_some())
            .count()
    );
    for (mistake, word, promise) in expected {
        let mut tally = Tally::default();
        let breaks = |seed: &u32| {
            let text = scenario_of(*seed, Some(mistake));
            text.contains(word)
                && check(&text, &mut tally).is_err_and(|breach| breach.promise == promise)
        };
        let seed = (0..10_000).find(breaks).expect(mistake);
        let shrunk = try_seed(seed, Some(mistake), &mut tally)
            .unwrap_err()
            .scenario;
        assert!(
            shrunk.len() <= scenario_of(seed, Some(mistake)).len(),
            "{shrunk}"
        );
        assert!(
            check(&shrunk.replace(mistake, "none"), &mut tally).is_ok(),
            "{shrunk}"
        );
    }
}
