//! Prepares what the page would otherwise have to work out as it loads.
//!
//! Cargo runs this script with no arguments. `cargo xtask serve` also runs it, with two folders as
//! arguments, whenever a lesson is saved. A separate program for that job would make the first build
//! compile the simulator and the lesson reader a third time.

mod colour;
mod course;
mod listings;
mod places;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use ticklab_lessons::{Course, glossary};

fn main() -> ExitCode {
    let folders: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &folders[..] {
        [source, output] => course::write(source, output),
        _ => write_includes(),
    };
    if let Err(error) = outcome {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Writes the files that the program includes.
fn write_includes() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(
        out.join("outline.bin"),
        Course::built_in().compile().outline,
    )?;
    fs::write(out.join("glossary.html"), glossary::whole())?;
    Ok(fs::write(out.join("listings.rs"), listings::generate()?)?)
}
