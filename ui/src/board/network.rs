//! Nodes on their link, with the messages that are on the way.

use leptos::prelude::*;
use ticklab_core::node::config::Role;
use ticklab_core::textbook::protocols::can::FaultState;
use ticklab_core::textbook::protocols::shared_clock::Message;
use ticklab_core::textbook::protocols::shared_clock::links::Medium;
use ticklab_scenario::{Device, LinkKind};
use ticklab_trace::words;

use super::{Outline, at, car, chip, controls, parts, traffic_light};
use crate::session::Session;
use crate::text::shorten;

const COLUMN: f64 = 132.0;
const CHIP_Y: f64 = 108.0;
const CABLE_TOP: f64 = 179.0;
/// The master's wire, then the one on which the slaves answer. On CAN they are one twisted pair.
const WIRES_Y: [f64; 2] = [202.0, 222.0];
const HEIGHT: f64 = 234.0;

fn wires_y(kind: LinkKind) -> (f64, f64) {
    match kind {
        LinkKind::Can => (WIRES_Y[1] - 10.0, WIRES_Y[1] - 5.0),
        _ => WIRES_Y.into(),
    }
}

fn centre(column: usize) -> f64 {
    COLUMN * (column as f64 + 0.5)
}

/// Any master comes first.
pub fn picture(session: Session, nodes: &[Outline], kind: LinkKind) -> AnyView {
    let (width, last) = (COLUMN * nodes.len() as f64, centre(nodes.len() - 1));
    let (ticks_y, acks_y) = wires_y(kind);
    let wires = format!(
        "M{} {ticks_y}H{}M{} {acks_y}H{}",
        centre(0) - 8.0,
        last - 8.0,
        centre(0) + 8.0,
        last + 8.0
    );
    let boards = nodes.iter().enumerate().map(|(column, outline)| view! { <g transform=at(centre(column), 0.0)>{board(session, outline, kind)}</g> });
    let frames = nodes.iter().enumerate().map(|(column, outline)| {
        let farthest = if 2 * column < nodes.len() && outline.role != Role::Slave {
            last
        } else {
            centre(0)
        };
        frame(
            session,
            outline.node,
            (centre(column), farthest),
            if outline.role == Role::Slave {
                acks_y
            } else {
                ticks_y
            },
        )
    });
    let knobs = controls::knobs(session, nodes);
    let controls = nodes.iter().map(
        |outline| view! { <div class="board-controls">{controls::of(session, outline)}</div> },
    );
    view! {
        <div class="board-controls">{knobs}</div>
        <div class="scrolls">
            <div class="network-picture" style=format!("min-width: {}px; max-width: {}px", width * 0.75, width * 1.15)>
                <svg viewBox=format!("0 0 {width} {HEIGHT}") role="group" aria-label="The network">
                    <path class="wire" d=wires />
                    {boards.collect_view()}
                    {frames.collect_view()}
                </svg>
                <div class="columns">{controls.collect_view()}</div>
            </div>
        </div>
    }
    .into_any()
}

