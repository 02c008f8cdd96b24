//! Variables hold whole numbers. A notation lets one stand for `31.3 m/s` or `0xFC18`.

use std::ops::RangeInclusive;

use crate::fields::Field;
use crate::{Problem, excerpt};

/// How a variable's whole number is read and written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// How many of its last digits stand after the point.
    pub decimals: u8,
    /// What follows the number on screen.
    pub unit: String,
    /// Whether people see it in hexadecimal.
    pub hex: bool,
}

impl Notation {
    /// The whole number that stands for 1.
    pub fn one(&self) -> u32 {
        10u32.pow(self.decimals.into())
    }

    /// The quantity that a whole number stands for.
    pub fn quantity(&self, value: i32) -> f64 {
        f64::from(value) / f64::from(self.one())
    }

    /// Exactly, in decimal, for a program to read: `31.3`.
    pub fn decimal(&self, value: i32) -> String {
        let sign = if value < 0 { "-" } else { "" };
        format!(
            "{sign}{}",
            crate::duration::in_units(value.unsigned_abs().into(), self.one().into())
        )
    }

    /// Exactly, as it is written in a scenario.
    pub fn write(&self, value: i32) -> String {
        if self.hex && value >= 0 && self.decimals == 0 {
            format!("{value:#X}")
        } else {
            self.decimal(value)
        }
    }

    /// For people, to three places at most: `31.3 m/s`.
    pub fn show(&self, value: i32) -> String {
        let step = i64::from(self.one() / 1000).max(1);
        let rounded = (i64::from(value) + step / 2).div_euclid(step) * step;
        let number = self.write(i32::try_from(rounded).unwrap_or(value));
        format!("{number} {}", self.unit).trim_end().to_owned()
    }

    /// Reads a quantity, and gives the whole number for it.
    pub fn read(&self, field: &Field, range: RangeInclusive<i32>) -> Result<i32, Problem> {
        if self.decimals == 0 && !self.hex {
            return field.integer(range);
        }
        let (typed, least, most) = (
            field.typed(),
            self.write(*range.start()),
            self.write(*range.end()),
        );
        let refuse =
            |cause: &str, fix: &str| field.problem(format!("`{}` {cause}.", excerpt(&typed)), fix);
        let in_range = format!("Use a number from {least} to {most}.");
        // TOML has no `.5`, so a form stores that as text.
        let quantity = field
            .number()
            .ok()
            .or(typed.trim().parse().ok())
            .or_else(|| hexadecimal(&typed))
            .filter(|number| number.is_finite());
        let scaled =
            quantity.ok_or_else(|| refuse("is not a number", &in_range))? * f64::from(self.one());
        if !(f64::from(*range.start())..=f64::from(*range.end())).contains(&scaled.round()) {
            return Err(refuse("is out of range", &in_range));
        }
        if (scaled - scaled.round()).abs() > 1e-4 {
            return Err(refuse(
                "has too many decimal places",
                &format!("Round it to {}.", self.decimals),
            ));
        }
        Ok(scaled.round() as i32)
    }
}

/// TOML has no `0X` either.
fn hexadecimal(typed: &str) -> Option<f64> {
    let digits = typed.trim().strip_prefix("0X")?;
    u32::from_str_radix(digits, 16).ok().map(f64::from)
}
