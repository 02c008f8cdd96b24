//! A node's tick timer, and the terminal on its serial port.

use leptos::prelude::*;

use crate::session::Session;

/// A bar that fills from the reload value to the overflow.
pub fn timer(session: Session, node: usize) -> AnyView {
    let reading = Memo::new(move |_| {
        let last_tick = session.run.with(|run| {
            Some(
                run.timeline
                    .nodes
                    .get(node)?
                    .ticks
                    .between(0, session.time())
                    .last()?
                    .from,
            )
        });
        session.look(node, |spec, stats, now| {
            let timer = spec.timer?;
            let reload = stats.status.values[usize::from(timer.register)] as u16;
            let share = ((now - last_tick?.min(now)) as f64
                / timer.counter.tick_for(reload) as f64)
                .min(1.0);
            Some((
                share,
                (f64::from(reload) + share * f64::from(u16::MAX - reload)) as u16,
            ))
        })
    });
    view! {
        <rect x="-50" y="-4" width="100" height="8" rx="3" class="chip" />
        <rect x="-50" y="-4" width=move || 100.0 * reading.get().0 height="8" rx="3" class="gauge" />
        <text y="17" class="small">{move || format!("timer {:#06X}", reading.get().1)}</text>
    }
    .into_any()
}

/// The last few lines that have come down the serial link.
pub fn terminal(session: Session, node: usize) -> AnyView {
    const LINES: usize = 3;
    let text = move || {
        let (run, now) = (session.run.read(), session.time());
        let bytes = run.timeline.nodes.get(node)?.bytes.between(0, now);
        let recent: String = bytes[bytes.len().saturating_sub(80)..]
            .iter()
            .map(|byte| char::from(byte.what))
            .collect();
        let lines: Vec<&str> = recent.split('\n').collect();
        Some(lines[lines.len().saturating_sub(LINES)..].join("\n") + "▁")
    };
    view! { <pre class="terminal" aria-label="Serial terminal">{text}</pre> }.into_any()
}