fn board(session: Session, outline: &Outline, kind: LinkKind) -> AnyView {
    let node = outline.node;
    let sensor = outline
        .parts
        .iter()
        .find(|part| part.device == Device::BulbSensor)
        .map(|part| part.signal);
    let light = outline
        .light
        .map(|pins| traffic_light::draw(session, node, pins, sensor));
    let others = outline
        .parts
        .iter()
        .filter(|part| !matches!(part.device, Device::BulbSensor | Device::Knob));
    let mut on_top: Vec<AnyView> = light
        .into_iter()
        .chain(others.map(|part| parts::draw(session, part)))
        .chain(outline.car.map(|(speed, throttle)| {
            view! { <g transform="scale(0.9)">{car::draw(session, node, speed, throttle)}</g> }
                .into_any()
        }))
        .collect();
    if on_top.is_empty() {
        on_top.push(if outline.role.is_master() {
            crystal(session, node)
        } else {
            readings(session, node)
        });
    }
    let count = on_top.len() as f64;
    let place = |(index, part): (usize, AnyView)| {
        let x = (COLUMN - 12.0) * ((index as f64 + 0.5) / count - 0.5);
        view! { <g transform=format!("{} scale({})", at(x, 44.0), (1.3 / count).min(1.0))>{part}</g> }
    };
    let plugged = Memo::new(move |_| session.look(node, |_, stats, _| Some(stats.status.plugged)));
    let cable = move || {
        let gap = if plugged.get() { 0.0 } else { 16.0 };
        format!(
            "M-8 {0}V{1}M8 {0}V{2}",
            CABLE_TOP + gap,
            wires_y(kind).0,
            wires_y(kind).1
        )
    };
    view! {
        <path class="wire" d=cable />
        <text x="14" y=CABLE_TOP + 16.0 class="warning">{move || (!plugged.get()).then_some("✕ out")}</text>
        <rect x=4.0 - COLUMN / 2.0 width=COLUMN - 8.0 height=CABLE_TOP rx="9" class="substrate" />
        {on_top.into_iter().enumerate().map(place).collect_view()}
        <g transform=at(0.0, CHIP_Y)>{chip::processor(session, node, &outline.name, 21.0)}</g>
        {outline.has_watchdog.then(|| view! { <g transform=at(0.0, 140.0)>{chip::watchdog(session, node, 100.0, "watchdog")}</g> })}
        {(kind == LinkKind::Can).then(|| view! { <g transform=at(0.0, if outline.has_watchdog { 170.0 } else { 155.0 })>{chip::error_counts(session, node)}</g> })}
    }
    .into_any()
}

/// A node with nothing to look at shows its first few variables.
fn readings(session: Session, node: usize) -> AnyView {
    let line = |place: usize| {
        let reading = move || {
            session.look(node, |spec, stats, _| {
                let (signal, value) = spec
                    .signals
                    .iter()
                    .zip(&stats.status.values)
                    .filter(|own| own.0.device == Device::Memory)
                    .nth(place)?;
                Some(format!(
                    "{} {}",
                    shorten(&signal.name, 10),
                    signal.notation.show(*value)
                ))
            })
        };
        view! { <text y=16.0 * place as f64 - 12.0>{reading}</text> }
    };
    [0, 1, 2].map(line).into_any()
}

/// The network's one clock, with a hand that goes round once a tick.
fn crystal(session: Session, node: usize) -> AnyView {
    let angle = move || {
        session.look(node, |spec, _, now| {
            Some(360.0 * now.checked_rem(spec.config.tick)? as f64 / spec.config.tick as f64)
        })
    };
    view! {
        <circle cy="-8" r="20" class="motor" />
        <path d="M0 0V-16" class="blades" transform=move || format!("translate(0 -8) rotate({:.0})", angle()) />
        <text y="30" class="small">"tick timer"</text>
    }
    .into_any()
}

/// A message that travels from its sender as its bits go out.
fn frame(session: Session, node: usize, (from_x, to_x): (f64, f64), y: f64) -> AnyView {
    let flight = Memo::new(move |_| {
        let scenario = session.scenario();
        session.look(node, |spec, stats, now| {
            let (began, message) = stats
                .status
                .sending
                .filter(|_| stats.status.plugged && stats.status.can.2 != FaultState::BusOff)?;
            let share =
                (now - began) as f64 / scenario.links.get(spec.link?)?.message_time() as f64;
            let label = words::message_label(spec, message);
            let data = match message {
                Message::Whole { data, .. }
                    if data < 1000 && spec.config.medium != Medium::TickWire =>
                {
                    format!(" · data {data}")
                }
                _ => String::new(),
            };
            Some(Some((
                // One that has had its time is waiting for the bus, or being sent again.
                from_x + (to_x - from_x) * if share > 1.0 { 0.0 } else { share },
                label + &data,
            )))
        })
    });
    let pill = move |(x, label): (f64, String)| {
        view! { <g class="frame" transform=at(x, y)><rect x="-56" y="-9" width="112" height="18" rx="9" /><text y="4">{label}</text></g> }
    };
    (move || flight.get().map(pill)).into_any()
}
