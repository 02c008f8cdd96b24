//! Lines of working, kept to a length that someone would read.

use ticklab_core::Nanos;
use ticklab_scenario::duration::{MICROSECOND, MILLISECOND, in_units};

/// A longer sum is not written out.
pub const MAX_TERMS: usize = 12;
const MAX_STEPS: usize = 30;

/// The one unit in which a resource's working gives its times.
#[derive(Clone, Copy, Debug)]
pub struct Unit(Nanos);

impl Unit {
    pub fn suiting(longest_job: Nanos) -> Self {
        Unit(if longest_job < MILLISECOND {
            MICROSECOND
        } else {
            MILLISECOND
        })
    }

    pub fn number(self, time: Nanos) -> String {
        in_units(time, self.0)
    }

    pub fn time(self, time: Nanos) -> String {
        let symbol = if self.0 == MILLISECOND { "ms" } else { "µs" };
        format!("{} {symbol}", self.number(time))
    }
}

/// Keeps the first steps of a calculation and all its conclusions, and counts what lies between.
#[derive(Debug)]
pub struct Working {
    lines: Vec<String>,
    room: usize,
    left_out: usize,
}

impl Working {
    /// Among very many tasks, writing the steps would take longer than making them.
    pub fn among(tasks: usize) -> Self {
        Working {
            lines: Vec::new(),
            room: if tasks <= 3 * MAX_TERMS { MAX_STEPS } else { 0 },
            left_out: 0,
        }
    }

    pub fn shows_steps(&self) -> bool {
        self.room > 0
    }

    pub fn step(&mut self, line: impl FnOnce() -> String) {
        if self.shows_steps() {
            self.room -= 1;
            self.lines.push(line());
        } else {
            self.left_out += 1;
        }
    }

    pub fn say(&mut self, line: String) {
        match std::mem::take(&mut self.left_out) {
            0 => {}
            1 => self.lines.push("… (1 step is left out)".to_owned()),
            steps => self.lines.push(format!("… ({steps} steps are left out)")),
        }
        self.lines.push(line);
    }

    pub fn into_lines(self) -> Vec<String> {
        self.lines
    }

    pub fn end(mut self, conclusion: String) -> Vec<String> {
        self.say(conclusion);
        self.lines
    }
}

/// Joins the terms of a sum or a product, with a gap in the middle of a long one.
pub fn series<T>(items: &[T], sign: &str, term: impl Fn(&T) -> String) -> String {
    let terms: Vec<String> = match items {
        [] => vec!["0".to_owned()],
        [first, second, .., last] if items.len() > MAX_TERMS => {
            let gap = format!("… ({} more)", items.len() - 3);
            vec![term(first), term(second), gap, term(last)]
        }
        _ => items.iter().map(term).collect(),
    };
    terms.join(sign)
}

/// To three decimals, or six where three would hide on which side of 1 it lies.
pub fn decimal(ratio: f64) -> String {
    let millionths = (ratio * 1e6).round() as u64;
    match millionths.saturating_add(500) / 1000 {
        1000 => in_units(millionths, 1_000_000),
        thousandths => in_units(thousandths, 1000),
    }
}

/// The sign between two figures in a test that asks for "at most".
pub fn relation(holds: bool) -> &'static str {
    if holds { "≤" } else { ">" }
}
