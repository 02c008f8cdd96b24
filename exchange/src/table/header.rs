//! What a column's header says that it holds.

use ticklab_scenario::Problem;

use crate::Unit;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Column {
    Name,
    Takes,
    Period,
    Deadline,
    Delay,
    Priority,
    Jitter,
    Blocking,
    Node,
    Skip,
}

/// The headers that each kind of column may have, in lower case and with only their letters. The
/// first in each list is the column's own name. If two columns could hold the tasks' names, the
/// column whose header comes earlier in the list is taken.
#[rustfmt::skip]
const HEADERS: &[(Column, &str)] = &[
    (Column::Name, "name taskname task function thread process job tasks taskid id pid τ nom tâche tache aufgabe nombre tarea nome"),
    (Column::Takes, "takes wcet c e exec exectime execution executiontime worstcaseexecutiontime computation computationtime cost duration runtime \
        burst bursttime cputime processingtime servicetime durée duree dauer ausführungszeit rechenzeit"),
    (Column::Period, "period t p interval taskperiod cycle cycletime interarrival interarrivaltime mit periode période periodo período"),
    (Column::Deadline, "deadline d dl relativedeadline reldeadline frist échéance echeance plazo"),
    (Column::Delay, "delay offset o phase φ phi initialdelay release releasetime arrival arrivaltime start starttime activationdate"),
    (Column::Priority, "priority prio pri priorität priorité priorite prioridad"),
    (Column::Jitter, "jitter j releasejitter"),
    (Column::Blocking, "blocking b blockingtime"),
    (Column::Node, "node pe cpu core processor ecu"),
    (Column::Skip, "skip ignore"),
];

impl Column {
    /// Every kind of column.
    pub fn all() -> impl Iterator<Item = Column> {
        HEADERS.iter().map(|entry| entry.0)
    }

    /// The column's name, as `--columns` spells it.
    pub fn name(self) -> &'static str {
        let words = HEADERS
            .iter()
            .find(|entry| entry.0 == self)
            .map_or("", |entry| entry.1);
        words.split(' ').next().unwrap_or_default()
    }

    /// Reads `name,takes,period`. An empty name or a dash skips a column.
    ///
    /// # Errors
    /// If a name is not known.
    pub fn parse_list(list: &str) -> Result<Vec<Column>, Problem> {
        let parse = |word: &str| match word.trim() {
            "" | "-" | "_" => Ok(Column::Skip),
            word => Header::read(word)
                .meaning
                .map(|meaning| meaning.0)
                .ok_or_else(|| Problem::unknown("column", word, Column::all().map(Column::name))),
        };
        list.split(',').map(parse).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The kind of column that the header names, and the header's position in that kind's list in
    /// [`HEADERS`].
    pub meaning: Option<(Column, usize)>,
    pub unit: Option<Unit>,
    /// What stands in brackets, if that is neither a unit nor another name for the column.
    pub strange_unit: Option<String>,
}

fn look_up(word: &str) -> Option<(Column, usize)> {
    let exactly = |word: &str| {
        HEADERS.iter().find_map(|(column, all)| {
            Some((
                *column,
                all.split_whitespace().position(|known| known == word)?,
            ))
        })
    };
    // Textbooks add an index to a one-letter header, as in Ci, Ti and Di.
    let without_index = word
        .strip_suffix('i')
        .filter(|letter| letter.chars().count() == 1);
    exactly(word).or_else(|| exactly(without_index?))
}

impl Header {
    /// Reads `WCET (µs)`, `period_ms`, `Deadline in ms` or `Period T`.
    pub fn read(cell: &str) -> Header {
        const LONGEST: usize = 80;
        if cell.len() > LONGEST || cell.contains(|own: char| own.is_ascii_digit()) {
            return Header::default();
        }
        let lower = cell.to_lowercase();
        let mut words: Vec<&str> = lower
            .split(|own: char| !own.is_alphabetic())
            .filter(|word| !matches!(*word, "" | "in"))
            .collect();
        let unit = words.last().and_then(|last| Unit::named(last));
        words.truncate(words.len() - usize::from(unit.is_some()));
        let letters = |text: &str| text.replace(|own: char| !own.is_alphabetic(), "");
        let (outside, inside) = lower
            .split_once(['(', '['])
            .map_or((None, String::new()), |(outside, inside)| {
                (Some(letters(outside)), letters(inside))
            });
        let with_symbol = || {
            let (symbol, rest) = words.split_last()?;
            look_up(&rest.concat()).filter(|_| symbol.trim_end_matches('i').chars().count() == 1)
        };
        let meaning = look_up(&words.concat())
            .or_else(with_symbol)
            .or_else(|| look_up(&outside?));
        let is_strange = unit.is_none() && inside.chars().count() > 1 && look_up(&inside).is_none();
        Header {
            meaning,
            unit,
            strange_unit: is_strange.then_some(inside),
        }
    }
}
