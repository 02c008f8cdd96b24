//! `ticklab pack`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ticklab_lessons::{offline, prove};
use ticklab_scenario::Problem;

use super::scorm;
use super::site::{PAGE, Site};
use crate::course::load_course_to_publish;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of lessons. Without it, the built-in course
    #[arg(value_name = "DIR")]
    pack: Option<PathBuf>,
    /// The folder to write, or a name that ends in .zip for a zip file. The default is site, or ticklab-scorm.zip
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Make a SCORM 1.2 zip, for a learning platform
    #[arg(long)]
    scorm: bool,
    /// Leave out each exercise's solution and explanation
    #[arg(long)]
    no_solutions: bool,
}

pub fn pack(arguments: &Arguments) -> Result<(), Failure> {
    let mut course = load_course_to_publish(arguments.pack.as_deref())?;
    let faults = course
        .lessons
        .iter()
        .flat_map(|lesson| prove(lesson).into_iter().map(move |fault| (lesson, fault)));
    if faults
        .inspect(|(lesson, fault)| eprintln!("error: {}: {fault}", lesson.id))
        .count()
        > 0
    {
        return Err(Failure::FailedCheck);
    }
    if arguments.no_solutions {
        course.leave_out_solutions();
    }
    let count = course.lessons.len();
    let mut site = Site::of(course)?;
    let output = arguments.output.clone().unwrap_or(
        if arguments.scorm {
            "ticklab-scorm.zip"
        } else {
            "site"
        }
        .into(),
    );
    let written = if arguments.scorm {
        let name = arguments
            .pack
            .as_ref()
            .and_then(|pack| Some(pack.canonicalize().ok()?.file_name()?.display().to_string()));
        scorm::package(
            site,
            &name.map_or("Ticklab".to_owned(), |name| format!("Ticklab: {name}")),
        )
        .and_then(|zip| fs::write(&output, zip))
    } else {
        site.keep_offline();
        if output
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
            && !output.is_dir()
        {
            site.zip().and_then(|zip| fs::write(&output, zip))
        } else {
            write_folder(&site, &output)
        }
    };
    let fix = "Give -o a new name, in a folder that you may write to.";
    written.map_err(|error| {
        Failure::at(
            output.display(),
            &Problem::new(format!("It cannot be written: {error}."), fix),
        )
    })?;
    let warning = if arguments.no_solutions {
        ""
    } else {
        " Students can read its solutions; --no-solutions leaves them out."
    };
    Ok(writeln!(
        io::stdout(),
        "Wrote {}, with {count} {}.{warning}",
        output.display(),
        if count == 1 { "lesson" } else { "lessons" }
    )?)
}

/// An earlier site's lessons are removed, since they may hold solutions. Nothing else is.
fn write_folder(site: &Site, folder: &Path) -> io::Result<()> {
    let is_a_site = [PAGE, offline::WORKER]
        .iter()
        .all(|name| folder.join(name).is_file());
    if !is_a_site
        && folder
            .read_dir()
            .is_ok_and(|mut entries| entries.next().is_some())
    {
        return Err(io::Error::other(
            "the folder holds something other than a Ticklab site",
        ));
    }
    for old in folder
        .join("lessons")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
    {
        if old.path().extension().is_some_and(|ending| ending == "bin") {
            fs::remove_file(old.path())?;
        }
    }
    site.0.iter().try_for_each(|(path, bytes)| {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, bytes)
    })
}
