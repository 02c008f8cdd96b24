//! What stands round a table, and changes its meaning: a title's unit, and further tables.

use ticklab_scenario::Problem;

use super::header::{Column, Header};
use super::{Row, header_of};
use crate::{Refusal, Unit};

/// As in `All times in microseconds` or `Task set (us)`, with its line. `None` if the titles name several.
pub fn unit_in_titles(titles: &[Row]) -> Option<(Unit, usize)> {
    let in_row = |row: &Row| {
        let spaced = row
            .cells
            .join(" ")
            .to_lowercase()
            .replace(['(', '['], " in ");
        let words: Vec<&str> = spaced
            .split(|own: char| !own.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        words
            .windows(2)
            .filter(|pair| matches!(pair[0], "in" | "unit" | "units"))
            .filter_map(|pair| Some((Unit::named(pair[1])?, row.line)))
            .collect::<Vec<_>>()
    };
    let named: Vec<_> = titles.iter().flat_map(in_row).collect();
    let first = *named.first()?;
    named.iter().all(|own| own.0 == first.0).then_some(first)
}

/// Its rows would be read by the first table's columns.
pub fn refuse_a_second_table(below_header: &[Row]) -> Result<(), Refusal> {
    let second = header_of(below_header)
        .filter(|index| below_header[*index..].iter().any(|row| row.numbers() >= 2));
    second.map_or(Ok(()), |index| {
        let problem = Problem::new(
            "A second table begins here.",
            "Give one table at a time. If it is the same table, take this header out.",
        );
        Err(Refusal::from(problem).on_line(below_header[index].line))
    })
}

/// For a table with no header along its top.
pub fn refuse_a_column_for_each_task(rows: &[Row]) -> Result<(), Problem> {
    let begins_a_row = |column| {
        rows.iter().any(|row| {
            Header::read(row.cell(0))
                .meaning
                .is_some_and(|own| own.0 == column)
        })
    };
    // Tasks that are called A to T must not be mistaken for headers.
    if begins_a_row(Column::Takes) && begins_a_row(Column::Period) && rows.len() < 8 {
        return Err(Problem::new(
            "The table has a column for each task.",
            "Give it a row for each task. A spreadsheet does that with Paste Special, Transpose.",
        ));
    }
    Ok(())
}
