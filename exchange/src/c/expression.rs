//! Evaluates C's constant expressions, in whole numbers.

use super::tokens::Token;

/// The most tokens in an expression. No lab needs more, and the parser would recurse too deeply.
const LONGEST: usize = 200;

/// The binary operators, from the lowest precedence to the highest.
const LEVELS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["|"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// Evaluates `tokens`, looking names up with `constant`. The error is the first token that cannot
/// be evaluated.
pub fn value<'a>(
    tokens: &[Token<'a>],
    constant: &dyn Fn(&str) -> Option<i64>,
) -> Result<i64, &'a str> {
    if let Some(extra) = tokens.get(LONGEST) {
        return Err(extra.text);
    }
    let mut parser = Parser { tokens, constant };
    let value = parser.binary(0)?;
    parser
        .tokens
        .first()
        .map_or(Ok(value), |extra| Err(extra.text))
}

struct Parser<'p, 'a> {
    tokens: &'p [Token<'a>],
    constant: &'p dyn Fn(&str) -> Option<i64>,
}

fn literal(text: &str) -> Option<i64> {
    let digits = text
        .trim_end_matches(['u', 'U', 'l', 'L'])
        .to_ascii_lowercase();
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x', ..] => (&digits[2..], 16),
        [b'0', b'b', ..] => (&digits[2..], 2),
        [b'0', ..] => (&digits[..], 8),
        _ => (&digits[..], 10),
    };
    i64::from_str_radix(digits, radix).ok()
}

fn apply(operator: &str, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        "+" => left.checked_add(right)?,
        "-" => left.checked_sub(right)?,
        "*" => left.checked_mul(right)?,
        "/" => left.checked_div(right)?,
        "%" => left.checked_rem(right)?,
        "<<" => left.checked_mul(2i64.checked_pow(right.try_into().ok()?)?)?,
        ">>" => left.checked_shr(right.try_into().ok()?)?,
        "|" => left | right,
        "&" => left & right,
        "||" => (left != 0 || right != 0).into(),
        "&&" => (left != 0 && right != 0).into(),
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        ">" => (left > right).into(),
        "<=" => (left <= right).into(),
        _ => (left >= right).into(),
    })
}

impl<'a> Parser<'_, 'a> {
    fn next(&mut self) -> Result<Token<'a>, &'a str> {
        let (first, rest) = self.tokens.split_first().ok_or(")")?;
        self.tokens = rest;
        Ok(*first)
    }

    fn binary(&mut self, loosest: usize) -> Result<i64, &'a str> {
        let mut left = self.unary()?;
        let level_of = |token: &Token| LEVELS.iter().position(|level| level.contains(&token.text));
        while let Some(level) = self
            .tokens
            .first()
            .and_then(level_of)
            .filter(|level| *level >= loosest)
        {
            let operator = self.next()?.text;
            left = apply(operator, left, self.binary(level + 1)?).ok_or(operator)?;
        }
        Ok(left)
    }

    /// Called after an opening bracket. If that bracket begins a cast, returns how many of the
    /// cast's tokens are still to be read.
    fn cast(&self) -> Option<usize> {
        let names = self
            .tokens
            .iter()
            .take_while(|token| token.is_name() && (self.constant)(token.text).is_none())
            .count();
        let [close, next, ..] = &self.tokens[names..] else {
            return None;
        };
        let begins_a_value = next.text == "("
            || next
                .text
                .starts_with(|own: char| own.is_alphanumeric() || own == '_');
        (names > 0 && close.text == ")" && begins_a_value).then_some(names + 1)
    }

    fn unary(&mut self) -> Result<i64, &'a str> {
        let token = self.next()?;
        match (token.text, self.cast()) {
            ("(", Some(length)) => {
                self.tokens = &self.tokens[length..];
                self.unary()
            }
            ("(", None) => {
                let inside = self.binary(0)?;
                self.next().and_then(|close| {
                    if close.text == ")" {
                        Ok(inside)
                    } else {
                        Err(close.text)
                    }
                })
            }
            ("+", _) => self.unary(),
            ("-", _) => self.unary()?.checked_neg().ok_or("-"),
            ("!", _) => Ok((self.unary()? == 0).into()),
            (name, _) if token.is_name() => (self.constant)(name).ok_or(name),
            (number, _) => literal(number).ok_or(number),
        }
    }
}
