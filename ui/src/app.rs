//! The frame around every page.

use leptos::prelude::*;
use leptos::{ev, html};

use crate::course::COURSE;
use crate::files::Dropped;
use crate::home::Home;
use crate::lesson::FetchedLesson;
use crate::on_demand::on_demand;
use crate::presenter::PresentButton;
use crate::progress::{Progress, Trouble, is_complete, step_to_resume};
use crate::route::{self, Route};
use crate::shelf;
use crate::theme::Theme;
use crate::work::Work;

fn current_route() -> Route {
    Route::parse(&window().location().hash().unwrap_or_default(), &COURSE)
}

#[component]
pub fn App() -> impl IntoView {
    let (progress, theme) = (Progress::load(&COURSE), Theme::load());
    provide_context(progress);
    provide_context(theme);
    let work = Work::start(progress);
    provide_context(work);
    let location = RwSignal::new(current_route());
    // Every address in the sandbox has the same route, but is a new page.
    let sandbox_visits = RwSignal::new(0);
    window_event_listener(ev::hashchange, move |_| {
        location.set(current_route());
        *sandbox_visits.write() += u32::from(location.get_untracked() == Route::Sandbox);
    });
    take_drops(location, work);
    shelf::warn_before_losing_work();
    let route = Memo::new(move |_| location.get());

    let page = move || {
        let route = route.get();
        window().scroll_to_with_x_and_y(0.0, 0.0);
        document().set_title(&title(route));
        work.catch_up();
        match route {
            Route::Home => view! { <Home /> }.into_any(),
            Route::Step { lesson, step } => {
                view! { <FetchedLesson number=lesson step /> }.into_any()
            }
            Route::Sandbox => sandbox_page(),
            Route::Glossary => glossary_page(),
            Route::NotFound => view! { <NotFound /> }.into_any(),
        }
    };
    let reopenings =
        move || matches!(route.get(), Route::Step { .. }).then(|| progress.reopenings.get());
    let unsaved = move || {
        progress
            .trouble
            .get()
            .is_some_and(|trouble| matches!(trouble, Trouble::Unwritable | Trouble::Newer))
    };
    let warning =
        |trouble: Trouble| view! { <p class="banner" role="alert">{trouble.message()}</p> };
    view! {
        <header class="top">
            <a class="brand" href=route::HOME>"Ticklab"</a>
            <LessonMenu route />
            <a class="to-sandbox" href=route::SANDBOX>"Sandbox"</a>
            <span class="saved" class:bad=unsaved>{move || if unsaved() { "Not saved" } else { "Saved" }}</span>
            <PresentButton />
            <button on:click=move |_| theme.toggle()>{move || if theme.is_dark() { "Light" } else { "Dark" }}</button>
        </header>
        {move || progress.trouble.get().map(warning)}
        // A list of one, keyed by the route, so that each page is built anew and shares no element with the last.
        <For each=move || [(route.get(), sandbox_visits.get(), reopenings())] key=|route| *route children=move |_| untrack(page) />
    }
}

on_demand! {
    fn sandbox_page() -> AnyView {
        crate::sandbox::page()
    }
}

on_demand! {
    fn glossary_page() -> AnyView {
        let terms = include_str!(concat!(env!("OUT_DIR"), "/glossary.html"));
        view! { <main class="home"><h1>"Glossary"</h1><div class="all-terms" inner_html=terms></div></main> }.into_any()
    }
}

fn take_drops(route: RwSignal<Route>, work: Work) {
    let dropped = RwSignal::new_local(None);
    provide_context(Dropped(dropped));
    window_event_listener(ev::dragover, |event| {
        if event
            .data_transfer()
            .is_some_and(|data| data.types().includes(&"Files".into(), 0))
        {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            // The sandbox looks into any other file, and passes on a hand-in that has been renamed.
            if file.name().ends_with(".json") {
                return work.load(file);
            }
            dropped.set(Some(file));
            if route.get_untracked() != Route::Sandbox {
                let _ = window().location().set_hash(route::SANDBOX);
            }
        }
    });
}

fn title(route: Route) -> String {
    match route {
        Route::Step { lesson, step } => {
            let lesson = &COURSE.lessons[lesson];
            format!("{} · {} · Ticklab", lesson.steps[step].title, lesson.title)
        }
        Route::Sandbox => "Sandbox · Ticklab".to_owned(),
        Route::Glossary => "Glossary · Ticklab".to_owned(),
        _ => "Ticklab".to_owned(),
    }
}

#[component]
fn LessonMenu(route: Memo<Route>) -> impl IntoView {
    let progress = expect_context::<Progress>();
    let menu = NodeRef::<html::Details>::new();
    let close = move || {
        menu.get_untracked()
            .iter()
            .for_each(|menu| menu.set_open(false))
    };
    window_event_listener(ev::click, move |event| {
        if event_target::<web_sys::Element>(&event)
            .closest("summary")
            .ok()
            .flatten()
            .is_none()
        {
            close();
        }
    });
    let current = move || match route.get() {
        Route::Step { lesson, .. } => Some(lesson),
        _ => None,
    };
    let label = move || match current() {
        Some(index) => format!(
            "{}/{} · {}",
            index + 1,
            COURSE.lessons.len(),
            COURSE.lessons[index].title
        ),
        None => "Lessons".to_owned(),
    };
    let entries = COURSE.lessons.iter().enumerate().map(|(index, lesson)| {
        let url = move || {
            route::step_url(
                lesson,
                progress.with(lesson, |own| step_to_resume(own, lesson)),
            )
        };
        let done = move || progress.with(lesson, |own| is_complete(own, lesson));
        view! {
            <a href=url aria-current=move || (current() == Some(index)).then_some("page")>
                {format!("{}. {}", index + 1, lesson.title)}
                <span class="good">{move || done().then_some(" ✓ done")}</span>
            </a>
        }
    });
    view! {
        <details class="menu" node_ref=menu on:keydown=move |event| if event.key() == "Escape" { close() }>
            <summary class="button"><span aria-hidden="true">"☰ "</span>{label}</summary>
            <nav class="card" aria-label="Lessons">{entries.collect_view()}<a href=route::SANDBOX>"Sandbox: your own task sets"</a><a href=route::GLOSSARY>"Glossary"</a></nav>
        </details>
    }
}

#[component]
fn NotFound() -> impl IntoView {
    view! {
        <main class="home">
            <h1>"There is no such lesson or step"</h1>
            <p>"The link may be mistyped or cut short. "<a href=route::HOME>"See the whole course."</a></p>
        </main>
    }
}
