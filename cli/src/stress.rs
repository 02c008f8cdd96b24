//! `ticklab stress`.

use std::io::{self, Write};
use std::sync::Mutex;

use clap::builder::PossibleValuesParser;
use indicatif::ProgressBar;
use rayon::prelude::*;
use ticklab_exchange::link::Shared;
use ticklab_scenario::duration::show;
use ticklab_scenario::{MISTAKES, Problem};
use ticklab_stress::{Tally, check, scenario_of, try_seed};

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    /// The first scenario's seed. Each further one takes the next number
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// How many scenarios to try
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Put a handout's bug in every node, to see it caught
    #[arg(long, value_parser = PossibleValuesParser::new(MISTAKES.iter().map(|(name, _)| name)))]
    mistake: Option<String>,
    /// The site that a failure's link opens in
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    site: String,
}

pub fn stress(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments {
        seed: first, count, ..
    } = *arguments;
    let last = first.checked_add(count - 1).ok_or_else(|| {
        Failure::at(
            "--count",
            &Problem::new(
                format!("The seeds would pass {}.", u32::MAX),
                "Give a lower --seed or --count.",
            ),
        )
    })?;
    let (mistake, total) = (arguments.mistake.as_deref(), Mutex::new(Tally::default()));
    let breaks_a_promise = |seed: &u32| {
        let mut tally = Tally::default();
        let outcome = check(&scenario_of(*seed, mistake), &mut tally);
        let mut total = total.lock().expect("adding does not panic");
        tally
            .into_iter()
            .for_each(|(promise, count)| *total.entry(promise).or_default() += count);
        outcome.is_err()
    };
    let bar = ProgressBar::new(count.into());
    // The lowest, so that the answer does not depend on which thread is quicker.
    let broken = (0..count)
        .into_par_iter()
        .by_exponential_blocks()
        .map(|index| first + index)
        .inspect(|_| bar.inc(1))
        .find_first(breaks_a_promise);
    bar.finish_and_clear();
    let mut out = io::stdout().lock();
    let Some(seed) = broken else {
        writeln!(
            out,
            "Seeds {first} to {last} keep every promise. The scenarios that tested each:"
        )?;
        for (promise, count) in total.into_inner().expect("adding does not panic") {
            writeln!(out, "{count:>10}  {}", promise.words())?;
        }
        return Ok(());
    };
    let flag = mistake.map_or(String::new(), |name| format!(" --mistake {name}"));
    writeln!(
        out,
        "Seed {seed} fails. To try it alone: ticklab stress --seed {seed} --count 1{flag}"
    )?;
    if let Err(failure) = try_seed(seed, mistake, &mut Tally::default()) {
        let (breach, text) = (failure.breach, failure.scenario);
        writeln!(
            out,
            "It breaks the promise that {}. So does this, which is simpler:\n\n{text}",
            breach.promise.words()
        )?;
        let link = Shared {
            name: format!("Seed {seed}"),
            text,
            cursor: breach.at,
        }
        .to_fragment();
        writeln!(
            out,
            "At {}: {}\n{}{link}",
            show(breach.at),
            breach.sentence,
            arguments.site
        )?;
    }
    Err(Failure::FailedCheck)
}
