//! Node.js, and packages from npm.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::files;
use crate::process::Run;
use crate::project::Project;

/// What Playwright requires, and so what `checks/package.json` says.
const OLDEST_SUPPORTED: u32 = 20;
/// Installed from npm where the system's is too old, as Debian 12's is.
pub const FALLBACK_VERSION: &str = "22";
const VERSION_STAMP: &str = "version";

pub fn is_recent(project: &Project) -> bool {
    let version = project.command("node").arg("--version").answer();
    version.is_some_and(|version| is_supported(&version))
}

fn is_supported(version: &str) -> bool {
    let major = version.trim_start_matches('v').split('.').next();
    major.and_then(|major| major.parse().ok()) >= Some(OLDEST_SUPPORTED)
}

pub fn install_recent(project: &Project) -> Result<()> {
    // The system's may have been installed since the plan was made.
    if !is_recent(project) {
        install_in_cache(project, "node", FALLBACK_VERSION)?;
    }
    // The package fetches its program from an install script, which npm's settings may forbid.
    ensure!(
        is_recent(project),
        "npm gave no working Node.js: install version {OLDEST_SUPPORTED} or later, then try again"
    );
    Ok(())
}

pub fn is_in_cache(project: &Project, package: &str, version: &str) -> bool {
    files::holds(&project.cache.join(package).join(VERSION_STAMP), version)
}

pub fn install_in_cache(project: &Project, package: &str, version: &str) -> Result<()> {
    let build = project.cache.join("build").join(package);
    files::remove_folder(&build)?;
    // Without a manifest here, npm would look for one in the folders above.
    files::write_if_changed(&build.join("package.json"), "{}\n")?;
    npm(project, "install")
        .arg(format!("{package}@{version}"))
        .current_dir(&build)
        .run()?;
    files::write_if_changed(&build.join(VERSION_STAMP), version)?;
    files::replace_folder(&build, &project.cache.join(package))
}

pub fn has_modules(project: &Project) -> bool {
    lock_file(project).is_ok_and(|lock| files::holds(&installed_lock(project), lock))
}

pub fn install_modules(project: &Project) -> Result<()> {
    npm(project, "ci")
        .arg("--include=dev")
        .current_dir(project.root.join("checks"))
        .run()?;
    files::write_if_changed(&installed_lock(project), lock_file(project)?)
}

fn lock_file(project: &Project) -> Result<Vec<u8>> {
    files::read(&project.root.join("checks/package-lock.json"))
}

/// A copy of the lock file from which `node_modules` was last completed.
fn installed_lock(project: &Project) -> PathBuf {
    project
        .root
        .join("checks/node_modules/.installed-lock.json")
}

fn npm(project: &Project, action: &str) -> Command {
    let mut command = project.command("npm");
    command.args([action, "--no-audit", "--no-fund"]);
    // Debian's npm finds its own modules only under Debian's Node.js, so ours must not shadow that.
    command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
    command
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn node_20_and_later_are_supported() {
        for version in ["v20.0.0", "v22.13.1", "v24.0.0", "v100.1.0"] {
            assert!(is_supported(version), "{version}");
        }
        for version in ["v18.20.4", "v8.17.0", "", "node"] {
            assert!(!is_supported(version), "{version}");
        }
    }

    #[test]
    fn the_lock_file_names_no_registry() {
        let lock = lock_file(&Project::locate().unwrap()).unwrap();
        assert!(
            !String::from_utf8(lock).unwrap().contains("\"resolved\""),
            "run `npm install --omit-lockfile-registry-resolved`, so that the lock file suits any mirror"
        );
    }
}
