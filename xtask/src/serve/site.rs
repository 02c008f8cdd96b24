//! Builds the served site in parts, and keeps each part until one of its sources changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::page;
use super::watch::{COURSE_FOLDER, Change};
use crate::files;
use crate::program::{self, Profile};
use crate::project::Project;

/// Each file's path in the site, and its bytes.
pub type Site = BTreeMap<String, Arc<[u8]>>;

/// A part that is `None` is still to be built, or its last build failed.
pub struct Builder<'a> {
    project: &'a Project,
    course: Option<Course>,
    program: Option<Program>,
}

struct Course {
    outline: Arc<[u8]>,
    lessons: Site,
}

struct Program {
    folder: String,
    files: Site,
    /// It compiles the lessons: see `ui/build/main.rs`.
    build_script: PathBuf,
}

impl<'a> Builder<'a> {
    pub fn new(project: &'a Project) -> Self {
        Self {
            project,
            course: None,
            program: None,
        }
    }

    pub fn forget(&mut self, change: Change) {
        match change {
            // The page takes no time to put together, so every build does that.
            Change::Page => {}
            Change::Course => self.course = None,
            // The program reads the course in a form that only the same Rust can write.
            Change::Rust => *self = Self::new(self.project),
        }
    }

    pub fn build(&mut self) -> Result<Site> {
        let program = match &self.program {
            Some(program) => program,
            None => self.program.insert(build_program(self.project)?),
        };
        let course = match &self.course {
            Some(course) => course,
            None => self
                .course
                .insert(build_course(self.project, &program.build_script)?),
        };
        let mut site = page::assemble(&self.project.root, &program.folder, &course.outline)?;
        site.extend(course.lessons.clone());
        site.extend(program.files.clone());
        Ok(site)
    }
}

fn build_program(project: &Project) -> Result<Program> {
    let compiled = program::compile(project, Profile::Quick)?;
    // A mistake in a lesson also stops Cargo. If that is the cause, say so instead.
    if let (Err(_), Some(script)) = (&compiled.module, &compiled.build_script) {
        build_course(project, script)?;
    }
    let site = tempfile::tempdir()?;
    let folder = program::package(project, &compiled.module?, Profile::Quick, site.path())?;
    Ok(Program {
        folder,
        files: read_all(site.path())?,
        build_script: compiled
            .build_script
            .context("Cargo did not name the site's build script")?,
    })
}

fn build_course(project: &Project, build_script: &Path) -> Result<Course> {
    let folder = tempfile::tempdir()?;
    let output = Command::new(build_script)
        .current_dir(&project.root)
        .arg(COURSE_FOLDER)
        .arg(folder.path())
        .output()
        .with_context(|| format!("cannot start {}", build_script.display()))?;
    ensure!(
        output.status.success(),
        "A lesson has a mistake.\n{}",
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    let mut lessons = read_all(folder.path())?;
    let outline = lessons
        .remove("outline.bin")
        .context("the course has no outline")?;
    Ok(Course { outline, lessons })
}

fn read_all(folder: &Path) -> Result<Site> {
    let read = |path: &Path| {
        let name = path
            .strip_prefix(folder)?
            .to_string_lossy()
            .replace('\\', "/");
        Ok((name, files::read(path)?.into()))
    };
    files::list(folder)?.iter().map(|path| read(path)).collect()
}
