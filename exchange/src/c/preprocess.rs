//! Enough of C's preprocessor for a lab's file: macros and conditions, but no includes.

use std::collections::{BTreeMap, BTreeSet};

use ticklab_scenario::Problem;

use super::expression;
use super::tokens::{self, Token};

const DEEPEST: usize = 32;

struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
}

#[derive(Default)]
pub struct Preprocessor<'a> {
    macros: BTreeMap<&'a str, Macro<'a>>,
    /// For each open `#if`: whether the current branch is taken, and whether any branch has been.
    conditions: Vec<(bool, bool)>,
    /// Undefined names that a condition tested. A header, which is not read, might define them.
    pub unknown: BTreeSet<&'a str>,
    work: usize,
}

impl<'a> Preprocessor<'a> {
    pub fn run(&mut self, tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>, Problem> {
        let (mut out, mut code) = (Vec::new(), Vec::new());
        for line in tokens.chunk_by(|_, next| !next.is_first) {
            if line[0].text == "#" {
                self.expand(&std::mem::take(&mut code), &mut Vec::new(), &mut out)?;
                self.obey(&line[1..])?;
            } else if self.is_active() {
                code.extend(line);
            }
        }
        self.expand(&code, &mut Vec::new(), &mut out)?;
        Ok(out)
    }

    fn is_active(&self) -> bool {
        self.conditions.last().is_none_or(|condition| condition.0)
    }

    fn obey(&mut self, directive: &[Token<'a>]) -> Result<(), Problem> {
        let Some((word, rest)) = directive.split_first() else {
            return Ok(());
        };
        match (word.text, rest) {
            ("if" | "ifdef" | "ifndef", _) => {
                let holds = self.is_active() && self.holds(word.text, rest)?;
                self.conditions.push((holds, holds || !self.is_active()));
            }
            ("elif" | "else", _) => {
                if let Some((_, is_over)) = self.conditions.pop() {
                    let holds = !is_over && (word.text == "else" || self.holds("if", rest)?);
                    self.conditions.push((holds, holds || is_over));
                }
            }
            ("endif", _) => drop(self.conditions.pop()),
            ("define", [name, body @ ..]) if self.is_active() => {
                let list = tokens::arguments(body).filter(|_| body[0].is_joined);
                let parameters = list.as_ref().map(|(list, _)| {
                    list.iter()
                        .filter_map(|own| Some(own.first()?.text))
                        .collect()
                });
                self.macros.insert(
                    name.text,
                    Macro {
                        parameters,
                        body: body[list.map_or(0, |list| list.1)..].to_vec(),
                    },
                );
            }
            ("undef", [name, ..]) if self.is_active() => drop(self.macros.remove(name.text)),
            _ => {}
        }
        Ok(())
    }

    fn is_defined(&mut self, name: &'a str) -> bool {
        let is_defined = self.macros.contains_key(name);
        self.unknown.extend((!is_defined).then_some(name));
        is_defined
    }

    fn holds(&mut self, word: &str, mut condition: &[Token<'a>]) -> Result<bool, Problem> {
        if word != "if" {
            return Ok(condition
                .first()
                .is_some_and(|name| self.is_defined(name.text))
                == (word == "ifdef"));
        }
        let (mut plain, mut expanded) = (Vec::new(), Vec::new());
        while let Some((token, rest)) = condition.split_first() {
            let (name, length) = match (token.text, rest) {
                ("defined", [open, name, _, ..]) if open.text == "(" => (Some(name.text), 3),
                ("defined", [name, ..]) => (Some(name.text), 1),
                _ => (None, 0),
            };
            plain.push(name.map_or(*token, |name| Token {
                text: if self.is_defined(name) { "1" } else { "0" },
                ..*token
            }));
            condition = &rest[length..];
        }
        self.expand(&plain, &mut Vec::new(), &mut expanded)?;
        self.unknown.extend(
            expanded
                .iter()
                .filter(|token| token.is_name())
                .map(|token| token.text),
        );
        Ok(expression::value(&expanded, &|_| Some(0)).is_ok_and(|value| value != 0))
    }

    /// Expands the macros in some tokens. `open` lists the macros that are already being expanded,
    /// which C does not expand again.
    fn expand(
        &mut self,
        mut tokens: &[Token<'a>],
        open: &mut Vec<&'a str>,
        out: &mut Vec<Token<'a>>,
    ) -> Result<(), Problem> {
        while let Some((token, rest)) = tokens.split_first() {
            tokens = rest;
            let known = self
                .macros
                .get(token.text)
                .filter(|_| !open.contains(&token.text));
            let call = known
                .and_then(|own| own.parameters.as_ref())
                .map(|_| tokens::arguments(rest));
            // The search for the end of a macro call counts towards the limit on work too.
            self.work += token.text.len()
                + known.map_or(0, |own| own.body.len())
                + call.as_ref().map_or(0, |_| 40);
            if self.work > ticklab_scenario::limits::FILE_BYTES || open.len() > DEEPEST {
                let cause =
                    format!("The macros expand to over the limit of 1 MiB, or {DEEPEST} deep.");
                return Err(Problem::new(
                    cause,
                    "Copy the calls and their constants to a file of their own.",
                )
                .on_line(token.line));
            }
            let (Some(known), None | Some(Some(_))) = (known, &call) else {
                out.push(*token);
                continue;
            };
            let (parameters, body) = (
                known.parameters.clone().unwrap_or_default(),
                known.body.clone(),
            );
            let (arguments, length) = call.flatten().unwrap_or_default();
            let mut replaced = Vec::new();
            for piece in body {
                match parameters
                    .iter()
                    .position(|name| *name == piece.text)
                    .and_then(|place| arguments.get(place))
                {
                    Some(argument) => {
                        // An argument may call the same macro again.
                        open.push("");
                        self.expand(argument, open, &mut replaced)?;
                        open.pop();
                    }
                    None => replaced.push(Token {
                        line: token.line,
                        ..piece
                    }),
                }
            }
            tokens = &rest[length..];
            open.push(token.text);
            self.expand(&replaced, open, out)?;
            open.pop();
        }
        Ok(())
    }
}
