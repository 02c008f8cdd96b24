//! Takes in a file or a pasted table, says what became of it, and asks what it must.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_exchange::{Column, Form, Imported, Options, Question, Refusal, Sample, Unit, hand_in};
use ticklab_scenario::kinds::SchedulerTraits;
use ticklab_scenario::{Problem, Scenario, duration, limits, policy};
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::desk::Desk;
use crate::files;
use crate::text::{shorten, with_names};

#[derive(Clone)]
pub struct Attempt {
    name: String,
    bytes: Arc<[u8]>,
    options: Options,
    outcome: Result<Imported, Refusal>,
    /// The text that an earlier reading of the same file put on the desk.
    shown: Option<String>,
}

type Reader = fn(&str, &[u8], &Options) -> Result<Imported, Refusal>;

#[wasm_split(importers, fallible)]
fn fetch_reader() -> Result<Reader, SplitLoaderError> {
    Ok(ticklab_exchange::import)
}

/// Only a question's answer sets a scheduler.
fn with_scheduler(mut imported: Imported, options: &Options) -> Result<Imported, Refusal> {
    if let Some(scheduler) = &options.scheduler {
        imported.text = policy::switch(&imported.text, 0, scheduler)?;
    }
    Ok(imported)
}

async fn read(desk: Desk, name: String, bytes: Arc<[u8]>, options: Options, shown: Option<String>) {
    let outcome = match fetch_reader().await {
        Ok(import) => {
            import(&name, &bytes, &options).and_then(|imported| with_scheduler(imported, &options))
        }
        Err(_) => Err(Problem::new(
            "The importer could not be loaded.",
            "Check the connection, and try again.",
        )
        .into()),
    };
    if desk.import.is_disposed() {
        return;
    }
    match &outcome {
        Ok(imported) if shown == Some(desk.text()) => desk.replace(imported.text.clone()),
        Ok(imported) => desk.open_new(
            &shorten(name.rsplit_once('.').map_or(&name, |(stem, _)| stem), 60),
            imported.text.clone(),
        ),
        Err(_) => {}
    }
    let shown = outcome
        .as_ref()
        .map(|imported| imported.text.clone())
        .ok()
        .or(shown);
    desk.import.set(Some(Attempt {
        name,
        bytes,
        options,
        outcome,
        shown,
    }));
    request_animation_frame(|| crate::widgets::scroll_to("import"));
}

pub fn take_file(desk: Desk, file: web_sys::File) {
    spawn_local(async move {
        match files::read(&file, limits::FILE_BYTES + 1).await {
            Some(bytes) if hand_in::is_one(&bytes) => desk.work.load(file),
            Some(bytes) => read(desk, file.name(), bytes.into(), Options::default(), None).await,
            None => drop(
                desk.notice
                    .try_set(Some("That cannot be read. Is it a folder?".to_owned())),
            ),
        }
    });
}

pub fn take_text(desk: Desk, text: &str) {
    spawn_local(read(
        desk,
        "Pasted".to_owned(),
        text.as_bytes().into(),
        Options::default(),
        None,
    ));
}

fn answer(desk: Desk, change: impl FnOnce(&mut Options)) {
    if let Some(Attempt {
        name,
        bytes,
        mut options,
        shown,
        ..
    }) = desk.import.get_untracked()
    {
        change(&mut options);
        spawn_local(read(desk, name, bytes, options, shown));
    }
}

fn columns(desk: Desk, samples: Vec<Sample>) -> AnyView {
    let chosen = RwSignal::new(
        samples
            .iter()
            .map(|sample| sample.column)
            .collect::<Vec<_>>(),
    );
    let row = |(place, sample): (usize, Sample)| {
        let option = |column: Column| view! { <option selected=column == sample.column>{column.name()}</option> };
        let choose = move |event| {
            chosen.write()[place] = Column::all()
                .find(|column| column.name() == event_target_value(&event))
                .unwrap_or(Column::Skip)
        };
        view! {
            <label><span><b>{if sample.header.is_empty() { format!("Column {}", place + 1) } else { shorten(&sample.header, 24) }}</b>" "<code>{shorten(&sample.cells.join(" · "), 24)}</code></span>
                <select aria-label=format!("Column {}", place + 1) on:change=choose>{Column::all().map(option).collect_view()}</select></label>
        }
    };
    view! {
        <p>"Say what each column holds."</p>
        <div class="fields">{samples.into_iter().enumerate().map(row).collect_view()}</div>
        <p><button on:click=move |_| answer(desk, |options| options.columns = Some(chosen.get()))>"Use these columns"</button></p>
    }
    .into_any()
}

