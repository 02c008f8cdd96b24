//! The monitor's console: what has been typed up to the cursor, with the bytes that went each way.

use leptos::prelude::*;
use leptos::{ev, html};
use ticklab_core::Nanos;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::monitor::{MonitorEvent, Request};
use ticklab_scenario::console::{COMMANDS, parse_command, write_command};
use ticklab_scenario::{Problem, Stimulus};
use ticklab_trace::protocol_events;
use ticklab_trace::timeline::Span;

use crate::session::{Run, Session};

const MAX_LINES: usize = 60;

fn reports(
    run: &Run,
    pc: usize,
    from: Nanos,
    to: Nanos,
) -> impl DoubleEndedIterator<Item = (Nanos, MonitorEvent)> {
    let spans = run
        .timeline
        .nodes
        .get(pc)
        .map_or(&[][..], |lanes| lanes.news.between(from, to));
    spans.iter().filter_map(|span| {
        if let Event::Monitor(report) = span.what {
            Some((span.from, report))
        } else {
            None
        }
    })
}

fn in_hexadecimal(bytes: &[Span<u8>]) -> String {
    bytes
        .iter()
        .map(|byte| format!(" {:02X}", byte.what))
        .collect()
}

/// Each line's class and text.
fn log(run: &Run, pc: usize, now: Nanos) -> Vec<(&'static str, String)> {
    let link = run.scenario().nodes.get(pc).and_then(|node| node.link);
    let module = link.and_then(|link| {
        run.scenario().links[link]
            .members
            .iter()
            .copied()
            .find(|node| *node != pc)
    });
    let (mut lines, mut asked_at) = (Vec::new(), 0);
    for (time, report) in reports(run, pc, 0, now) {
        if let MonitorEvent::Asked(request) = report {
            asked_at = time;
            lines.push(("typed", format!("> {}", write_command(request))));
            lines.push((
                "bytes",
                format!(
                    "  sent{}",
                    in_hexadecimal(run.timeline.nodes[pc].bytes.between(time, time))
                ),
            ));
            continue;
        }
        let reply = module.map_or(String::new(), |module| {
            in_hexadecimal(run.timeline.nodes[module].bytes.between(asked_at, time))
        });
        lines.extend((!reply.is_empty()).then(|| ("bytes", format!("  back{reply}"))));
        lines.push(match report {
            MonitorEvent::Answered(request, data) => (
                "answer",
                protocol_events::answer(request, data).replace("0x", ""),
            ),
            _ => ("alarm", "Time-out: no reply in 2 s".to_owned()),
        });
    }
    lines.split_off(lines.len().saturating_sub(MAX_LINES))
}

fn help() -> String {
    let commands: String = COMMANDS
        .iter()
        .map(|(name, parameters)| format!("{name} {parameters}\n"))
        .collect();
    format!(
        "{commands}r repeats the last command. Numbers are hexadecimal.\nRAM: 100-3FF, A000-DFFF. ROM: 2000-3FFF. LEDs: F000, F100."
    )
}

fn request_for(session: Session, pc: usize, typed: &str) -> Result<Request, Problem> {
    if let Some(why) = session.lock_on_inputs() {
        return Err(Problem::new(format!("{why}."), ""));
    }
    if !typed.eq_ignore_ascii_case("r") {
        return parse_command(typed);
    }
    let latest = session.run.with(|run| {
        reports(run, pc, 0, session.time())
            .rev()
            .find_map(|(_, report)| {
                if let MonitorEvent::Asked(request) = report {
                    Some(request)
                } else {
                    None
                }
            })
    });
    latest.ok_or_else(|| Problem::new("There is no command to repeat.", "Type one first."))
}

/// Sends it at the cursor, and moves the cursor on to its answer.
fn send(session: Session, pc: usize, request: Request) {
    // Just after, since the console has already looked at its keyboard for this instant.
    let typed_at = session.time() + 1;
    session.seek(typed_at);
    session.act(pc, Stimulus::Type(request), None);
    let answered_at = session.run.with(|run| {
        let mut later = reports(run, pc, typed_at, Nanos::MAX)
            .skip_while(|(_, report)| *report != MonitorEvent::Asked(request));
        later.nth(1).map(|(time, _)| time)
    });
    session.go_to(answered_at.unwrap_or(Nanos::MAX));
}

pub fn panel(session: Session, pc: usize) -> AnyView {
    let lines = Memo::new(move |_| log(&session.run.read(), pc, session.time()));
    let (typed, remark, screen) = (
        RwSignal::new(String::new()),
        RwSignal::new(None::<(&str, String)>),
        NodeRef::<html::Pre>::new(),
    );
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let text = typed.get();
        let outcome = match text.trim() {
            "" => None,
            word if word.eq_ignore_ascii_case("help") => Some(("answer", help())),
            command => request_for(session, pc, command)
                .map(|request| send(session, pc, request))
                .err()
                .map(|problem| ("alarm", problem.to_string().replace('`', "\""))),
        };
        // A command that was refused stays, to be put right.
        if !matches!(outcome, Some(("alarm", _))) {
            typed.set(String::new());
        }
        remark.set(outcome);
    };
    Effect::new(move || {
        lines.track();
        remark.track();
        if let Some(screen) = screen.get() {
            request_animation_frame(move || screen.set_scroll_top(screen.scroll_height()));
        }
    });
    let line = |(class, text): (&'static str, String)| view! { <div class=class>{text}</div> };
    view! {
        <section class="card tool console" aria-label="Monitor">
            <header><h2 class="eyebrow">"Monitor"</h2><span class="muted">"A command is sent at the cursor"</span></header>
            <pre class="terminal" node_ref=screen role="log" tabindex="0">{move || lines.get().into_iter().chain(remark.get()).map(line).collect_view()}</pre>
            <form on:submit=submit>
                <input type="text" aria-label="Command" placeholder="help" autocomplete="off" autocapitalize="off" spellcheck="false" bind:value=typed />
                <button type="submit">"Send"</button>
            </form>
        </section>
    }
    .into_any()
}
