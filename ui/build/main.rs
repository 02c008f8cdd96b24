//! Prepares what the page would otherwise have to work out as it loads.

mod colour;
mod listings;
mod places;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use ticklab_lessons::{Course, glossary};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(
        out.join("outline.bin"),
        Course::built_in().compile().outline,
    )?;
    fs::write(out.join("glossary.html"), glossary::whole())?;
    Ok(fs::write(out.join("listings.rs"), listings::generate()?)?)
}
