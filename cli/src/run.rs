//! `ticklab run`.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ticklab_scenario::{Problem, Scenario};
use ticklab_sim::Engine;
use ticklab_trace::Record;
use ticklab_trace::export::{CanInterfaces, Candump, Csv, Vcd, figure_of, to_statistics};
use ticklab_trace::stats::Stats;
use ticklab_trace::timeline::Timeline;

use crate::failure::Failure;
use crate::input::Input;
use crate::report;

const STEPS_A_SLICE: u64 = 50_000;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Simulate this long, such as 10s, whatever the scenario says
    #[arg(long = "for", value_name = "TIME", allow_hyphen_values = true)]
    duration: Option<String>,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// A table for people
    #[default]
    Summary,
    /// Each task's counts and times
    Json,
    /// Every event
    Csv,
    /// Waveforms, for PulseView, sigrok-cli or GTKWave
    Vcd,
    /// The frames on each CAN link, as `candump -l` logs them
    Candump,
    /// Each task's counts and times, as CSV
    Statistics,
    /// The timeline as a picture
    Svg,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let scenario = Arc::new(arguments.input.load(arguments.duration.as_deref())?);
    let mut out = io::stdout().lock();
    match arguments.format {
        Format::Summary => write!(out, "{}", report::summary(&scenario, &stats(&scenario)?))?,
        Format::Json => writeln!(out, "{:#}", report::json(&scenario, &stats(&scenario)?))?,
        Format::Statistics => write!(
            out,
            "{}",
            to_statistics(&scenario, &stats(&scenario)?, scenario.duration)
        )?,
        Format::Svg => writeln!(out, "{}", figure(&scenario)?)?,
        Format::Csv => {
            let mut csv = Csv::new(&scenario, out)?;
            simulate(&scenario, |record| csv.write(record))?;
            csv.finish()?;
        }
        Format::Vcd => {
            let mut vcd = Vcd::new(&scenario, out)?;
            simulate(&scenario, |record| vcd.write(record))?;
            vcd.finish(scenario.duration)?;
        }
        Format::Candump => {
            let interfaces = CanInterfaces::of(&scenario)
                .map_err(|problem| Failure::at("--format candump", &problem))?;
            let mut log = Candump::new(interfaces, out);
            simulate(&scenario, |record| log.write(record))?;
            log.finish()?;
        }
    }
    Ok(())
}

/// Unlike the other formats it keeps every event, so their number is limited.
fn figure(scenario: &Arc<Scenario>) -> Result<String, Failure> {
    const MAX_EVENTS: usize = 1_000_000;
    let (mut timeline, mut events) = (Timeline::new(scenario), 0..MAX_EVENTS);
    let drawn = simulate(scenario, |record| {
        timeline.observe(record);
        events
            .next()
            .map(drop)
            .ok_or(io::ErrorKind::OutOfMemory.into())
    });
    let too_long = Problem::new(
        "The run has over a million events, which is the limit for a picture.",
        "Shorten it with --for.",
    );
    drawn.map_err(|_| Failure::at("--format svg", &too_long))?;
    Ok(figure_of(scenario, &timeline, 0, scenario.duration, 900))
}

fn stats(scenario: &Arc<Scenario>) -> io::Result<Stats> {
    let mut stats = Stats::new(scenario);
    in_slices(scenario, |engine| {
        engine.run(STEPS_A_SLICE, |record| stats.observe(&record));
        Ok(())
    })?;
    Ok(stats)
}

/// Keeps the events of only one slice at a time.
fn simulate(
    scenario: &Arc<Scenario>,
    mut consume: impl FnMut(&Record) -> io::Result<()>,
) -> io::Result<()> {
    let mut records = Vec::new();
    in_slices(scenario, |engine| {
        engine.run(STEPS_A_SLICE, |record| records.push(record));
        records.drain(..).try_for_each(|record| consume(&record))
    })
}

/// A run that lasts shows a progress bar, if standard error is a terminal.
fn in_slices(
    scenario: &Arc<Scenario>,
    mut run_slice: impl FnMut(&mut Engine) -> io::Result<()>,
) -> io::Result<()> {
    let (began, mut bar) = (Instant::now(), None);
    let mut engine = Engine::new(scenario.clone());
    while engine.next_time().is_some() {
        run_slice(&mut engine)?;
        if began.elapsed() > Duration::from_millis(500) {
            bar.get_or_insert_with(|| progress_bar(scenario.duration))
                .set_position(engine.now());
        }
    }
    bar.iter().for_each(ProgressBar::finish_and_clear);
    Ok(())
}

fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left (Ctrl-C stops)");
    ProgressBar::new(length).with_style(style.expect("the template is sound"))
}
