//! Finds and reads the sheet of an xlsx file that holds a task set.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};
use ticklab_scenario::{Problem, limits};

use crate::table::{self, MAX_COLUMNS, MAX_ROWS, Row};
use crate::{Imported, Options, Question, Refusal, Report, listed};

const MAX_SHEETS: usize = 32;

fn damaged() -> Problem {
    Problem::new(
        "The file is not an .xlsx workbook, or is damaged.",
        "Save it as .xlsx or as CSV.",
    )
}

fn too_large() -> Problem {
    Problem::new(
        "The workbook expands to over the limit of 1 MiB.",
        "Copy the task set to a workbook of its own, or save it as CSV.",
    )
}

/// Refuses a workbook that unpacks to more than the limit. It really unpacks each part, because the
/// sizes that a zip file states may be false.
fn check_expansion(bytes: &[u8]) -> Result<(), Problem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let mut room = limits::FILE_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|_| damaged())?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(|_| damaged())?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Reads a sheet cell by cell. Reading it as one range would allocate every empty cell between two
/// far corners.
fn rows(
    book: &mut Xlsx<Cursor<&[u8]>>,
    sheet: &str,
    room: &mut usize,
) -> Result<Vec<Row>, Problem> {
    // A chart has a sheet with no cells.
    let Ok(mut reader) = book.worksheet_cells_reader(sheet) else {
        return Ok(Vec::new());
    };
    let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    while let Some(cell) = reader.next_cell().map_err(|_| damaged())? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::SharedString(text) => (*text).to_owned(),
            DataRef::String(text) => text.clone(),
            DataRef::Int(number) => number.to_string(),
            // The exponent stops 1.234 from being read later as 1234 with a thousands separator.
            DataRef::Float(number) if number.fract() != 0.0 => format!("{number}e0"),
            DataRef::Float(number) => number.to_string(),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::Error(error) => error.to_string(),
            _ => "a date".to_owned(),
        };
        *room = room.checked_sub(text.len() + 1).ok_or_else(too_large)?;
        let (row, column) = (cell.get_position().0, cell.get_position().1 as usize);
        if column >= MAX_COLUMNS || rows.len() > MAX_ROWS {
            return Err(table::too_large());
        }
        let cells = rows.entry(row).or_default();
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }
    Ok(rows
        .into_iter()
        .map(|(row, cells)| Row::new((row as usize).saturating_add(1), cells))
        .filter(Row::has_content)
        .collect())
}

/// The cells of the first sheet, row by row.
pub fn first_sheet(bytes: &[u8]) -> Result<Vec<Vec<String>>, Problem> {
    check_expansion(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let sheet = book.sheet_names().first().cloned().ok_or_else(damaged)?;
    let rows = rows(&mut book, &sheet, &mut { limits::FILE_BYTES })?;
    Ok(rows.into_iter().map(|row| row.cells).collect())
}

pub fn read(bytes: &[u8], options: &Options) -> Result<Imported, Refusal> {
    check_expansion(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let (names, mut room) = (book.sheet_names(), limits::FILE_BYTES);
    if names.len() > MAX_SHEETS {
        return Err(Problem::new(
            format!("The workbook is over the limit of {MAX_SHEETS} sheets."),
            too_large().mend,
        )
        .into());
    }
    let is_wanted = |name: &&String| options.sheet.as_ref().is_none_or(|wanted| wanted == *name);
    if let (Some(wanted), None) = (&options.sheet, names.iter().find(is_wanted)) {
        return Err(Question::Sheet(names.clone()).because(format!(
            "There is no sheet {}, only {}.",
            listed([wanted]),
            listed(&names)
        )));
    }
    let mut sheets = Vec::new();
    for name in names.iter().filter(is_wanted) {
        sheets.push((name.clone(), rows(&mut book, name, &mut room)?));
    }
    let any_header = sheets
        .iter()
        .any(|(_, rows)| table::header_of(rows).is_some());
    sheets.retain(|(_, rows)| {
        if any_header {
            table::header_of(rows).is_some()
        } else {
            !rows.is_empty()
        }
    });
    let mut report = Report::default();
    match &sheets[..] {
        [] => table::read_sheet(&[], options, report),
        [(name, rows)] => {
            report
                .understood
                .push(format!("The sheet {} of a workbook.", listed([name])));
            report.ignored.extend((names.len() > 1).then(|| {
                format!(
                    "Sheets: {}.",
                    listed(names.iter().filter(|other| *other != name))
                )
            }));
            table::read_sheet(rows, options, report)
        }
        _ => {
            let names: Vec<String> = sheets.into_iter().map(|sheet| sheet.0).collect();
            let cause = format!(
                "Several sheets could hold the task set: {}.",
                listed(&names)
            );
            Err(Question::Sheet(names).because(cause))
        }
    }
}
