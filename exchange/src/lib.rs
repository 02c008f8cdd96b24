//! Reads task sets from the files that people already have, and reads and writes links and
//! hand-ins.
//!
//! [`import`] turns a table, a workbook, a SimSo file or a lab's C file into a scenario's text.
//! It says what it assumed and ignored, and asks where a file can be read in two ways.

mod c;
pub mod class_list;
pub mod hand_in;
pub mod link;
mod simso;
mod table;
mod task_set;
pub mod work;
mod workbook;

use ticklab_core::Nanos;
use ticklab_scenario::{Problem, encoding};

pub use c::to_c;
pub use table::Column;

/// The user's answers to questions that a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What each of a table's columns holds, in place of any header.
    pub columns: Option<Vec<Column>>,
    /// The unit of numbers that have none.
    pub unit: Option<Unit>,
    /// The time between ticks.
    pub tick: Option<Nanos>,
    /// The mark before a table's decimals: `.` or `,`.
    pub decimal: Option<char>,
    /// Which of a workbook's sheets to read.
    pub sheet: Option<String>,
    /// The scheduler that the user chose. The caller puts it on the nodes; the importer uses it
    /// only in place of a scheduler that Ticklab lacks.
    pub scheduler: Option<String>,
}

/// The unit of a number in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A unit of time, given as its length in nanoseconds.
    Time(Nanos),
    /// Ticks.
    Ticks,
}

impl Unit {
    /// Reads `ms`, `µs`, `seconds`, `ticks` and the like, in any letter case.
    pub fn named(name: &str) -> Option<Unit> {
        let name = name
            .trim()
            .to_lowercase()
            .replace(['\u{b5}', '\u{3bc}'], "u");
        Some(Unit::Time(match name.trim_end_matches('.') {
            "ns" | "nsec" | "nanoseconds" => 1,
            "us" | "usec" | "microsecond" | "microseconds" => 1000,
            "ms" | "msec" | "millisecond" | "milliseconds" => 1_000_000,
            "s" | "sec" | "secs" | "second" | "seconds" => 1_000_000_000,
            "min" | "minutes" => 60_000_000_000,
            "tick" | "ticks" => return Some(Unit::Ticks),
            _ => return None,
        }))
    }
}

/// The kinds of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Form {
    Scenario,
    Table,
    Workbook,
    SimSo,
    C,
}

/// How a file was read, with a sentence for each point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What the file says.
    pub understood: Vec<String>,
    /// What the file does not say, and the importer assumed.
    pub assumed: Vec<String>,
    /// What the file says, and the importer left out.
    pub ignored: Vec<String>,
}

/// A file as a scenario.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Imported {
    /// What the file was.
    pub form: Form,
    /// The scenario's text. It is valid, except that a file which was already a scenario is passed
    /// on unchecked.
    pub text: String,
    /// See [`Report`].
    pub report: Report,
    /// A table's columns, as they were taken.
    pub columns: Vec<Sample>,
}

/// One of a table's columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// The column's header, which is empty if it has none.
    pub header: String,
    /// The column's first few cells.
    pub cells: Vec<String>,
    /// What the importer takes the column to hold.
    pub column: Column,
}

/// What the user must be asked about an ambiguous file. Each question is answered by one of the
/// [`Options`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Question {
    Columns(Vec<Sample>),
    Decimal,
    Tick,
    Sheet(Vec<String>),
    Scheduler,
}

/// Why a file was not imported.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// What is wrong. The line number refers to the imported file. If there is a `question`, the
    /// suggested fix names the command's flag that answers it.
    pub problem: Problem,
    /// What to ask the user, if the file is valid but ambiguous.
    pub question: Option<Question>,
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Refusal {
            problem,
            question: None,
        }
    }
}

impl Question {
    fn because(self, cause: impl Into<String>) -> Refusal {
        let fix = match &self {
            Question::Columns(_) => {
                "Name every column with --columns, such as --columns name,takes,period. The others are deadline, delay, priority, jitter, blocking, node and skip."
            }
            Question::Decimal => {
                "Say what stands before decimals, with --decimal point or --decimal comma."
            }
            Question::Tick => "Give the tick, such as --tick 10ms.",
            Question::Sheet(_) => "Choose one with --sheet.",
            Question::Scheduler => "Choose one with --policy, such as --policy rm.",
        };
        Refusal {
            problem: Problem::new(cause, fix),
            question: Some(self),
        }
    }
}

impl Refusal {
    fn on_line(mut self, line: usize) -> Self {
        self.problem.line = Some(line);
        self
    }
}

/// Reads a file of any [`Form`]. The form is recognised from the file's content or, failing that,
/// from its name.
///
/// # Errors
/// If it is damaged, over a limit, or ambiguous.
pub fn import(name: &str, bytes: &[u8], options: &Options) -> Result<Imported, Refusal> {
    if hand_in::is_one(bytes) {
        let fix = "Load it on the site's home page, or mark it with `ticklab grade`.";
        return Err(Problem::new("This is a student's hand-in, not a task set.", fix).into());
    }
    encoding::check_size(bytes.len())?;
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::read(bytes, options);
    }
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Problem::new(
            "This is an old Excel file, or one with a password.",
            "Save it as .xlsx with no password, or as CSV.",
        )
        .into());
    }
    let decoded = encoding::decode(bytes)?;
    let mut report = Report::default();
    report.assumed.extend(decoded.assumption.map(str::to_owned));
    let text = decoded.text;
    match form_of(name, &text) {
        Form::SimSo => simso::read(&text, options, report),
        Form::C => c::read(&text, options, report),
        Form::Table => table::read_text(&text, options, report),
        form => Ok(Imported {
            form,
            text,
            report,
            columns: Vec::new(),
        }),
    }
}

fn form_of(name: &str, text: &str) -> Form {
    let ending = name
        .rsplit_once('.')
        .map(|(_, ending)| ending.to_ascii_lowercase())
        .unwrap_or_default();
    let is_of_a_scenario = |line: &str| {
        let key = line.split_once('=').map(|(key, _)| key.trim());
        line.trim_start().starts_with("[[node") || matches!(key, Some("format" | "duration"))
    };
    match ending.as_str() {
        "toml" => Form::Scenario,
        "c" | "h" | "cc" | "cpp" | "ino" => Form::C,
        _ if text.lines().any(is_of_a_scenario) => Form::Scenario,
        _ if text.trim_start().starts_with('<') => Form::SimSo,
        _ if c::has_a_call(text) => Form::C,
        _ => Form::Table,
    }
}

/// Lists the first few names for use in a sentence, in a form that is safe to print.
fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MAX: usize = 8;
    let mut names = names.into_iter();
    let quote = |name: T| format!("`{}`", ticklab_scenario::excerpt(name.as_ref()));
    let shown: Vec<String> = names.by_ref().take(MAX).map(quote).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
