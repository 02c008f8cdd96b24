//! Finds the pictures and links that an author wrote, and that the page would not show.

use pulldown_cmark::{BrokenLink, Event, Options, Parser, Tag};
use ticklab_scenario::{Problem, excerpt};

use crate::markdown::{self, is_harmless};
use crate::{FileProblem, Files, Lesson};

/// Every picture or link of a lesson that [`markdown::to_html`] would leave out or disable.
/// The lesson works without them, so these are warnings.
pub fn dropped(lesson: &Lesson, files: &impl Files) -> Vec<FileProblem> {
    let mut found = Vec::new();
    let mut report = |name: &str, problem: Problem| {
        found.push(FileProblem {
            file: format!("{}/{name}", lesson.id),
            problem: Box::new(problem),
        })
    };
    let prose = files.read(&format!("{}/lesson.md", lesson.id));
    let prose = prose.unwrap_or_default();
    for problem in in_markdown(&prose).chain(stray_references(&prose)) {
        report("lesson.md", problem);
    }
    for step in &lesson.steps {
        for question in step.prediction.iter().chain(&step.hunt) {
            let replies = question.choices.iter().map(|choice| &choice.reply);
            for problem in replies
                .chain([&question.question])
                .flat_map(|text| in_markdown(text))
            {
                // Its line counts from the start of a TOML string, so the step is named instead.
                let cause = format!("In the step `{}`: {}", step.id, problem.cause);
                report("lesson.toml", Problem::new(cause, problem.mend));
            }
        }
    }
    found
}

fn in_markdown(text: &str) -> impl Iterator<Item = Problem> {
    let events = Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter();
    events.filter_map(|(event, range)| {
        let problem = match event {
            Event::Start(Tag::Image { dest_url, .. }) => Problem::new(
                format!(
                    "The picture `{}` will not be shown, only its description.",
                    excerpt(&dest_url)
                ),
                "Put it on the web, and link to it.",
            ),
            Event::Start(Tag::Link { dest_url, .. }) if !is_harmless(&dest_url) => Problem::new(
                format!("The link to `{}` will lead nowhere.", excerpt(&dest_url)),
                "Begin it with https://, http://, at: or #.",
            ),
            Event::Html(html) | Event::InlineHtml(html) if is_picture_or_link(&html) => {
                Problem::new(
                    format!("The HTML `{}` will be shown as text.", excerpt(html.trim())),
                    "Write a link as [words](https://…).",
                )
            }
            _ => return None,
        };
        Some(problem.on_line(text[..range.start].matches('\n').count() + 1))
    })
}

fn is_picture_or_link(html: &str) -> bool {
    let html = html.to_lowercase();
    ["<img", "<svg", "<video", "<iframe", "<a "]
        .iter()
        .any(|tag| html.contains(tag))
}

/// Each section is turned into HTML alone, so `[words][label]` cannot reach a `[label]: address`
/// that stands under another heading.
fn stray_references(text: &str) -> Vec<Problem> {
    let whole = Parser::new(text);
    let mut found = Vec::new();
    for section in markdown::sections(text) {
        let note = |link: BrokenLink| {
            if whole.reference_definitions().get(&link.reference).is_some() {
                let cause = format!(
                    "The link `[{}]` will lead nowhere, because its address is in another section.",
                    excerpt(&link.reference)
                );
                let fix = "Move the line with the address into this section.";
                found.push(Problem::new(cause, fix).on_line(section.line));
            }
            None
        };
        Parser::new_with_broken_link_callback(&section.body, Options::empty(), Some(note)).count();
    }
    found.dedup();
    found
}
