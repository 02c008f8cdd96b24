//! `cargo xtask`: everything that a contributor or CI does. The manual is `docs/building.md`.

mod archive;
mod args;
mod bench;
mod build;
mod check;
mod files;
mod process;
mod program;
mod project;
mod setup;

use std::process::ExitCode;

use anyhow::Result;

use args::Task;
use project::Project;
use setup::Scope;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let task = match Task::parse(&words) {
        Ok(task) => task,
        Err(error) => {
            eprintln!("error: {error}\n\n{}", args::usage());
            return ExitCode::from(2);
        }
    };
    match run(task) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\nerror: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Help => {
            println!("{}", args::usage());
            Ok(())
        }
        Task::Setup(scope) => prepare(scope).map(|_| println!("Set-up is complete.")),
        Task::Serve { port } => build::serve(&prepare(Scope::SITE)?, port),
        Task::Dist => build::dist(&prepare(Scope::SITE)?),
        Task::Bench => bench::run(&prepare(Scope::BENCHMARKS)?),
        Task::Firmware => build::firmware(&prepare(Scope::FIRMWARE)?),
        Task::TrunkHook => program::add_to_staged_site(&Project::locate()?),
        Task::SiteIn(folder) => {
            let mut copy = Project::locate()?.copied_to(folder)?;
            setup::run(&mut copy, Scope::SITE)?;
            build::site(&copy)
        }
        Task::Test(stages) => check::run(&prepare(Scope::EVERYTHING)?, &stages),
    }
}

fn prepare(scope: Scope) -> Result<Project> {
    let mut project = Project::locate()?;
    setup::run(&mut project, scope)?;
    Ok(project)
}
