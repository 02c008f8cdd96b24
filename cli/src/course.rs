//! The built-in course, or a pack of lessons in a folder.

use std::io;
use std::path::{Path, PathBuf};

use ticklab_lessons::{BuiltIn, Course, FileProblem, Files, Lesson};
use ticklab_scenario::Problem;

use crate::failure::Failure;
use crate::input::read_text;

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
    Ok(pack
        .map(load_pack)
        .transpose()?
        .map_or_else(Course::built_in, Course::of))
}

fn load_pack(pack: &Path) -> Result<Vec<Lesson>, Failure> {
    let refuse = |cause: String| {
        let mend = "Name a lesson's folder, which has a lesson.toml, or a folder of such folders.";
        Failure::at(pack.display(), &Problem::new(cause, mend))
    };
    let unreadable = |error: io::Error| refuse(format!("The folder cannot be read: {error}."));
    let is_lesson =
        |folder: &Path| folder.join("lesson.toml").exists() || folder.join("lesson.md").exists();
    let name_of = |folder: &Path| {
        folder
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let folder = Folder(pack.to_owned());
    if pack.join("course.toml").exists() {
        return Ok(Course::load(&folder)
            .map_err(|found| folder.blame(&found))?
            .lessons);
    }
    if is_lesson(pack) {
        let whole = pack.canonicalize().map_err(unreadable)?;
        return Folder(whole.parent().unwrap_or(&whole).to_owned()).lessons(&[name_of(&whole)]);
    }
    let entries = pack
        .read_dir()
        .map_err(unreadable)?
        .collect::<io::Result<Vec<_>>>()
        .map_err(unreadable)?;
    let paths = entries.iter().map(|entry| entry.path());
    let mut ids: Vec<String> = paths
        .filter(|path| is_lesson(path))
        .map(|path| name_of(&path))
        .collect();
    if ids.is_empty() {
        return Err(refuse("The folder holds no lessons.".to_owned()));
    }
    ids.sort();
    folder.lessons(&ids)
}
