//! The buttons and keys that move the cursor, and the sentence that says what is happening.

use leptos::ev;
use leptos::prelude::*;
use ticklab_core::Nanos;

use ticklab_core::node::config::Executive;
use ticklab_sim::Cursor;

use crate::session::{Run, SPEEDS, Session, Speed};
use crate::text::with_names;

#[derive(Clone, Copy)]
enum Move {
    Start,
    PreviousTick,
    Back,
    PlayOrPause,
    Forward,
    NextTick,
    End,
}

impl Move {
    fn make(self, session: Session) {
        // In a network, the master's tick stands for them all.
        let has_timer = |node: &ticklab_scenario::NodeSpec| node.config.ticks_from_timer();
        let node = session
            .now
            .with_untracked(|now| now.scenario.nodes.iter().position(has_timer))
            .unwrap_or(0);
        match self {
            Move::Start => {
                session.seek(0);
                session.step_to(|run, _| run.recording.after_events(1))
            }
            Move::PreviousTick => session.step_to(|run, from| {
                by_tick(run, from, node, run.recording.previous_tick(from, node))
            }),
            Move::Back => session.step_to(|run, from| run.recording.step_back(from)),
            Move::PlayOrPause => session.toggle_play(),
            Move::Forward => session.step_to(|run, from| run.recording.step_forward(from)),
            Move::NextTick => session
                .step_to(|run, from| by_tick(run, from, node, run.recording.next_tick(from, node))),
            Move::End => session.go_to(Nanos::MAX),
        }
    }
}

/// Where ticks have stopped, as after a shut-down, a step is still only one tick long.
fn by_tick(run: &Run, from: Cursor, node: usize, found: Cursor) -> Cursor {
    let spec = &run.scenario().nodes[node];
    let tick = if spec.has_ticks() {
        spec.config.tick
    } else {
        0
    };
    match found.time.abs_diff(from.time) {
        distance if tick == 0 || distance < 2 * tick => found,
        _ if found > from => run.recording.at_time(from.time + tick),
        _ => run.recording.at_time(from.time - tick),
    }
}

/// Leaves a key to any control that has its own use for it.
fn move_for_key(event: &ev::KeyboardEvent) -> Option<Move> {
    let within = |selector| {
        event_target::<web_sys::Element>(event)
            .closest(selector)
            .ok()
            .flatten()
            .is_some()
    };
    if event.ctrl_key() || event.alt_key() || event.meta_key() || within("input, textarea, select")
    {
        return None;
    }
    Some(match (event.key().as_str(), event.shift_key()) {
        (" ", _) if !within("button:not(.move), summary, [role=button]") => Move::PlayOrPause,
        ("ArrowLeft", false) => Move::Back,
        ("ArrowRight", false) => Move::Forward,
        ("ArrowLeft", true) => Move::PreviousTick,
        ("ArrowRight", true) => Move::NextTick,
        ("Home", _) => Move::Start,
        ("End", _) => Move::End,
        _ => return None,
    })
}

fn icon(path: impl Fn() -> &'static str + Send + 'static) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 12 12" aria-hidden="true"><path d=path /></svg> }
}

#[component]
pub fn Transport(session: Session) -> impl IntoView {
    let keys = window_event_listener(ev::keydown, move |event| {
        if let Some(wanted) = move_for_key(&event) {
            event.prevent_default();
            wanted.make(session);
        }
    });
    on_cleanup(move || keys.remove());

    let unit = Memo::new(move |_| {
        let has_ticks = session
            .scenario()
            .nodes
            .iter()
            .any(|node| node.config.ticks_from_timer());
        match session.scenario().nodes[0].config.executive {
            _ if has_ticks => "tick",
            Executive::SuperLoop => "lap",
            _ => "release",
        }
    });
    let button = move |wanted: Move,
                       path: &'static str,
                       label: Signal<String>,
                       shortcut: &'static str,
                       short: bool| {
        view! {
            <button class="move" aria-label=label title=move || format!("{} ({shortcut})", label.get()) on:click=move |_| wanted.make(session)>
                {icon(move || path)}{(!short).then(|| view! { <span>{label}</span> })}
            </button>
        }
    };
    let fixed = |label: &str| Signal::stored(label.to_owned());
    let with_unit =
        move |start: &'static str| Signal::derive(move || format!("{start} {}", unit.get()));
    let playing = session.playing;
    let choose_speed = move |event| {
        let label = event_target_value(&event);
        session.speed.set(
            SPEEDS
                .iter()
                .find(|(name, _)| *name == label)
                .map_or(SPEEDS[0].1, |entry| entry.1),
        );
    };
    let speeds = SPEEDS.iter().map(|(name, speed)| view! { <option selected=*speed == session.speed.get_untracked()>{*name}</option> });
    let words = Memo::new(move |_| session.now.with(|now| (now.heading(), now.sentence())));
    // At speed the sentence changes faster than it can be read out.
    let too_fast = move || playing.get() && matches!(session.speed.get(), Speed::TimesRealTime(_));
    view! {
        <section class="card transport" aria-label="Playback">
            <div class="controls">
                {button(Move::Start, "M1 1h2v10H1zM11 1v10L4 6z", fixed("To the start"), "Home", true)}
                {button(Move::PreviousTick, "M6 1.5v9L0 6zM12 1.5v9L6 6z", with_unit("Previous"), "Shift + ←", true)}
                {button(Move::Back, "M8 1 3 6l5 5 1.4-1.4L5.8 6l3.6-3.6z", fixed("Back"), "←", false)}
                <button class="move primary play" title="Play or pause (Space)" on:click=move |_| session.toggle_play()>
                    {icon(move || if playing.get() { "M2 1h3v10H2zM7 1h3v10H7z" } else { "M2 1v10l9-5z" })}
                    {move || if playing.get() { "Pause" } else { "Play" }}
                </button>
                {button(Move::Forward, "M4 1l5 5-5 5-1.4-1.4L6.2 6 2.6 2.4z", fixed("Step"), "→", false)}
                {button(Move::NextTick, "M0 1.5v9L6 6zM6 1.5v9L12 6z", with_unit("Next"), "Shift + →", false)}
                <label><span>"Speed"</span><select aria-label="Speed" on:change=choose_speed>{speeds.collect_view()}</select></label>
            </div>
            <p class="sentence" role="status" aria-live=move || if too_fast() { "off" } else { "polite" }>
                <span>{move || words.with(|(heading, sentence)| (view! { <strong>{heading.clone()}</strong> }, with_names(sentence)))}</span>
            </p>
        </section>
    }
}
