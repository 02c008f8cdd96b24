//! A bench with no lesson: the student's own scenarios, from forms, text, files and links.

mod desk;
mod extras;
mod forms;
mod history;
mod importer;

use std::sync::LazyLock;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use ticklab_analysis::guidelines;
use ticklab_exchange::link::Shared;
use ticklab_exchange::work::Draft;
use ticklab_lessons::Lesson;

use crate::bench::Bench;
use crate::course::{self, COURSE};
use crate::files;
use crate::files::Dropped;
use crate::session::Session;
use crate::text::with_names;
use crate::widgets::MomentLink;
use desk::{BLANK, Desk, Opened};
use history::History;

const MAX_WARNINGS: usize = 6;

/// Some mail and chat programs cut what is longer.
const LONGEST_SAFE_LINK: usize = 2000;

static LESSON: LazyLock<Lesson> = LazyLock::new(|| Lesson::of_scenario("sandbox", BLANK));

pub fn page() -> AnyView {
    let (desk, Dropped(dropped)) = (Desk::new(), expect_context());
    Effect::new(move || {
        if dropped.with(Option::is_some) {
            dropped
                .write_untracked()
                .take()
                .into_iter()
                .for_each(|file| importer::take_file(desk, file));
        }
    });
    let paste = window_event_listener(ev::paste, move |event| {
        let is_in_a_field = matches!(
            event_target::<web_sys::Element>(&event).tag_name().as_str(),
            "INPUT" | "TEXTAREA"
        );
        if !is_in_a_field {
            take_paste(desk, &event);
        }
    });
    let other_tab = window_event_listener(ev::storage, move |_| desk.look_at_shelf());
    on_cleanup(move || {
        [paste, other_tab]
            .into_iter()
            .for_each(WindowListenerHandle::remove)
    });
    let openings = StoredValue::new(0);
    // A list of one with a new key, so that no field is kept from the scenario before.
    let opened = move || {
        [(
            openings.try_update_value(|count| std::mem::replace(count, *count + 1)),
            desk.opened.get(),
        )]
    };
    view! { <For each=opened key=|(count, _)| *count children=move |(_, opened)| untrack(|| workplace(desk, opened)) /> }.into_any()
}

fn take_paste(desk: Desk, event: &ev::ClipboardEvent) {
    event.prevent_default();
    let Some(data) = event.clipboard_data() else {
        return;
    };
    // A spreadsheet also offers a picture of its cells.
    match (
        data.get_data("text/plain").unwrap_or_default(),
        data.files().and_then(|files| files.get(0)),
    ) {
        (text, Some(file)) if text.is_empty() => importer::take_file(desk, file),
        (text, _) => importer::take_text(desk, &text),
    }
}

fn workplace(desk: Desk, Opened { draft, cursor }: Opened) -> AnyView {
    let history = History::new();
    let keep = move |draft: Draft| {
        history.note_change(desk.text(), &draft.text);
        desk.keep(draft);
    };
    let session = Session::in_sandbox(
        &LESSON,
        draft,
        cursor,
        desk.name.into(),
        Callback::new(keep),
    );
    let (extras, chosen) = extras::choosers(session);
    let rename = move |event| {
        desk.name.set(event_target_value(&event));
        desk.save();
    };
    let link = RwSignal::new(None);
    view! {
        <main class="lesson-page">
            <article class="lesson sandbox">
                <h1>"Sandbox"</h1>
                {shelf_controls(desk)}
                <div class="fields"><label><span>"Name"</span><input type="text" aria-label="Name of the scenario" maxlength="64" prop:value=move || desk.name.get() on:input=rename /></label></div>
                <div class="buttons">
                    {history.buttons(session)}
                    <button on:click=move |_| link.set(Some(share(desk, session)))>"Share"</button>
                    <button on:click=move |_| desk.delete()>"Delete"</button>
                </div>
                {move || link.get().map(shared_link)}
                {move || desk.notice.get().map(|words| view! { <p class="told" role="alert">{words}</p> })}
                <Show when=move || desk.deleted.with(Option::is_some)><p class="told">"The scenario was deleted. "<button class="link" on:click=move |_| desk.bring_back()>"Bring it back"</button></p></Show>
                <div class="card drop">
                    <p>"Drop a task set on the page: a table, a workbook, a SimSo file or your lab's main.c."</p>
                    <div class="buttons">
                        <label class="button picker">"Choose a file"<input type="file" on:change=move |event| files::picked(&event).into_iter().for_each(|file| importer::take_file(desk, file)) /></label>
                        <input type="text" aria-label="Paste a table" placeholder="or paste cells here" on:paste=move |event| take_paste(desk, &event) />
                    </div>
                </div>
                {move || importer::outcome(desk)}
                {warnings(session)}
                {forms::add(session)}
                {forms::change(session)}
                {extras}
            </article>
            <For each=move || [chosen.get()] key=|chosen| format!("{chosen:?}") children=move |chosen| view! { <Bench session=session.with_view(extras::view_of(chosen)) /> } />
        </main>
    }
    .into_any()
}

