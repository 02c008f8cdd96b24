//! File operations whose errors name the file.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The folders of a checkout that hold its history, or what was built or installed.
pub const NOT_SOURCES: [&str; 4] = [".git", "dist", "node_modules", "target"];

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn holds(path: &Path, contents: impl AsRef<[u8]>) -> bool {
    fs::read(path).is_ok_and(|found| found == contents.as_ref())
}

/// Leaves an identical file untouched, because Cargo rebuilds whatever reads a newer one.
pub fn write_if_changed(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    if holds(path, &contents) {
        return Ok(());
    }
    create_parent(path)?;
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

pub fn write_script(path: &Path, text: &str) -> Result<()> {
    write_if_changed(path, text)?;
    #[cfg(unix)]
    fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .with_context(|| format!("cannot make {} executable", path.display()))?;
    Ok(())
}

/// Points `link` at `original`, replacing whatever file or link was there.
pub fn symlink(original: &Path, link: &Path) -> Result<()> {
    #[cfg(unix)]
    use std::os::unix::fs::symlink;
    #[cfg(windows)]
    use std::os::windows::fs::symlink_file as symlink;

    if fs::read_link(link).is_ok_and(|found| found == original) {
        return Ok(());
    }
    create_parent(link)?;
    let failure = || format!("cannot create the link {}", link.display());
    if link.symlink_metadata().is_ok() {
        fs::remove_file(link).with_context(failure)?;
    }
    symlink(original, link).with_context(failure)
}

pub fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

pub fn remove(path: &Path) -> Result<()> {
    fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))
}

pub fn remove_folder(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        result => result.with_context(|| format!("cannot remove {}", folder.display())),
    }
}

/// Moves a finished folder into place, so that an interruption never leaves half of one there.
pub fn replace_folder(finished: &Path, destination: &Path) -> Result<()> {
    remove_folder(destination)?;
    create_parent(destination)?;
    fs::rename(finished, destination)
        .with_context(|| format!("cannot create {}", destination.display()))
}

/// Every file in `folder` and below, sorted.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?
    {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            found.extend(list(&entry.path())?);
        } else {
            found.push(entry.path());
        }
    }
    found.sort();
    Ok(found)
}

/// Copies a checkout, less its history and all that is built or installed in it.
pub fn copy_sources(from: &Path, to: &Path) -> Result<()> {
    for entry in fs::read_dir(from).with_context(|| format!("cannot list {}", from.display()))? {
        let path = entry?.path();
        // A target folder of another name can hold the copy itself.
        if NOT_SOURCES.contains(&name(&path)) || to.starts_with(&path) {
            continue;
        }
        match path.is_dir() {
            true => copy_sources(&path, &to.join(name(&path)))?,
            false => write_if_changed(&to.join(name(&path)), read(&path)?)?,
        }
    }
    Ok(())
}

pub fn name(path: &Path) -> &str {
    path.file_name()
        .and_then(|name| name.to_str())
        .unwrap_or_default()
}

fn create_parent(path: &Path) -> Result<()> {
    path.parent().map_or(Ok(()), create_folder)
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, SystemTime};

    use super::*;

    #[test]
    fn only_new_contents_touch_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("firmware/pico.elf");
        write_if_changed(&path, "first").unwrap();
        let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
        let file = fs::File::options().write(true).open(&path).unwrap();
        file.set_modified(long_ago).unwrap();

        write_if_changed(&path, "first").unwrap();
        assert_eq!(path.metadata().unwrap().modified().unwrap(), long_ago);

        write_if_changed(&path, "second").unwrap();
        assert_eq!(read(&path).unwrap(), b"second");
    }
}
