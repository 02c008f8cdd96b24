//! Finds what is missing, says so, and installs it.
//!
//! Each step decides from what is on disk, and counts as done only once its last act is, so
//! running set-up again is the whole of recovery from an interruption.

pub mod browser;
mod debian_rust;
mod links;
mod node;
mod packages;
pub mod python;
mod qemu;
mod rust;
mod rustup;
mod tools;

use std::fs::{File, TryLockError};
use std::time::Instant;

use anyhow::{Context, Result};

use crate::files;
use crate::project::Project;
use packages::Package;
use rust::{Part, Source};
pub use tools::BINARYEN_VERSION;
use tools::Tool;

/// What a command is going to do, and so what it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scope {
    /// Rust's target for the browser.
    pub wasm: bool,
    /// Rust's target for the boards.
    pub firmware: bool,
    /// Trunk and wasm-opt.
    pub site: bool,
    pub checks: bool,
    pub benchmarks: bool,
    pub semver: bool,
}

impl Scope {
    pub const FIRMWARE: Self = Self {
        wasm: false,
        firmware: true,
        site: false,
        checks: false,
        benchmarks: false,
        semver: false,
    };
    /// For `serve`. The site carries the firmware.
    pub const QUICK_SITE: Self = Self {
        wasm: true,
        ..Self::FIRMWARE
    };
    pub const SITE: Self = Self {
        site: true,
        ..Self::QUICK_SITE
    };
    pub const TESTS: Self = Self {
        checks: true,
        ..Self::SITE
    };
    pub const BENCHMARKS: Self = Self {
        benchmarks: true,
        ..Self::TESTS
    };
}

pub fn run(project: &mut Project, scope: Scope) -> Result<()> {
    let _lock = lock_cache(project)?;
    let mut rust = Source::choose(project, scope);
    let mut packages = Package::missing(project, scope);
    let tools = Tool::missing(project, scope);
    let plan = rust.plan(project, scope).into_iter();
    let plan = plan.chain(packages.iter().map(Package::describe));
    announce(
        project,
        plan.chain(tools.iter().map(Tool::describe)).collect(),
    );

    // rustup goes first: its outcome decides which system packages to ask for, all at once.
    if let Source::Rustup(parts) = &rust {
        rust = rust::try_rustup(project, parts)?;
        announce(project, rust.plan(project, scope));
    }
    if rust == Source::Debian && !debian_rust::has_packages() {
        packages.push(Package::Rust);
    }
    packages::install(project, &packages).map_err(|error| {
        if packages.contains(&Package::Rust) {
            let parts = Part::missing(project, scope);
            anyhow::anyhow!("{error:#}\n\n{}", rust::rustup_alternative(&parts))
        } else {
            error
        }
    })?;
    if rust == Source::Debian {
        debian_rust::install(project, scope)?;
    }

    for (index, tool) in tools.iter().enumerate() {
        println!("\n[{}/{}] {}", index + 1, tools.len(), tool.describe());
        let started = Instant::now();
        tool.install(project)?;
        println!("Installed in {} s.", started.elapsed().as_secs());
    }
    if scope.site && !project.is_copy {
        links::expose_site_tools(project);
    }
    Ok(())
}

fn announce(project: &Project, plan: Vec<String>) {
    if plan.is_empty() {
        return;
    }
    println!("Set-up will install:");
    for item in plan {
        println!("  - {item}");
    }
    println!(
        "Tools go in {}, with links in Cargo's bin folder; docs/building.md says how to undo it all.\n",
        project.cache.display()
    );
}

/// Keeps two set-ups apart. The system frees the lock when its holder dies.
fn lock_cache(project: &Project) -> Result<File> {
    files::create_folder(&project.cache)?;
    let path = project.cache.join("setup.lock");
    let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            println!("Waiting for another set-up to finish...");
            file.lock()?;
        }
        // Some network home folders have no locks, which is no reason to refuse to build.
        Err(TryLockError::Error(error)) => {
            println!("Going on without a lock on the tools: {error}")
        }
    }
    Ok(file)
}
