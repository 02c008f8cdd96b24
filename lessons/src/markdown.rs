//! A lesson's Markdown: cutting it into sections, and turning it into HTML that cannot run.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

/// The start of a link that moves the cursor: `[see it](at:3.04ms)`.
pub const MOMENT_LINK: &str = "at:";

/// A heading of level one or two, and what stands under it.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub title: String,
    /// From `## Title {#id}`.
    pub id: Option<String>,
    pub body: String,
    /// The line of its heading, counted from 1.
    pub line: usize,
}

pub(crate) fn sections(markdown: &str) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    let (mut body_start, mut in_heading) = (0, false);
    for (event, range) in
        Parser::new_ext(markdown, Options::ENABLE_HEADING_ATTRIBUTES).into_offset_iter()
    {
        match (event, sections.last_mut()) {
            (Event::Start(Tag::Heading { level, id, .. }), previous)
                if level <= HeadingLevel::H2 =>
            {
                if let Some(previous) = previous {
                    previous.body = markdown[body_start..range.start].trim().to_owned();
                }
                (body_start, in_heading) = (range.end, true);
                sections.push(Section {
                    title: String::new(),
                    id: id.map(|id| id.to_string()),
                    body: markdown[body_start..].trim().to_owned(),
                    line: markdown[..range.start].matches('\n').count() + 1,
                });
            }
            (Event::Text(text) | Event::Code(text), Some(section)) if in_heading => {
                section.title.push_str(&text)
            }
            (Event::End(TagEnd::Heading(_)), _) => in_heading = false,
            _ => {}
        }
    }
    sections
}

/// The times, as written, of the links that move the cursor.
pub(crate) fn moment_links(markdown: &str) -> Vec<String> {
    let time = |event| match event {
        Event::Start(Tag::Link { dest_url, .. }) => {
            dest_url.strip_prefix(MOMENT_LINK).map(str::to_owned)
        }
        _ => None,
    };
    Parser::new(markdown).filter_map(time).collect()
}

/// Raw HTML comes out as text, and a link that could run script leads nowhere.
/// Pictures give way to their descriptions, since fetching one would tell a server of the student.
pub fn to_html(markdown: &str) -> String {
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(|mut event| {
        match &mut event {
            Event::Html(raw) | Event::InlineHtml(raw) => return Some(Event::Text(raw.clone())),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
            Event::Start(Tag::Link { dest_url, .. }) if !is_harmless(dest_url) => {
                *dest_url = "#".into()
            }
            _ => {}
        }
        Some(event)
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

pub(crate) fn is_harmless(url: &str) -> bool {
    [MOMENT_LINK, "https://", "http://", "#"]
        .iter()
        .any(|start| url.starts_with(start))
}

/// Stops a line from breaking between a number and its unit.
pub fn keep_units_with_numbers(text: &str) -> String {
    const UNITS: [&str; 11] = [
        "µs", "ms", "s", "Hz", "V", "m", "km", "mA", "mAh", "ppm", "°C",
    ];
    let mut kept = String::new();
    for (index, word) in text.split(' ').enumerate() {
        let letters = word
            .split(|c: char| !c.is_ascii_alphabetic() && !"°µ".contains(c))
            .next()
            .unwrap_or_default();
        let is_unit = kept.ends_with(|c: char| c.is_ascii_digit())
            && (UNITS.contains(&letters) || word.starts_with('%'));
        kept.extend((index > 0).then_some(if is_unit { '\u{a0}' } else { ' ' }));
        kept.push_str(word);
    }
    kept
}
