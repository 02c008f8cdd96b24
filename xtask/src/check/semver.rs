//! Checks that code written against the last release's libraries still compiles.

use anyhow::Result;

use crate::process::Run;
use crate::project::{Project, Workspace};

/// The commit of the last release.
const BASELINE: &str = "04d1bd4";

/// The library crates that the root workspace had at that commit. A newer crate has no users to break.
const RELEASED_CRATES: [&str; 9] = [
    "ticklab-analysis",
    "ticklab-core",
    "ticklab-exchange",
    "ticklab-image",
    "ticklab-lessons",
    "ticklab-scenario",
    "ticklab-sim",
    "ticklab-stress",
    "ticklab-trace",
];

pub fn check(project: &Project) -> Result<()> {
    // A minor release may add to the interface, but may not remove or change any of it.
    let arguments = format!("semver-checks --baseline-rev {BASELINE} --release-type minor");
    let mut cargo = project.cargo(Workspace::Root, &arguments);
    for name in RELEASED_CRATES {
        cargo.args(["--package", name]);
    }
    cargo.run()
}
