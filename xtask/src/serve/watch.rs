//! Notices which part of the site an edit belongs to.
//!
//! It compares the files' times and lengths a few times a second. A checkout is small enough for
//! that, and it also works in containers and shared folders, where the system sends no file events.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::files;

pub const COURSE_FOLDER: &str = "lessons/course";

/// The folders at the top of the checkout that hold no source of the page. The firmware is among
/// them because the server brings it up to date for each download.
const NOT_IN_THE_PAGE: [&str; 6] = ["checks", "cli", "docs", "firmware", "stress", "xtask"];

const LOOK_EVERY: Duration = Duration::from_millis(200);

/// In order of how much must be built again. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Page,
    Course,
    Rust,
}

impl Change {
    /// `path` starts at the top of the checkout. Other files, such as an editor's backups, give `None`.
    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "md" | "toml" if path.starts_with(COURSE_FOLDER) => Some(Self::Course),
            "css" | "html" | "svg" => Some(Self::Page),
            "rs" | "toml" => Some(Self::Rust),
            // The glossary is compiled into the program.
            "md" if path.starts_with("lessons") => Some(Self::Rust),
            _ => None,
        }
    }
}

/// Each file's length and time of last change.
type Snapshot = BTreeMap<PathBuf, (u64, SystemTime)>;

pub struct Watcher<'a> {
    root: &'a Path,
    seen: Snapshot,
}

impl<'a> Watcher<'a> {
    pub fn new(root: &'a Path) -> Self {
        let mut seen = Snapshot::new();
        add_folder(root, Path::new(""), &mut seen);
        Self { root, seen }
    }

    pub fn wait_for_change(&mut self) -> Change {
        loop {
            if let Some(change) = self.look() {
                return change;
            }
            sleep(LOOK_EVERY);
        }
    }

    /// The greatest change since the last look.
    fn look(&mut self) -> Option<Change> {
        let before = std::mem::replace(self, Self::new(self.root)).seen;
        let paths = before.keys().chain(self.seen.keys());
        paths
            .filter(|path| before.get(*path) != self.seen.get(*path))
            .filter_map(|path| Change::of(path))
            .max()
    }
}

/// Errors are passed over, because a file can vanish at any moment while an editor saves it.
fn add_folder(root: &Path, folder: &Path, snapshot: &mut Snapshot) {
    for entry in root.join(folder).read_dir().into_iter().flatten().flatten() {
        let path = folder.join(entry.file_name());
        let name = files::name(&path);
        if name.starts_with('.')
            || files::NOT_SOURCES.contains(&name)
            || NOT_IN_THE_PAGE.iter().any(|top| path == Path::new(top))
        {
            continue;
        }
        let Ok(metadata) = entry.metadata() else {
            continue;
        };
        if metadata.is_dir() {
            add_folder(root, &path, snapshot);
        } else if let Ok(modified) = metadata.modified() {
            snapshot.insert(path, (metadata.len(), modified));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_edit_is_noticed_once_and_as_its_own_kind() {
        let root = tempfile::tempdir().unwrap();
        let mut watcher = Watcher::new(root.path());
        for (path, change) in [
            ("index.html", Some(Change::Page)),
            ("ui/style/base.css", Some(Change::Page)),
            ("lessons/course/pid/lesson.md", Some(Change::Course)),
            ("lessons/course/course.toml", Some(Change::Course)),
            ("lessons/glossary.md", Some(Change::Rust)),
            ("ui/Cargo.toml", Some(Change::Rust)),
            ("ui/src/checks/mod.rs", Some(Change::Rust)),
            ("README.md", None),
            ("cli/src/main.rs", None),
            ("target/quick/out.rs", None),
            ("lessons/course/pid/lesson.md~", None),
            ("lessons/course/pid/.#lesson.md", None),
        ] {
            let file = root.path().join(path);
            for text in ["new", "edited"] {
                files::write_if_changed(&file, text).unwrap();
                assert_eq!(watcher.look(), change, "{path} is {text}");
            }
            files::remove(&file).unwrap();
            assert_eq!(watcher.look(), change, "{path} is removed");
            assert_eq!(watcher.look(), None, "after {path}");
        }
    }

    #[test]
    fn of_several_edits_the_greatest_counts() {
        let root = tempfile::tempdir().unwrap();
        let mut watcher = Watcher::new(root.path());
        for path in ["index.html", "sim/src/lib.rs", "ui/style/base.css"] {
            files::write_if_changed(&root.path().join(path), "new").unwrap();
        }
        assert_eq!(watcher.look(), Some(Change::Rust));
    }
}
