//! Numbers as a spreadsheet of any country writes them.

use crate::Unit;

/// A cell that holds a number, and perhaps a unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    /// The number as written, with its points and commas, whose meaning may depend on the other
    /// cells.
    digits: String,
    pub unit: Option<Unit>,
}

impl Number {
    pub fn read(cell: &str) -> Option<Number> {
        // A spreadsheet puts an apostrophe before a number to keep it as text.
        let cell = cell.trim_start_matches('\'').replace('\u{2212}', "-");
        let end = cell.rfind(|own: char| {
            own.is_ascii_digit()
                || own == '.' && cell.ends_with('.') && !cell.contains(char::is_alphabetic)
        })? + 1;
        let (digits, unit) = cell.split_at(end);
        let unit = if unit.trim().is_empty() {
            None
        } else {
            Some(Unit::named(unit)?)
        };
        let mut groups = digits.split([' ', '\u{a0}', '\u{202f}', '\'', '’']);
        let mut digits = groups.next()?.to_owned();
        for group in groups {
            (group.chars().take_while(char::is_ascii_digit).count() == 3)
                .then(|| digits.push_str(group))?;
        }
        let number = Number { digits, unit };
        let is_plain = number
            .digits
            .chars()
            .all(|own| own.is_ascii_digit() || ".,+-eE".contains(own));
        (is_plain && (number.value('.').is_some() || number.value(',').is_some())).then_some(number)
    }

    /// The number's value if `decimal` is the decimal mark and the other mark separates thousands.
    /// `None` if the number cannot be read that way.
    pub fn value(&self, decimal: char) -> Option<f64> {
        let (whole, fraction) = self
            .digits
            .split_once(decimal)
            .unwrap_or((&self.digits, ""));
        let groups: Vec<&str> = whole.split(['.', ',']).collect();
        let first = groups[0].trim_start_matches(['+', '-']);
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let point = if fraction.is_empty() { "" } else { "." };
        (groups.len() == 1 || is_grouped)
            .then(|| format!("{}{point}{fraction}", groups.concat()).parse().ok())?
    }

    /// The decimal mark that this number proves the table to use, if the number can be read with
    /// only one of the two marks.
    pub fn proves(&self) -> Option<char> {
        match (self.value('.'), self.value(',')) {
            (Some(_), None) => Some('.'),
            (None, Some(_)) => Some(','),
            _ => None,
        }
    }

    /// Whether the number has a different value with each decimal mark, as `1,200` does.
    pub fn is_ambiguous(&self) -> bool {
        self.proves().is_none() && self.value('.') != self.value(',')
    }

    pub fn has_comma(&self) -> bool {
        self.digits.contains(',')
    }
}
