//! Cuts text into rows of cells, by whichever separator makes a table of it.

use super::header::Header;
use super::number::Number;
use super::{Row, header_of};
use crate::Unit;

/// A header is looked for only this far down.
const LINES_TRIED: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Two or more spaces in a row, so that a header such as `Execution time` stays in one cell.
    Gaps,
    Spaces,
}

impl Separator {
    pub fn name(self) -> &'static str {
        match self {
            Separator::Byte(b'\t') => "tabs",
            Separator::Byte(b';') => "semicolons",
            Separator::Byte(b',') => "commas",
            Separator::Byte(_) => "bars",
            Separator::Gaps | Separator::Spaces => "spaces",
        }
    }

    pub fn rows(self, text: &str) -> Box<dyn Iterator<Item = Row> + '_> {
        let Separator::Byte(delimiter) = self else {
            let cut = move |(line, text)| {
                Row::new(
                    line,
                    if self == Separator::Gaps {
                        at_gaps(text)
                    } else {
                        at_spaces(text)
                    },
                )
            };
            return Box::new((1..).zip(text.lines()).map(cut).filter(Row::has_content));
        };
        let reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let row = move |record: csv::StringRecord| {
            // The position that the CSV reader gives for a row is from before any empty lines that
            // it skipped.
            let skipped = |at: &csv::Position| {
                at.line() as usize
                    + text.as_bytes()[at.byte() as usize..]
                        .iter()
                        .take_while(|byte| **byte == b'\n')
                        .count()
            };
            Row::new(record.position().map_or(0, skipped), record.iter())
        };
        Box::new(
            reader
                .into_records()
                .flatten()
                .map(row)
                .filter(Row::has_content),
        )
    }

    /// Chooses the separator that finds the most known headers or, failing that, the most rows of
    /// numbers.
    pub fn choose(text: &str) -> Separator {
        let start: String = text
            .split_inclusive('\n')
            .filter(|line| !line.trim().is_empty())
            .take(LINES_TRIED)
            .flat_map(|line| line.chars().take(1000))
            .collect();
        let merit = |separator: &Separator| {
            let rows: Vec<Row> = separator.rows(&start).collect();
            let known = |row: &Row| {
                row.cells
                    .iter()
                    .filter(|cell| Header::read(cell).meaning.is_some())
                    .count()
            };
            let numbers = |row: &Row| {
                row.cells
                    .iter()
                    .filter(|cell| Number::read(cell).is_some())
                    .count()
            };
            // A header may itself contain spaces, so splitting at spaces is trusted only if the row
            // below has as many cells.
            let is_byte = matches!(separator, Separator::Byte(_));
            let lines_up = |index: usize| {
                is_byte
                    || rows
                        .get(index + 1)
                        .is_some_and(|below| below.cells.len() == rows[index].cells.len())
            };
            let headers =
                header_of(&rows).map(|index| (is_byte, lines_up(index), known(&rows[index])));
            let clean = |row: &&Row| {
                numbers(row) >= 2
                    && numbers(row) + 1 >= row.cells.iter().filter(|cell| !cell.is_empty()).count()
            };
            (
                headers,
                rows.iter().filter(clean).count(),
                rows.iter().filter(|row| numbers(row) >= 2).count(),
            )
        };
        // In a tie, the separator that is later in this list wins.
        let candidates = [
            Separator::Byte(b','),
            Separator::Spaces,
            Separator::Gaps,
            Separator::Byte(b'|'),
            Separator::Byte(b';'),
            Separator::Byte(b'\t'),
        ];
        let is_there = |separator: &Separator| match separator {
            Separator::Byte(byte) => start.contains(char::from(*byte)),
            _ => !start.contains(", ") || !start.lines().all(|line| line.contains(',')),
        };
        candidates
            .into_iter()
            .filter(is_there)
            .max_by_key(merit)
            .unwrap_or(Separator::Spaces)
    }
}

fn at_gaps(line: &str) -> Vec<String> {
    line.split("  ")
        .flat_map(|piece| piece.split('\t'))
        .filter(|cell| !cell.trim().is_empty())
        .map(str::to_owned)
        .collect()
}

/// Splits a line at its spaces, but keeps a unit in the same cell as the word before it.
fn at_spaces(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match cells.last_mut() {
            Some(last) if word.starts_with(['(', '[']) || Unit::named(word).is_some() => {
                last.extend([" ", word])
            }
            _ => cells.push(word.to_owned()),
        }
    }
    cells
}
