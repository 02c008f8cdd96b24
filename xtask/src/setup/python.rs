//! A Python environment of the project's own, for the references that tests compare with.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::files;
use crate::process::Run;
use crate::project::Project;

pub const PROGRAM: &str = if cfg!(windows) { "python" } else { "python3" };
const REQUIREMENTS: &str = "checks/requirements.txt";

/// Debian packages `ensurepip` apart, and the pinned numpy needs 3.11.
pub fn can_make_environment(project: &Project) -> bool {
    let check = "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 11))";
    let answer = project.command(PROGRAM).args(["-c", check]).answer();
    answer.is_some()
}

pub fn has_packages(project: &Project) -> bool {
    // An upgrade of the system's Python leaves the environment there, but without its packages.
    requirements(project).is_ok_and(|wanted| files::holds(&installed_list(project), wanted))
        && module(project, "pip --version").answer().is_some()
}

/// An environment cannot be moved, so it is built in place, and marked once it is whole.
pub fn install_packages(project: &Project) -> Result<()> {
    files::remove_folder(&environment(project))?;
    project
        .command(PROGRAM)
        .args(["-m", "venv"])
        .arg(environment(project))
        .run()?;
    module(
        project,
        "pip install --disable-pip-version-check --requirement",
    )
    .arg(REQUIREMENTS)
    .run()?;
    files::write_if_changed(&installed_list(project), requirements(project)?)
}

/// Runs one of the environment's modules in the checkout. `arguments` is split at spaces.
pub fn module(project: &Project, arguments: &str) -> Command {
    let mut command = program(project, "python");
    command.arg("-m").args(arguments.split_whitespace());
    command
}

/// Runs one of the environment's programs in the checkout.
pub fn program(project: &Project, name: &str) -> Command {
    let folder = if cfg!(windows) { "Scripts" } else { "bin" };
    let mut command = Command::new(environment(project).join(folder).join(name));
    command.current_dir(&project.root);
    command
}

/// `analysis/tests/references/python.rs` looks here too.
fn environment(project: &Project) -> PathBuf {
    project.cache.join("python")
}

fn requirements(project: &Project) -> Result<Vec<u8>> {
    files::read(&project.root.join(REQUIREMENTS))
}

/// A copy of the list from which the environment was last completed.
fn installed_list(project: &Project) -> PathBuf {
    environment(project).join("installed.txt")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_package_is_pinned_and_no_registry_is_named() {
        let list = String::from_utf8(requirements(&Project::locate().unwrap()).unwrap()).unwrap();
        for line in list
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            assert!(line.contains("==") && !line.contains(['/', ' ']), "{line}");
        }
    }
}
