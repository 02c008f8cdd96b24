//! Where things are, and the environment in which every tool runs.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::files;

pub const WASM: &str = "wasm32-unknown-unknown";
pub const CORTEX_M0: &str = "thumbv6m-none-eabi";

pub struct Project {
    /// The checkout.
    pub root: PathBuf,
    /// Installed tools, shared by all of this user's checkouts.
    pub cache: PathBuf,
    /// Set once set-up has chosen a Rust other than the one that built xtask.
    toolchain_bin: Option<PathBuf>,
    /// Whether this is a build script's own copy. Nobody is watching one, so its set-up installs no
    /// system package, and leaves no link or override behind.
    pub is_copy: bool,
}

impl Project {
    pub fn locate() -> Result<Self> {
        // Cargo's value at run time stays right when a built checkout is moved.
        let xtask =
            path_from_env("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
        let caches =
            path_from_env("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        Ok(Self {
            root: xtask
                .parent()
                .context("xtask is not inside a checkout")?
                .to_owned(),
            cache: caches
                .context("no folder for tools: set HOME or XDG_CACHE_HOME")?
                .join("ticklab"),
            toolchain_bin: None,
            is_copy: false,
        })
    }

    pub fn copied_to(self, root: PathBuf) -> Result<Self> {
        files::copy_sources(&self.root, &root)?;
        Ok(Self {
            root,
            is_copy: true,
            ..self
        })
    }

    pub fn use_toolchain(&mut self, sysroot: &Path) {
        self.toolchain_bin = Some(sysroot.join("bin"));
    }

    /// The folders that come before the user's `PATH`.
    pub fn tool_folders(&self) -> Vec<PathBuf> {
        let cached = [
            "tools/bin",
            "binaryen/node_modules/.bin",
            "node/node_modules/.bin",
            "qemu/bin",
        ];
        let cached = cached.map(|folder| self.cache.join(folder));
        self.toolchain_bin.iter().cloned().chain(cached).collect()
    }

    pub fn find(&self, program: impl AsRef<OsStr>) -> Option<PathBuf> {
        which::which_in(program, Some(self.search_path()), &self.root).ok()
    }

    /// A command that runs in the checkout and finds the installed tools.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.find(program).unwrap_or(program.into()));
        command
            .current_dir(&self.root)
            .env("PATH", self.search_path());
        for (name, _) in env::vars_os() {
            if name.to_str().is_some_and(describes_xtask) {
                command.env_remove(name);
            }
        }
        if self.toolchain_bin.is_some() {
            // These name the toolchain that built xtask, and would outrank `PATH`.
            for name in ["RUSTUP_TOOLCHAIN", "RUSTC", "RUSTDOC"] {
                command.env_remove(name);
            }
        }
        // Outputs have promised places, whatever the user's Cargo settings say.
        command.env("CARGO_TARGET_DIR", self.root.join("target"));
        command
    }

    /// Cargo in one of the workspaces. `arguments` is split at spaces.
    pub fn cargo(&self, workspace: Workspace, arguments: &str) -> Command {
        let folder = match workspace {
            Workspace::Root => self.root.clone(),
            Workspace::Firmware => self.root.join("firmware"),
            Workspace::Fuzz => self.root.join("checks/fuzz"),
            Workspace::Xtask => self.root.join("xtask"),
        };
        let mut command = self.command("cargo");
        command
            .env("CARGO_TARGET_DIR", folder.join("target"))
            .current_dir(folder);
        command.args(arguments.split_whitespace());
        command
    }

    fn search_path(&self) -> OsString {
        let users = env::var_os("PATH").unwrap_or_default();
        let folders = self
            .tool_folders()
            .into_iter()
            .chain(env::split_paths(&users));
        env::join_paths(folders).unwrap_or(users)
    }
}

#[derive(Clone, Copy)]
pub enum Workspace {
    Root,
    Firmware,
    Fuzz,
    Xtask,
}

pub fn cargo_home() -> Result<PathBuf> {
    path_from_env("CARGO_HOME")
        .or_else(|| Some(env::home_dir()?.join(".cargo")))
        .context("cannot find Cargo's folder: set HOME or CARGO_HOME")
}

pub fn path_from_env(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}

/// `cargo run` sets these. Passed on, they would make builds differ from ones typed in a shell.
fn describes_xtask(variable: &str) -> bool {
    variable == "CARGO"
        || variable.starts_with("CARGO_PKG_")
        || variable.starts_with("CARGO_MANIFEST_")
}
