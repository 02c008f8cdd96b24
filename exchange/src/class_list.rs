//! A class list: a platform's export of its participants or its gradebook, or one id on each line.

use ticklab_scenario::{Problem, encoding};

use crate::table::Row;
use crate::workbook;

/// Headers of columns that identify a student, in lower case and with only their letters.
/// Where two columns fit the hand-ins equally well, the one that comes first here is taken.
const ID_HEADERS: &[&str] = &[
    "idnumber",
    "sisuserid",
    "studentid",
    "studentnumber",
    "studentno",
    "username",
    "sisloginid",
    "login",
    "loginid",
    "userid",
    "emailaddress",
    "email",
    "id",
];

/// A title or a few remarks may stand above the header.
const ROWS_ABOVE_HEADER: usize = 10;

/// The students of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassList {
    /// The header row, which is empty if the file has no header.
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    /// The columns in which to look for an id. The first holds the ids that the gradebook uses.
    id_columns: Vec<usize>,
    /// What had to be assumed about the file's encoding.
    pub assumption: Option<&'static str>,
}

/// One row of a [`ClassList`].
#[derive(Clone, Copy, Debug)]
pub struct Student<'a> {
    list: &'a ClassList,
    cells: &'a [String],
}

fn letters_of(header: &str) -> String {
    header
        .to_lowercase()
        .replace(|own: char| !own.is_alphabetic(), "")
}

fn rank_of(header: &str) -> Option<usize> {
    ID_HEADERS
        .iter()
        .position(|known| *known == letters_of(header))
}

fn holds(row: &[String], column: usize, id: &str) -> bool {
    row.get(column)
        .is_some_and(|cell| cell.to_lowercase() == id.to_lowercase())
}

/// Decodes the file, and says what was assumed about its encoding. Only the ids matter, so names in
/// an unknown code page are no reason to refuse a list.
fn text_of(bytes: &[u8]) -> Result<(String, Option<&'static str>), Problem> {
    match encoding::decode(bytes) {
        Ok(decoded) => Ok((decoded.text, decoded.assumption)),
        Err(problem) if bytes.contains(&0) => Err(problem),
        Err(_) => Ok((
            String::from_utf8_lossy(bytes).into_owned(),
            Some("The file is not UTF-8, so some names in it could not be read."),
        )),
    }
}

/// Cuts text into cells, by the separator that is on the most lines.
fn split(text: &str) -> Vec<Vec<String>> {
    let lines_with = |separator: &u8| {
        text.lines()
            .filter(|line| line.contains(char::from(*separator)))
            .count()
    };
    // In a tie, the later separator wins. The comma is first because names often contain commas.
    let separator = [b',', b'|', b';', b'\t']
        .into_iter()
        .max_by_key(lines_with)
        .unwrap_or(b',');
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let cells = |record: csv::StringRecord| Row::new(0, &record).cells;
    reader.into_records().flatten().map(cells).collect()
}

impl ClassList {
    /// Reads a table or a workbook. The id column is the column that holds the most of the ids in
    /// `handed_in`.
    ///
    /// # Errors
    /// If the file cannot be read, or holds none of those ids.
    pub fn read(bytes: &[u8], handed_in: &[&str]) -> Result<Self, Problem> {
        encoding::check_size(bytes.len())?;
        let (mut rows, assumption) = if bytes.starts_with(b"PK\x03\x04") {
            let save_as_csv =
                |problem: Problem| Problem::new(problem.cause, "Save the list as CSV.");
            (workbook::first_sheet(bytes).map_err(save_as_csv)?, None)
        } else {
            let (text, assumption) = text_of(bytes)?;
            (split(&text), assumption)
        };
        // Canvas puts a row of maximum points under its header, and Excel may name the separator.
        let is_no_student = |cell: &String| {
            cell == "Points Possible" || cell.starts_with("sep=") || cell.starts_with('#')
        };
        rows.retain(|row| row.iter().any(|cell| !cell.is_empty()) && !is_no_student(&row[0]));
        let header = take_header(&mut rows);
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let found_in = |column: usize| {
            let is_there = |id: &&&str| rows.iter().any(|row| holds(row, column, id));
            handed_in.iter().filter(is_there).count()
        };
        let rank = |column: usize| header.get(column).and_then(|header| rank_of(header));
        let best = (0..width)
            .min_by_key(|column| {
                (
                    std::cmp::Reverse(found_in(*column)),
                    rank(*column).unwrap_or(usize::MAX),
                )
            })
            .filter(|column| found_in(*column) > 0)
            .ok_or_else(|| {
                Problem::new(
                    "No id of any hand-in is on the class list.",
                    "Give the list of this class, with a column of the ids that students typed.",
                )
            })?;
        let others = (0..width).filter(|column| *column != best && rank(*column).is_some());
        let id_columns = [best].into_iter().chain(others).collect();
        rows.retain(|row| row.get(best).is_some_and(|id| !id.is_empty()));
        Ok(ClassList {
            header,
            rows,
            id_columns,
            assumption,
        })
    }

    /// The header of the column that holds the ids, if there is a header.
    pub fn id_header(&self) -> Option<&str> {
        self.header.get(self.id_columns[0]).map(String::as_str)
    }

    /// Everyone on the list who has an id.
    pub fn students(&self) -> impl Iterator<Item = Student<'_>> {
        self.rows.iter().map(|cells| Student { list: self, cells })
    }

    /// The student who has this id, in any letter case. `id` may also be a user name or an e-mail
    /// address, if the list has such a column and only one student matches.
    pub fn find(&self, id: &str) -> Option<Student<'_>> {
        self.id_columns.iter().find_map(|column| {
            let mut fitting = self
                .students()
                .filter(|student| holds(student.cells, *column, id));
            let first = fitting.next()?;
            fitting
                .all(|other| other.id() == first.id())
                .then_some(first)
        })
    }
}

/// Removes the header, and anything above it, from the rows.
fn take_header(rows: &mut Vec<Vec<String>>) -> Vec<String> {
    let names_an_id = |row: &Vec<String>| row.iter().any(|cell| rank_of(cell).is_some());
    let has_digits = |row: &Vec<String>| row.iter().any(|cell| cell.contains(char::is_numeric));
    let known = rows.iter().take(ROWS_ABOVE_HEADER).position(names_an_id);
    // A header in another language is recognised as a first row with no digits, above rows that all
    // have digits.
    let is_in_words = rows.len() > 1 && !has_digits(&rows[0]) && rows[1..].iter().all(has_digits);
    let place = known.or(is_in_words.then_some(0));
    place
        .and_then(|place| rows.drain(..=place).next_back())
        .unwrap_or_default()
}

impl<'a> Student<'a> {
    /// The student's id, as the list spells it.
    pub fn id(self) -> &'a str {
        &self.cells[self.list.id_columns[0]]
    }

    /// The student's cell in the column with this header, if the list has such a column.
    pub fn cell(self, header: &str) -> Option<&'a str> {
        let column = self.list.header.iter().position(|own| own == header)?;
        self.cells.get(column).map(String::as_str)
    }
}
