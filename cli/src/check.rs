//! `ticklab check`.

use std::io::{self, Write};
use std::path::PathBuf;

use ticklab_lessons::prove;

use crate::course::load_course_to_publish;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of lessons, or one lesson's folder. Without it, the built-in lessons
    pack: Option<PathBuf>,
}

pub fn check(arguments: &Arguments) -> Result<(), Failure> {
    let lessons = load_course_to_publish(arguments.pack.as_deref())?.lessons;
    let (mut failed, mut printed) = (0, Ok(()));
    // A reader that stops early, such as `head`, must not turn a failure into success.
    let mut print = |line: String| {
        if printed.is_ok() {
            printed = writeln!(io::stdout(), "{line}");
        }
    };
    for lesson in &lessons {
        let faults = prove(lesson);
        let verdict = if faults.is_empty() { "ok" } else { "FAILED" };
        print(format!("{verdict:6}  {}", lesson.id));
        for fault in &faults {
            print(format!("        {fault}"));
        }
        failed += usize::from(!faults.is_empty());
    }
    print(format!(
        "{} passed, {failed} failed",
        lessons.len() - failed
    ));
    if failed > 0 {
        return Err(Failure::FailedCheck);
    }
    Ok(printed?)
}
