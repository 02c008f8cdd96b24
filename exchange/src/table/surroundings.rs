//! Looks at what surrounds a table and could change its meaning: a unit in a title, and further
//! tables.

use ticklab_scenario::Problem;

use super::header::{Column, Header};
use super::{Row, header_of};
use crate::{Refusal, Unit};

/// Finds the unit in a title such as `All times in microseconds` or `Task set (us)`, and that
/// title's line number. `None` if the titles name no unit, or several.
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

/// Refuses a second table, whose rows would otherwise be read with the first table's columns.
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

/// Refuses a table that is turned on its side. Call it when no header was found along the top.
pub fn refuse_a_column_for_each_task(rows: &[Row]) -> Result<(), Problem> {
    let begins_a_row = |column| {
        rows.iter().any(|row| {
            Header::read(row.cell(0))
                .meaning
                .is_some_and(|own| own.0 == column)
        })
    };
    // A long table is let through, since tasks named A to T include a C and a T, which look like
    // headers.
    if begins_a_row(Column::Takes) && begins_a_row(Column::Period) && rows.len() < 8 {
        return Err(Problem::new(
            "The table has a column for each task.",
            "Give it a row for each task. A spreadsheet does that with Paste Special, Transpose.",
        ));
    }
    Ok(())
}
