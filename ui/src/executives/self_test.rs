//! The RAM's lines, to stick; what each built-in test makes of that; and the vector table.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_core::course::start_up::{DEFAULT_HANDLER, VECTORS, vector_address};
use ticklab_core::node::event::Event;
use ticklab_core::node::fault::Fault;
use ticklab_core::textbook::drivers::self_test::{ADDRESS_LINES, Finding, ROM, Test};
use ticklab_scenario::{Action, Scenario, Stimulus, edit};
use ticklab_trace::protocol_events;

use crate::session::Session;

/// Something that a click can break.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Address(u8),
    Data(u8),
    Rom,
}

impl Part {
    /// The level that the fault holds this part at, if it is about this part.
    fn level_in(self, fault: Fault) -> Option<bool> {
        match fault {
            Fault::AddressLine { line, high } => (self == Part::Address(line)).then_some(high),
            Fault::DataBit { bit, high, .. } => (self == Part::Data(bit)).then_some(high),
            Fault::RomByte(_) => (self == Part::Rom).then_some(true),
            _ => None,
        }
    }

    fn planted(self, scenario: &Scenario, node: usize) -> Option<(&Action, bool)> {
        scenario
            .actions
            .iter()
            .find_map(|action| match action.deed {
                Stimulus::Plant(fault) if action.node == node => {
                    Some((action, self.level_in(fault)?))
                }
                _ => None,
            })
    }

    /// From sound to stuck at 0, to stuck at 1, and back. Each fault is there from power-on.
    fn cycle(self, session: Session, node: usize) {
        session.restructure(|text, scenario| {
            let old = self.planted(scenario, node);
            let text = old.map_or(Ok(text.to_owned()), |(action, _)| {
                edit::remove(text, &action.path)
            })?;
            let fault = match (self, old.map(|old| old.1)) {
                (_, Some(true)) => return Ok(text),
                (Part::Address(line), level) => Fault::AddressLine {
                    line,
                    high: level.is_some(),
                },
                (Part::Data(bit), level) => Fault::DataBit {
                    bit,
                    high: level.is_some(),
                    cell: None,
                },
                (Part::Rom, _) => Fault::RomByte(ROM.start + 0x345),
            };
            edit::add_action(&text, scenario, 0, node, Stimulus::Plant(fault), None)
        });
    }
}

fn part(session: Session, node: usize, part: Part) -> AnyView {
    let level = Memo::new(move |_| {
        part.planted(&session.scenario(), node)
            .map(|planted| planted.1)
    });
    let lock = Memo::new(move |_| session.lock_on_structure());
    let name = match part {
        Part::Address(line) => format!("A{line}"),
        Part::Data(bit) => format!("D{bit}"),
        Part::Rom => "ROM".to_owned(),
    };
    let action = format!("Break {name}");
    let state = move || match (part, level.get()) {
        (_, None) => "ok",
        (Part::Rom, _) => "bad",
        (_, Some(high)) => ["at 0", "at 1"][usize::from(high)],
    };
    view! {
        <button aria-label=move || format!("{action} {}", state()) aria-pressed=move || level.get().is_some().to_string() disabled=move || lock.get().is_some() title=lock on:click=move |_| part.cycle(session, node)>
            {name}" "<small>{state}</small>
        </button>
    }
    .into_any()
}

/// What a test has found since the last reset before the cursor.
fn finding(session: Session, node: usize, test: Test) -> Option<Finding> {
    let (run, now) = (session.run.read(), session.time());
    let lanes = run.timeline.nodes.get(node)?;
    let since: Nanos = lanes
        .resets
        .between(0, now)
        .last()
        .map_or(0, |reset| reset.from);
    lanes
        .news
        .between(since, now)
        .iter()
        .rev()
        .find_map(|span| match span.what {
            Event::SelfTest(finding) if finding.test() == test => Some(finding),
            _ => None,
        })
}

pub fn panel(session: Session, node: usize) -> AnyView {
    let result = move |test: Test| {
        let found = Memo::new(move |_| finding(session, node, test));
        let (class, words) = (
            move || {
                found.get().map_or("muted", |found| {
                    if found == Finding::Passed(test) {
                        "good"
                    } else {
                        "bad"
                    }
                })
            },
            move || {
                found.get().map_or("not done yet".to_owned(), |found| {
                    format!(
                        "{} {}",
                        if found == Finding::Passed(test) {
                            "✓"
                        } else {
                            "✗"
                        },
                        protocol_events::of_finding(found)
                    )
                })
            },
        );
        view! { <tr><th scope="row">{format!("Test of the {}", protocol_events::test(test))}</th><td class=class>{words}</td></tr> }
    };
    let vector = move |vector: u8| {
        let address = vector_address(vector);
        let word = Memo::new(move |_| {
            session
                .now
                .with(|now| {
                    let byte = |address| {
                        now.scenario
                            .nodes
                            .get(node)
                            .and_then(|_| now.moment.engine().peek(node, address))
                    };
                    Some(u16::from_le_bytes([byte(address)?, byte(address + 1)?]))
                })
                .unwrap_or(0)
        });
        view! { <span class:own=move || ![0, DEFAULT_HANDLER].contains(&word.get()) title=format!("At {address:04X}")><small>{vector}</small>{move || format!("{:04X}", word.get())}</span> }
    };
    view! {
        <section class="card tool" aria-label="Built-in tests">
            <header><h2 class="eyebrow">"Built-in tests"</h2><span class="muted">"Click a line to stick it, from power-on"</span></header>
            <div class="bus-lines">{(0..ADDRESS_LINES).rev().map(|line| part(session, node, Part::Address(line))).collect_view()}</div>
            <div class="bus-lines">{(0..8).rev().map(|bit| part(session, node, Part::Data(bit))).collect_view()}{part(session, node, Part::Rom)}</div>
            <table class="figures findings"><tbody>{[Test::Ram, Test::AddressLines, Test::Rom].map(result)}</tbody></table>
            <p class="remark">{format!("The vector table in RAM, from {:04X}", vector_address(0))}</p>
            <div class="vectors">{(0..VECTORS).map(vector).collect_view()}</div>
        </section>
    }
    .into_any()
}
