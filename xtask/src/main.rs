//! `cargo xtask`: everything that a contributor or CI does. The manual is `docs/building.md`.

mod archive;
mod args;
mod bench;
mod build;
mod check;
mod files;
mod hook;
mod process;
mod program;
mod project;
mod serve;
mod setup;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use args::{Arguments, Task};
use check::Stage;
use project::Project;
use setup::Scope;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().task {
        Some(task) => run(task),
        None => Arguments::command().print_help().map_err(Into::into),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\nerror: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Setup { site_only } => {
            prepare(if site_only { Scope::SITE } else { Scope::TESTS })?;
            println!("Set-up is complete.");
            Ok(())
        }
        Task::Serve { port } => serve::run(prepare(Scope::QUICK_SITE)?, port),
        Task::Dist => build::dist(&prepare(Scope::SITE)?),
        Task::Archive => build::archive(&Project::locate()?),
        Task::Bench => bench::run(&prepare(Scope::BENCHMARKS)?),
        Task::Firmware => build::firmware(&prepare(Scope::FIRMWARE)?),
        Task::TrunkHook => hook::add_to_staged_site(&Project::locate()?),
        Task::SiteIn { folder } => {
            let mut copy = Project::locate()?.copied_to(folder)?;
            setup::run(&mut copy, Scope::SITE)?;
            build::site(&copy)
        }
        Task::Test { stages } => {
            let scope = Scope {
                semver: stages.contains(&Stage::Semver),
                ..Scope::TESTS
            };
            check::run(&prepare(scope)?, &Stage::select(&stages))
        }
    }
}

fn prepare(scope: Scope) -> Result<Project> {
    let mut project = Project::locate()?;
    setup::run(&mut project, scope)?;
    Ok(project)
}
