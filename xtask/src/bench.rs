//! Runs the scripts in `checks/bench/`. They print figures and judge none, so this is no stage of the tests.

use anyhow::{Context, Result};

use crate::build;
use crate::process::Run;
use crate::project::Project;
use crate::setup::{browser, python};

pub fn run(project: &Project) -> Result<()> {
    build::dist(project)?;
    let report = python::module(project, "checks.bench.command").run_and_record()?;
    let simso = report.lines().last().context("SimSo gave no figure")?;
    browser::node(project)?
        .args(["checks/bench/runs.mjs", simso])
        .run()?;
    browser::node(project)?
        .arg("checks/bench/board.mjs")
        .run()?;
    browser::node(project)?.arg("checks/bench/steps.mjs").run()
}
