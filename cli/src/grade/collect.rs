//! Finds the hand-ins in a folder or in a platform's zip, and reads them.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use ticklab_exchange::hand_in::{self, HandIn, MAX_BYTES};
use ticklab_scenario::Problem;

use super::{OUTPUTS, Remarks};

pub const FIX: &str = "Name the folder of hand-ins, or the zip that the platform gave you.";

/// A platform's download has a folder for each student.
const MAX_FOLDER_DEPTH: usize = 4;

/// A student may zip their hand-in, and the platform then zips that.
const MAX_ZIP_DEPTH: usize = 2;

/// The most that one student's zip may expand to, since a small one can hold gigabytes.
const MAX_EXPANDED_BYTES: usize = 4 * MAX_BYTES;

const ZIP_START: &[u8] = b"PK\x03\x04";

/// A hand-in, and the name of its file for people to read.
pub struct Received {
    pub file: String,
    pub hand_in: HandIn,
}

/// Every hand-in at `place`, in order of name. Other files are added to `remarks.refused`.
pub fn hand_ins(
    place: &Path,
    class_list: Option<&Path>,
    remarks: &mut Remarks,
) -> Result<Vec<Received>, Problem> {
    let unreadable = |error| Problem::new(format!("It cannot be read: {error}."), FIX);
    let mut found = Found {
        received: Vec::new(),
        refused: &mut remarks.refused,
    };
    if place.is_file() {
        let name = place.file_name().unwrap_or_default().to_string_lossy();
        found.take(&name, File::open(place).map_err(unreadable)?, 0);
        return Ok(found.received);
    }
    let mut paths = Vec::new();
    files_in(place, 0, &mut paths).map_err(unreadable)?;
    if let Some(list) = class_list.and_then(|list| list.canonicalize().ok()) {
        paths.retain(|path| path.canonicalize().ok().as_ref() != Some(&list));
    }
    if paths.is_empty() {
        return Err(Problem::new("The folder holds no files.", FIX));
    }
    paths.sort();
    for path in paths {
        let name = path
            .strip_prefix(place)
            .unwrap_or(&path)
            .display()
            .to_string();
        match path.is_file().then(|| File::open(&path)) {
            Some(Ok(file)) => found.take(&name, file, 0),
            Some(Err(error)) => found.refuse(&name, &cannot_be_read(error)),
            None => found.refuse(
                &name,
                &Problem::new(
                    "It cannot be read as a file.",
                    "Move any hand-in in it further up.",
                ),
            ),
        }
    }
    Ok(found.received)
}

/// Files that a system or this command leaves beside the hand-ins.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.')
        || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&name)
        || OUTPUTS.contains(&name)
}

fn files_in(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let entry = entry?;
        if is_clutter(&entry.file_name().to_string_lossy()) {
            continue;
        }
        // What cannot be entered is listed, and then reported as a file that cannot be read.
        let path = entry.path();
        if !path.is_dir() || depth == MAX_FOLDER_DEPTH || files_in(&path, depth + 1, found).is_err()
        {
            found.push(path);
        }
    }
    Ok(())
}

fn cannot_be_read(error: impl std::fmt::Display) -> Problem {
    Problem::new(format!("It cannot be read: {error}."), "Download it again.")
}

/// Reads no more than it takes to know that a file is too large.
fn read_start(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn printable(name: &str) -> String {
    name.replace(char::is_control, "\u{FFFD}")
}

struct Found<'a> {
    received: Vec<Received>,
    refused: &'a mut Vec<String>,
}

impl Found<'_> {
    fn refuse(&mut self, name: &str, problem: &Problem) {
        self.refused.push(format!("{}: {problem}", printable(name)));
    }

    fn take(&mut self, name: &str, file: impl Read + Seek, zip_depth: usize) {
        if let Err(problem) = self.try_to_take(name, file, zip_depth) {
            self.refuse(name, &problem);
        }
    }

    fn try_to_take(
        &mut self,
        name: &str,
        mut file: impl Read + Seek,
        zip_depth: usize,
    ) -> Result<(), Problem> {
        let bytes = read_start(&mut file).map_err(cannot_be_read)?;
        // A Word file or a workbook is a zip too, and its parts are of no interest.
        let is_zip = bytes.starts_with(ZIP_START) && !is_a_document(name);
        if is_zip && zip_depth < MAX_ZIP_DEPTH {
            return self.unpack(name, file, zip_depth);
        }
        let hand_in = HandIn::read(&hand_in::decode(&bytes)?)?;
        self.received.push(Received {
            file: printable(name),
            hand_in,
        });
        Ok(())
    }

    /// Entries are read in memory, so no name in the zip is ever used as a path.
    fn unpack(
        &mut self,
        zip_name: &str,
        file: impl Read + Seek,
        zip_depth: usize,
    ) -> Result<(), Problem> {
        let mut archive = zip::ZipArchive::new(file).map_err(cannot_be_read)?;
        let mut expanded = 0;
        for index in 0..archive.len() {
            let inner_name = archive
                .name_for_index(index)
                .and_then(Result::ok)
                .unwrap_or_default()
                .replace('\\', "/");
            if inner_name.ends_with('/')
                || inner_name
                    .split('/')
                    .any(|part| part != "." && is_clutter(part))
            {
                continue;
            }
            let name = format!("{zip_name}/{inner_name}");
            let entry = archive.by_index(index).map_err(io::Error::from);
            match entry.and_then(read_start) {
                Ok(bytes) => {
                    expanded += bytes.len();
                    self.take(&name, Cursor::new(bytes), zip_depth + 1);
                }
                Err(error) => self.refuse(&name, &cannot_be_read(error)),
            }
            if zip_depth > 0 && expanded > MAX_EXPANDED_BYTES {
                let cause = format!(
                    "It expands to over {} MiB, and the rest was not read.",
                    MAX_EXPANDED_BYTES >> 20
                );
                return Err(Problem::new(
                    cause,
                    "Ask the student for the hand-in alone.",
                ));
            }
        }
        Ok(())
    }
}

fn is_a_document(name: &str) -> bool {
    let endings = [".docx", ".xlsx", ".pptx", ".odt", ".ods"];
    endings
        .iter()
        .any(|ending| name.to_lowercase().ends_with(ending))
}
