//! Makes a failing scenario simpler.
//!
//! It changes the rolls of the dice and not the text, so every scenario that it tries is one
//! that a seed could have made, with time-outs that suit it.

use ticklab_analysis::dice::Dice;

use crate::{Failure, Tally, check, generate};

pub fn simplest(mut best: Failure, mut rolls: Vec<u64>, mistake: Option<&str>) -> Failure {
    let mut try_out = |rolls: &mut Vec<u64>, candidate: Vec<u64>| {
        let mut dice = Dice::replaying(candidate);
        let scenario = generate::scenario(&mut dice, mistake);
        if (dice.rolls().len(), dice.rolls()) >= (rolls.len(), &rolls[..]) {
            return false;
        }
        match check(&scenario, &mut Tally::default()) {
            Err(breach) if breach.promise == best.breach.promise => {
                (best.scenario, best.breach, *rolls) = (scenario, breach, dice.rolls().to_vec());
                true
            }
            _ => false,
        }
    };
    loop {
        let (before, mut place) = (rolls.clone(), 0);
        while place < rolls.len() {
            let mut candidates = simpler_at(&rolls, place).into_iter();
            place += usize::from(!candidates.any(|candidate| try_out(&mut rolls, candidate)));
        }
        if rolls == before {
            return best;
        }
    }
}

/// With one roll lowered; or with some left out, as a whole task or fault might be.
fn simpler_at(rolls: &[u64], place: usize) -> Vec<Vec<u64>> {
    const MAX_LEFT_OUT: usize = 16;
    let (before, roll, after) = (&rolls[..place], rolls[place], &rolls[place + 1..]);
    let lowered = [0, roll / 2, roll - roll / 8, roll.saturating_sub(1)]
        .map(|less| [before, &[less], after].concat());
    let cut = (0..=after.len().min(MAX_LEFT_OUT)).flat_map(|count| {
        [
            [before, &after[count..]].concat(),
            [before, &[roll.saturating_sub(1)], &after[count..]].concat(),
        ]
    });
    lowered.into_iter().chain(cut).collect()
}
