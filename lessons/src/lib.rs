//! Lessons are data: a folder with `lesson.md`, `lesson.toml` and one or more scenarios.
//! This crate loads them, marks their exercises, and proves that they hold together.

mod answer;
pub mod check;
mod compiled;
mod dropped;
mod exercise;
pub mod glossary;
mod load;
pub mod markdown;
mod model;
mod moment;
pub mod offline;
mod proof;
mod prose;
mod view;

use include_dir::{Dir, include_dir};
use ticklab_scenario::Problem;

pub use answer::Answer;
pub use compiled::{Compiled, Outline};
pub use dropped::dropped;
pub use exercise::{Exercise, Verdict};
pub use load::{FileProblem, Files};
pub use model::*;
pub use moment::MomentLink;
pub use proof::prove;
pub use view::*;

/// The newest format of `course.toml` and `lesson.toml` that this version reads.
pub const FORMAT: i64 = 1;

static COURSE: Dir = include_dir!("$CARGO_MANIFEST_DIR/course");

/// The files of the course that comes with Ticklab.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn;

impl Files for BuiltIn {
    fn read(&self, path: &str) -> Result<String, Problem> {
        let text = COURSE.get_file(path).and_then(|file| file.contents_utf8());
        let missing = || Problem::new("The file is missing.", "Add it, or correct the name.");
        text.map(str::to_owned).ok_or_else(missing)
    }
}

impl Course {
    /// The course that comes with Ticklab.
    pub fn built_in() -> Course {
        Course::load(&BuiltIn)
            .unwrap_or_else(|problem| panic!("the built-in course is damaged: {problem}"))
    }
}
