//! The stages of `cargo xtask test`. Each one either does its check or fails: none skips.

mod browser;
mod install;
mod size;
mod source;

use std::time::Instant;

use anyhow::{Context, Result, bail};

use crate::build;
use crate::process::Run;
use crate::project::{Project, Workspace};

#[derive(Clone, Copy, Debug, PartialEq)]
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
}

impl Stage {
    pub const ALL: [Self; 12] = [
        Self::Fmt,
        Self::Clippy,
        Self::Scripts,
        Self::Native,
        Self::Wasm,
        Self::Lessons,
        Self::Size,
        Self::E2e,
        Self::Firefox,
        Self::Archive,
        Self::FirefoxSweeps,
        Self::Install,
    ];

    /// Too slow for every run, however warm the checkout is.
    pub const ON_REQUEST: [Self; 2] = [Self::FirefoxSweeps, Self::Install];

    pub fn names() -> String {
        Self::ALL.map(Self::name).join(" ")
    }

    /// The named stages in running order, or the usual ones if none is named.
    pub fn select(names: &[&str]) -> Result<Vec<Self>> {
        let known = Self::ALL.map(Self::name);
        if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
            bail!("there is no stage `{unknown}`");
        }
        let wanted = |stage: &Self| {
            (names.is_empty() && !Self::ON_REQUEST.contains(stage)) || names.contains(&stage.name())
        };
        Ok(Self::ALL.into_iter().filter(wanted).collect())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Fmt => "fmt",
            Self::Clippy => "clippy",
            Self::Scripts => "scripts",
            Self::Native => "native",
            Self::Wasm => "wasm",
            Self::Lessons => "lessons",
            Self::Size => "size",
            Self::E2e => "e2e",
            Self::Firefox => "firefox",
            Self::Archive => "archive",
            Self::FirefoxSweeps => "firefox-sweeps",
            Self::Install => "install",
        }
    }

    fn input(self) -> Option<Input> {
        match self {
            Self::Clippy | Self::Native | Self::Lessons => Some(Input::Firmware),
            Self::Size | Self::E2e | Self::Firefox | Self::FirefoxSweeps | Self::Archive => {
                Some(Input::Site)
            }
            Self::Fmt | Self::Scripts | Self::Wasm | Self::Install => None,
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
