//! A message sequence chart of the latest messages, up to the cursor.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_core::node::config::Role;
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message};
use ticklab_scenario::duration::show;
use ticklab_scenario::{LinkSpec, Scenario};
use ticklab_trace::timeline::Span;
use ticklab_trace::words;

use crate::session::{Run, Session};
use crate::text::shorten;
use crate::widgets::as_a_button;

const ROWS: usize = 6;
const MAX_COLUMNS: usize = 5;
const WIDTH: f64 = 400.0;
const TIMES: f64 = 78.0;
const ROW_HEIGHT: f64 = 21.0;

#[derive(Clone, PartialEq)]
struct Arrow {
    time: Nanos,
    from: usize,
    /// `None` where it is for whoever wants it, or for a slave that is not there.
    to: Option<usize>,
    label: String,
    class: &'static str,
}

fn with_role(
    scenario: &Scenario,
    link: &LinkSpec,
    wanted: impl Fn(Role, u8) -> bool,
) -> Option<usize> {
    link.members.iter().copied().find(|node| {
        let config = &scenario.nodes[*node].config;
        config
            .mailboxes
            .first()
            .is_some_and(|mailbox| wanted(config.role, mailbox.id))
    })
}

fn arrows(run: &Run, link: &LinkSpec, now: Nanos) -> Vec<Arrow> {
    let scenario = run.scenario();
    // More than are shown, since a data word belongs to the address before it.
    let mut frames: Vec<(usize, &Span<(Message, Delivery)>)> = Vec::new();
    for &node in &link.members {
        for frame in run.timeline.nodes[node]
            .frames
            .between(0, now)
            .iter()
            .rev()
            .take(ROWS + 1)
        {
            frames.insert(
                frames.partition_point(|known| known.1.from <= frame.from),
                (node, frame),
            );
        }
        frames.drain(..frames.len().saturating_sub(2 * ROWS));
    }
    let (mut addressed, mut arrows) = (None, Vec::new());
    for (from, frame) in frames {
        let (sender, (message, fate)) = (&scenario.nodes[from], frame.what);
        let to = match message {
            _ if sender.config.role == Role::Slave => {
                with_role(scenario, link, |role, _| role != Role::Slave)
            }
            Message::Start(id) | Message::Address(id) | Message::Whole { id, .. } => {
                addressed = with_role(scenario, link, |role, own| role == Role::Slave && own == id);
                addressed
            }
            Message::Data(_) => addressed,
            _ => None,
        };
        let label = words::message_label(sender, message);
        let (label, class) = match fate {
            _ if frame.to > now => (label, "flying"),
            Delivery::Delivered => (label, ""),
            lost => (format!("✕ {}", words::delivery(lost)), "lost"),
        };
        arrows.push(Arrow {
            time: frame.from,
            from,
            to,
            label,
            class,
        });
    }
    arrows.split_off(arrows.len().saturating_sub(ROWS))
}

/// Every node of a small network, and of a large one those that the arrows touch.
fn columns(link: &LinkSpec, arrows: &[Arrow]) -> Vec<usize> {
    let is_touched = |node: &usize| {
        arrows
            .iter()
            .any(|arrow| arrow.from == *node || arrow.to == Some(*node))
    };
    let is_shown = |node: &usize| {
        link.members.len() <= MAX_COLUMNS || *node == link.members[0] || is_touched(node)
    };
    link.members.iter().copied().filter(is_shown).collect()
}

#[component]
pub fn SequenceChart(session: Session) -> impl IntoView {
    let chart = Memo::new(move |_| {
        let (run, now) = (session.run.read(), session.time());
        let link = run.scenario().links.first()?;
        let arrows = arrows(&run, link, now);
        let named = |node: usize| (node, shorten(&run.scenario().nodes[node].name, 11));
        Some((
            columns(link, &arrows)
                .into_iter()
                .map(named)
                .collect::<Vec<_>>(),
            arrows,
        ))
    });
    let height = 22.0 + ROW_HEIGHT * ROWS as f64;
    let draw = move |(columns, arrows): (Vec<(usize, String)>, Vec<Arrow>)| {
        let x =
            |place: usize| TIMES + (WIDTH - TIMES) * (place as f64 + 0.5) / columns.len() as f64;
        let x_of = |node: usize| {
            x(columns
                .iter()
                .position(|column| column.0 == node)
                .unwrap_or(0))
        };
        let lifeline = |(place, (_, name)): (usize, &(usize, String))| {
            view! { <text x=x(place) y="11" class="name" class:tight={ columns.len() > 4 }>{name.clone()}</text><path class="lifeline" d=format!("M{} 16V{height}", x(place)) /> }
        };
        let arrow = |(row, arrow): (usize, &Arrow)| {
            let (y, from, time) = (
                14.0 + ROW_HEIGHT * (row + 1) as f64,
                x_of(arrow.from),
                arrow.time,
            );
            let ends = arrow
                .to
                .map_or(vec![x(0), x(columns.len() - 1)], |to| vec![x_of(to)]);
            let shaft = |to: &f64| {
                format!(
                    "M{from} {y}H{to}m{0} -4l{1} 4l{0} 4",
                    7.0 * (from - to).signum(),
                    7.0 * (to - from).signum()
                )
            };
            let ends: Vec<f64> = ends.into_iter().filter(|to| *to != from).collect();
            let name = |node: usize| {
                columns
                    .iter()
                    .find(|column| column.0 == node)
                    .map_or("", |column| &column.1)
            };
            let spoken = format!(
                "{} {}, from {} to {}",
                show(time / 1000 * 1000),
                arrow.label,
                name(arrow.from),
                arrow.to.map_or("all", name)
            );
            view! {
                <g class=format!("message {}", arrow.class) role="button" tabindex="0" aria-label=spoken
                    on:click=move |_| session.go_to(time) on:keydown=as_a_button(move || session.go_to(time))>
                    <text x=TIMES - 2.0 y=y + 3.0 class="time">{show(time / 1000 * 1000)}" "</text>
                    <path d=format!("M{from} {y}h0{}", ends.iter().map(shaft).collect::<String>()) />
                    <text x=from.midpoint(ends.last().copied().unwrap_or(from)) y=y - 4.0>{arrow.label.clone()}</text>
                </g>
            }
        };
        let lifelines = columns.iter().enumerate().map(lifeline).collect_view();
        (
            lifelines,
            arrows.iter().enumerate().map(arrow).collect_view(),
        )
    };
    view! {
        <section class="card sequence" aria-label="Messages">
            <h2 class="eyebrow">"Latest messages"</h2>
            <svg viewBox=format!("0 0 {WIDTH} {height}") role="group" aria-label="Message sequence chart">{move || chart.get().map(draw)}</svg>
        </section>
    }
}
