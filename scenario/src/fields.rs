//! Reads values out of TOML so that every complaint has a line and a fix.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};

use ticklab_core::Nanos;
use toml_edit::{Document, Item, TableLike};

use crate::problem::excerpt;
use crate::{Path, Problem, duration, encoding, limits};

/// A TOML file whose syntax is sound.
pub struct File<'a>(Document<&'a str>);

impl<'a> File<'a> {
    /// Checks the size and the syntax.
    pub fn parse(text: &'a str) -> Result<Self, Problem> {
        encoding::check_size(text.len())?;
        let document = Document::parse(text).map_err(|error| syntax_problem(text, &error))?;
        Ok(File(document))
    }

    /// The keys at the top of the file, once its `format` is known to be at most `newest`.
    pub fn root(&self, newest: i64) -> Result<Table<'_>, Problem> {
        let root = Field {
            item: self.0.as_item(),
            text: self.0.raw(),
            offset: 0,
            path: Path::root(),
        };
        let root = root.table()?;
        let field = root.need("format", "1")?;
        let format = match field.item.as_integer() {
            Some(format) if format > newest => format,
            _ => field.integer(1..=newest)?,
        };
        if format > newest {
            let cause =
                format!("This file has format {format}, and this Ticklab reads up to {newest}.");
            return Err(field.problem(cause, "Open it with a newer Ticklab."));
        }
        Ok(root)
    }

    /// The line of the value at a path, or of the nearest table round it that the file has.
    pub fn line_of(&self, path: &Path) -> Option<usize> {
        let items = path.0.iter().scan(self.0.as_item(), |item, part| {
            *item = part.within(item)?;
            Some(*item)
        });
        let span = items.filter_map(Item::span).last()?;
        Some(line_of(self.0.raw(), span.start))
    }

    pub(crate) fn into_editable(self) -> toml_edit::DocumentMut {
        self.0.into_mut()
    }
}

fn line_of(text: &str, offset: usize) -> usize {
    text.bytes()
        .take(offset)
        .filter(|byte| *byte == b'\n')
        .count()
        + 1
}

fn syntax_problem(text: &str, error: &toml_edit::TomlError) -> Problem {
    let line = line_of(text, error.span().map_or(0, |span| span.start));
    let content = text.lines().nth(line - 1).unwrap_or_default().trim();
    let uncommented = content.split('#').next().unwrap_or_default();
    let pair = uncommented
        .split_once('=')
        .map(|(key, value)| (key.trim(), value.trim()));
    let fix = match pair {
        _ if error.message().contains("duplicate") => "Keep one of the two, or write [[double brackets]] for a list.".to_owned(),
        _ if content.starts_with("```") => "Remove the lines of backticks that came with the pasted text.".to_owned(),
        _ if content.contains(['“', '”', '‘', '’']) => "Replace the curly quotes with straight ones: \".".to_owned(),
        _ if content.contains('\u{a0}') => "Replace the no-break spaces with ordinary ones.".to_owned(),
        Some((key, "")) => format!("Give `{}` a value.", excerpt(key)),
        Some((key, value)) if !value.contains(['"', '\'', '[', '{']) => {
            format!("Text needs quotes: {} = \"{}\"", excerpt(key), excerpt(value))
        }
        Some(_) => "Check that every quote and bracket is closed, and that commas part the entries of a list.".to_owned(),
        None => "Write `key = value`, a heading such as [[node]], or a comment that starts with #.".to_owned(),
    };
    let reason = excerpt(error.message().lines().next().unwrap_or_default());
    Problem::new(
        format!("`{}` cannot be read ({reason}).", excerpt(content)),
        fix,
    )
    .on_line(line)
}

/// A set of keys and their values.
#[derive(Clone)]
pub struct Table<'a> {
    entries: &'a dyn TableLike,
    whole: Field<'a>,
}

impl<'a> Table<'a> {
    /// Refuses any key but these.
    pub fn allow(&self, keys: &[&str]) -> Result<(), Problem> {
        match self.entries.iter().find(|(key, _)| !keys.contains(key)) {
            None => Ok(()),
            Some((key, item)) => {
                let problem = Problem::unknown("key", key, keys.iter().copied());
                Err(self.field(key, item).locate(problem))
            }
        }
    }

