//! The sliders and buttons under a node's picture. Each acts at the cursor.

use leptos::prelude::*;
use ticklab_scenario::{Device, Stimulus};

use ticklab_scenario::duration::MILLISECOND;
use ticklab_trace::status::{Activity, Status};

use super::{Outline, Part, parts};
use crate::session::Session;
use crate::widgets::GuardedButton;

pub fn of(session: Session, outline: &Outline) -> AnyView {
    let (node, name) = (outline.node, StoredValue::new(outline.name.clone()));
    let lock = Memo::new(move |_| session.lock_on_actions());
    let button = move |label: Signal<String>, press: Callback<()>| {
        let description = Signal::derive(move || format!("{}: {}", label.get(), name.read_value()));
        view! { <GuardedButton label description lock press /> }.into_any()
    };
    let either = |when: Memo<bool>, yes: &'static str, no: &'static str| {
        Signal::derive(move || if when.get() { yes } else { no }.to_owned())
    };
    let for_part = |part: &Part| {
        let signal = part.signal;
        let blown = Memo::new(move |_| session.value(node, signal) != 0);
        match part.device {
            Device::Knob if outline.link.is_none() => Some(knob(session, part, lock)),
            Device::BulbSensor => Some(button(
                either(blown, "Mend bulb", "Blow bulb"),
                Callback::new(move |()| parts::operate(session, node, signal)),
            )),
            _ => None,
        }
    };
    // Each is a state, and the label and the stimulus that end it and that bring it about.
    let switch = |is_so: fn(&Status) -> bool,
                  undo: (&'static str, Stimulus),
                  cause: (&'static str, Stimulus)| {
        let is_so =
            Memo::new(move |_| session.look(node, |_, stats, _| Some(is_so(&stats.status))));
        let press = move |()| session.act(node, if is_so.get() { undo.1 } else { cause.1 }, None);
        button(either(is_so, undo.0, cause.0), Callback::new(press))
    };
    let on_a_link = outline.link.map(|_| {
        let add_noise = move |()| {
            let length = session.scenario().nodes[node].config.tick.max(MILLISECOND);
            session.act(node, Stimulus::Noise(length), None)
        };
        [
            switch(
                |status| !status.plugged,
                ("Plug in", Stimulus::Plug),
                ("Unplug", Stimulus::Unplug),
            ),
            switch(
                |status| !status.powered,
                ("Revive", Stimulus::Revive),
                ("Kill", Stimulus::Kill),
            ),
            button(
                "Flip a bit".into(),
                Callback::new(move |()| session.act(node, Stimulus::Flip, None)),
            ),
            button("Noise".into(), Callback::new(add_noise)),
        ]
    });
    let heater = (outline.link.is_some() || outline.light.is_some()).then(|| {
        switch(
            |status| status.heated,
            ("Cool", Stimulus::Cool),
            ("Heat", Stimulus::Heat),
        )
    });
    let killer = outline.adc.and_then(|adc| adc.dead).map(|switch| {
        let dead = Memo::new(move |_| session.value(node, switch) != 0);
        button(
            either(dead, "Revive the ADC", "Kill the ADC"),
            Callback::new(move |()| parts::operate(session, node, switch)),
        )
    });
    let clock = outline.has_clock_switch.then(|| {
        switch(
            |status| status.activity == Activity::Stopped,
            ("Start the crystal", Stimulus::StartClock),
            ("Stop the crystal", Stimulus::StopClock),
        )
    });
    let reset = button(
        "Reset".into(),
        Callback::new(move |()| session.act(node, Stimulus::Reset, None)),
    );
    outline
        .parts
        .iter()
        .filter_map(for_part)
        .chain(on_a_link.into_iter().flatten())
        .chain(heater)
        .chain(killer)
        .chain(clock)
        .chain([reset])
        .collect_view()
        .into_any()
}

/// A network's columns are too narrow for these, so they get a row of their own.
pub fn knobs(session: Session, nodes: &[Outline]) -> AnyView {
    let lock = Memo::new(move |_| session.lock_on_actions());
    let parts = nodes
        .iter()
        .flat_map(|outline| &outline.parts)
        .filter(|part| part.device == Device::Knob);
    parts
        .map(|part| knob(session, part, lock))
        .collect_view()
        .into_any()
}

fn knob(session: Session, part: &Part, lock: Memo<Option<&'static str>>) -> AnyView {
    let Part { node, signal, .. } = *part;
    let range = Memo::new(move |_| {
        session.look(node, |spec, _, _| {
            spec.signals
                .get(usize::from(signal))
                .map(|knob| (knob.min, knob.max))
        })
    });
    let value = Memo::new(move |_| session.value(node, signal));
    let turn = move |event| {
        if let Ok(value) = event_target_value(&event).parse() {
            session.act(node, Stimulus::Set(signal, value), None);
        }
    };
    view! {
        <label class="knob" title=lock>
            {part.label.clone()}
            <input type="range" aria-label=format!("Turn {}", part.label) min=move || range.get().0 max=move || range.get().1 prop:value=value
                disabled=move || lock.get().is_some() on:input=turn />
            <output>{move || session.look(node, |spec, _, _| Some(spec.signals.get(usize::from(signal))?.notation.show(value.get())))}</output>
        </label>
    }
    .into_any()
}
