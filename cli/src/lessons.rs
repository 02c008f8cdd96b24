//! `ticklab lessons`.

use std::io::{self, Write};

use serde_json::{Value, json};
use ticklab_lessons::Course;

use crate::failure::Failure;
use crate::format::Format;

#[derive(clap::Args)]
pub struct Arguments {
    /// How to print them
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn list(arguments: &Arguments) -> Result<(), Failure> {
    let lessons = Course::built_in().lessons;
    let mut out = io::stdout().lock();
    match arguments.format {
        Format::Json => {
            let entries = lessons.iter().map(|lesson| {
                let steps: Vec<&str> = lesson.steps.iter().map(|step| step.id.as_str()).collect();
                json!({ "id": lesson.id, "title": lesson.title, "part": lesson.part, "steps": steps })
            });
            writeln!(out, "{:#}", Value::from_iter(entries))?;
        }
        Format::Summary => {
            let width = lessons
                .iter()
                .map(|lesson| lesson.id.len())
                .max()
                .unwrap_or(0);
            for part in lessons.chunk_by(|a, b| a.part == b.part) {
                writeln!(out, "{}", part[0].part)?;
                for lesson in part {
                    writeln!(out, "  {:width$}  {}", lesson.id, lesson.title)?;
                }
            }
        }
    }
    Ok(())
}
