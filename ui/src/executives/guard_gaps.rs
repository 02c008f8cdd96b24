//! How long each slave goes unasked: by the paper's formula, at the worst moment, and in this run.

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_analysis::guard_gaps::{Sweep, guard_threads};
use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::canopen;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Path, PortKind};

use crate::session::{Run, SLICE_MS, clock_ms};
use crate::table::{ChoiceField, Form, TextField};
use crate::widgets::MomentLink;

const METHODS: &[(&str, &str)] = &[
    ("1", "1: own priority, own life time"),
    ("2", "2: own priority, one life time"),
    ("3", "3: one priority, own life time"),
    ("4", "4: one priority, one life time"),
];
const MAX_ROWS: usize = 4;

#[derive(Clone, PartialEq)]
struct Row {
    slave: String,
    life_time: Nanos,
    claimed: Option<Nanos>,
    place: usize,
    /// The longest gap so far, and when it ended.
    seen: Option<(Nanos, Nanos)>,
}

/// Of many slaves, the first few and the last.
fn rows(run: &Run, master: usize, known_until: Nanos) -> Option<Vec<Row>> {
    let (nodes, spec) = (&run.scenario().nodes, run.scenario().nodes.get(master)?);
    let (guarding, threads) = (spec.port.guarding()?, guard_threads(spec));
    let slaves = nodes.iter().filter(|node| {
        node.link == spec.link && matches!(node.port, PortKind::CanOpenSlave { .. })
    });
    let row = |(place, (slave, thread)): (usize, (&ticklab_scenario::NodeSpec, &u16))| {
        // A job ends in its request.
        let asked: Vec<Nanos> = run
            .recording
            .records()
            .iter()
            .take_while(|record| record.time <= known_until)
            .filter(|record| record.node == master && record.event == Event::Finish(*thread))
            .map(|record| record.time)
            .collect();
        Row {
            slave: slave.name.clone(),
            life_time: slave.config.plan.life_time.nanos(),
            claimed: (guarding.hold_up > 0).then(|| guarding.claimed_life_time(place as u64 + 1)),
            seen: asked
                .windows(2)
                .rev()
                .map(|pair| (pair[1] - pair[0], pair[1]))
                .max_by_key(|gap| gap.0),
            place,
        }
    };
    let is_listed = |(place, _): &(usize, _)| *place < MAX_ROWS - 1 || place + 1 == threads.len();
    Some(
        slaves
            .zip(&threads)
            .enumerate()
            .filter(is_listed)
            .map(row)
            .collect(),
    )
}

fn go_on(sweep: RwSignal<Option<Sweep>>, next_slice: StoredValue<Option<Timeout>, LocalStorage>) {
    let slice = move || {
        let (began, mut has_more) = (clock_ms(), true);
        sweep.update(|sweep| {
            while has_more && clock_ms() - began < SLICE_MS / 4.0 {
                has_more = sweep.as_mut().is_some_and(Sweep::try_next);
            }
        });
        if has_more {
            go_on(sweep, next_slice);
        }
    };
    // This drops the timer of any earlier sweep, which cancels it.
    next_slice.set_value(Some(Timeout::new(0, slice)));
}

pub fn panel(form: Form, master: usize) -> AnyView {
    let session = form.session;
    let (sweep, next_slice) = (RwSignal::new(None), StoredValue::new_local(None));
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    Effect::new(move || {
        text.with(|_| ());
        let scenario = untrack(|| session.scenario());
        sweep.set(
            scenario
                .nodes
                .get(master)
                .and_then(|_| Sweep::new(&scenario, master)),
        );
        go_on(sweep, next_slice);
    });
    let rows = Memo::new(move |_| {
        session
            .run
            .with(|run| rows(run, master, session.known_until(run)))
            .unwrap_or_default()
    });
    let claim = Memo::new(move |_| {
        session.look(master, |spec, _, _| {
            Some(
                spec.port
                    .guarding()
                    .filter(|own| own.hold_up > 0)
                    .map(|own| own.claim()),
            )
        })
    });
    let row = move |row: Row| {
        let worst = Memo::new(move |_| {
            sweep.with(|sweep: &Option<Sweep>| {
                Some((
                    *sweep.as_ref()?.longest().get(row.place)?,
                    sweep.as_ref()?.is_exhaustive(),
                ))
            })
        });
        let is_too_long = move |gap: Nanos| row.life_time > 0 && gap > row.life_time;
        let mark =
            move |gap: Nanos| format!("{}{}", if is_too_long(gap) { "✗ " } else { "" }, show(gap));
        view! {
            <tr>
                <th scope="row"><code>{row.slave}</code></th>
                <td>{row.claimed.map_or_else(|| show(row.life_time), |claimed| if claimed == row.life_time { show(claimed) } else { format!("{} (paper: {})", show(row.life_time), show(claimed)) })}</td>
                <td class:bad=move || worst.get().is_some_and(|worst| is_too_long(worst.0))>{move || worst.get().map(|(gap, is_whole)| mark(gap) + if is_whole { "" } else { " or more" })}</td>
                <td>{row.seen.map(|(gap, time)| view! { <MomentLink session time label=mark(gap) /> })}</td>
            </tr>
        }
    };
    let progress = move || {
        sweep
            .with(|sweep| sweep.as_ref().map(Sweep::progress))
            .map(|(tried, all)| {
                if tried < all {
                    format!("Trying moment {tried} of {all}…")
                } else {
                    format!("The worst is of {all} runs, each with the hold-up at another moment.")
                }
            })
    };
    let gave_up = move || {
        let (run, now) = (session.run.read(), session.time());
        let count = |is_one: fn(Event) -> bool| {
            run.timeline
                .nodes
                .iter()
                .flat_map(|lanes| lanes.news.between(0, now))
                .filter(|span| is_one(span.what))
                .count()
        };
        format!(
            " So far: life guarding events {}, lost nodes {}.",
            count(|event| event == Event::CanOpen(canopen::CanOpenEvent::LifeTimeOver)),
            count(|event| matches!(event, Event::CanOpen(canopen::CanOpenEvent::NodeLost(_))))
        )
    };
    let key = move |key| Path::node(master).key("guarding").key(key);
    view! {
        <section class="card tool table gaps" aria-label="Life times">
            <header>
                <h2 class="eyebrow">"Longest unasked"</h2>
                {move || match claim.get() {
                    Some(_) => view! { <label>"Method"<ChoiceField form path=key("method") label="Method" choices=METHODS /></label> }.into_any(),
                    None => view! { <label>"Life factor"<TextField form path=key("life_factor") label="Life factor" /></label> }.into_any(),
                }}
            </header>
            <table class="figures timing">
                <thead><tr><th>"Slave"</th><th>"Life time"<small>{move || claim.get()}</small></th><th>"At worst"</th><th>"This run"</th></tr></thead>
                <tbody>{move || rows.get().into_iter().map(row).collect_view()}</tbody>
            </table>
            <p class="remark">{progress}{gave_up}</p>
        </section>
    }
    .into_any()
}
