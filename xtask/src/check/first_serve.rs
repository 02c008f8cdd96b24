//! Times `cargo xtask serve` as a newcomer meets it, with nothing downloaded or built.

use std::env;
use std::path::Path;

use anyhow::Result;

use crate::files;
use crate::process::Run;
use crate::project::{Project, cargo_home};
use crate::setup::browser;

/// Works in a temporary folder, and leaves the real tool cache, Cargo's folder and the builds alone.
pub fn check(project: &Project) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let [checkout, cache, cargo] =
        ["checkout", "cache", "cargo"].map(|name| scratch.path().join(name));
    files::copy_sources(&project.root, &checkout)?;
    // The crates are downloaded again, but through the user's own mirror or proxy.
    if let Ok(settings) = files::read(&cargo_home()?.join("config.toml")) {
        files::write_if_changed(&cargo.join("config.toml"), settings)?;
    }
    // This checkout's Rust already has both targets, so the copy's set-up never changes rustup.
    let sysroot = project
        .command("rustc")
        .args(["--print", "sysroot"])
        .run_quietly()?;
    let users_path = env::var_os("PATH").unwrap_or_default();
    let rust = Path::new(sysroot.trim()).join("bin");
    let path = env::join_paths([rust].into_iter().chain(env::split_paths(&users_path)))?;
    browser::node(project)?
        .arg("checks/e2e/first-serve.mjs")
        .arg(&checkout)
        .env("PATH", path)
        .env("XDG_CACHE_HOME", cache)
        .env("CARGO_HOME", cargo)
        .env_remove("CARGO_TARGET_DIR")
        // A compiler cache, such as sccache, would remember the real checkout's builds.
        .env("RUSTC_WRAPPER", "")
        .run()
}
