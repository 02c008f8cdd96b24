//! Reads a length of time that is counted in ticks.

use ticklab_core::Nanos;

use crate::Problem;
use crate::duration::show;
use crate::fields::Field;

/// A bare number of ticks, or a time that is a whole number of them.
pub fn ticks(field: &Field, tick: Nanos) -> Result<u16, Problem> {
    let starts_as_number = field
        .typed()
        .trim()
        .starts_with(|c: char| c.is_ascii_digit() || c == '.');
    if !field.is_text() || !starts_as_number || tick == 0 {
        return field.integer(0..=u16::MAX);
    }
    if let Ok(count) = field.typed().trim().parse() {
        return Ok(count);
    }
    let time = field.duration()?;
    let below = time / tick;
    if time % tick != 0 {
        let cause = format!(
            "{} is not a whole number of {} ticks.",
            show(time),
            show(tick)
        );
        let fix = format!(
            "Use {} or {}, or change the tick.",
            show(below * tick),
            show((below + 1) * tick)
        );
        return Err(field.problem(cause, fix));
    }
    u16::try_from(below).map_err(|_| {
        let cause = format!(
            "{} is {below} ticks, and the table counts only to 65535.",
            show(time)
        );
        field.problem(cause, "Lengthen the tick.")
    })
}
