//! `gradebook.csv`, in the form that a platform's importer wants.
//!
//! The rules come from the importers' source: Moodle's `grade/import/csv/classes/load_data.php`,
//! and Canvas's `lib/gradebook_importer.rb`.

use std::io;

use ticklab_scenario::Problem;
use ticklab_trace::export::as_text;

use super::marks::Graded;

/// Canvas wants these first. It looks a student up by `ID`, by either SIS id, and then by name.
const CANVAS_COLUMNS: [&str; 5] = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"];

/// Canvas takes any row whose first cell holds these words for the row of maximum points.
const POINTS_POSSIBLE: &str = "Points Possible";

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// Points, under Canvas's five columns of ids
    #[default]
    Plain,
    /// Percentages, since a new grade item in Moodle is out of 100
    Moodle,
    /// Points, with a Points Possible row
    Canvas,
}

impl Form {
    /// Refuses a name under which Canvas would drop the marks without a word.
    pub fn check_item(self, item: &str) -> Result<(), Problem> {
        let totals = ["Current", "Final", "Override"]
            .into_iter()
            .flat_map(|when| ["Score", "Points", "Grade"].map(|what| format!("{when} {what}")));
        let mut totals = totals.filter(|total| total != "Override Points");
        let is_reserved =
            CANVAS_COLUMNS.contains(&item) || totals.any(|total| item.contains(&total));
        if self == Form::Canvas && is_reserved {
            let cause =
                "Canvas would take a column of that name for one of its own, and import no marks.";
            return Err(Problem::new(cause, "Choose another name."));
        }
        Ok(())
    }

    /// A further line for the terminal.
    pub fn how_to_import(self) -> &'static str {
        match self {
            Form::Plain => "",
            Form::Moodle => {
                "\nIn Moodle, import it under Grades. Map from `Student id` to the field that holds those ids, and map the marks to a new grade item."
            }
            Form::Canvas => "\nIn Canvas, open Grades and choose Import.",
        }
    }

    pub fn write(self, all: &[Graded], item: &str, has_class_list: bool) -> io::Result<Vec<u8>> {
        let rows = match self {
            Form::Plain => plain(all, item),
            Form::Moodle => moodle(all, item, has_class_list),
            Form::Canvas => canvas(all, item),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in rows {
            writer.write_record(row.iter().map(|cell| as_text(cell).into_owned()))?;
        }
        writer.into_inner().map_err(|error| error.into_error())
    }
}

type Row = Vec<String>;

fn row_of(cells: &[&str], last: impl ToString) -> Row {
    cells
        .iter()
        .map(|cell| (*cell).to_owned())
        .chain([last.to_string()])
        .collect()
}

fn plain(all: &[Graded], item: &str) -> Vec<Row> {
    let row = |own: &Graded| {
        row_of(
            &[own.student, "", own.student, own.student, ""],
            own.score(),
        )
    };
    [row_of(&CANVAS_COLUMNS, item)]
        .into_iter()
        .chain(all.iter().map(row))
        .collect()
}

/// Moodle gives up the whole import at the first id that it cannot find.
fn moodle(all: &[Graded], item: &str, has_class_list: bool) -> Vec<Row> {
    let row = |own: &Graded| {
        let percent = 100.0 * own.score() as f64 / own.marks.len().max(1) as f64;
        row_of(&[own.student], format!("{percent:.2}"))
    };
    // PHP takes the id "0" for an empty one, and Moodle would give its mark to the student above.
    let known = all
        .iter()
        .filter(|own| (own.listed.is_some() || !has_class_list) && own.student != "0");
    [row_of(&["Student id"], item)]
        .into_iter()
        .chain(known.map(row))
        .collect()
}

/// Canvas lets the instructor match an unknown id by hand, so every student has a row.
fn canvas(all: &[Graded], item: &str) -> Vec<Row> {
    let row = |own: &Graded| {
        // If the class list is Canvas's own export, its cells say exactly who is meant.
        let exported = own
            .listed
            .filter(|student| student.cell("Student").is_some() && student.cell("ID").is_some());
        let name = own.student.replace(POINTS_POSSIBLE, "");
        let cells = match exported {
            Some(student) => CANVAS_COLUMNS.map(|header| student.cell(header).unwrap_or_default()),
            None => [&name, "", own.student, own.student, ""],
        };
        row_of(&cells, own.score())
    };
    let maximum = row_of(
        &[POINTS_POSSIBLE, "", "", "", ""],
        all.first().map_or(0, |own| own.marks.len()),
    );
    [row_of(&CANVAS_COLUMNS, item), maximum]
        .into_iter()
        .chain(all.iter().map(row))
        .collect()
}
