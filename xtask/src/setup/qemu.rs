//! QEMU on Debian, unpacked into the cache.
//!
//! Installing it would remove a newer `qemu-utils` from backports, which is not ours to remove.

use anyhow::{Context, Result, ensure};

use super::packages;
use crate::files;
use crate::process::Run;
use crate::project::Project;

pub const PROGRAM: &str = "qemu-system-arm";

/// Finds its libraries from its own place, so that the folder can be moved.
const LAUNCHER: &str = r#"#!/bin/sh
root="$(dirname "$0")/../root"
for folder in "$root"/lib/*-linux-gnu* "$root"/usr/lib/*-linux-gnu*; do
    export LD_LIBRARY_PATH="$folder${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
exec "$root/usr/bin/qemu-system-arm" "$@"
"#;

pub fn works(project: &Project) -> bool {
    project.command(PROGRAM).arg("--version").answer().is_some()
}

pub fn unpack(project: &Project) -> Result<()> {
    packages::refresh_lists(project);
    let build = project.cache.join("build/qemu");
    files::remove_folder(&build)?;
    files::create_folder(&build)?;
    let plan = project
        .command("apt-get")
        .args(["install", "--simulate", "--no-install-recommends", PROGRAM])
        .run_quietly()
        .context("run `sudo apt-get update`, then try again")?;
    let mut download = project.command("apt-get");
    download.arg("download").args(to_be_installed(&plan));
    download.current_dir(&build).run()?;
    for package in files::list(&build)? {
        let mut extract = project.command("dpkg-deb");
        extract
            .arg("--extract")
            .arg(&package)
            .arg(build.join("root"));
        extract.run_quietly()?;
        files::remove(&package)?;
    }
    files::write_script(&build.join("bin").join(PROGRAM), LAUNCHER)?;
    files::replace_folder(&build, &project.cache.join("qemu"))?;
    ensure!(
        works(project),
        "the unpacked QEMU does not run: install {PROGRAM}, then try again"
    );
    Ok(())
}

fn to_be_installed(plan: &str) -> impl Iterator<Item = &str> {
    let lines = plan.lines().filter_map(|line| line.strip_prefix("Inst "));
    lines.filter_map(|line| line.split(' ').next())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_apt_would_install_is_fetched() {
        let plan = "Remv qemu-utils [1:10.0.2]\n\
                    Inst libfdt1 (1.6.1-4+b1 Debian:12.15/oldstable [amd64])\n\
                    Conf libfdt1 (1.6.1-4+b1 Debian:12.15/oldstable [amd64])\n";
        assert!(super::to_be_installed(plan).eq(["libfdt1"]));
    }
}
