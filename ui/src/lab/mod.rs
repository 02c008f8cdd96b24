//! From the page to a board, and the board's trace back again.

mod image;
mod serial;
mod trace;
mod view;

use leptos::prelude::*;
use ticklab_image::Board;

use crate::session::Session;
use crate::store;

const BOARD_KEY: &str = "ticklab/board";

/// Which board is to be which node.
#[derive(Clone, Copy)]
struct Target {
    session: Session,
    board: RwSignal<Board>,
    node: Memo<usize>,
}

pub fn panel(session: Session, is_open: RwSignal<bool>) -> AnyView {
    let stored = store::get(BOARD_KEY);
    let board = RwSignal::new(
        stored
            .and_then(|name| Board::named(&name).ok())
            .unwrap_or(Board::Pico),
    );
    let names = Memo::new(move |_| {
        session
            .scenario()
            .nodes
            .iter()
            .map(|node| node.name.clone())
            .collect::<Vec<_>>()
    });
    let chosen = RwSignal::new(String::new());
    let node = Memo::new(move |_| {
        names
            .read()
            .iter()
            .position(|name| chosen.with(|chosen| chosen == name))
            .unwrap_or(0)
    });
    let target = Target {
        session,
        board,
        node,
    };
    let choose_board = move |event| {
        if let Ok(own) = Board::named(&event_target_value(&event)) {
            store::set(BOARD_KEY, own.name());
            board.set(own);
        }
    };
    let boards = Board::ALL.iter().map(|own| view! { <option value=own.name() selected=*own == board.get_untracked()>{own.title()}</option> });
    let nodes = move || {
        let option = |name: String| view! { <option value=name.clone() selected=name == chosen.get_untracked()>{name.clone()}</option> };
        let names = Some(names.get()).filter(|names| names.len() > 1)?;
        Some(
            view! { <label>"as "<select aria-label="Node on the board" on:change=move |event| chosen.set(event_target_value(&event))>{names.into_iter().map(option).collect_view()}</select></label> },
        )
    };
    request_animation_frame(|| crate::widgets::scroll_to("lab"));
    view! {
        <section id="lab" class="card tool lab" aria-label="Run on a board">
            <header>
                <h2 class="eyebrow">"Run on a board"</h2>
                <select aria-label="Board" on:change=choose_board>{boards.collect_view()}</select>
                {nodes}
                <button class="small" on:click=move |_| is_open.set(false)>"Close"</button>
            </header>
            {image::steps(target)}
            {trace::step(target)}
        </section>
    }
    .into_any()
}
