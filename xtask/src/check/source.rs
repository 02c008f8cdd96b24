//! Checks that read the code without running it.

use anyhow::{Context, Result};
use serde_json::Value;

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
    // A user may take any one protocol, or none, so no feature may lean on another unawares.
    let bare_core = format!("-p ticklab-core --target {CORTEX_M0} --no-default-features");
    lint(Workspace::Root, &bare_core)?;
    let metadata = project
        .cargo(Workspace::Root, "metadata --no-deps --format-version 1")
        .run_quietly()?;
    for feature in core_features(&metadata)? {
        lint(
            Workspace::Root,
            &format!("{bare_core} --features {feature}"),
        )?;
    }
    // The profile of the firmware's build, whose macros and build scripts are then reused.
    lint(
        Workspace::Firmware,
        &format!("--workspace --release --target {CORTEX_M0}"),
    )?;
    lint(Workspace::Fuzz, "--no-default-features")?;
    lint(Workspace::Xtask, "--all-targets")
}

/// The features of `ticklab-core` other than `default`, from the output of `cargo metadata`.
fn core_features(metadata: &str) -> Result<Vec<String>> {
    let metadata: Value = serde_json::from_str(metadata)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let features = packages
        .find(|package| package["name"] == "ticklab-core")
        .and_then(|core| core["features"].as_object())
        .context("`cargo metadata` does not describe ticklab-core")?;
    Ok(features
        .keys()
        .filter(|name| *name != "default")
        .cloned()
        .collect())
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
    for check in [
        "ruff check --config",
        "ruff format --check --config",
        "mypy --config-file",
    ] {
        python::module(project, check)
            .arg("checks/pyproject.toml")
            .run()?;
    }
    // It finds the workflows in `.github/`, and fails if there are none.
    python::program(project, "actionlint").run()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_feature_of_the_core_but_default_is_found() {
        let metadata = r#"{"packages": [
            {"name": "ticklab-sim", "features": {"other": []}},
            {"name": "ticklab-core", "features": {"can": [], "default": ["can"], "voting": []}}
        ]}"#;
        assert_eq!(core_features(metadata).unwrap(), ["can", "voting"]);
        assert!(core_features(r#"{"packages": []}"#).is_err());
    }
}
