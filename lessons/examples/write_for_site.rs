//! The last step of a build of the site: adds the lessons, and the worker that keeps it all offline.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ticklab_lessons::{Course, offline};

fn read_all(
    folder: &Path,
    prefix: &str,
    files: &mut BTreeMap<String, Vec<u8>>,
) -> Result<(), Box<dyn Error>> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read_all(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.insert(name, fs::read(entry.path())?);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let site = PathBuf::from(env::var("TRUNK_STAGING_DIR")?);
    for (path, bytes) in Course::built_in().compile().lessons {
        let path = site.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&site))?;
        fs::write(path, bytes)?;
    }
    let mut files = BTreeMap::new();
    read_all(&site, "", &mut files)?;
    Ok(fs::write(
        site.join(offline::WORKER),
        offline::worker_for(&files),
    )?)
}