fn shelf_controls(desk: Desk) -> AnyView {
    let option = move |(id, name): (String, String)| view! { <option value=id.clone() prop:selected=move || desk.id.get() == id>{name}</option> };
    let is_shelved = move || {
        desk.shelved
            .read()
            .iter()
            .any(|(id, _)| *id == desk.id.get())
    };
    let start = move |event| {
        let Ok(number) = event_target_value(&event).parse::<usize>() else {
            return desk.open_new("Untitled", BLANK.to_owned());
        };
        spawn_local(async move {
            match course::fetch(number).await {
                _ if desk.opened.is_disposed() => {}
                Some(lesson) => desk.open_new(&lesson.title, lesson.scenario.clone()),
                None => desk.notice.set(Some(
                    "That lesson could not be loaded. Check the connection.".to_owned(),
                )),
            }
        });
    };
    let lessons =
        COURSE.lessons.iter().enumerate().map(
            |(number, lesson)| view! { <option value=number>{lesson.title.as_str()}</option> },
        );
    view! {
        <div class="fields">
            <label><span>"Open"</span><select aria-label="Open" on:change=move |event| desk.open_stored(&event_target_value(&event))>
                {move || (!is_shelved()).then(|| view! { <option selected disabled>"(not saved yet)"</option> })}
                <For each=move || desk.shelved.get() key=Clone::clone children=option />
            </select></label>
            <label><span>"New"</span><select aria-label="New from" on:change=start>
                <option selected disabled>"Start from…"</option><option value="blank">"a blank scenario"</option>{lessons.collect_view()}
            </select></label>
        </div>
    }
    .into_any()
}

fn share(desk: Desk, session: Session) -> String {
    let shared = untrack(|| Shared {
        name: desk.name.get(),
        text: session.text.get(),
        cursor: session.time(),
    });
    let here = window().location().href().unwrap_or_default();
    format!(
        "{}{}",
        here.split(['#', '?']).next().unwrap_or_default(),
        shared.to_fragment()
    )
}

fn shared_link(link: String) -> AnyView {
    let is_copied = RwSignal::new(false);
    if window().is_secure_context() {
        let copying = wasm_bindgen_futures::JsFuture::from(
            window().navigator().clipboard().write_text(&link),
        );
        spawn_local(async move { _ = is_copied.try_set(copying.await.is_ok()) });
    }
    let select = |event: ev::FocusEvent| event_target::<web_sys::HtmlInputElement>(&event).select();
    let warning = (link.len() > LONGEST_SAFE_LINK)
        .then_some(" It is long, and some programs will cut it. A saved scenario is safer.");
    view! {
        <div class="told shared">
            <input type="text" readonly aria-label="Link" prop:value=link on:focus=select />
            <p role="status">{move || is_copied.get().then_some("Copied. ")}"The link holds the scenario and the cursor as they were when you pressed Share."{warning}</p>
        </div>
    }
    .into_any()
}

fn warnings(session: Session) -> AnyView {
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    let list = move || {
        let scenario = text.with(|_| untrack(|| session.scenario()));
        let all = guidelines::check(&scenario);
        let item = |warning: &guidelines::Warning| {
            let node = (scenario.nodes.len() > 1)
                .then(|| format!("{}: ", scenario.nodes[warning.node].name));
            let link = warning
                .at
                .filter(|at| *at < scenario.duration)
                .map(|time| view! { <MomentLink session time label="Show me".to_owned() /> });
            view! { <li>{node}{with_names(&warning.sentence)}" "{link}</li> }
        };
        let more = all
            .len()
            .checked_sub(MAX_WARNINGS + 1)
            .map(|more| view! { <li>{format!("And {} more.", more + 1)}</li> });
        (!all.is_empty()).then(|| view! {
            <section class="card guidelines" aria-label="Guidelines"><h2 class="eyebrow">"⚠ Against the guidelines"</h2><ul>{all.iter().take(MAX_WARNINGS).map(item).collect_view()}{more}</ul></section>
        })
    };
    list.into_any()
}
