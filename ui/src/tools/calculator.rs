//! A link's figures on paper, each beside what the run shows.

use leptos::prelude::*;
use ticklab_analysis::link_budget::{Budget, Measured};
use ticklab_core::Nanos;
use ticklab_scenario::LinkKind;
use ticklab_scenario::duration::{MICROSECOND, show};
use ticklab_trace::words::percent;

use crate::session::{Run, Session};

/// What it is, how it is worked out, its value, and what the run shows.
type Line = [String; 4];

fn to_a_microsecond(time: Nanos) -> String {
    show((time + MICROSECOND / 2) / MICROSECOND * MICROSECOND)
}

fn lines(session: Session, run: &Run) -> Option<Vec<Line>> {
    let scenario = run.scenario();
    let (link, budget) = scenario
        .links
        .iter()
        .find_map(|link| Some((link, Budget::of(scenario, link)?)))?;
    let seen = Measured::of(
        scenario,
        link,
        budget.master,
        &run.timeline,
        session.known_until(run),
    );
    let (bits, tick) = (
        link.kind.bits_a_message(),
        show(scenario.nodes[budget.master].config.tick),
    );
    let (is_can, is_wire) = (link.kind == LinkKind::Can, link.kind == LinkKind::Wire);
    let (bound, both) = if is_can { ("≤ ", "2 × ") } else { ("", "") };
    let message = if is_wire {
        "one pulse".to_owned()
    } else {
        format!("{bits} bits ÷ {}", link.baud)
    };
    let verdict = match (u64::from(link.baud) >= budget.needed_baud, is_can) {
        (true, _) => "✓",
        (false, true) => "?",
        (false, false) => "✕",
    };
    let or_dash = |figure: Option<String>| figure.unwrap_or_else(|| "–".to_owned());
    let turns = link.kind.ticks_a_turn() * budget.slaves;
    let mut lines = vec![
        [
            "Baud needed".into(),
            format!(
                "2 × {bits} bits ÷ {tick}{}",
                if is_can { ", with no errors" } else { "" }
            ),
            budget.needed_baud.to_string(),
            format!("{} {verdict}", link.baud),
        ],
        [
            "Latency".into(),
            message,
            format!("{bound}{}", to_a_microsecond(budget.latency)),
            or_dash(seen.latency.map(|time| {
                to_a_microsecond(time)
                    + if is_can && time > budget.latency {
                        ", sent again"
                    } else {
                        ""
                    }
            })),
        ],
        [
            "Bus load".into(),
            format!("{both}latency ÷ {tick}"),
            format!("{bound}{}", percent(budget.load)),
            or_dash(seen.load.map(percent)),
        ],
        [
            "Loss noticed in".into(),
            format!("(a round of {turns} + 1) × {tick}"),
            format!("≤ {}", show(budget.detection)),
            or_dash(seen.detection.map(to_a_microsecond)),
        ],
    ];
    lines.extend(seen.recovery.map(|time| {
        [
            "Running again in".into(),
            "from then".into(),
            String::new(),
            to_a_microsecond(time),
        ]
    }));
    Some(lines.split_off(is_wire.into()))
}

#[component]
pub fn Calculator(session: Session) -> impl IntoView {
    let lines = Memo::new(move |_| session.run.with(|run| lines(session, run)));
    let row = |[what, how, value, seen]: Line| view! { <tr><th>{what}<small>{how}</small></th><td>{value}</td><td>{seen}</td></tr> };
    let table = move |lines: Vec<Line>| {
        let body = match session.lock_while_veiled() {
            Some(why) => view! { <p class="notice">{why}</p> }.into_any(),
            None => view! {
                <table class="figures timing">
                    <thead><tr><th>"Figure"</th><th>"On paper"</th><th>"In this run"</th></tr></thead>
                    <tbody>{lines.into_iter().map(row).collect_view()}</tbody>
                </table>
            }
            .into_any(),
        };
        view! { <section class="card calculator" aria-label="Calculator"><h2 class="eyebrow">"Calculator"</h2>{body}</section> }
    };
    move || lines.get().map(table)
}
