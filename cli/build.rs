//! Embeds the firmware that `cargo xtask firmware` has built, or nothing if it has not.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::{env, fs};

/// From this package's folder, in which Cargo runs build scripts.
const FOLDER: &str = "../target/firmware";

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
    Ok(())
}
