//! Checks that read the code without running it.

use anyhow::Result;

use crate::process::Run;
use crate::project::{CORTEX_M0, Project, WASM, Workspace};
use crate::setup::python;

pub fn formatting(project: &Project) -> Result<()> {
    [
        Workspace::Root,
        Workspace::Firmware,
        Workspace::Fuzz,
        Workspace::Xtask,
    ]
    .into_iter()
    .try_for_each(|workspace| project.cargo(workspace, "fmt --all --check").run())
}

pub fn clippy(project: &Project) -> Result<()> {
    let lint = |workspace, selection: &str| {
        project
            .cargo(workspace, &format!("clippy {selection} -- -D warnings"))
            .run()
    };
    lint(Workspace::Root, "--workspace --all-targets")?;
    lint(
        Workspace::Root,
        &format!("-p ticklab-ui -p ticklab-lessons --all-targets --target {WASM}"),
    )?;
    // `--all-targets` would add the tests, and a bare-metal target has no test harness.
    lint(
        Workspace::Root,
        &format!("-p ticklab-core --target {CORTEX_M0}"),
    )?;
    // The profile of the firmware's build, whose macros and build scripts are then reused.
    lint(
        Workspace::Firmware,
        &format!("--workspace --release --target {CORTEX_M0}"),
    )?;
    lint(Workspace::Fuzz, "--no-default-features")?;
    lint(Workspace::Xtask, "--all-targets")
}

/// Each tool runs at the top of the checkout, so that it finds files outside `checks/` too.
pub fn scripts(project: &Project) -> Result<()> {
    project
        .command("checks/node_modules/.bin/eslint")
        .args(["--config", "checks/eslint.config.mjs"])
        .args(["--max-warnings", "0", "."])
        .run()?;
    // A service worker's globals clash with a page's.
    for settings in ["checks/tsconfig.json", "checks/tsconfig.worker.json"] {
        project
            .command("checks/node_modules/.bin/tsc")
            .args(["--project", settings])
            .run()?;
    }
    let c_files = project
        .command("git")
        .args([
            "ls-files",
            "--cached",
            "--others",
            "--exclude-standard",
            "*.c",
        ])
        .run_quietly()?;
    project
        .command("cppcheck")
        .args([
            "--quiet",
            "--enable=warning,style,portability",
            "--error-exitcode=1",
            "-DTASKS=6",
        ])
        .args(c_files.lines())
        .run()?;
    [
        "ruff check --config",
        "ruff format --check --config",
        "mypy --config-file",
    ]
    .into_iter()
    .try_for_each(|check| {
        python::module(project, check)
            .arg("checks/pyproject.toml")
            .run()
    })
}
