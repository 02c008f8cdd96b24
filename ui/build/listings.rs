//! Cuts the functions that the code panel shows out of `core`, so that the page can show
//! nothing but the source that runs. A line that has gone missing fails the build.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use syn::spanned::Spanned;
use syn::{ImplItem, Item, Type};
use ticklab_core::course::own;

use crate::{colour, places};

/// The files and folders that the first lessons run. All other listings are fetched together,
/// when one of them is first shown.
const IN_FIRST_LOAD: [&str; 4] = [
    "textbook/executives/cooperative/",
    "textbook/error.rs",
    "node/",
    "course/basic.rs",
];

/// Rust source for the page to include.
pub fn generate() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../core/src");
    let (mut listings, mut constants) = (String::new(), String::new());
    let mut on_demand = Vec::new();
    let own = own::TASKS
        .iter()
        .map(|entry| ("course/own.rs", entry.name, &[][..]));
    let mut own_places = String::new();
    for (index, (file, function, marks)) in places::PLACES.iter().copied().chain(own).enumerate() {
        let source = fs::read_to_string(Path::new("../core/src").join(file))?;
        let (first, last) = find(&syn::parse_file(&source)?, function)
            .ok_or(format!("{file} has no `{function}`"))?;
        // A mistake's doc comment says what is wrong with it.
        let is_spoiler =
            |line: &&str| file.contains("/handouts/") && line.trim_start().starts_with("///");
        let first = first
            + source
                .lines()
                .skip(first - 1)
                .take_while(is_spoiler)
                .count();
        let lines: Vec<&str> = source.lines().take(last).skip(first - 1).collect();
        let indent = lines[0].len() - lines[0].trim_start().len();
        let html: Vec<String> = lines
            .iter()
            .map(|line| colour::to_html(line.get(indent..).unwrap_or("")))
            .collect();
        if file == "course/own.rs" {
            let line = lines
                .iter()
                .position(|line| line.contains("fn ") && !line.starts_with("//"))
                .unwrap_or(0);
            write!(own_places, "Place {{ listing: {index}, line: {line} }},")?;
        }
        let html = html.join("\n");
        let html = if IN_FIRST_LOAD.iter().any(|path| file.starts_with(path)) {
            format!("Html::BuiltIn({html:?})")
        } else {
            on_demand.push(html);
            format!("Html::OnDemand({})", on_demand.len() - 1)
        };
        writeln!(
            listings,
            "Listing {{ name: {function:?}, file: {file:?}, first_line: {first}, html: {html} }},"
        )?;
        for (name, text) in marks {
            let is_marked =
                |line: &&str| line.contains(text) && !line.trim_start().starts_with("//");
            let line = lines
                .iter()
                .position(is_marked)
                .ok_or(format!("`{function}` has no line with `{text}`"))?;
            writeln!(
                constants,
                "pub const {name}: Place = Place {{ listing: {index}, line: {line} }};"
            )?;
        }
    }
    Ok(format!(
        "pub const LISTINGS: &[Listing] = &[\n{listings}];\n\
         pub const ON_DEMAND_HTML: &[&str] = &{on_demand:?};\n\
         pub const OWN_TASKS: &[Place] = &[{own_places}];\n{constants}"
    ))
}

/// The first and last line of `function` or `Type::method`, with its doc comment.
fn find(file: &syn::File, wanted: &str) -> Option<(usize, usize)> {
    let span = file.items.iter().find_map(|item| match item {
        Item::Fn(function) if function.sig.ident == wanted => Some(function.span()),
        Item::Impl(block) => {
            let Type::Path(owner) = &*block.self_ty else {
                return None;
            };
            let owner = &owner.path.segments.last()?.ident;
            block.items.iter().find_map(|item| match item {
                ImplItem::Fn(method) if format!("{owner}::{}", method.sig.ident) == wanted => {
                    Some(method.span())
                }
                _ => None,
            })
        }
        _ => None,
    })?;
    Some((span.start().line, span.end().line))
}
