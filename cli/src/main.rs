//! The `ticklab` command.

mod analyze;
mod check;
mod convert;
mod course;
mod drives;
mod failure;
mod flash;
mod format;
mod grade;
mod image;
mod import;
mod input;
mod lessons;
mod new;
mod publish;
mod report;
mod run;
mod stress;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Learn how embedded schedulers work.
///
/// Exit status: 0 when the command did its job (a missed deadline is a result), 1 for a
/// failed check, 2 for bad input.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in lessons
    Lessons(lessons::Arguments),
    /// Simulate a lesson or a scenario
    Run(run::Arguments),
    /// Work out whether every deadline is always met, and each task's worst response
    Analyze(analyze::Arguments),
    /// Print a lesson, a scenario or a task set as a scenario file, as C or as a link
    Convert(convert::Arguments),
    /// Make a file that runs a lesson or a scenario on a board, and show the wiring
    Image(image::Arguments),
    /// Copy a lesson or a scenario to a board that is plugged in, and show the wiring
    Flash(flash::Arguments),
    /// Prove that lessons hold together: each exercise starts unsolved and its solution passes
    Check(check::Arguments),
    /// Start a pack of your own lessons
    New(new::Arguments),
    /// Serve the site, with the built-in lessons or a pack
    Serve(publish::serve::Arguments),
    /// Write the site as static files, or as a SCORM package
    Pack(publish::pack::Arguments),
    /// Mark students' hand-ins, and write a gradebook and a report
    Grade(grade::Arguments),
    /// Read a board's trace, and hold it against the simulation
    Watch(watch::Arguments),
    /// Try to break the schedulers and protocols, with seeded scenarios and faults
    Stress(stress::Arguments),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Lessons(arguments) => lessons::list(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Analyze(arguments) => analyze::analyze(&arguments),
        Command::Image(arguments) => image::write(&arguments),
        Command::Flash(arguments) => flash::flash(&arguments),
        Command::Watch(arguments) => watch::watch(&arguments),
        Command::Stress(arguments) => stress::stress(&arguments),
        Command::Convert(arguments) => convert::convert(&arguments),
        Command::New(arguments) => new::new(&arguments),
        Command::Serve(arguments) => publish::serve::serve(&arguments),
        Command::Pack(arguments) => publish::pack::pack(&arguments),
        Command::Grade(arguments) => grade::grade(&arguments),
        Command::Check(arguments) => check::check(&arguments),
    };
    result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
