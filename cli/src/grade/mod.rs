//! `ticklab grade`.

mod marking;
mod report;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::{ParallelProgressIterator, ProgressBar};
use rayon::prelude::*;
use ticklab_exchange::hand_in::HandIn;
use ticklab_lessons::{Course, student_key};
use ticklab_scenario::{Problem, excerpt};

use crate::course::load_course;
use crate::failure::Failure;
use crate::input::read_text;
use marking::Fault;

/// A platform's download has a folder for each student.
const DEEPEST: usize = 4;

const OUTPUTS: [&str; 2] = ["gradebook.csv", "report.html"];

#[derive(clap::Args)]
pub struct Arguments {
    /// The hand-ins, in it or in folders inside it
    folder: PathBuf,
    /// The lessons that were set. Without it, the built-in course
    #[arg(long, value_name = "DIR")]
    pack: Option<PathBuf>,
    /// Where to write gradebook.csv and report.html
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    output: PathBuf,
    /// The site that the report's links open in
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    site: String,
    /// The name of the gradebook's column
    #[arg(long, value_name = "NAME", default_value = "Ticklab")]
    item: String,
}

struct Mark {
    title: String,
    /// The student's scenario, and what is wrong with it.
    attempt: Option<(String, Vec<Fault>)>,
}

struct Graded {
    student: String,
    file: String,
    /// One for each exercise of the course.
    marks: Vec<Mark>,
    notes: Vec<String>,
}

impl Mark {
    fn has_passed(&self) -> bool {
        self.attempt
            .as_ref()
            .is_some_and(|(_, faults)| faults.is_empty())
    }
}

impl Graded {
    fn score(&self) -> usize {
        self.marks.iter().filter(|mark| mark.has_passed()).count()
    }
}

fn files_in(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let (path, name) = entry.map(|entry| {
            (
                entry.path(),
                entry.file_name().to_string_lossy().into_owned(),
            )
        })?;
        if name.starts_with('.') || name == "__MACOSX" || OUTPUTS.contains(&name.as_str()) {
            continue;
        }
        // What cannot be entered is listed, and then reported as a file that cannot be read.
        if !path.is_dir() || depth == DEEPEST || files_in(&path, depth + 1, found).is_err() {
            found.push(path);
        }
    }
    Ok(())
}

fn grade_one(course: &Course, path: &Path, file: String) -> Result<Graded, String> {
    let read = || match path.is_file() {
        true => HandIn::read(&read_text(path)?.text),
        false => Err(Problem::new(
            "It cannot be read as a file.",
            "Move any hand-in in it further up.",
        )),
    };
    let mut hand_in = read().map_err(|problem| format!("{file}: {problem}"))?;
    let mut marks = Vec::new();
    for lesson in &course.lessons {
        for step in &lesson.steps {
            let Some(exercise) = lesson.exercise_for(step, &hand_in.student) else {
                continue;
            };
            let attempt = hand_in
                .attempts
                .remove(&format!("{}/{}", lesson.id, step.id))
                .map(|text| {
                    let faults = marking::faults(exercise, &text);
                    (text, faults)
                });
            marks.push(Mark {
                title: format!("{}: {}", lesson.title, step.title),
                attempt,
            });
        }
    }
    let strays = hand_in.attempts.keys().next().map(|first| {
        format!(
            "Attempts at exercises that this course lacks: {}, such as `{}`. Is --pack right?",
            hand_in.attempts.len(),
            excerpt(first)
        )
    });
    Ok(Graded {
        student: hand_in.student,
        file,
        marks,
        notes: strays.into_iter().collect(),
    })
}

/// Of a student's several hand-ins, the best counts.
fn one_for_each_student(mut all: Vec<Graded>) -> Vec<Graded> {
    all.sort_by_key(|graded| std::cmp::Reverse(graded.score()));
    let mut students: BTreeMap<String, Graded> = BTreeMap::new();
    for graded in all {
        match students.get_mut(&student_key(&graded.student)) {
            Some(best) => best.notes.push(format!(
                "{} has the same id, and scores {}. The better counts.",
                graded.file,
                graded.score()
            )),
            None => drop(students.insert(student_key(&graded.student), graded)),
        }
    }
    students.into_values().collect()
}

pub fn grade(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments {
        folder,
        output,
        site,
        ..
    } = arguments;
    if !site.starts_with("http://") && !site.starts_with("https://") {
        return Err(Failure::at(
            "--site",
            &Problem::new(
                "It is not a web address.",
                "Begin it with https:// or http://.",
            ),
        ));
    }
    let course = load_course(arguments.pack.as_deref())?;
    let refuse = |place: &Path, cause: String| {
        Failure::at(
            place.display(),
            &Problem::new(
                cause,
                "Check the folder's name. A zip file must be unpacked first.",
            ),
        )
    };
    let mut paths = Vec::new();
    files_in(folder, 0, &mut paths)
        .map_err(|error| refuse(folder, format!("The folder cannot be read: {error}.")))?;
    if paths.is_empty() {
        return Err(refuse(folder, "The folder holds no files.".to_owned()));
    }
    paths.sort();
    let name_of = |path: &Path| {
        path.strip_prefix(folder)
            .unwrap_or(path)
            .display()
            .to_string()
            .replace(char::is_control, "\u{FFFD}")
    };
    let bar = ProgressBar::new(paths.len() as u64);
    let outcomes: Vec<_> = paths
        .par_iter()
        .progress_with(bar.clone())
        .map(|path| grade_one(&course, path, name_of(path)))
        .collect();
    bar.finish_and_clear();
    let refused: Vec<String> = outcomes
        .iter()
        .filter_map(|outcome| outcome.as_ref().err().cloned())
        .collect();
    let all = one_for_each_student(outcomes.into_iter().flatten().collect());
    refused.iter().for_each(|why| eprintln!("error: {why}"));
    all.iter().for_each(|graded| {
        graded
            .notes
            .iter()
            .for_each(|note| eprintln!("note: {}: {note}", graded.file))
    });
    if all.is_empty() {
        return Err(refuse(folder, "No file in it is a hand-in.".to_owned()));
    }
    let [gradebook, report] = OUTPUTS.map(|name| output.join(name));
    let write = || {
        fs::create_dir_all(output)?;
        fs::write(&gradebook, report::gradebook(&all, &arguments.item)?)?;
        fs::write(
            &report,
            report::html(&all, &refused, site.split('#').next().unwrap_or_default()),
        )
    };
    write().map_err(|error| refuse(output, format!("The results cannot be written: {error}.")))?;
    let (students, points) = (all.len(), all[0].marks.len());
    writeln!(
        io::stdout(),
        "Students: {students}, each marked out of {points}. Files not graded: {}.\nWrote {} and {}.",
        refused.len(),
        gradebook.display(),
        report.display()
    )?;
    if refused.is_empty() {
        Ok(())
    } else {
        Err(Failure::FailedCheck)
    }
}
