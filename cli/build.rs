//! Embeds the firmware and the site as `cargo xtask` has built them. Where it has not, a release
//! build, such as that of `cargo install`, builds its own, and any other goes without.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs};

/// From this package's folder, in which Cargo runs build scripts.
const CHECKOUT: &str = "..";
const WITHOUT_SITE: &str = "TICKLAB_WITHOUT_SITE";

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    println!("cargo::rerun-if-env-changed={WITHOUT_SITE}");
    println!("cargo::rerun-if-changed={CHECKOUT}/dist");
    let has_site = |root: &Path| root.join("dist/index.html").is_file();
    let mut root = PathBuf::from(CHECKOUT);
    let is_release = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    if is_release && !has_site(&root) && env::var_os(WITHOUT_SITE).is_none() {
        root = out.join("checkout");
        build_site_in(&root)?;
    }
    for name in ["pico.elf", "nucleo-f103rb.elf"] {
        println!("cargo::rerun-if-changed={CHECKOUT}/target/firmware/{name}");
        let firmware = match fs::read(root.join("target/firmware").join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read?,
        };
        fs::write(out.join(name), firmware)?;
    }
    let files = if has_site(&root) {
        entries(&root.join("dist"), "")?
    } else {
        String::new()
    };
    fs::write(out.join("site.rs"), format!("&[{files}]"))
}

/// In a copy, since Cargo's own checkout is not ours to write in.
fn build_site_in(copy: &Path) -> io::Result<()> {
    let built = Command::new(env::var_os("CARGO").expect("Cargo sets it"))
        .current_dir(CHECKOUT)
        .args(["run", "--manifest-path", "xtask/Cargo.toml", "--target-dir"])
        .arg(copy.join("xtask/target"))
        .args(["--", "site-in"])
        .arg(copy)
        // It holds the host's flags, and would outrank those that the other targets need.
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        // Cargo takes a build script's output for instructions.
        .stdout(io::stderr())
        .status()?;
    if !built.success() {
        eprintln!(
            "The site and the firmware could not be built, for the reason above. Set {WITHOUT_SITE}=1 \
             for a command that lacks only `serve`, `pack`, `image` and `flash`."
        );
        process::exit(1);
    }
    Ok(())
}

/// Rust source for each file's path and bytes. Trunk works in a hidden folder.
fn entries(folder: &Path, prefix: &str) -> io::Result<String> {
    let entry = |entry: io::Result<fs::DirEntry>| {
        let (path, name) =
            entry.map(|own| (own.path(), format!("{prefix}{}", own.file_name().display())))?;
        match path.is_dir() {
            _ if name.starts_with('.') => Ok(String::new()),
            true => entries(&path, &format!("{name}/")),
            false => Ok(format!(
                "({name:?}, include_bytes!({:?})),",
                std::path::absolute(path)?
            )),
        }
    };
    fs::read_dir(folder)?.map(entry).collect()
}
