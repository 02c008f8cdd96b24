//! The two ways to get the command without keeping a checkout.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::process::Run;
use crate::project::Project;
use crate::setup::browser;
use crate::{build, files};

pub fn from_archive(project: &Project) -> Result<()> {
    let (archive, elsewhere) = (build::release(project)?, tempfile::tempdir()?);
    let mut tar = project.command("tar");
    tar.args(["-xzf", &archive, "-C"])
        .arg(elsewhere.path())
        .run()?;
    let command = elsewhere.path().join("ticklab/ticklab");
    // The checkout cannot be taken away, but the command must not know where it is.
    let checkout = project.root.join("").to_string_lossy().into_owned();
    ensure!(
        !String::from_utf8_lossy(&files::read(&command)?).contains(&checkout),
        "the command holds a path into the checkout"
    );
    try_out(project, &command)
}

/// Installs the latest commit, then removes every copy of the source and of the build.
pub fn from_git(project: &Project) -> Result<()> {
    let (source, installed) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let clone = source.path().join("ticklab-install-test");
    let mut git = project.command("git");
    git.args(["clone", "--quiet", "--bare", "."])
        .arg(&clone)
        .run()?;
    project
        .command("cargo")
        .current_dir(&source)
        .args(["install", "--locked", "ticklab", "--git"])
        .arg(format!("file://{}", clone.display()))
        .arg("--root")
        .arg(installed.path())
        .env("CARGO_TARGET_DIR", source.path().join("target"))
        .run()?;
    source.close()?;
    for kept in ["git/db", "git/checkouts"] {
        for entry in crate::project::cargo_home()?.join(kept).read_dir()? {
            let path = entry?.path();
            if files::name(&path).starts_with("ticklab-install-test-") {
                files::remove_folder(&path)?;
            }
        }
    }
    try_out(project, &installed.path().join("bin/ticklab"))
}

fn try_out(project: &Project, command: &Path) -> Result<()> {
    browser::node(project)?
        .arg("checks/e2e/installed.mjs")
        .arg(command)
        .run()
}
