//! `report.html`, for the instructor to read.

use std::fmt::Write;

use ticklab_exchange::link::Shared;
use ticklab_marking::Failure;
use ticklab_trace::export::escape;

use super::marks::{Graded, Mark};
use super::{Remarks, a_few};

const STYLE: &str = "body { max-width: 60em; margin: 2em auto; padding: 0 1em; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
td, th { padding-right: 1.5em; text-align: left; overflow-wrap: normal } summary { padding: 0.3em 0; cursor: pointer } details { border-top: 1px solid #ccc } small { color: #555 } .bad { color: #b42318 } .good { color: #116b3a } li { margin: 0.2em 0 } li p { margin: 0; color: #555 }";

/// What stands between backticks is set as code.
fn prose(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| {
        if index % 2 == 1 {
            format!("<code>{}</code>", escape(piece))
        } else {
            escape(piece)
        }
    };
    text.split('`').enumerate().map(piece).collect()
}

/// What the instructor should know of how an attempt was judged.
fn circumstances(mark: &Mark) -> String {
    let updated = mark.judgement.as_ref().map_or(&[][..], |own| &own.updated);
    let mut sentences = Vec::new();
    if mark.is_void() {
        sentences.push("This answer passed when it was given. The exercise has changed since, and that voids it.".to_owned());
    }
    if !updated.is_empty() {
        sentences.push(format!("The student's scenario differs from the lesson in {}, so their answers were judged with the lesson's values.", a_few(updated)));
    }
    if mark.may_be_void() {
        sentences.push(
            "If you have changed the lesson since, that may have voided the answer.".to_owned(),
        );
    }
    if let Some(variant) = mark.other_variant() {
        sentences.push(format!(
            "It answers variant {variant}, and this id chooses variant {}. The id may have been given or changed later.",
            mark.by_id
        ));
    }
    match sentences.is_empty() {
        true => String::new(),
        false => format!("<p>{}</p>", prose(&sentences.join(" "))),
    }
}

fn row(student: &str, mark: &Mark, site: &str) -> String {
    let title = escape(&mark.title);
    let Some(judgement) = &mark.judgement else {
        return format!("<li>{title}: not attempted</li>");
    };
    let item = |failure: &Failure| {
        let link = Shared {
            name: format!("{student}: {}", mark.title),
            text: judgement.text.clone(),
            cursor: failure.at,
        }
        .to_fragment();
        format!(
            r#"<li>{} <a href="{}{link}">Show me</a></li>"#,
            prose(&failure.sentence),
            escape(site)
        )
    };
    let circumstances = circumstances(mark);
    match &judgement.failures[..] {
        [] => format!(r#"<li>{title}: <b class="good">passed</b>{circumstances}</li>"#),
        failures => format!(
            r#"<li>{title}: <b class="bad">failed</b>{circumstances}<ul>{}</ul></li>"#,
            failures.iter().map(item).collect::<String>()
        ),
    }
}

/// How the class did on each exercise.
fn summary(all: &[Graded]) -> String {
    let row = |(place, exercise): (usize, &Mark)| {
        let count = |test: fn(&Mark) -> bool| {
            all.iter()
                .filter(|graded| test(&graded.marks[place]))
                .count()
        };
        let (passed, tried) = (
            count(Mark::has_passed),
            count(|mark| mark.judgement.is_some()),
        );
        format!(
            "<tr><td>{}<td>{passed}<td>{}<td>{}",
            escape(&exercise.title),
            tried - passed,
            all.len() - tried
        )
    };
    let rows: String = all
        .iter()
        .take(1)
        .flat_map(|first| &first.marks)
        .enumerate()
        .map(row)
        .collect();
    format!(
        "<h2>By exercise</h2><table><tr><th>Exercise<th>Passed<th>Failed<th>Not attempted{rows}</table>"
    )
}

pub fn html(all: &[Graded], remarks: &Remarks, site: &str) -> String {
    let mut page = format!(
        r#"<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Ticklab grades</title><style>{STYLE}</style><main><h1>Ticklab grades</h1><p>Students: {}. Each link opens the student's own settings at the moment of failure, in the site at {}.</p>"#,
        all.len(),
        escape(site)
    );
    let sections = [
        (r#"<h2 class="bad">Not graded</h2>"#, &remarks.refused),
        (r#"<h2 class="bad">To put right</h2>"#, &remarks.errors),
        ("<h2>Notes</h2>", &remarks.notes),
    ];
    for (heading, items) in sections.into_iter().filter(|(_, items)| !items.is_empty()) {
        let items: String = items
            .iter()
            .map(|item| format!("<li>{}</li>", prose(item)))
            .collect();
        let _ = write!(page, "{heading}<ul>{items}</ul>");
    }
    page += &(summary(all) + "<h2>By student</h2>");
    for graded in all {
        let rows: String = graded
            .marks
            .iter()
            .map(|mark| row(graded.student, mark, site))
            .collect();
        let (student, file) = (escape(graded.student), escape(graded.file));
        let _ = writeln!(
            page,
            "<details><summary><b>{student}</b>: {} of {} <small>{file}</small></summary><ol>{rows}</ol></details>",
            graded.score(),
            graded.marks.len()
        );
    }
    page + "</main></html>\n"
}
