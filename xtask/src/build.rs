//! The three products: the site, the firmware and the command.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::process::Run;
use crate::project::{CORTEX_M0, Project, Workspace};
use crate::{archive, files};

/// Each board's name, and the crate of its firmware.
const BOARDS: [(&str, &str); 2] = [
    ("pico", "ticklab-pico"),
    ("nucleo-f103rb", "ticklab-stm32f103"),
];

/// Builds the firmware, and puts it where the command's build script and the site look for it.
pub fn firmware(project: &Project) -> Result<()> {
    firmware_with(project, "")
}

/// Like [`firmware`], but leaves one core free, so that the served page stays quick meanwhile.
pub fn firmware_in_background(project: &Project) -> Result<()> {
    firmware_with(project, "--jobs=-1")
}

fn firmware_with(project: &Project, options: &str) -> Result<()> {
    let arguments = format!("build --workspace --release --target {CORTEX_M0} {options}");
    project.cargo(Workspace::Firmware, &arguments).run()?;
    let wanted = firmware_files(project);
    for (path, (_, package)) in wanted.iter().zip(BOARDS) {
        files::write_if_changed(path, files::read(&built_firmware(project, package))?)?;
    }
    // The site takes the whole folder.
    let found = files::list(&project.root.join("target/firmware"))?;
    let mut strays = found.iter().filter(|path| !wanted.contains(path));
    strays.try_for_each(|path| files::remove(path))
}

/// Where [`firmware`] leaves each board's file.
pub fn firmware_files(project: &Project) -> [PathBuf; 2] {
    BOARDS.map(|(board, _)| project.root.join(format!("target/firmware/{board}.elf")))
}

fn built_firmware(project: &Project, package: &str) -> PathBuf {
    let folder = format!("firmware/target/{CORTEX_M0}/release");
    project.root.join(folder).join(package)
}

pub fn site(project: &Project) -> Result<()> {
    firmware(project)?;
    let mut trunk = project.command("trunk");
    trunk.args(["build", "--release", "--skip-version-check"]);
    // By convention any value turns colour off, but Trunk refuses all except `true` and `false`.
    if let Some(value) = std::env::var_os("NO_COLOR") {
        trunk.env("NO_COLOR", (!value.is_empty()).to_string());
    }
    trunk.run()
}

/// Builds the command round the site as it stands, and gives the path of its archive.
pub fn release(project: &Project) -> Result<String> {
    project
        .cargo(Workspace::Root, "build --release -p ticklab")
        .run()?;
    archive::write(&project.root)
}

pub fn dist(project: &Project) -> Result<()> {
    site(project)?;
    let archive = release(project)?;
    println!(
        "The site is in dist/ and the command is target/release/ticklab. The release archive is {archive}."
    );
    Ok(())
}

/// The site and the firmware are the same on every system, so a release builds them once. This
/// then makes each system's archive from copies of them, with no tool but Cargo.
pub fn archive(project: &Project) -> Result<()> {
    let page = project.root.join("dist/index.html");
    for input in firmware_files(project).into_iter().chain([page]) {
        ensure!(
            input.is_file(),
            "{} is missing: `cargo xtask dist` builds it",
            input.display()
        );
    }
    println!("The release archive is {}.", release(project)?);
    Ok(())
}
