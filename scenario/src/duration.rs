//! Lengths of time as people write them: `2.6ms`, `100 µs`, `1ms..4ms`.

use std::fmt;

use ticklab_core::Nanos;

use crate::problem::excerpt;
use crate::{Problem, limits};

/// A microsecond.
pub const MICROSECOND: Nanos = 1_000;
/// A millisecond.
pub const MILLISECOND: Nanos = 1_000_000;
/// A second.
pub const SECOND: Nanos = 1_000_000_000;
/// A day.
pub const DAY: Nanos = 86_400 * SECOND;
/// A year of 365¼ days.
pub const YEAR: Nanos = 36_525 * (DAY / 100);

const UNITS: [(&str, Nanos); 11] = [
    ("ns", 1),
    ("us", MICROSECOND),
    // The micro sign and the Greek letter look alike, and keyboards give either.
    ("\u{b5}s", MICROSECOND),
    ("\u{3bc}s", MICROSECOND),
    ("ms", MILLISECOND),
    ("s", SECOND),
    ("sec", SECOND),
    ("min", 60 * SECOND),
    ("h", 3_600 * SECOND),
    ("d", DAY),
    ("y", YEAR),
];

/// Reads a number and its unit, exactly. Only 0 needs no unit.
pub fn parse(text: &str) -> Result<Nanos, Problem> {
    let text = text.trim();
    if text == "0" {
        return Ok(0);
    }
    let shown = excerpt(text);
    let in_number = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '_');
    let (number, unit) = text.split_at(text.find(|c| !in_number(c)).unwrap_or(text.len()));
    let refuse = |cause: &str, fix: &str| Err(Problem::new(format!("`{shown}` {cause}."), fix));
    if text.starts_with('-') {
        return refuse("is negative", "A time is zero or more.");
    }
    if number.contains(',') {
        return refuse(
            "has a comma",
            "Write a point for decimals and nothing between thousands.",
        );
    }
    let number = number.replace('_', "");
    let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
    if whole.len() + fraction.len() == 0 || fraction.contains('.') {
        return refuse(
            "is not a time",
            "Write a number and a unit, such as 2.5ms or 100us.",
        );
    }
    let unit = unit.trim().to_ascii_lowercase();
    if unit.is_empty() {
        return refuse(
            "has no unit",
            &format!("Write {shown}us, {shown}ms or {shown}s."),
        );
    }
    let Some(&(_, scale)) = UNITS.iter().find(|(name, _)| *name == unit) else {
        return refuse("has an unknown unit", "Use ns, us, ms, s, min, h, d or y.");
    };
    let fraction = fraction.trim_end_matches('0');
    let digits: Option<u128> = format!("0{whole}{fraction}").parse().ok();
    let scaled = digits.and_then(|digits| digits.checked_mul(scale.into()));
    let divisor = 10u128.checked_pow(fraction.len() as u32);
    match (scaled, divisor) {
        (Some(scaled), Some(divisor)) if scaled % divisor == 0 => {
            match Nanos::try_from(scaled / divisor) {
                Ok(time) if time <= limits::TIME => Ok(time),
                _ => refuse(
                    "is over the limit of 30 simulated years",
                    "Use a shorter time.",
                ),
            }
        }
        (None, _) if fraction.is_empty() => refuse(
            "is over the limit of 30 simulated years",
            "Use a shorter time.",
        ),
        _ => refuse(
            "is finer than a nanosecond",
            "Round it to whole nanoseconds.",
        ),
    }
}

/// Writes a time exactly, in the form that [`parse`] reads: `2.6ms`.
pub fn write(time: Nanos) -> String {
    let (scale, unit) = match time {
        SECOND.. => (SECOND, "s"),
        0 | MILLISECOND.. => (MILLISECOND, "ms"),
        _ => (MICROSECOND, "us"),
    };
    format!("{}{unit}", in_units(time, scale))
}

/// Writes a time for people to read, to the microsecond once it is past a millisecond: `2.6 ms`.
pub fn show(time: Nanos) -> String {
    let rounded = time.saturating_add(MICROSECOND / 2) / MICROSECOND * MICROSECOND;
    match time {
        0 => "0 ms".to_owned(),
        1..MILLISECOND => format!("{} µs", in_units(time, MICROSECOND)),
        _ if time < 10 * SECOND && !time.is_multiple_of(SECOND) => {
            format!("{} ms", in_units(rounded, MILLISECOND))
        }
        _ => format!("{} s", in_units(rounded, SECOND)),
    }
}

/// A time as an exact decimal number of `unit`s, which must be a power of ten nanoseconds.
pub fn in_units(time: Nanos, unit: Nanos) -> String {
    let (whole, rest) = (time / unit, time % unit);
    if rest == 0 {
        return whole.to_string();
    }
    let fraction = format!("{rest:0width$}", width = unit.ilog10() as usize);
    format!("{whole}.{}", fraction.trim_end_matches('0'))
}

/// The longest time that divides all of these, or 0 if none of them is more than 0.
pub fn common_factor(times: impl IntoIterator<Item = Nanos>) -> Nanos {
    fn of_two(a: Nanos, b: Nanos) -> Nanos {
        if b == 0 { a } else { of_two(b, a % b) }
    }
    times.into_iter().fold(0, of_two)
}

/// How long a piece of work takes: always the same, or anything between two times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Takes {
    /// The least.
    pub shortest: Nanos,
    /// The most.
    pub longest: Nanos,
}

impl Takes {
    /// Reads `2ms` or `1ms..4ms`.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let shown = excerpt(text);
        // Otherwise `0.1ms...4ms` would be read as ending at 0.4 ms.
        if text.contains("...") {
            let cause = format!("The range `{shown}` has three dots.");
            return Err(Problem::new(cause, "Write two, as in 1ms..4ms."));
        }
        let (shortest, longest) = text.split_once("..").unwrap_or((text, text));
        let (shortest, longest) = (parse(shortest)?, parse(longest)?);
        if shortest > longest {
            let cause = format!("The range `{shown}` runs backwards.");
            return Err(Problem::new(cause, "Put the shorter time first."));
        }
        if longest - shortest > 3_600 * SECOND {
            let cause = format!("The ends of `{shown}` are over the limit of an hour apart.");
            return Err(Problem::new(cause, "Narrow the range."));
        }
        Ok(Takes { shortest, longest })
    }
}

impl fmt::Display for Takes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&write(self.shortest))?;
        if self.longest > self.shortest {
            write!(out, "..{}", write(self.longest))?;
        }
        Ok(())
    }
}
