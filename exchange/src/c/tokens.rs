//! Splits C source into tokens, and drops its comments.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
    /// Whether the token is the first on its line, as the preprocessor counts lines.
    pub is_first: bool,
    /// Whether the token follows the previous token with no space between.
    pub is_joined: bool,
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.text
            .starts_with(|own: char| own.is_alphabetic() || own == '_')
    }
}

fn quoted_length(rest: &str) -> usize {
    let (quote, mut is_escaped) = (rest.as_bytes()[0], false);
    let is_end = |byte: u8| {
        let is_end = !is_escaped && (byte == quote || byte == b'\n');
        is_escaped = !is_escaped && byte == b'\\';
        is_end
    };
    rest.bytes()
        .skip(1)
        .position(is_end)
        .map_or(rest.len(), |inside| {
            inside + 1 + usize::from(rest.as_bytes()[inside + 1] == quote)
        })
}

pub fn split(source: &str) -> Vec<Token<'_>> {
    const PAIRS: [&str; 8] = ["<<", ">>", "<=", ">=", "==", "!=", "&&", "||"];
    let (mut tokens, mut rest) = (Vec::new(), source);
    let (mut line, mut is_first, mut is_joined) = (1, true, false);
    while let Some(first) = rest.chars().next() {
        let in_word = |own: char| {
            own.is_alphanumeric() || own == '_' || (own == '.' && first.is_ascii_digit())
        };
        let (length, is_token) = match first {
            '\\' if rest.starts_with("\\\n") => (2, false),
            '/' if rest.starts_with("//") => (
                rest.match_indices('\n')
                    .map(|found| found.0)
                    .find(|end| !rest[..*end].ends_with('\\'))
                    .unwrap_or(rest.len()),
                false,
            ),
            '/' if rest.starts_with("/*") => (
                rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
                false,
            ),
            '"' | '\'' => (quoted_length(rest), true),
            _ if in_word(first) => (rest.find(|own| !in_word(own)).unwrap_or(rest.len()), true),
            _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => (2, true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        let (text, after) = rest.split_at(length);
        tokens.extend(is_token.then_some(Token {
            text,
            line,
            is_first,
            is_joined,
        }));
        (is_first, is_joined) = (first == '\n' || (is_first && !is_token), is_token);
        line += text.matches('\n').count();
        rest = after;
    }
    tokens
}

/// Splits an argument list such as `(a, b(c, d))` at its outer commas. Returns the arguments, and
/// the number of tokens in the whole list.
pub fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(Vec<&'t [Token<'a>]>, usize)> {
    /// The most tokens in a list. No real call has more, and without a limit a file full of opening
    /// brackets would be searched to its end once for each bracket.
    const LONGEST: usize = 400;
    let (mut found, mut start, mut depth) = (Vec::new(), 1, 0);
    for (index, token) in tokens.iter().enumerate().take(LONGEST) {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        match (token.text, depth) {
            (")", 0) if index > 0 => {
                found.push(&tokens[start..index]);
                return Some((found, index + 1));
            }
            (_, ..=0) => return None,
            (",", 1) => found.push(&tokens[std::mem::replace(&mut start, index + 1)..index]),
            _ => {}
        }
    }
    None
}
