//! An excavator whose joints are at the angles that its nodes have reached.

use leptos::prelude::*;
use ticklab_core::SignalId;
use ticklab_core::node::step::Step;
use ticklab_scenario::Scenario;

use crate::session::Session;

/// The angle of the boom, and then of the arm: one for each of the first two `follow` steps.
pub fn joints(scenario: &Scenario) -> Vec<(usize, SignalId)> {
    let steps = scenario
        .nodes
        .iter()
        .enumerate()
        .flat_map(|(node, spec)| spec.config.steps.iter().map(move |step| (node, step)));
    let angles = steps.filter_map(|(node, step)| match step {
        Step::Follow(_, angle) => Some((node, *angle)),
        _ => None,
    });
    angles.take(2).collect()
}

pub fn picture(session: Session, joints: &[(usize, SignalId)]) -> AnyView {
    let angle = |joint: usize| {
        let found = joints.get(joint).copied();
        move || {
            found.map_or(45, |(node, signal)| {
                session.value(node, signal).clamp(0, 90)
            })
        }
    };
    let (boom, arm) = (angle(0), angle(1));
    view! {
        <svg class="excavator" viewBox="66 -20 244 152" role="img" aria-label=move || format!("An excavator: boom at {}°, arm at {}°", boom(), arm())>
            <path class="wire" d="M0 129H360" />
            <g transform=move || format!("translate(150 100) rotate({})", -boom() * 2 / 3)>
                <g transform=move || format!("translate(92 0) rotate({})", 130 - arm())>
                    <path class="limb" d="M-6 0H44" stroke-width="7" /><path class="tracks" d="M42 -4Q62 -6 60 14L44 10Z" />
                </g>
                <path class="limb" d="M0 0L48 -9L92 0" stroke-width="10" /><circle cx="92" r="3" class="tracks" />
            </g>
            <path class="body" d="M82 110V90H112V70H142L154 92V110Z" /><path class="window" d="M118 75H138L147 92H118Z" />
            <rect class="tracks" x="76" y="111" width="88" height="17" rx="8" />
        </svg>
    }
    .into_any()
}
