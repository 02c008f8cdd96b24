//! Chooses where Rust's extra targets and components come from.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::{Scope, debian_rust, packages, rustup};
use crate::files;
use crate::process::Run;
use crate::project::{CORTEX_M0, Project, WASM};

/// Something that a toolchain may lack.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Target(&'static str),
    Component {
        name: &'static str,
        subcommand: &'static str,
    },
}

impl Part {
    pub fn missing(project: &Project, scope: Scope) -> Vec<Self> {
        let mut parts: Vec<Self> = targets(scope).into_iter().map(Self::Target).collect();
        if scope.checks {
            parts.push(Self::Component {
                name: "clippy",
                subcommand: "clippy",
            });
            parts.push(Self::Component {
                name: "rustfmt",
                subcommand: "fmt",
            });
        }
        parts.retain(|part| !part.is_installed(project));
        parts
    }

    pub fn rustup_arguments(self) -> [&'static str; 3] {
        match self {
            Self::Target(name) => ["target", "add", name],
            Self::Component { name, .. } => ["component", "add", name],
        }
    }

    fn is_installed(self, project: &Project) -> bool {
        match self {
            Self::Target(name) => {
                let folder = project
                    .command("rustc")
                    .args(["--print", "target-libdir", "--target", name])
                    .answer();
                let libraries = folder.and_then(|folder| files::list(Path::new(&folder)).ok());
                libraries
                    .iter()
                    .flatten()
                    .any(|path| files::name(path).starts_with("libcore-"))
            }
            Self::Component { subcommand, .. } => project
                .command("cargo")
                .args([subcommand, "--version"])
                .answer()
                .is_some(),
        }
    }
}

#[derive(PartialEq)]
pub enum Source {
    /// The user's toolchain has everything.
    Installed,
    Rustup(Vec<Part>),
    Debian,
}

impl Source {
    pub fn choose(project: &Project, scope: Scope) -> Self {
        if debian_rust::is_active(project) {
            return Self::Debian;
        }
        let missing = Part::missing(project, scope);
        if missing.is_empty() {
            Self::Installed
        } else if packages::is_debian() && rustup_failure_note(project).exists() {
            Self::Debian
        } else {
            Self::Rustup(missing)
        }
    }

    pub fn plan(&self, project: &Project, scope: Scope) -> Vec<String> {
        match self {
            Self::Installed => Vec::new(),
            Self::Rustup(parts) => {
                let arguments = parts.iter().map(|part| part.rustup_arguments());
                arguments
                    .map(|[kind, _, name]| format!("Rust's {name} {kind}, with rustup"))
                    .collect()
            }
            Self::Debian => debian_rust::plan(project, scope),
        }
    }
}

pub fn targets(scope: Scope) -> Vec<&'static str> {
    [
        scope.wasm.then_some(WASM),
        scope.firmware.then_some(CORTEX_M0),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Adds `parts` with rustup, or else settles on Debian's Rust.
pub fn try_rustup(project: &Project, parts: &[Part]) -> Result<Source> {
    let Err(error) = parts
        .iter()
        .try_for_each(|part| rustup::add(project, *part))
    else {
        return Ok(Source::Installed);
    };
    if !packages::is_debian() {
        bail!(
            "{error:#}\nWith rustup (https://rustup.rs) and a network, run this, then try again:\n\n{}",
            rustup_commands(parts)
        );
    }
    println!("\n{error:#}\nUsing Debian's Rust instead, now and on later runs.\n");
    files::write_if_changed(&rustup_failure_note(project), format!("{error:#}\n"))?;
    Ok(Source::Debian)
}

pub fn rustup_alternative(parts: &[Part]) -> String {
    format!(
        "Where rustup can download, this does instead of the Rust packages and needs no rights:\n\n{}",
        rustup_commands(parts)
    )
}

fn rustup_commands(parts: &[Part]) -> String {
    let lines = parts
        .iter()
        .map(|part| format!("    rustup {}", part.rustup_arguments().join(" ")));
    lines.collect::<Vec<_>>().join("\n")
}

/// While this file exists, set-up does not wait for rustup again.
fn rustup_failure_note(project: &Project) -> PathBuf {
    project.cache.join("rustup-failed")
}
