//! The gradebook, and the report for people.

use std::fmt::Write;
use std::io;

use ticklab_exchange::link::Shared;
use ticklab_trace::export::{as_text, escape};

use super::{Graded, Mark};

const STYLE: &str = "body { max-width: 60em; margin: 2em auto; padding: 0 1em; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
td, th { padding-right: 1.5em; text-align: left; overflow-wrap: normal } summary { padding: 0.3em 0; cursor: pointer } details { border-top: 1px solid #ccc } small { color: #555 } .bad { color: #b42318 } .good { color: #116b3a }";

/// Canvas wants these five columns first, and tries both kinds of SIS id. Moodle asks which is which.
pub fn gradebook(all: &[Graded], item: &str) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record([
        "Student",
        "ID",
        "SIS User ID",
        "SIS Login ID",
        "Section",
        &as_text(item),
    ])?;
    for graded in all {
        let id = as_text(&graded.student);
        writer.write_record([&*id, "", &id, &id, "", &graded.score().to_string()])?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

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

fn row(student: &str, mark: &Mark, site: &str) -> String {
    let title = escape(&mark.title);
    let Some((text, faults)) = &mark.attempt else {
        return format!("<li>{title}: not attempted</li>");
    };
    let item = |fault: &super::Fault| {
        let link = Shared {
            name: format!("{student}: {}", mark.title),
            text: text.clone(),
            cursor: fault.at,
        }
        .to_fragment();
        format!(
            r#"<li>{} <a href="{}{link}">Show me</a></li>"#,
            prose(&fault.sentence),
            escape(site)
        )
    };
    match &faults[..] {
        [] => format!(r#"<li>{title}: <b class="good">passed</b></li>"#),
        _ => format!(
            r#"<li>{title}: <b class="bad">failed</b><ul>{}</ul></li>"#,
            faults.iter().map(item).collect::<String>()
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
            count(|mark| mark.attempt.is_some()),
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

pub fn html(all: &[Graded], refused: &[String], site: &str) -> String {
    let mut page = format!(
        r#"<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Ticklab grades</title><style>{STYLE}</style><main><h1>Ticklab grades</h1><p>Students: {}. Each link opens the student's own settings at the moment of failure, in the site at {}.</p>"#,
        all.len(),
        escape(site)
    );
    if !refused.is_empty() {
        let items: String = refused
            .iter()
            .map(|why| format!("<li>{}</li>", prose(why)))
            .collect();
        let _ = write!(page, r#"<h2 class="bad">Not graded</h2><ul>{items}</ul>"#);
    }
    page += &(summary(all) + "<h2>By student</h2>");
    for graded in all {
        let notes: String = graded
            .notes
            .iter()
            .map(|note| format!("<p>{}</p>", prose(note)))
            .collect();
        let rows: String = graded
            .marks
            .iter()
            .map(|mark| row(&graded.student, mark, site))
            .collect();
        let (student, file) = (escape(&graded.student), escape(&graded.file));
        let _ = writeln!(
            page,
            "<details><summary><b>{student}</b>: {} of {} <small>{file}</small></summary>{notes}<ol>{rows}</ol></details>",
            graded.score(),
            graded.marks.len()
        );
    }
    page + "</main></html>\n"
}
