//! The three products: the site, the firmware and the command.

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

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
    let arguments = format!("build --workspace --release --target {CORTEX_M0}");
    project.cargo(Workspace::Firmware, &arguments).run()?;
    let folder = project.root.join("target/firmware");
    let wanted = BOARDS.map(|(board, _)| folder.join(format!("{board}.elf")));
    for (path, (_, package)) in wanted.iter().zip(BOARDS) {
        files::write_if_changed(path, files::read(&built_firmware(project, package))?)?;
    }
    // The site takes the whole folder.
    let found = files::list(&folder)?;
    let mut strays = found.iter().filter(|path| !wanted.contains(path));
    strays.try_for_each(|path| files::remove(path))
}

fn built_firmware(project: &Project, package: &str) -> PathBuf {
    let folder = format!("firmware/target/{CORTEX_M0}/release");
    project.root.join(folder).join(package)
}

pub fn site(project: &Project) -> Result<()> {
    firmware(project)?;
    trunk(project, "build").run()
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

pub fn serve(project: &Project, port: u16) -> Result<()> {
    // Trunk would find out only after a build that can take minutes.
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot serve on port {port}; choose another with --port"))?;
    firmware(project)?;
    println!("Once built, the site will be at http://127.0.0.1:{port}/ (Ctrl-C stops it).");
    // The served page carries a live-reload script, which must stay out of dist/.
    let folder = "target/serve";
    files::create_folder(&project.root.join(folder))?;
    trunk(project, "serve")
        .args(["--dist", folder, "--port", &port.to_string()])
        .run()
}

fn trunk(project: &Project, action: &str) -> Command {
    let mut command = project.command("trunk");
    command.args([action, "--release", "--skip-version-check"]);
    // By convention any value turns colour off, but Trunk refuses all except `true` and `false`.
    if let Some(value) = std::env::var_os("NO_COLOR") {
        command.env("NO_COLOR", (!value.is_empty()).to_string());
    }
    command
}
