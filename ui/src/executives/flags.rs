//! The status register, in the order in which the loop tests it.

use leptos::prelude::*;
use ticklab_core::course::station::StationEvent;
use ticklab_core::node::event::Event;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::drivers::adc::on_chip;
use ticklab_scenario::{Path, edit};
use ticklab_trace::status::Activity;
use wasm_bindgen::JsCast;

use crate::session::{Now, Session};
use crate::table::Form;
use crate::theme::task_colour;
use crate::tools::figure;
use crate::widgets::GuardedButton;

#[derive(Clone, Copy, Default, PartialEq)]
struct Bit {
    is_set: bool,
    is_tested: bool,
    is_running: bool,
}

fn bit_at(now: &Now, node: usize, bit: u8) -> Option<Bit> {
    let status = &now.moment.stats().nodes.get(node)?.status;
    let register = now.moment.engine().node(node).status_register()?;
    Some(Bit {
        is_set: register.is_set(bit),
        is_tested: register.position() == Some(bit),
        is_running: status.activity == Activity::Task(bit.into()),
    })
}

/// A cell that moves in the page loses the focus.
fn keep_focus() {
    let focused = document().active_element();
    request_animation_frame(move || {
        drop(focused.map(|own| own.unchecked_into::<web_sys::HtmlElement>().focus()))
    });
}

/// Swaps two neighbours, and numbers the whole order afresh from 1.
fn swap(session: Session, node: usize, mut order: Vec<(u8, String)>, later: usize) {
    order.swap(later - 1, later);
    session.restructure(|text, _| {
        let number = |text: String, (priority, (bit, _)): (u8, &(u8, String))| {
            edit::set(
                &text,
                &Path::task(node, (*bit).into()).key("priority"),
                &priority.to_string(),
            )
        };
        (1..).zip(&order).try_fold(text.to_owned(), number)
    });
}

fn count(session: Session, is_one: fn(StationEvent) -> bool) -> impl Fn() -> usize + Copy {
    move || {
        let (run, now) = (session.run.read(), session.time());
        let so_far = run
            .timeline
            .nodes
            .iter()
            .flat_map(|lanes| lanes.news.between(0, now));
        so_far
            .filter(|span| matches!(span.what, Event::Station(event) if is_one(event)))
            .count()
    }
}

pub fn panel(form: Form, node: usize) -> AnyView {
    let session = form.session;
    let order = Memo::new(move |_| {
        session
            .now
            .with(|now| {
                let spec = now.scenario.nodes.get(node)?;
                let register = now.moment.engine().node(node).status_register()?;
                Some(
                    register
                        .order()
                        .iter()
                        .map(|bit| (*bit, spec.task((*bit).into()).name.clone()))
                        .collect::<Vec<_>>(),
                )
            })
            .unwrap_or_default()
    });
    let cell = move |(bit, name): (u8, String)| {
        let state = Memo::new(move |_| {
            session
                .now
                .with(|now| bit_at(now, node, bit))
                .unwrap_or_default()
        });
        let place = move || {
            order
                .read()
                .iter()
                .position(|own| own.0 == bit)
                .unwrap_or(0)
        };
        let arrow = |label: &'static str, verb: &str, step: usize| {
            let at_the_end = move || !(1..order.read().len()).contains(&(place() + step));
            let lock = Memo::new(move |_| {
                session
                    .lock_on(&Path::task(node, bit.into()).key("priority"))
                    .or(at_the_end().then_some("It can go no further"))
            });
            view! { <GuardedButton label class="bare" description=format!("Test {name} {verb}") lock press=move || { keep_focus(); swap(session, node, order.get(), place() + step) } /> }
        };
        let doing = move || match state.get() {
            Bit {
                is_running: true, ..
            } => "▲ running",
            Bit {
                is_tested: true, ..
            } => "▲ loop",
            _ => "",
        };
        view! {
            <li class:tested=move || state.get().is_tested data-flag=name.clone()>
                <code><i class="swatch" style:background=task_colour(bit.into())></i>{name.clone()}</code>
                <span>{arrow("←", "sooner", 0)}<b class="bit" class:lit=move || state.get().is_set title=format!("Bit {bit}")>{move || u8::from(state.get().is_set)}</b>{arrow("→", "later", 1)}</span>
                <small>{doing}</small>
            </li>
        }
    };
    let top_bits = move || {
        session.look(node, |spec, stats, _| {
            let code = spec.config.steps.iter().find_map(|step| match step {
                Step::TestSaturation([code, ..]) => Some(*code),
                _ => None,
            })?;
            Some(format!(
                "{:#04X}",
                stats.status.values[usize::from(code)] >> (on_chip::BITS - 8)
            ))
        })
    };
    let lost = count(session, |event| matches!(event, StationEvent::Lost(_)));
    view! {
        <section class="card tool" aria-label="Status register">
            <header><h2 class="eyebrow">"Status register"</h2><span class="muted">"The loop tests it from the left"</span></header>
            <ol class="register"><For each=move || order.get() key=Clone::clone children=cell /></ol>
            <div class="figures-row">
                {figure("top 8 bits of the code", top_bits)}
                {figure("messages received", count(session, |event| event == StationEvent::Received))}
                <div class:bad=move || { lost() > 0 }>{figure("lost", lost)}</div>
                {figure("retries by the PC", count(session, |event| event == StationEvent::Retry))}
                {figure("values interpolated", count(session, |event| matches!(event, StationEvent::Interpolated(_))))}
            </div>
        </section>
    }
    .into_any()
}
