//! A map of code memory, to throw the program counter at.

use leptos::ev;
use leptos::prelude::*;
use ticklab_analysis::throws::{Throw, Throws};
use ticklab_core::Nanos;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Fill, Memory, Stimulus};
use ticklab_sim::memory::{self, Landing};
use ticklab_trace::words::percent;

use super::figure;
use super::histogram::histogram;
use crate::session::Session;
use crate::widgets::GuardedButton;

const THROWS: usize = 1000;
const ADDRESSES: u32 = 1 << 16;

fn left(address: u32) -> String {
    format!(
        "left: {}%",
        f64::from(address) * 100.0 / f64::from(ADDRESSES)
    )
}

fn regions(map: Memory, shows_handler: bool) -> impl IntoView {
    let fill = match map.fill {
        Fill::Nop => "NOP fill",
        Fill::Jump => "jump fill: 0x02",
        _ => "empty",
    };
    let handler = match memory::land(&map, u16::MAX) {
        Landing::Caught { handler, .. } if shows_handler => Some(u32::from(handler)),
        _ => None,
    };
    let copy = move |copy: u32| {
        view! {
            <div class="program" style:flex-grow=map.program_bytes.to_string()>"code"</div>
            <div class="fill" class:empty=map.fill == Fill::None style:flex-grow=(map.bytes - map.program_bytes).to_string()>{fill}</div>
            {handler.map(|at| view! { <i class="handler" style=left(copy * map.bytes + at) title=format!("The error handler, at {at:#06X}")></i> })}
        }
    };
    (0..ADDRESSES / map.bytes).map(copy).collect_view()
}

fn tally(throws: &[Throw]) -> AnyView {
    let times: Vec<Nanos> = throws.iter().filter_map(|throw| throw.recovery).collect();
    let range = match (times.iter().min(), times.iter().max()) {
        (Some(least), Some(most)) if least < most => format!("{} to {}", show(*least), show(*most)),
        (Some(only), _) => show(*only),
        _ => "never".to_owned(),
    };
    view! {
        <div class="figures-row" role="status">
            {figure("caught", format!("{} of {}", times.len(), throws.len()))}
            {figure("time to recover", range)}
            {(!times.is_empty()).then(|| histogram(&[("Caught jumps, by time to recover", times.clone())]))}
        </div>
    }
    .into_any()
}

#[component]
pub fn MemoryPanel(session: Session) -> impl IntoView {
    let map = Memo::new(move |_| session.scenario().nodes[0].memory);
    let (throws, seed) = (RwSignal::new(Vec::<Throw>::new()), StoredValue::new(0));
    Effect::new(move || {
        session.run.track();
        throws.set(Vec::new());
    });
    let fresh_throws = move || {
        seed.update_value(|seed| *seed += 1);
        Throws::new(&session.scenario(), 0, seed.get_value())
    };
    let lock = Memo::new(move |_| session.lock_on_actions());
    let throw_once = move || {
        fresh_throws()
            .take(1)
            .for_each(|throw| session.act(0, Stimulus::Jump(throw.address), None))
    };
    let aim = move |event: ev::MouseEvent| {
        let Some(bounds) = event_target::<web_sys::Element>(&event)
            .closest(".map")
            .ok()
            .flatten()
            .map(|map| map.get_bounding_client_rect())
        else {
            return;
        };
        if lock.get().is_none() {
            let address = (f64::from(event.client_x()) - bounds.left()) / bounds.width()
                * f64::from(ADDRESSES);
            session.act(0, Stimulus::Jump(address as u16), None);
        }
    };
    let typed = RwSignal::new("0x8000".to_owned());
    let address = move || {
        typed.with(|text| {
            u16::from_str_radix(text.trim().to_lowercase().trim_start_matches("0x"), 16).ok()
        })
    };
    let no_address = move || {
        address()
            .is_none()
            .then_some("Give an address from 0x0000 to 0xFFFF")
    };
    let throw_there = move || {
        address()
            .into_iter()
            .for_each(|to| session.act(0, Stimulus::Jump(to), None))
    };
    // Where the latest jump landed, and how far along a NOP fill it has slid since.
    let counter = Memo::new(move |_| {
        let (scenario, now, map) = (session.scenario(), session.time(), map.get()?);
        let (at, to) = scenario
            .actions
            .iter()
            .rev()
            .find_map(|action| match action.deed {
                Stimulus::Jump(to) if action.at <= now && action.node == 0 => Some((action.at, to)),
                _ => None,
            })?;
        Some(u32::from(match memory::land(&map, to) {
            Landing::Caught { handler, after } if now - at >= after => {
                to - memory::alias(&map, to) + handler
            }
            Landing::Caught { handler, after } if map.fill == Fill::Nop => {
                to + (Nanos::from(handler - memory::alias(&map, to)) * (now - at) / after) as u16
            }
            _ => to,
        }))
    });
    let marker = |address: u32| {
        view! { <b class="counter" class:flipped={ address > ADDRESSES / 2 } style=left(address)>{format!("PC {address:#06X}")}</b> }
    };
    let dots = move || {
        let path = |caught: bool| {
            let dot = |(index, throw): (usize, &Throw)| {
                (throw.recovery.is_some() == caught)
                    .then(|| format!("M{} {}v4", throw.address, index * 37 % 100))
            };
            throws.with(|throws| {
                throws
                    .iter()
                    .enumerate()
                    .filter_map(dot)
                    .collect::<String>()
            })
        };
        view! { <svg viewBox="0 0 65536 104" preserveAspectRatio="none" aria-hidden="true"><path class="good" d=path(true) /><path class="bad" d=path(false) /></svg> }
    };
    view! {
        <section class="card tool" aria-label="Code memory">
            <header>
                <h2 class="eyebrow">"Code memory"</h2>
                <span>{move || map.get().map(|map| format!("{} of all addresses lead to the handler", percent(memory::caught_share(&map))))}</span>
                <div class="buttons">
                    <input type="text" size="7" aria-label="Address" aria-invalid=move || address().is_none().to_string() value=typed.get_untracked() on:input=move |event| typed.set(event_target_value(&event)) />
                    <GuardedButton label="Throw there" description="Throw there" class="" lock=Memo::new(move |_| lock.get().or_else(no_address)) press=throw_there />
                    <GuardedButton label="Throw once" description="Throw once" class="" lock press=throw_once />
                    <GuardedButton label="Throw 1000 times" description="Throw 1000 times" class="primary"
                        lock=Memo::new(move |_| session.lock_while_veiled()) press=move || throws.set(fresh_throws().take(THROWS).collect()) />
                </div>
            </header>
            <div class="map" on:click=aim title=move || lock.get().unwrap_or("Click to throw the program counter here, at the cursor")>
                {move || map.get().map(|map| regions(map, session.veil.get().is_none()))}
                {dots}
                {move || counter.get().map(marker)}
            </div>
            <div class="addresses"><span>"0x0000"</span><span>"0x8000"</span><span>"0xFFFF"</span></div>
            {move || throws.with(|throws| (!throws.is_empty()).then(|| tally(throws)))}
        </section>
    }
}
