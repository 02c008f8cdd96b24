//! Compiles the course in one folder into another: `outline.bin`, and each lesson's file.
//!
//! It reads the lessons from the disk, not from the copy inside `ticklab-lessons`, so that
//! `cargo xtask serve` can show a changed lesson without compiling any Rust.

use std::error::Error;
use std::fs;
use std::path::Path;

use ticklab_lessons::{Course, Files};
use ticklab_scenario::Problem;

struct Folder<'a>(&'a Path);

impl Files for Folder<'_> {
    fn read(&self, path: &str) -> Result<String, Problem> {
        fs::read_to_string(self.0.join(path)).map_err(|error| {
            Problem::new(
                format!("The file cannot be read: {error}."),
                "Check its name, and that it is saved as UTF-8.",
            )
        })
    }
}

pub fn write(source: &Path, output: &Path) -> Result<(), Box<dyn Error>> {
    let course = Course::load(&Folder(source))
        .map_err(|found| format!("{}: {}", source.join(&found.file).display(), found.problem))?;
    let compiled = course.compile();
    let outline = ("outline.bin".to_owned(), compiled.outline);
    for (path, bytes) in compiled.lessons.into_iter().chain([outline]) {
        let path = output.join(path);
        fs::create_dir_all(path.parent().unwrap_or(output))?;
        fs::write(path, bytes)?;
    }
    Ok(())
}
