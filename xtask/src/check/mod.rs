//! The stages of `cargo xtask test`. Each one either does its check or fails: none skips.

mod browser;
mod first_serve;
mod install;
mod semver;
mod size;
mod source;

use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::build;
use crate::process::Run;
use crate::project::{Project, Workspace};

/// In running order.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Stage {
    Fmt,
    Clippy,
    Scripts,
    Native,
    Wasm,
    Lessons,
    Size,
    E2e,
    Firefox,
    Archive,
    FirefoxSweeps,
    Install,
    Serve,
    Semver,
}

impl Stage {
    /// Too slow for every run, however warm the checkout is.
    const ON_REQUEST: [Self; 4] = [
        Self::FirefoxSweeps,
        Self::Install,
        Self::Serve,
        Self::Semver,
    ];

    /// The named stages in running order, or the usual ones if none is named.
    pub fn select(named: &[Self]) -> Vec<Self> {
        let is_wanted = |stage: &Self| match named {
            [] => !Self::ON_REQUEST.contains(stage),
            _ => named.contains(stage),
        };
        Self::value_variants()
            .iter()
            .copied()
            .filter(is_wanted)
            .collect()
    }

    fn name(self) -> String {
        let value = self.to_possible_value().expect("no stage is hidden");
        value.get_name().to_owned()
    }

    fn input(self) -> Option<Input> {
        match self {
            Self::Clippy | Self::Native | Self::Lessons => Some(Input::Firmware),
            Self::Size | Self::E2e | Self::Firefox | Self::FirefoxSweeps | Self::Archive => {
                Some(Input::Site)
            }
            Self::Fmt | Self::Scripts | Self::Wasm | Self::Install | Self::Serve | Self::Semver => {
                None
            }
        }
    }

    fn run(self, project: &Project, built: &mut Vec<Input>) -> Result<()> {
        if let Some(input) = self.input().filter(|input| !built.contains(input)) {
            match input {
                Input::Firmware => build::firmware(project)?,
                Input::Site => build::site(project)?,
            }
            built.push(input);
        }
        match self {
            Self::Fmt => source::formatting(project),
            Self::Clippy => source::clippy(project),
            Self::Scripts => source::scripts(project),
            Self::Native => native_tests(project),
            Self::Wasm => browser::same_trace(project),
            Self::Lessons => project
                .cargo(Workspace::Root, "run -p ticklab -- check")
                .run(),
            Self::Size => size::check(project),
            Self::E2e => browser::end_to_end(project, "chromium", |_| true),
            Self::Firefox => {
                browser::end_to_end(project, "firefox", |file| !browser::is_a_sweep(file))
            }
            Self::FirefoxSweeps => browser::end_to_end(project, "firefox", browser::is_a_sweep),
            Self::Archive => install::from_archive(project),
            Self::Install => install::from_git(project),
            Self::Serve => first_serve::check(project),
            Self::Semver => semver::check(project),
        }
    }
}

/// Something that stages need, built once by the first that does.
#[derive(Clone, Copy, PartialEq)]
enum Input {
    /// The command embeds it, and the emulator tests fail without it.
    Firmware,
    Site,
}

/// Stops at the first failure, which later stages would mostly repeat.
pub fn run(project: &Project, stages: &[Stage]) -> Result<()> {
    let started = Instant::now();
    let mut built = Vec::new();
    let mut outcome = Ok(());
    let mut summary = Vec::new();
    for stage in stages {
        let name = stage.name();
        if outcome.is_err() {
            summary.push(format!("{name:<14} not run"));
            continue;
        }
        println!("\n== {name} ==");
        let stage_started = Instant::now();
        outcome = stage
            .run(project, &mut built)
            .with_context(|| format!("stage `{name}`"));
        let verdict = if outcome.is_ok() { "passed" } else { "FAILED" };
        let line = format!(
            "{name:<14} {verdict} {:>7.1} s",
            stage_started.elapsed().as_secs_f64()
        );
        println!("{line}");
        summary.push(line);
    }
    println!("\n== summary ==\n{}", summary.join("\n"));
    println!("{:<21} {:>7.1} s", "total", started.elapsed().as_secs_f64());
    outcome
}

fn native_tests(project: &Project) -> Result<()> {
    project
        .cargo(Workspace::Root, "test --workspace --no-fail-fast")
        .run()?;
    project.cargo(Workspace::Xtask, "test").run()
}
