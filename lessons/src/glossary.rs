//! The course's terms, and which of them a step uses.

use std::sync::LazyLock;

use crate::markdown::{self, Section};

/// Each heading lists a term's spellings, with commas between.
const GLOSSARY: &str = include_str!("../glossary.md");

fn entries() -> impl Iterator<Item = &'static Section> {
    static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| markdown::sections(GLOSSARY));
    SECTIONS.iter().skip(1)
}

fn definitions(entries: impl Iterator<Item = &'static Section>) -> String {
    let item = |entry: &Section| {
        format!(
            "<dt>{}</dt><dd>{}</dd>",
            entry.title,
            markdown::to_html(&entry.body)
        )
    };
    entries.map(item).collect()
}

/// A spelling with inner capitals must have them in the text too, or `CAN` would be found in "you can".
fn uses(text: &str, spelling: &str) -> bool {
    let is_exact = spelling.chars().skip(1).any(char::is_uppercase);
    let fold = |own: &str| {
        if is_exact {
            own.to_owned()
        } else {
            own.to_lowercase()
        }
    };
    let (text, spelling) = (fold(text), fold(spelling));
    text.match_indices(&spelling).any(|(start, found)| {
        let after = &text[start + found.len()..];
        !text[..start].ends_with(char::is_alphanumeric)
            && !after
                .strip_prefix('s')
                .unwrap_or(after)
                .starts_with(char::is_alphanumeric)
    })
}

/// A task called `encoder`, or a link to a `frame` event, is no use of that term.
fn without_code_and_targets(markdown: &str) -> String {
    let words = pulldown_cmark::Parser::new(markdown).map(|event| match event {
        pulldown_cmark::Event::Text(text) => text.to_string(),
        _ => String::new(),
    });
    words
        .collect::<Vec<_>>()
        .join(" ")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// Every term, as HTML.
pub fn whole() -> String {
    format!(r#"<dl class="terms">{}</dl>"#, definitions(entries()))
}

/// HTML for a closed box of the terms in this Markdown, or nothing if it has none.
pub(crate) fn box_for(markdown: &str) -> String {
    let text = without_code_and_targets(markdown);
    match definitions(entries().filter(|entry| {
        entry
            .title
            .split(", ")
            .any(|spelling| uses(&text, spelling))
    })) {
        none if none.is_empty() => none,
        items => format!(
            r##"<details class="glossary"><summary>Terms in this step</summary><dl class="terms">{items}</dl><a href="#/glossary">The whole glossary</a></details>"##
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_found_as_a_whole_word_in_any_of_its_spellings() {
        let found = box_for("Two **watchdogs** can stick. The duty\ncycle, and a WCET.");
        let terms: Vec<&str> = found
            .split("<dt>")
            .skip(1)
            .filter_map(|item| item.split([',', '<']).next())
            .collect();
        assert_eq!(terms, ["Duty", "Watchdog", "WCET"]);
        assert_eq!(box_for("You can [see](at:1ms/frame) an `encoder`."), "");
    }

    #[test]
    fn the_terms_are_in_alphabetical_order() {
        let key = |entry: &Section| {
            entry
                .title
                .split(',')
                .next()
                .map(|term| term.to_lowercase().replace(['-', ' '], ""))
        };
        let terms: Vec<_> = entries().map(key).collect();
        assert_eq!(terms.windows(2).find(|pair| pair[0] >= pair[1]), None);
    }
}
