//! Imports a table that has a row for each task.

mod header;
mod layout;
mod number;
mod split;
mod surroundings;

use std::collections::BTreeSet;

use ticklab_core::Nanos;
use ticklab_scenario::duration::MILLISECOND;
use ticklab_scenario::{Problem, excerpt};

pub use header::Column;
use header::Header;
use layout::Layout;
use number::Number;
use split::Separator;

use crate::task_set::{self, Task, TaskSet};
use crate::{Form, Imported, Options, Question, Refusal, Report, Unit, listed};

/// Twice the limit on tasks, to leave room for titles and notes.
pub const MAX_ROWS: usize = 2048;
pub const MAX_COLUMNS: usize = 64;

/// A row of a table. Its cells are trimmed, and empty cells at its end are dropped.
#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn new<T: AsRef<str>>(line: usize, cells: impl IntoIterator<Item = T>) -> Row {
        let tidy = |cell: T| {
            let cell = cell.as_ref().trim_matches(|own: char| {
                own.is_whitespace() || matches!(own, '\u{feff}' | '\u{200b}' | '\u{1a}')
            });
            // Strip the quotes that the CSV reader leaves on a cell that begins with a space, and
            // those of Excel's ="5", which keeps a number as text.
            let bare = cell
                .trim_start_matches('=')
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            bare.unwrap_or(cell).to_owned()
        };
        let mut cells: Vec<String> = cells.into_iter().map(tidy).collect();
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        Row { line, cells }
    }

    /// Whether any cell has a letter or a digit. A line of dashes under a header has neither.
    pub fn has_content(&self) -> bool {
        self.cells
            .iter()
            .any(|cell| cell.contains(char::is_alphanumeric))
    }

    fn cell(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", String::as_str)
    }

    fn numbers(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| Number::read(cell).is_some())
            .count()
    }
}

/// Finds the header: the first row that holds no number and names two kinds of column, one of them
/// a time.
pub fn header_of(rows: &[Row]) -> Option<usize> {
    rows.iter().position(|row| {
        let mut known: Vec<Column> = row
            .cells
            .iter()
            .filter_map(|cell| Some(Header::read(cell).meaning?.0))
            .collect();
        known.dedup();
        known.len() >= 2
            && known
                .iter()
                .any(|own| matches!(own, Column::Takes | Column::Period))
            && row.numbers() == 0
    })
}

pub fn too_large() -> Problem {
    Problem::new(
        format!("The table is over the limit of {MAX_ROWS} rows or {MAX_COLUMNS} columns."),
        format!(
            "A task set has at most {} tasks. Check that it is the right file.",
            ticklab_scenario::limits::TASKS
        ),
    )
}

pub fn read_text(text: &str, options: &Options, mut report: Report) -> Result<Imported, Refusal> {
    let separator = Separator::choose(text);
    let rows: Vec<Row> = separator.rows(text).take(MAX_ROWS + 1).collect();
    if rows.len() > MAX_ROWS || rows.iter().any(|row| row.cells.len() > MAX_COLUMNS) {
        return Err(too_large().into());
    }
    report.understood.push(format!(
        "A table whose cells are parted by {}.",
        separator.name()
    ));
    read(&rows, Some(separator), options, report)
}

pub fn read_sheet(rows: &[Row], options: &Options, report: Report) -> Result<Imported, Refusal> {
    read(rows, None, options, report)
}

