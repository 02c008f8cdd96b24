//! The latest frames on a CANopen bus, with their bytes and their meaning.

use embedded_can::Frame as _;
use leptos::prelude::*;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::{CanEvent, Frame};
use ticklab_core::textbook::protocols::canopen::Message;
use ticklab_scenario::duration::{MICROSECOND, show};
use ticklab_trace::{Record, protocol_events};

use crate::session::Session;
use crate::widgets::MomentLink;

const ROWS: usize = 7;
/// On a silent bus, looking further back would slow playback.
const MAX_EVENTS_BACK: usize = 20_000;

fn bytes(frame: &Frame) -> String {
    match frame.data() {
        _ if frame.is_remote_frame() => "remote".to_owned(),
        data => data.iter().map(|byte| format!("{byte:02X} ")).collect(),
    }
}

pub fn panel(session: Session, master: usize) -> AnyView {
    let latest = Memo::new(move |_| {
        let (run, count) = (
            session.run.read(),
            session.now.with(|now| now.cursor().events),
        );
        let nodes = &run.scenario().nodes;
        let on_this_bus = |record: &Record| match record.event {
            Event::Can(CanEvent::Sent(frame))
                if nodes[record.node].link == nodes.get(master)?.link =>
            {
                Some((record.time, nodes[record.node].name.clone(), frame))
            }
            _ => None,
        };
        let so_far = run.recording.records().get(..count).unwrap_or_default();
        so_far
            .iter()
            .rev()
            .take(MAX_EVENTS_BACK)
            .filter_map(on_this_bus)
            .take(ROWS)
            .collect::<Vec<_>>()
    });
    let row = move |(time, sender, frame): (u64, String, Frame)| {
        let message = Message::decode(&frame);
        view! {
            <tr class:bad=matches!(message, Some(Message::Emergency(..)))>
                <td><MomentLink session time label=show(time / MICROSECOND / 100 * 100 * MICROSECOND) /></td>
                <td>{sender}</td>
                <td><code>{format!("{:03X} {}", frame.raw_id(), bytes(&frame))}</code></td>
                <td>{message.map(protocol_events::message)}</td>
            </tr>
        }
    };
    view! {
        <section class="card tool bus-log" aria-label="CANopen frames">
            <header><h2 class="eyebrow">"Latest frames"</h2><span class="muted">"Newest first, in hexadecimal"</span></header>
            <table class="figures"><tbody>{move || latest.get().into_iter().map(row).collect_view()}</tbody></table>
        </section>
    }
    .into_any()
}
