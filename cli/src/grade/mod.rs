//! `ticklab grade`.

mod class;
mod collect;
mod copies;
mod gradebook;
mod marks;
mod pack_fit;
mod report;

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use indicatif::{ParallelProgressIterator, ProgressBar};
use rayon::prelude::*;
use ticklab_scenario::Problem;

use crate::course::load_course;
use crate::failure::Failure;
use gradebook::Form;
use marks::Graded;

const OUTPUTS: [&str; 2] = ["gradebook.csv", "report.html"];

#[derive(clap::Args)]
pub struct Arguments {
    /// The hand-ins: a folder, a platform's zip of them, or one file
    #[arg(value_name = "HAND_INS")]
    folder: PathBuf,
    /// The lessons that were set. Without it, the built-in course
    #[arg(long, value_name = "DIR")]
    pack: Option<PathBuf>,
    /// Grade although exercises have been added to the pack, or taken out, since the hand-ins were saved
    #[arg(long)]
    pack_changed: bool,
    /// The students of the class: a platform's export, or one id on each line
    #[arg(long, value_name = "FILE")]
    class_list: Option<PathBuf>,
    /// The form of gradebook.csv
    #[arg(long, value_enum, value_name = "FORM", default_value_t)]
    gradebook: Form,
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

/// What the instructor is told, on the terminal and at the top of the report.
#[derive(Default)]
struct Remarks {
    /// Files that could not be graded, each with its reason.
    refused: Vec<String>,
    /// Anything else that may leave a student without their marks.
    errors: Vec<String>,
    notes: Vec<String>,
}

impl Remarks {
    fn print(&self) {
        for error in self.refused.iter().chain(&self.errors) {
            eprintln!("error: {error}");
        }
        for note in &self.notes {
            eprintln!("note: {note}");
        }
    }
}

pub fn grade(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { folder, site, .. } = arguments;
    if !site.starts_with("http://") && !site.starts_with("https://") {
        let problem = Problem::new(
            "It is not a web address.",
            "Begin it with https:// or http://.",
        );
        return Err(Failure::at("--site", &problem));
    }
    arguments
        .gradebook
        .check_item(&arguments.item)
        .map_err(|problem| Failure::at("--item", &problem))?;
    let course = load_course(arguments.pack.as_deref())?;
    let mut remarks = Remarks::default();
    let mut received = collect::hand_ins(folder, arguments.class_list.as_deref(), &mut remarks)
        .map_err(|problem| Failure::at(folder.display(), &problem))?;
    pack_fit::check(&course, &mut received, arguments.pack_changed, &mut remarks)
        .map_err(|problem| Failure::at("--pack", &problem))?;
    if received.is_empty() {
        remarks.print();
        let problem = Problem::new("No file in it is a hand-in.", collect::FIX);
        return Err(Failure::at(folder.display(), &problem));
    }
    let read_list = |path: &PathBuf| class::read_list(path, &received, &mut remarks);
    let list = arguments.class_list.as_ref().map(read_list).transpose()?;

    let bar = ProgressBar::new(received.len() as u64);
    let graded: Vec<Graded> = received
        .par_iter()
        .progress_with(bar.clone())
        .map(|received| Graded::of(&course, received, list.as_ref()))
        .collect();
    bar.finish_and_clear();

    remarks.notes.extend(copies::find(&graded));
    let all = class::one_for_each_student(graded, &mut remarks);
    marks::remark_on(&all, &mut remarks);
    class::compare_with_list(&all, list.as_ref(), arguments.gradebook, &mut remarks);
    remarks.print();
    write_results(arguments, &all, &remarks)?;
    if remarks.refused.is_empty() && remarks.errors.is_empty() {
        Ok(())
    } else {
        Err(Failure::FailedCheck)
    }
}

fn write_results(arguments: &Arguments, all: &[Graded], remarks: &Remarks) -> Result<(), Failure> {
    let Arguments {
        output, site, item, ..
    } = arguments;
    let [gradebook, report] = OUTPUTS.map(|name| output.join(name));
    let write = || {
        fs::create_dir_all(output)?;
        let has_list = arguments.class_list.is_some();
        fs::write(&gradebook, arguments.gradebook.write(all, item, has_list)?)?;
        fs::write(
            &report,
            report::html(all, remarks, site.split('#').next().unwrap_or_default()),
        )
    };
    write().map_err(|error| {
        let cause = format!("The results cannot be written: {error}.");
        let fix = "Close them in other programs, or give -o a folder that you may write to.";
        Failure::at(output.display(), &Problem::new(cause, fix))
    })?;
    Ok(writeln!(
        io::stdout(),
        "Students: {}, each marked out of {}. Files not graded: {}.\nWrote {} and {}.{}",
        all.len(),
        all[0].marks.len(),
        remarks.refused.len(),
        gradebook.display(),
        report.display(),
        arguments.gradebook.how_to_import()
    )?)
}

/// The first few of some names, for a sentence.
fn a_few<T: AsRef<str>>(names: &[T]) -> String {
    const MAX_SHOWN: usize = 5;
    let quote = |name: &T| format!("`{}`", ticklab_scenario::excerpt(name.as_ref()));
    let shown: Vec<String> = names.iter().take(MAX_SHOWN).map(quote).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