fn tick_field(desk: Desk, options: &Options) -> AnyView {
    let complaint = RwSignal::new(None);
    let set = move |event| match duration::parse(&event_target_value(&event)) {
        Ok(tick) => answer(desk, |options| {
            options.tick = Some(tick.max(duration::MICROSECOND))
        }),
        Err(problem) => complaint.set(Some(problem.to_string())),
    };
    view! {
        <label><span>"Tick"</span><input type="text" aria-label="Tick of the file" placeholder="such as 10ms" value=options.tick.map(duration::write) on:change=set /></label>
        <p class="bad" role="alert">{move || complaint.get().map(|words| with_names(&words))}</p>
    }
    .into_any()
}

fn ask(desk: Desk, question: Question, options: &Options) -> AnyView {
    let buttons = |choices: Vec<(String, String)>, take: fn(&mut Options, String)| {
        let button = |(value, label): (String, String)| view! { <button on:click=move |_| answer(desk, |options| take(options, value.clone()))>{label}</button> };
        view! { <div class="buttons">{choices.into_iter().map(button).collect_view()}</div> }
            .into_any()
    };
    let owned = |pairs: &[(&str, &str)]| {
        pairs
            .iter()
            .map(|(value, label)| ((*value).to_owned(), (*label).to_owned()))
            .collect()
    };
    match question {
        Question::Columns(samples) => columns(desk, samples),
        Question::Decimal => buttons(
            owned(&[
                (",", "Decimals follow a comma"),
                (".", "Decimals follow a point"),
            ]),
            |options, mark| options.decimal = mark.chars().next(),
        ),
        Question::Sheet(names) => buttons(
            names.into_iter().map(|name| (name.clone(), name)).collect(),
            |options, name| options.sheet = Some(name),
        ),
        Question::Scheduler => {
            // An imported task set has periods and deadlines, which these schedulers take as they are.
            let offered = SchedulerTraits::ALL
                .iter()
                .filter(|scheduler| scheduler.is_kernel() || scheduler.has_quantum);
            let pairs: Vec<_> = offered
                .map(|scheduler| (scheduler.name, scheduler.title))
                .collect();
            buttons(owned(&pairs), |options, name| {
                options.scheduler = Some(name)
            })
        }
        _ => view! { <div class="fields">{tick_field(desk, options)}</div> }.into_any(),
    }
}

fn report(desk: Desk, imported: Imported, options: &Options) -> AnyView {
    let list = |(heading, sentences): (&'static str, Vec<String>)| {
        (!sentences.is_empty()).then(|| view! { <h3>{heading}</h3><ul>{sentences.iter().map(|sentence| view! { <li>{with_names(sentence)}</li> }).collect_view()}</ul> })
    };
    let usual = if imported.form == Form::C {
        Unit::Ticks
    } else {
        Unit::Time(duration::MILLISECOND)
    };
    let unit = |name: &'static str| view! { <option selected=Unit::named(name) == options.unit.or(Some(usual))>{name}</option> };
    let settings = matches!(imported.form, Form::Table | Form::Workbook | Form::C).then(|| view! {
        <div class="fields">
            <label><span>"Bare numbers are"</span><select aria-label="Bare numbers are" on:change=move |event| answer(desk, |options| options.unit = Unit::named(&event_target_value(&event)))>{["ns", "µs", "ms", "s", "ticks"].map(unit)}</select></label>
            {tick_field(desk, options)}
        </div>
    });
    let is_sound = imported.form != Form::Scenario || Scenario::parse(&imported.text).is_ok();
    let Imported {
        report,
        columns: samples,
        form,
        ..
    } = imported;
    view! {
        {(form == Form::Scenario).then(|| view! { <p>{if is_sound { "It is a scenario." } else { "It is a scenario, with a problem that the task table shows." }}</p> })}
        {[("Understood", report.understood), ("Assumed", report.assumed), ("Ignored", report.ignored)].map(list)}
        {settings}
        {(!samples.is_empty()).then(|| view! { <details><summary>"Change the columns"</summary>{columns(desk, samples)}</details> })}
    }
    .into_any()
}

pub fn outcome(desk: Desk) -> Option<AnyView> {
    let Attempt {
        name,
        options,
        outcome,
        ..
    } = desk.import.get()?;
    let content = match outcome {
        Ok(imported) => report(desk, imported, &options),
        Err(Refusal { problem, question: Some(question), .. }) => view! { <p class="question" role="alert">{with_names(&problem.cause)}</p>{ask(desk, question, &options)} }.into_any(),
        Err(Refusal { problem, .. }) => view! {
            <p class="refusal" role="alert">{problem.line.map(|line| format!("Line {line}: "))}{with_names(&format!("{} {}", problem.cause, problem.mend))}</p>
            {(options != Options::default()).then(|| view! { <p><button on:click=move |_| answer(desk, |options| *options = Options::default())>"Forget my answers"</button></p> })}
        }
        .into_any(),
    };
    Some(view! {
        <section id="import" class="card import" aria-label="Import">
            <header><h2 class="eyebrow plain">{shorten(&name, 40)}</h2><button class="bare" aria-label="Close the import" on:click=move |_| desk.import.set(None)>"✕"</button></header>
            {content}
        </section>
    }
    .into_any())
}