    /// A value that may be left out.
    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        self.entries.get(key).map(|item| self.field(key, item))
    }

    /// A value that may be left out, read by `read` if it is there.
    pub fn maybe<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Field<'a>) -> Result<T, Problem>,
    ) -> Result<Option<T>, Problem> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// A value that must be there. The `example` goes into the fix.
    pub fn need(&self, key: &str, example: &str) -> Result<Field<'a>, Problem> {
        self.get(key).ok_or_else(|| {
            let cause = format!("`{key}` is missing.");
            let mut problem = self.problem(cause, format!("Add a line such as: {key} = {example}"));
            problem.path = self.whole.path.key(key);
            problem
        })
    }

    /// The entries of a list that may be left out, and may have at most `most`.
    pub fn list(&self, key: &str, most: usize) -> Result<Vec<Field<'a>>, Problem> {
        let entries = self.maybe(key, Field::list)?.unwrap_or_default();
        match entries.get(most) {
            None => Ok(entries),
            Some(extra) => {
                let cause = format!(
                    "There are {} `{key}` entries, over the limit of {most}.",
                    entries.len()
                );
                Err(extra.problem(cause, "Remove some."))
            }
        }
    }

    /// The tables under `[[key]]` headings, of which there may be at most `most`.
    pub fn tables(&self, key: &str, most: usize) -> Result<Vec<Table<'a>>, Problem> {
        self.list(key, most)?.iter().map(Field::table).collect()
    }

    /// Every key with its value, in the file's order.
    pub fn entries(&self) -> Vec<(&'a str, Field<'a>)> {
        let entries = self.entries.iter();
        entries
            .map(|(key, item)| (key, self.field(key, item)))
            .collect()
    }

    /// The way to this table.
    pub fn path(&self) -> &Path {
        &self.whole.path
    }

    /// A problem with the table as a whole.
    pub fn problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        self.whole.problem(cause, fix)
    }

    fn field(&self, key: &str, item: &'a Item) -> Field<'a> {
        let span = self.entries.key(key).and_then(toml_edit::Key::span);
        self.whole.inner(item, span, self.whole.path.key(key))
    }
}

/// One value, and where it stands.
#[derive(Clone)]
pub struct Field<'a> {
    item: &'a Item,
    text: &'a str,
    offset: usize,
    path: Path,
}

