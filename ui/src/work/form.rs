//! The home page's controls for the student's id and their hand-in.

use leptos::ev;
use leptos::prelude::*;

use super::{Job, Work};
use crate::{files, store, student};

pub fn hand_in_form(work: Work) -> AnyView {
    let save = move |event: ev::SubmitEvent| {
        event.prevent_default();
        work.ask_for(Job::Save);
    };
    let choose = move |event| {
        files::picked(&event)
            .into_iter()
            .for_each(|file| work.load(file))
    };
    let agree = move |_| {
        work.proposed
            .get_untracked()
            .into_iter()
            .for_each(|job| work.ask_for(job))
    };
    let decline = move |_| {
        work.proposed.set(None);
        work.said.set(String::new());
    };
    let keep_id = move |event| {
        work.id.set(event_target_value(&event));
        student::set_id(&work.id.get_untracked());
    };
    view! {
        <form class="hand-in" aria-label="Hand in" on:submit=save>
            <input type="text" aria-label="Student id" placeholder="Student id, for a class" maxlength="64" autocapitalize="off" spellcheck="false"
                prop:value=move || work.id.get() readonly=store::learner().is_some() on:input=keep_id on:change=move |_| work.catch_up() />
            <button type="submit">"Save my hand-in"</button>
            <label class="button picker">"Load a hand-in"<input type="file" on:change=choose /></label>
            <p role="status">{move || work.said.get()}</p>
            <div class="buttons" hidden=move || work.proposed.with(Option::is_none)>
                <button type="button" on:click=agree>"Add it to my work"</button>
                <button type="button" on:click=decline>"Leave it"</button>
            </div>
        </form>
    }
    .into_any()
}