fn read(
    rows: &[Row],
    separator: Option<Separator>,
    options: &Options,
    mut report: Report,
) -> Result<Imported, Refusal> {
    let is_remark = |row: &Row| row.cell(0).starts_with('#') || row.cell(0).starts_with("//");
    let first_data = rows
        .iter()
        .position(|row| row.numbers() >= 2 && !is_remark(row));
    // A header in another language is still of use: it may give units, and it shows the student
    // which column is which.
    let unknown_header = || {
        first_data?.checked_sub(1).filter(|above| {
            rows[*above].numbers() == 0 && rows[*above].cells.len() == rows[above + 1].cells.len()
        })
    };
    let known_header = header_of(rows);
    let header = known_header.or_else(unknown_header);
    let Some(start) = header
        .map(|index| index + 1)
        .or(first_data)
        .filter(|start| rows[*start..].iter().any(|row| row.numbers() > 0))
    else {
        let fix = "Give a table with a row for each task, a SimSo file, a C file with SCH_Add_Task calls, or a scenario.";
        return Err(Problem::new("No task was found in the file.", fix).into());
    };
    match known_header {
        Some(_) => surroundings::refuse_a_second_table(&rows[start..])?,
        None => surroundings::refuse_a_column_for_each_task(rows)?,
    }
    let is_total = |row: &Row| {
        matches!(
            row.cells
                .iter()
                .find(|cell| !cell.is_empty())
                .map(|cell| cell.to_lowercase())
                .as_deref()
                .map(|word| word.trim_end_matches(':')),
            Some("total" | "totals" | "sum" | "summe")
        )
    };
    let body: Vec<&Row> = rows[start..]
        .iter()
        .filter(|row| row.numbers() > 0 && !is_remark(row) && !is_total(row))
        .collect();
    let mut layout = Layout::read(
        header.map(|index| &rows[index]),
        &body,
        options,
        &mut report,
    )?;
    let has_units = rows[start]
        .cells
        .iter()
        .all(|cell| cell.is_empty() || Header::read(cell).unit.is_some());
    for (place, unit) in layout.units.iter_mut().enumerate().filter(|_| has_units) {
        *unit = unit.or(Header::read(rows[start].cell(place)).unit);
    }
    let decimal = decimal_mark(&body, &layout, separator, options, &mut report)?;
    let mut reader = Reader {
        layout,
        options,
        decimal,
        titled: surroundings::unit_in_titles(&rows[..header.unwrap_or(start)]),
        unitless: BTreeSet::new(),
    };
    let mut set = TaskSet {
        tick: options.tick,
        report,
        ..TaskSet::default()
    };
    for row in body {
        if let Some(task) = reader
            .task(row, separator)
            .map_err(|refusal| refusal.on_line(row.line))?
        {
            set.add(task)?;
        }
    }
    if set.tasks.is_empty() {
        return Err(Question::Columns(reader.layout.samples)
            .because("No row has a number for its period or its time."));
    }
    let is_used = |index: usize| {
        Some(index) == header
            || (has_units && index == start)
            || set.tasks.iter().any(|task| task.line == rows[index].line)
    };
    let unused: Vec<String> = (0..rows.len())
        .filter(|index| !is_used(*index))
        .map(|index| {
            format!(
                "{}: {}",
                rows[index].line,
                rows[index].cells.join(" ").trim()
            )
        })
        .collect();
    set.report.ignored.extend(
        (!unused.is_empty()).then(|| format!("Lines that hold no task: {}.", listed(unused))),
    );
    reader.state_assumptions(&mut set);
    let imported = set.finish(if separator.is_some() {
        Form::Table
    } else {
        Form::Workbook
    })?;
    Ok(Imported {
        columns: reader.layout.samples,
        ..imported
    })
}

/// Decides whether the decimal mark is a point or a comma. `1,200` could be read either way, unless
/// another cell shows which mark the table uses.
fn decimal_mark(
    body: &[&Row],
    layout: &Layout,
    separator: Option<Separator>,
    options: &Options,
    report: &mut Report,
) -> Result<char, Refusal> {
    let is_numeric = |place: &usize| {
        !matches!(
            layout.samples[*place].column,
            Column::Name | Column::Node | Column::Skip
        )
    };
    let places: Vec<usize> = (0..layout.samples.len()).filter(is_numeric).collect();
    let cells = body.iter().flat_map(|row| {
        places
            .iter()
            .filter_map(|place| Some((row.line, row.cell(*place), Number::read(row.cell(*place))?)))
    });
    let cells: Vec<_> = cells.collect();
    let is_proved = |mark| cells.iter().any(|cell| cell.2.proves() == Some(mark));
    let (point, comma) = (is_proved('.'), is_proved(','));
    report
        .understood
        .extend(comma.then(|| "A comma stands before decimals.".to_owned()));
    let doubtful = cells
        .iter()
        .filter(|cell| cell.2.is_ambiguous())
        .max_by_key(|cell| (cell.2.has_comma(), std::cmp::Reverse(cell.0)));
    match (options.decimal, doubtful) {
        (Some(mark), _) => Ok(mark),
        (None, Some(_)) if point != comma => Ok(if point { '.' } else { ',' }),
        (None, Some((line, cell, number)))
            if number.has_comma() || separator == Some(Separator::Byte(b';')) =>
        {
            Err(Question::Decimal
                .because(format!(
                    "`{}` could have decimals, or be over a thousand.",
                    excerpt(cell)
                ))
                .on_line(*line))
        }
        (None, Some((_, cell, _))) => {
            report.assumed.extend(
                separator
                    .map(|_| format!("The point in `{}` stands before decimals.", excerpt(cell))),
            );
            Ok('.')
        }
        (None, None) => Ok('.'),
    }
}

struct Reader<'a> {
    layout: Layout,
    options: &'a Options,
    decimal: char,
    /// The unit that a title above the table names, and the title's line number.
    titled: Option<(Unit, usize)>,
    /// The columns in which a time had no unit.
    unitless: BTreeSet<usize>,
}

