//! The student's id, which chooses their variants, and their hand-in.

use leptos::prelude::*;
use ticklab_exchange::hand_in::HandIn;

use crate::course::COURSE;
use crate::files;
use crate::progress::{Progress, storage};

const KEY: &str = "ticklab/student";

thread_local! {
    /// For a browser whose storage is blocked.
    static TYPED: std::cell::RefCell<Option<String>> = const { std::cell::RefCell::new(None) };
}

fn from_the_platform() -> Option<String> {
    document()
        .document_element()?
        .get_attribute("data-student")
        .filter(|id| !id.is_empty())
}

/// Empty until they give one.
pub fn id() -> String {
    from_the_platform()
        .or_else(|| TYPED.with_borrow(Clone::clone))
        .or_else(|| storage()?.get_item(KEY).ok()?)
        .unwrap_or_default()
}

/// What passed is handed in, even if the student has played with it since.
fn hand_in(progress: Progress, id: &str) -> HandIn {
    let mut hand_in = HandIn::new(id);
    for lesson in &COURSE.lessons {
        let own = progress.with(lesson, Clone::clone);
        for step in lesson.steps.iter().filter(|step| step.exercise.is_some()) {
            let draft = own
                .drafts
                .get(&step.id)
                .map(|draft| draft.last_good.as_ref().unwrap_or(&draft.text));
            hand_in.attempts.extend(
                own.passed
                    .get(&step.id)
                    .or(draft)
                    .map(|text| (format!("{}/{}", lesson.id, step.id), text.clone())),
            );
        }
    }
    hand_in
}

/// For a learning platform's script to read.
pub fn publish_score(progress: Progress) {
    Effect::new(move || {
        let exercises = || {
            COURSE.lessons.iter().flat_map(|lesson| {
                lesson
                    .steps
                    .iter()
                    .filter(|step| step.exercise.is_some())
                    .map(move |step| (lesson, step))
            })
        };
        let solved = exercises()
            .filter(|(lesson, step)| progress.with(lesson, |own| own.solved.contains(&step.id)))
            .count();
        let (score, root) = (
            format!("{solved}/{}", exercises().count()),
            document().document_element(),
        );
        root.filter(|root| root.get_attribute("data-solved").as_ref() != Some(&score))
            .map(|root| root.set_attribute("data-solved", &score));
    });
}

pub fn hand_in_form() -> AnyView {
    let (progress, said) = (expect_context::<Progress>(), RwSignal::new(String::new()));
    let keep = |event| {
        let id = event_target_value(&event).trim().to_owned();
        storage().map(|storage| storage.set_item(KEY, &id));
        TYPED.set(Some(id));
    };
    let save = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let hand_in = hand_in(progress, &id());
        let name = format!("ticklab-{}.json", files::plain_name(&hand_in.student));
        said.set(match hand_in.attempts.len() {
            _ if hand_in.student.is_empty() => "Give your student id first.".to_owned(),
            0 => "You have not tried an exercise in this browser yet.".to_owned(),
            _ if files::download(&name, hand_in.write().as_bytes()).is_err() => {
                "The browser would not make the file.".to_owned()
            }
            count => format!("Saved {name}. Exercises in it: {count}."),
        });
    };
    view! {
        <form class="hand-in" aria-label="Hand in" on:submit=save>
            <input type="text" aria-label="Student id" placeholder="Student id, for a class" maxlength="64" autocapitalize="off" spellcheck="false" value=id() readonly=from_the_platform().is_some() on:input=keep />
            <button type="submit">"Save my hand-in"</button>
            <small role="status">{said}</small>
        </form>
    }
    .into_any()
}
