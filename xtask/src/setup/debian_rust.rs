//! A toolchain for machines where rustup cannot download: Debian's compiler, with the standard
//! library built from source for each target.
//!
//! The libraries go in a sysroot of our own in the cache, so nothing under `/usr` changes and only
//! installing the packages needs rights.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::packages::Package;
use super::{Scope, rust};
use crate::files;
use crate::process::Run;
use crate::project::{Project, WASM};

pub const PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22";
const LINKER: &str = "/usr/lib/llvm-22/bin/lld";
const TOOLCHAIN_NAME: &str = "ticklab";
const VERSION_STAMP: &str = "built-by";

/// `-Zbuild-std` builds the standard library as a dependency of some crate: this empty one.
const CARRIER_MANIFEST: &str = r#"[package]
name = "carrier"
version = "0.0.0"
edition = "2021"

[workspace]

[profile.release]
panic = "abort"
"#;

pub fn has_packages() -> bool {
    let mut query = Command::new("dpkg-query");
    query
        .args(["--show", "--showformat=${db:Status-Status}\n"])
        .args(PACKAGES.split(' '));
    query
        .answer()
        .is_some_and(|states| states.lines().all(|state| state == "installed"))
}

/// Whether `rustc` in the checkout is already this toolchain.
pub fn is_active(project: &Project) -> bool {
    let active = project
        .command("rustc")
        .args(["--print", "sysroot"])
        .answer();
    active.is_some_and(|active| Path::new(&active) == sysroot(project))
}

pub fn plan(project: &Project, scope: Scope) -> Vec<String> {
    let mut plan = Vec::new();
    if !has_packages() {
        plan.push(Package::Rust.describe());
    }
    for target in unbuilt_targets(project, scope) {
        plan.push(format!(
            "the standard library for {target}, built with Debian's Rust (about 1 min)"
        ));
    }
    plan
}

/// Completes the toolchain, and makes it the one that this run and this checkout use.
pub fn install(project: &mut Project, scope: Scope) -> Result<()> {
    let sysroot = sysroot(project);
    let already_active = is_active(project);
    let version = compiler_version().context("Debian's rustc does not run")?;
    assemble_sysroot(&sysroot, &version)?;
    project.use_toolchain(&sysroot);
    for target in unbuilt_targets(project, scope) {
        build_standard_library(project, target, &version)?;
    }
    if !already_active && !project.is_copy {
        select_for_checkout(project, &sysroot)?;
    }
    Ok(())
}

fn sysroot(project: &Project) -> PathBuf {
    project.cache.join("rust")
}

fn target_folder(project: &Project, target: &str) -> PathBuf {
    sysroot(project).join("lib/rustlib").join(target)
}

fn compiler_version() -> Option<String> {
    Command::new("/usr/bin/rustc").arg("-vV").answer()
}

/// Libraries built before an upgrade of Debian's compiler count as unbuilt: it would refuse them.
fn unbuilt_targets(project: &Project, scope: Scope) -> Vec<&'static str> {
    let version = compiler_version();
    let mut targets = rust::targets(scope);
    targets.retain(|target| {
        let stamp = target_folder(project, target).join(VERSION_STAMP);
        !version
            .as_ref()
            .is_some_and(|version| files::holds(&stamp, version))
    });
    targets
}

fn assemble_sysroot(sysroot: &Path, version: &str) -> Result<()> {
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    let host = host.context("Debian's rustc does not name its host")?;
    let (debians, ours) = (Path::new("/usr/lib/rustlib"), sysroot.join("lib/rustlib"));
    files::symlink(&debians.join("src"), &ours.join("src"))?;
    files::symlink(
        &debians.join(host).join("lib"),
        &ours.join(host).join("lib"),
    )?;
    files::symlink(Path::new(LINKER), &ours.join(host).join("bin/rust-lld"))?;

    let quoted = format!("'{}'", sysroot.to_string_lossy().replace('\'', r"'\''"));
    let launchers = [
        ("rustc", format!("exec /usr/bin/rustc --sysroot {quoted}")),
        (
            "rustdoc",
            format!("exec /usr/bin/rustdoc --sysroot {quoted}"),
        ),
        (
            "cargo-clippy",
            format!("SYSROOT={quoted} exec /usr/bin/cargo-clippy"),
        ),
    ];
    for (name, launch) in launchers {
        files::write_script(
            &sysroot.join("bin").join(name),
            &format!("#!/bin/sh\n{launch} \"$@\"\n"),
        )?;
    }
    for name in ["cargo", "cargo-fmt", "rustfmt"] {
        files::symlink(
            &Path::new("/usr/bin").join(name),
            &sysroot.join("bin").join(name),
        )?;
    }
    Ok(())
}

fn build_standard_library(project: &Project, target: &str, version: &str) -> Result<()> {
    println!("\nBuilding the standard library for {target}");
    let carrier = project.cache.join("build").join(target);
    // Starting afresh keeps an earlier compiler's libraries out of the result.
    files::remove_folder(&carrier)?;
    files::remove_folder(&target_folder(project, target))?;
    files::write_if_changed(&carrier.join("Cargo.toml"), CARRIER_MANIFEST)?;
    files::write_if_changed(&carrier.join("src/lib.rs"), "#![no_std]\n")?;
    let crates: &[&str] = if target == WASM {
        &["-Zbuild-std=std,panic_abort,test"]
    } else {
        &[
            "-Zbuild-std=core,alloc",
            "-Zbuild-std-features=compiler-builtins-mem",
        ]
    };
    project
        .command("cargo")
        .current_dir(&carrier)
        .args(["build", "--release", "--target", target])
        .args(crates)
        .env("CARGO_TARGET_DIR", carrier.join("target"))
        .env("RUSTC_BOOTSTRAP", "1")
        // LTO needs the bitcode. The second flag hides std's own dependencies from users of it.
        .env(
            "RUSTFLAGS",
            "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked",
        )
        .run()?;

    let finished = carrier.join("finished");
    files::create_folder(&finished.join("lib"))?;
    for path in files::list(&carrier.join("target").join(target).join("release/deps"))? {
        let name = files::name(&path);
        if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libcarrier-")
        {
            fs::rename(&path, finished.join("lib").join(name))?;
        }
    }
    files::write_if_changed(&finished.join(VERSION_STAMP), version)?;
    files::replace_folder(&finished, &target_folder(project, target))?;
    files::remove_folder(&carrier)
}

/// Lets plain `cargo` and `trunk` in the checkout use the same compiler, and so the same builds.
fn select_for_checkout(project: &Project, sysroot: &Path) -> Result<()> {
    if project.find("rustup").is_none() {
        println!(
            "To use this Rust outside xtask, run:\n\n    export PATH=\"{}:$PATH\"\n",
            sysroot.join("bin").display()
        );
        return Ok(());
    }
    project
        .command("rustup")
        .args(["toolchain", "link", TOOLCHAIN_NAME])
        .arg(sysroot)
        .run()?;
    project
        .command("rustup")
        .args(["override", "set", TOOLCHAIN_NAME])
        .run()
}