impl Reader<'_> {
    fn text<'r>(&self, row: &'r Row, column: Column) -> &'r str {
        self.layout
            .place(column)
            .map_or("", |place| row.cell(place))
    }

    fn number(&self, row: &Row, column: Column) -> Result<Option<(f64, Option<Unit>)>, Problem> {
        let cell = self.text(row, column);
        if matches!(
            cell.to_lowercase().as_str(),
            "" | "-" | "–" | "—" | "n/a" | "na" | "none"
        ) {
            return Ok(None);
        }
        let read = |number: Number| {
            Some((
                number.value(number.proves().unwrap_or(self.decimal))?,
                number.unit,
            ))
        };
        let cause = || {
            format!(
                "`{}` is not a number, in the column for {}.",
                excerpt(cell),
                column.name()
            )
        };
        Number::read(cell)
            .and_then(read)
            .map(Some)
            .ok_or_else(|| Problem::new(cause(), "Write one such as 2.5, or 2.5 ms."))
    }

    fn time(&mut self, row: &Row, column: Column) -> Result<Option<Nanos>, Refusal> {
        let (Some((amount, own)), Some(place)) =
            (self.number(row, column)?, self.layout.place(column))
        else {
            return Ok(None);
        };
        let unit = own.or(self.layout.units[place]).or(self.options.unit);
        if unit.is_none() && amount != 0.0 {
            self.unitless.insert(place);
        }
        let unit = match unit
            .or(self.titled.map(|own| own.0))
            .unwrap_or(Unit::Time(MILLISECOND))
        {
            Unit::Time(unit) => unit,
            Unit::Ticks => self.options.tick.ok_or_else(|| {
                Question::Tick
                    .because("Times are in ticks, and the file does not say how long a tick is.")
            })?,
        };
        Ok(Some(task_set::nanos(amount, unit as f64)?))
    }

    fn task(&mut self, row: &Row, separator: Option<Separator>) -> Result<Option<Task>, Refusal> {
        let has_number = |column| Number::read(self.text(row, column)).is_some();
        let (width, found) = (self.layout.samples.len(), row.cells.len());
        let is_note = row.numbers() == 1
            && found < width
            && row.cells.iter().any(|cell| cell.ends_with([':', '=']));
        if is_note || !(has_number(Column::Takes) || has_number(Column::Period)) {
            return Ok(None);
        }
        let can_shift = matches!(separator, Some(Separator::Spaces | Separator::Gaps));
        if (found > width && separator.is_some()) || (found < width && can_shift) {
            let fix = "Give every row a cell for each header. Put quotes round a cell that has the separator in it, such as \"2,5\".";
            return Err(Problem::new(
                format!("This row has {found} cells, and the table has {width} columns."),
                fix,
            )
            .into());
        }
        let missing = |what: &str, fix| Problem::new(format!("This row has no {what}."), fix);
        let has_periods = self.layout.place(Column::Period).is_some();
        let mut task = Task {
            line: row.line,
            name: self.text(row, Column::Name).to_owned(),
            node: self.text(row, Column::Node).to_owned(),
            delay: self.time(row, Column::Delay)?.unwrap_or(0),
            takes: self
                .time(row, Column::Takes)?
                .ok_or_else(|| missing("time taken", "Fill it in, or take the row out."))?,
            period: self
                .time(row, Column::Period)?
                .or((!has_periods).then_some(0))
                .ok_or_else(|| missing("period", "Fill it in. With 0 the task runs once."))?,
            ..Task::default()
        };
        for column in [Column::Deadline, Column::Jitter, Column::Blocking] {
            let given = self
                .time(row, column)?
                .filter(|time| *time > 0 || column == Column::Deadline);
            let is_default = column == Column::Deadline && given == Some(task.period);
            task.keys.extend(
                given
                    .filter(|_| !is_default)
                    .map(|time| (column.name(), task_set::time(time))),
            );
        }
        match self.number(row, Column::Priority)? {
            Some((priority, None)) if priority.fract() == 0.0 && priority.abs() < 1e9 => {
                let sign = if self.layout.larger_priority_wins() {
                    -1
                } else {
                    1
                };
                task.keys
                    .push(("priority", (sign * priority as i64).into()))
            }
            Some(_) => {
                return Err(
                    Problem::new("A priority is a whole number.", "Write one such as 1.").into(),
                );
            }
            None => {}
        }
        Ok(Some(task))
    }

    fn state_assumptions(&self, set: &mut TaskSet) {
        let assumed = &mut set.report.assumed;
        if !self.unitless.is_empty() {
            let unit = self.titled.map_or("milliseconds".to_owned(), |(_, line)| {
                format!("the unit that line {line} names")
            });
            assumed.push(format!(
                "Times with no unit are in {unit}, in {}.",
                listed(self.unitless.iter().map(|place| self.layout.title(*place)))
            ));
        }
        let has = |column| self.layout.place(column).is_some();
        let (scheduler, why) = match (has(Column::Priority), has(Column::Period)) {
            (true, _) => ("fp", "The scheduler is fixed priority, with pre-emption."),
            (false, true) => ("rm", "The scheduler is rate-monotonic."),
            (false, false) => ("fifo", "The scheduler is FIFO."),
        };
        set.scheduler = scheduler.to_owned();
        assumed.extend(self.options.scheduler.is_none().then(|| why.to_owned()));
        assumed.extend(
            has(Column::Priority).then(|| {
                match self.layout.larger_priority_wins() {
true => "By its header the larger priority wins, so each is negated.",
false => "The smaller priority number wins, and of equals the upper row. For the reverse, head the column `Priority (larger wins)`.",
}.to_owned()
            }),
        );
        assumed.extend(
            (!has(Column::Period)).then(|| "With no period, each task runs once.".to_owned()),
        );
        assumed.extend(
            (has(Column::Period) && !has(Column::Deadline))
                .then(|| "Each deadline is the period.".to_owned()),
        );
    }
}
