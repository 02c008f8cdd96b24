//! Embeds the firmware and the site as `cargo xtask` has built them, or nothing where it has not.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::{env, fs};

/// From this package's folder, in which Cargo runs build scripts.
const FOLDER: &str = "../target/firmware";
const SITE: &str = "../dist";

fn main() -> io::Result<()> {
    let out = env::var_os("OUT_DIR").expect("Cargo sets it");
    for name in ["pico.elf", "nucleo-f103rb.elf"] {
        println!("cargo::rerun-if-changed={FOLDER}/{name}");
        let firmware = match fs::read(Path::new(FOLDER).join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read?,
        };
        fs::write(Path::new(&out).join(name), firmware)?;
    }
    println!("cargo::rerun-if-changed={SITE}");
    let files = if Path::new(SITE).join("index.html").is_file() {
        entries(Path::new(SITE), "")?
    } else {
        String::new()
    };
    fs::write(Path::new(&out).join("site.rs"), format!("&[{files}]"))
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
