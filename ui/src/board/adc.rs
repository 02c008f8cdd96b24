//! An ADC, with its input and its wires.

use leptos::prelude::*;
use ticklab_core::node::step::Step;
use ticklab_scenario::{Adc, AdcChip};

use crate::session::Session;

/// The knob, the converter behind it, and the last reading.
pub fn draw(session: Session, node: usize, adc: Adc) -> AnyView {
    let shown = move |signal: u16| {
        session.look(node, |spec, stats, _| {
            Some(
                spec.signals
                    .get(usize::from(signal))?
                    .notation
                    .show(stats.status.values[usize::from(signal)]),
            )
        })
    };
    let angle = move || {
        session.look(node, |spec, stats, _| {
            let knob = spec.signals.get(usize::from(adc.input))?;
            let (low, high) = knob.slider.unwrap_or((knob.min, knob.max));
            let turned = f64::from(stats.status.values[usize::from(adc.input)]) - f64::from(low);
            Some(270.0 * (turned / f64::from(high.abs_diff(low).max(1))).clamp(0.0, 1.0) - 135.0)
        })
    };
    let results = move || {
        let scenario = session.scenario();
        let steps = scenario
            .nodes
            .get(node)
            .map_or(&[][..], |spec| &spec.config.steps);
        let words = steps.iter().filter_map(|step| match step {
            Step::Sample(sampler) => Some(format!(
                "code {} = {}",
                shown(sampler.code),
                shown(sampler.millivolts)
            )),
            Step::ScaleLoop(_, level) => Some(shown(*level)),
            _ => None,
        });
        words.take(2).collect::<Vec<_>>().join(" = ")
    };
    let is_dead = move || {
        adc.dead
            .is_some_and(|switch| session.value(node, switch) != 0)
    };
    let name = AdcChip::NAMES
        .iter()
        .find(|(_, chip)| *chip == adc.chip)
        .map_or("", |(name, _)| name);
    let name = if adc.chip == AdcChip::OnChip {
        "on-chip".to_owned()
    } else {
        name.to_ascii_uppercase()
    };
    view! {
        <path class="track" d="M-66 0H-30" />
        <circle cx="-66" r="17" class="motor" />
        <path d="M0 0V-13" class="blades" transform=move || format!("translate(-66 0) rotate({:.0})", angle()) />
        <text x="-66" y="33" class="small">{move || shown(adc.input)}</text>
        <rect x="-34" y="-19" width="72" height="38" rx="4" class="chip" />
        <text x="2" y="-3" class="small">{name}</text>
        <text x="2" y="12" class="doing alarm">{move || is_dead().then_some("✕ dead")}</text>
        <text x="72" y="-38" class="title">{results}</text>
    }
    .into_any()
}

/// The path of the wires from the converter to the processor, spread about the height `y`.
pub fn wires(count: usize, y: f64) -> String {
    let offset = |wire: usize| 34.0 * ((wire as f64 + 0.5) / count as f64 - 0.5);
    (0..count)
        .map(|wire| format!("M146 {:.1}H190", y + offset(wire)))
        .collect()
}
