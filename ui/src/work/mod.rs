//! The student's work as a whole: keeping its marks true, and moving it between computers.
//!
//! This file and `form` are in the first load. The others are fetched when there is a job for them.

mod form;
mod hand_in;
mod marks;
mod merge;
mod platform;

use std::pin::Pin;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};
use web_sys::File;

use crate::course::{self, COURSE};
use crate::progress::Progress;
use crate::{route, store, student};

pub use form::hand_in_form;

const NOT_LOADED: &str =
    "Part of Ticklab could not be loaded. Your work is kept. Check the connection, and try again.";

#[derive(Clone, Copy)]
pub struct Work {
    pub progress: Progress,
    /// What the home page says of the latest job.
    said: RwSignal<String>,
    /// The job that the home page is asking whether to do.
    proposed: RwSignal<Option<Job>, LocalStorage>,
    /// The id as the home page shows it.
    id: RwSignal<String>,
    /// After a panic the stored work is not run unasked, since it may be what caused the panic.
    is_fresh_start: bool,
}

#[derive(Clone)]
enum Job {
    /// Marks one lesson, given by its number.
    Mark(usize),
    /// Marks each lesson that needs it.
    MarkAll,
    Save,
    Load {
        file: File,
        is_confirmed: bool,
    },
    /// Exchanges progress with a learning platform, from now on.
    JoinPlatform,
    /// Gives the learner the work that this browser holds under no learner's name.
    AdoptUnnamed,
}

/// A job under way. It ends with whether everything that it needed could be fetched.
type Running = Pin<Box<dyn Future<Output = bool>>>;

#[wasm_split(work, fallible)]
fn fetch_runner() -> Result<fn(Work, Job) -> Running, SplitLoaderError> {
    Ok(|work, job| {
        Box::pin(async move {
            match job {
                Job::Mark(number) => marks::mark(work, number).await,
                Job::MarkAll => marks::mark_stale(work).await,
                Job::Save => hand_in::save(work).await,
                Job::Load { file, is_confirmed } => hand_in::load(work, file, is_confirmed).await,
                Job::JoinPlatform => platform::join(work).await,
                Job::AdoptUnnamed => platform::adopt_unnamed(work).await,
            }
        })
    })
}

/// All that a lesson's marks depend on, besides the student's answers.
fn marking_stamp(number: usize) -> String {
    // The name of the program's folder is a hash of the program.
    let link = document()
        .query_selector("link[rel=modulepreload]")
        .ok()
        .flatten();
    let program = link
        .and_then(|link| link.get_attribute("href"))
        .unwrap_or_default();
    format!("{} {program} {}", course::path(number), student::id())
}

impl Work {
    pub fn start(progress: Progress) -> Self {
        let work = Work {
            progress,
            said: RwSignal::default(),
            proposed: RwSignal::new_local(None),
            id: RwSignal::new(student::id()),
            is_fresh_start: crate::panic::is_fresh_start(),
        };
        publish_score(progress);
        if store::learner().is_some() {
            work.begin(Job::JoinPlatform);
        }
        work
    }

    /// Whether the lesson has answers that have not been marked as things now stand.
    pub fn needs_marking(self, number: usize) -> bool {
        let lesson = &COURSE.lessons[number];
        let is_stale = untrack(|| {
            self.progress.with(lesson, |own| {
                let is_begun = |id| {
                    own.passed.contains_key(id)
                        || own.drafts.contains_key(id)
                        || own.draft_origins.contains_key(id)
                };
                lesson.exercise_steps().any(|step| is_begun(&step.id))
                    && own.marked_for != marking_stamp(number)
            })
        });
        is_stale && !self.is_fresh_start
    }

    /// Returns whether it could be done.
    pub async fn mark(self, number: usize) -> bool {
        self.run(Job::Mark(number)).await
    }

    /// Marks, in the background, whatever needs it.
    pub fn catch_up(self) {
        if (0..COURSE.lessons.len()).any(|number| self.needs_marking(number)) {
            self.begin(Job::MarkAll);
        }
    }

    /// Goes to the home page, and merges a hand-in with the work that is here.
    pub fn load(self, file: File) {
        let _ = window().location().set_hash(route::HOME);
        self.ask_for(Job::Load {
            file,
            is_confirmed: false,
        });
    }

    /// Begins a job that the student has asked for.
    fn ask_for(self, job: Job) {
        self.proposed.set(None);
        self.said.set("Working…".to_owned());
        self.begin(job);
    }

    fn begin(self, job: Job) {
        spawn_local(async move {
            if !self.run(job).await {
                self.said.set(NOT_LOADED.to_owned());
            }
        });
    }

    async fn run(self, job: Job) -> bool {
        match fetch_runner().await {
            Ok(run) => run(self, job).await,
            Err(_) => false,
        }
    }
}

/// For a learning platform's script to read.
fn publish_score(progress: Progress) {
    Effect::new(move || {
        let (solved, all) = progress.score(&COURSE);
        publish("data-solved", &format!("{solved}/{all}"));
    });
}

/// The script watches the root element, so an attribute is set only when its value changes.
fn publish(attribute: &str, value: &str) {
    let root = document().document_element();
    root.filter(|root| root.get_attribute(attribute).as_deref() != Some(value))
        .map(|root| root.set_attribute(attribute, value));
}