impl<'a> Field<'a> {
    /// A problem with this value.
    pub fn problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        self.locate(Problem::new(cause, fix))
    }

    /// Pins a problem to this value.
    pub fn locate(&self, mut problem: Problem) -> Problem {
        problem.path = self.path.clone();
        problem.on_line(line_of(self.text, self.offset))
    }

    /// The value as it would be typed into a form: text without its quotes.
    pub fn typed(&self) -> String {
        let raw = || self.item.span().map_or("", |span| &self.text[span]);
        self.item.as_str().unwrap_or_else(raw).to_owned()
    }

    /// The key that the value stands under.
    pub fn key(&self) -> &str {
        self.path.last_key()
    }

    /// Whether the value is text in quotes.
    pub fn is_text(&self) -> bool {
        self.item.is_str()
    }

    /// Whether the value is `[a, b]`, or tables under repeated `[[headings]]`.
    pub fn is_list(&self) -> bool {
        self.item.is_array() || self.item.is_array_of_tables()
    }

    /// Text in quotes.
    pub fn text(&self) -> Result<&'a str, Problem> {
        self.item
            .as_str()
            .ok_or_else(|| self.wrong_type("text", "Put it in quotes."))
    }

    /// A name: short, printable, and not blank.
    pub fn name(&self) -> Result<String, Problem> {
        let name = self.text()?.trim();
        let too_long = name.chars().count() > limits::NAME_LENGTH;
        if name.is_empty() || too_long || name.contains(char::is_control) {
            let fix = format!("Use 1 to {} printable characters.", limits::NAME_LENGTH);
            return Err(self.problem(format!("`{}` cannot be a name.", excerpt(name)), fix));
        }
        Ok(name.to_owned())
    }

    /// `true` or `false`.
    pub fn boolean(&self) -> Result<bool, Problem> {
        let fix = "Write true or false, without quotes.";
        self.item
            .as_bool()
            .ok_or_else(|| self.wrong_type("true or false", fix))
    }

    /// A whole number within a range.
    pub fn integer<T>(&self, range: RangeInclusive<T>) -> Result<T, Problem>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let fix = || {
            format!(
                "Use a whole number from {} to {}.",
                range.start(),
                range.end()
            )
        };
        let Some(number) = self.item.as_integer() else {
            if let (true, Ok(number)) = (self.is_text(), self.typed().trim().parse::<i64>()) {
                let fix = format!("Write {number}, without quotes.");
                return Err(self.wrong_type("a whole number", &fix));
            }
            return Err(self.wrong_type("a whole number", &fix()));
        };
        let in_range = T::try_from(number)
            .ok()
            .filter(|number| range.contains(number));
        let key = self.key();
        in_range.ok_or_else(|| {
            self.problem(
                format!("`{key}` is {number}, which is out of range."),
                fix(),
            )
        })
    }

    /// A finite number, whole or not.
    pub fn number(&self) -> Result<f64, Problem> {
        let whole = self.item.as_integer().map(|number| number as f64);
        let number = whole
            .or(self.item.as_float())
            .filter(|number| number.is_finite());
        number.ok_or_else(|| self.wrong_type("a number", "Write one such as 2.5, without quotes."))
    }

    /// A time with its unit.
    pub fn duration(&self) -> Result<Nanos, Problem> {
        duration::parse(&self.typed()).map_err(|problem| self.locate(problem))
    }

    /// A time of at least a microsecond.
    pub fn interval(&self) -> Result<Nanos, Problem> {
        let time = self.duration()?;
        if time < duration::MICROSECOND {
            let size = if time == 0 {
                "zero"
            } else {
                "under a microsecond"
            };
            let cause = format!("`{}` is {size}.", self.key());
            return Err(self.problem(cause, "Use at least 1us, for example 1ms."));
        }
        Ok(time)
    }

    /// One of a few words, in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Problem> {
        let given = self.typed();
        let found = choices
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(given.trim()));
        found.map(|(_, value)| *value).ok_or_else(|| {
            let words = choices.iter().map(|(word, _)| *word);
            self.locate(Problem::unknown(self.key(), &given, words))
        })
    }

    /// The position of this name among `names`.
    pub fn find<'n>(
        &self,
        what: &str,
        names: impl Iterator<Item = &'n str> + Clone,
    ) -> Result<usize, Problem> {
        let given = self.text()?.trim();
        let position = names.clone().position(|name| name == given);
        position.ok_or_else(|| self.locate(Problem::unknown(what, given, names)))
    }

    /// A table of further keys.
    pub fn table(&self) -> Result<Table<'a>, Problem> {
        let fix = "Write it as a heading in single brackets, with its keys on the lines below.";
        let entries = self
            .item
            .as_table_like()
            .ok_or_else(|| self.wrong_type("a table", fix))?;
        let whole = self.clone();
        Ok(Table { entries, whole })
    }

    /// The entries of `[a, b]`, or the tables under repeated `[[headings]]`.
    pub fn list(&self) -> Result<Vec<Field<'a>>, Problem> {
        if self.item.is_table() {
            return Err(self.wrong_type("a list", "Write its heading in [[double brackets]]."));
        }
        if !self.is_list() {
            return Err(self.wrong_type("a list", "Put square brackets round it."));
        }
        let entry = |index| {
            let item = self.item.get(index)?;
            Some(self.inner(item, item.span(), self.path.index(index)))
        };
        Ok((0..).map_while(entry).collect())
    }

    fn inner(&self, item: &'a Item, span: Option<Range<usize>>, path: Path) -> Field<'a> {
        Field {
            item,
            text: self.text,
            offset: span.map_or(self.offset, |span| span.start),
            path,
        }
    }

    fn wrong_type(&self, wanted: &str, fix: &str) -> Problem {
        let found = match self.item {
            Item::Value(value) if value.is_str() => {
                format!("the text \"{}\"", excerpt(&self.typed()))
            }
            Item::Value(_) => format!("`{}`", excerpt(&self.typed())),
            Item::ArrayOfTables(_) => "a list of tables".to_owned(),
            _ => "a table".to_owned(),
        };
        self.problem(
            format!("`{}` must be {wanted}, not {found}.", self.key()),
            fix,
        )
    }
}
