//! What is wrong with a file, where, and how to fix it.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The way to a value in a file, such as the period of the first node's third task.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Path(pub(crate) Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Part {
    Key(String),
    Index(usize),
}

impl Part {
    pub(crate) fn within<'a>(&self, item: &'a toml_edit::Item) -> Option<&'a toml_edit::Item> {
        match self {
            Part::Key(key) => item.get(key),
            Part::Index(index) => item.get(index),
        }
    }
}

impl Path {
    /// The top of the file.
    pub fn root() -> Self {
        Path::default()
    }

    /// The table of one node.
    pub fn node(node: usize) -> Self {
        Path::root().key("node").index(node)
    }

    /// The table of one task.
    pub fn task(node: usize, task: usize) -> Self {
        Path::node(node).key("task").index(task)
    }

    /// One key further in.
    pub fn key(&self, key: &str) -> Self {
        self.with(Part::Key(key.to_owned()))
    }

    /// One entry of the list that this path leads to.
    pub fn index(&self, index: usize) -> Self {
        self.with(Part::Index(index))
    }

    /// Whether this path leads to `outer` or to something inside it.
    pub fn is_within(&self, outer: &Path) -> bool {
        self.0.starts_with(&outer.0)
    }

    /// The innermost key, or nothing at the top of the file.
    pub fn last_key(&self) -> &str {
        let mut keys = self.0.iter().filter_map(|part| match part {
            Part::Key(key) => Some(key.as_str()),
            Part::Index(_) => None,
        });
        keys.next_back().unwrap_or_default()
    }

    fn with(&self, part: Part) -> Self {
        let mut parts = self.0.clone();
        parts.push(part);
        Path(parts)
    }
}

/// Why input was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The line, counted from 1, if the cause lies on one.
    pub line: Option<usize>,
    /// The value at fault, so that a page can put the message beside its field.
    pub path: Path,
    /// What is wrong, as a sentence.
    pub cause: String,
    /// What to do about it, as a sentence.
    pub mend: String,
}

impl Problem {
    /// A problem that lies on no one line.
    pub fn new(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Problem {
            line: None,
            path: Path::root(),
            cause: cause.into(),
            mend: fix.into(),
        }
    }

    /// Places the problem on a line.
    pub fn on_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// `given` is none of the `known` names of a `what`. Suggests the nearest.
    pub fn unknown<'a>(what: &str, given: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        const MAX_LISTED: usize = 20;
        let known: Vec<&str> = known.into_iter().collect();
        let given = excerpt(given);
        let distance = |name: &str| {
            strsim::damerau_levenshtein(&name.to_ascii_lowercase(), &given.to_ascii_lowercase())
        };
        let nearest = known.iter().min_by_key(|name| distance(name));
        let fix = match nearest {
            None => format!("Add a {what} of that name first."),
            Some(name) if distance(name) <= (name.len() / 3).max(1) => {
                format!("Did you mean `{name}`?")
            }
            Some(_) => {
                let more = if known.len() > MAX_LISTED {
                    ", …"
                } else {
                    "."
                };
                let listed = &known[..known.len().min(MAX_LISTED)];
                format!("Use one of: {}{more}", listed.join(", "))
            }
        };
        Problem::new(format!("There is no {what} called `{given}`."), fix)
    }
}

/// The start of a user's text, safe to print in a terminal.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 64;
    let printable = |c: char| if c.is_control() { '\u{FFFD}' } else { c };
    let mut shown: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        write!(out, "{} {}", self.cause, self.mend)
    }
}

impl std::error::Error for Problem {}
