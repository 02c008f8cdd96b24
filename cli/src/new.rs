//! `ticklab new`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use include_dir::{Dir, include_dir};
use ticklab_scenario::Problem;

use crate::failure::Failure;

static TEMPLATE: Dir = include_dir!("$CARGO_MANIFEST_DIR/template");

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that is new, or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn new(Arguments { folder }: &Arguments) -> Result<(), Failure> {
    let refuse = |cause: String| {
        Failure::at(
            folder.display(),
            &Problem::new(cause, "Name a new folder, in one that you may write to."),
        )
    };
    if folder
        .read_dir()
        .is_ok_and(|mut entries| entries.next().is_some())
    {
        return Err(refuse("The folder is not empty.".to_owned()));
    }
    let written = fs::create_dir_all(folder).and_then(|()| TEMPLATE.extract(folder));
    written.map_err(|error| refuse(format!("The folder cannot be made: {error}.")))?;
    Ok(writeln!(
        io::stdout(),
        "Made a pack in {0}. Edit first-lab/lesson.md, and watch it with:\n  ticklab serve {0}",
        folder.display()
    )?)
}
