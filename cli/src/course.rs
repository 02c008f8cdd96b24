//! The built-in course, or a pack of lessons in a folder.

use std::io;
use std::path::{Path, PathBuf};

use ticklab_lessons::{BuiltIn, Course, FileProblem, Files, Lesson, dropped};
use ticklab_scenario::Problem;

use crate::failure::{Failure, located};
use crate::input::read_text;

const LESSON_FILES: [&str; 2] = ["lesson.toml", "lesson.md"];

struct Folder(PathBuf);

impl Files for Folder {
    fn read(&self, path: &str) -> Result<String, Problem> {
        // A lesson with no folder here is a built-in one.
        if let Some((id, _)) = path
            .split_once('/')
            .filter(|(id, _)| !self.0.join(id).exists())
        {
            let unknown = |_| {
                Problem::unknown(
                    "folder or built-in lesson",
                    id,
                    Course::built_in()
                        .lessons
                        .iter()
                        .map(|lesson| lesson.id.as_str()),
                )
            };
            return BuiltIn.read(path).map_err(unknown);
        }
        let path = self.0.join(path);
        let decoded = read_text(&path)?;
        if let Some(assumption) = decoded.assumption {
            eprintln!("note: {}: {assumption}", path.display());
        }
        Ok(decoded.text)
    }
}

impl Folder {
    fn blame(&self, found: &FileProblem) -> Failure {
        Failure::at(self.0.join(&found.file).display(), &found.problem)
    }

    fn lessons(&self, ids: &[String]) -> Result<Vec<Lesson>, Failure> {
        let load = |id: &String| Lesson::load(self, id, "").map_err(|found| self.blame(&found));
        ids.iter().map(load).collect()
    }
}

pub fn load_course(pack: Option<&Path>) -> Result<Course, Failure> {
    match pack {
        Some(pack) => Ok(load_pack(pack)?.1),
        None => Ok(Course::built_in()),
    }
}

/// As [`load_course`], and warns of whatever the author wrote that students would not be shown.
/// These are not errors, since a lesson may be held back on purpose, and works without a picture.
pub fn load_course_to_publish(pack: Option<&Path>) -> Result<Course, Failure> {
    let warn = |place: &Path, problem: &Problem| {
        eprintln!("warning: {}", located(place.display(), problem))
    };
    let Some(pack) = pack else {
        return Ok(Course::built_in());
    };
    let (folder, course) = load_pack(pack)?;
    for found in course
        .lessons
        .iter()
        .flat_map(|lesson| dropped(lesson, &folder))
    {
        warn(&folder.0.join(&found.file), &found.problem);
    }
    if pack.join("course.toml").exists() {
        let ids = lesson_folders_in(pack)?;
        for id in ids.iter().filter(|id| course.lesson(id).is_none()) {
            let cause =
                "course.toml leaves this lesson out, so it is neither checked nor published.";
            let fix = format!("If it is ready, add \"{id}\" to a list of lessons there.");
            warn(&pack.join(id), &Problem::new(cause, fix));
        }
    }
    Ok(course)
}

/// The lesson whose folder, `lesson.toml` or `lesson.md` is at `path`. `None` for any other file.
pub fn load_lesson_at(path: &Path) -> Result<Option<Lesson>, Failure> {
    let is_lesson_file = path.is_file() && LESSON_FILES.iter().any(|name| path.ends_with(name));
    let folder = match path.parent() {
        Some(parent) if is_lesson_file => &Path::new(".").join(parent),
        _ => path,
    };
    // A scenario of that name that stands alone is still a scenario.
    if is_lesson_file && !LESSON_FILES.iter().all(|name| folder.join(name).exists())
        || !folder.is_dir()
    {
        return Ok(None);
    }
    let mut lessons = load_pack(folder)?.1.lessons;
    if is_lesson(folder) {
        return Ok(lessons.pop());
    }
    let ids: Vec<&str> = lessons.iter().map(|lesson| lesson.id.as_str()).collect();
    let fix = format!(
        "Name one of its lessons, and give --pack {}. It has: {}.",
        path.display(),
        ids.join(", ")
    );
    Err(Failure::at(
        path.display(),
        &Problem::new("This is a whole pack, not one lesson.", fix),
    ))
}

fn is_lesson(folder: &Path) -> bool {
    LESSON_FILES.iter().any(|name| folder.join(name).exists())
}

fn name_of(folder: &Path) -> String {
    folder
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn not_a_pack(pack: &Path, cause: String) -> Failure {
    let fix = "Name a lesson's folder, which has a lesson.toml, or a folder of such folders.";
    Failure::at(pack.display(), &Problem::new(cause, fix))
}

fn unreadable(pack: &Path, error: &io::Error) -> Failure {
    not_a_pack(pack, format!("The folder cannot be read: {error}."))
}

fn lesson_folders_in(pack: &Path) -> Result<Vec<String>, Failure> {
    let entries = pack
        .read_dir()
        .and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(|error| unreadable(pack, &error))?;
    let paths = entries.iter().map(|entry| entry.path());
    let mut ids: Vec<String> = paths
        .filter(|path| is_lesson(path))
        .map(|path| name_of(&path))
        .collect();
    ids.sort();
    Ok(ids)
}

/// The course, and the folder that holds its lessons' folders.
fn load_pack(pack: &Path) -> Result<(Folder, Course), Failure> {
    let mut folder = Folder(pack.to_owned());
    if pack.join("course.toml").exists() {
        let course = Course::load(&folder).map_err(|found| folder.blame(&found))?;
        return Ok((folder, course));
    }
    let ids = if is_lesson(pack) {
        let whole = pack
            .canonicalize()
            .map_err(|error| unreadable(pack, &error))?;
        folder = Folder(whole.parent().unwrap_or(&whole).to_owned());
        vec![name_of(&whole)]
    } else {
        lesson_folders_in(pack)?
    };
    if ids.is_empty() {
        return Err(not_a_pack(pack, "The folder holds no lessons.".to_owned()));
    }
    let course = Course::of(folder.lessons(&ids)?);
    Ok((folder, course))
}
