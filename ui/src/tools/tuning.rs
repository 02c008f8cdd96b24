//! Sliders that re-run the whole scenario, and what the control loop then does.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_core::node::step::Step;
use ticklab_lessons::Reading;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Notation, Path};
use ticklab_trace::response::{Ending, Response};

use crate::on_demand::on_demand;
use crate::session::{Run, Session};
use crate::sliders::{Slider, has_slider_for, sliders};
use crate::table::{Form, ProblemNote, TextField};
use crate::widgets::MomentLink;

fn slider(
    form: Form,
    Slider {
        label,
        path,
        notation,
        ends,
    }: Slider,
) -> AnyView {
    // About a hundred stops, on round numbers.
    let step = 10i32.pow((ends.1.abs_diff(ends.0) / 100).max(1).ilog10());
    let [min, max, step] = [ends.0, ends.1, step].map(|value| notation.decimal(value));
    let own = StoredValue::new(path.clone());
    let lock = Memo::new(move |_| form.session.lock_on(&own.read_value()));
    if (ends, notation.decimals) == ((0, 1), 0) {
        let flip = move |event| {
            form.commit(
                &own.read_value(),
                if event_target_checked(&event) {
                    "1"
                } else {
                    "0"
                },
            )
        };
        return view! {
            <label class="slider" title=lock>
                <input type="checkbox" prop:checked=move || form.value(&own.read_value()).is_some_and(|value| value != "0")
                    disabled=move || lock.get().is_some() on:change=flip />
                <span>{label}</span>
            </label>
        }
        .into_any();
    }
    view! {
        <div class="slider">
            <span>{label.clone()}</span>
            <input type="range" aria-label=format!("Slide {label}") min=min max=max step=step
                prop:value=move || form.value(&own.read_value()) disabled=move || lock.get().is_some() title=lock
                on:input=move |event| form.commit(&own.read_value(), &event_target_value(&event)) />
            <TextField form path label />
            <small>{notation.unit}</small>
        </div>
    }
    .into_any()
}

/// The response, and what becomes of the quantity by the very end of the run.
fn measure(run: &Run, reading: &Reading) -> Option<(Response, Ending, Notation)> {
    let (node, lanes) = (&run.scenario().nodes[0], &run.timeline.nodes[0]);
    let find = |name: &String| node.signal_names().position(|own| own == name);
    let (signal, end) = (find(&reading.signal)?, run.recording.end());
    let target = lanes.signals[find(&reading.target)?].value_at(reading.after);
    let until = |to: Nanos| {
        Response::of(
            &lanes.signals[signal],
            target,
            reading.band,
            reading.after,
            to,
        )
    };
    let to = Some(reading.before.unwrap_or(end).min(end)).filter(|to| *to > reading.after)?;
    Some((
        until(to),
        until(end).ending,
        node.signals[signal].notation.clone(),
    ))
}

fn settling_time(response: &Response, reading: &Reading) -> String {
    match response.ending {
        // To a tenth of a second where that is fine enough, since a sample comes a moment after its tick.
        Ending::Settles(at) if at - reading.after > 1_000_000_000 => {
            format!("{} s", ((at - reading.after) as f64 / 1e8).round() / 10.0)
        }
        Ending::Settles(at) => show(at - reading.after),
        _ => "never".to_owned(),
    }
}

fn explain(ending: Ending, notation: &Notation) -> Option<String> {
    Some(match ending {
        Ending::Swings(size) => format!(
            "It keeps swinging, by {} from top to bottom: each correction is too large, and calls for another. Weaken the terms, or sample more often.",
            notation.show(size)
        ),
        Ending::Stops => "It comes to a stop: the controller holds the drive at 0. Either nothing pushes it on, or a negative gain answers too slow with less.".to_owned(),
        Ending::RunsAway(value) => format!(
            "It runs away, to {}: the controller pushes the wrong way, or not enough, until the drive is at its limit. Look for a negative gain.",
            notation.show(value)
        ),
        Ending::FallsShort(value) => format!("It is still at {} by the end: the terms close the gap too slowly, or not at all.", notation.show(value)),
        _ => return None,
    })
}

fn readout(session: Session, reading: &'static Reading) -> Option<AnyView> {
    let (response, last, notation) = session
        .run
        .with(|run| measure(run, reading))
        .filter(|_| session.veil.get().is_none())?;
    let before = session.previous.with(|run| measure(run.as_ref()?, reading));
    let was = |write: &dyn Fn(&Response, &Notation) -> String| {
        before
            .as_ref()
            .map(|(old, _, notation)| format!(", was {}", write(old, notation)))
    };
    let settles_at = if let Ending::Settles(at) = response.ending {
        at
    } else {
        reading.after
    };
    let later =
        explain(last, &notation).filter(|_| last == Ending::Stops && response.ending != last);
    let words = explain(response.ending, &notation)
        .into_iter()
        .chain(later.map(|words| format!("Later: {words}")));
    let figures = view! {
        <div class="figure">
            <strong><MomentLink session time=response.overshoot_at label=notation.show(response.overshoot) /></strong>
            <small>"overshoot"{was(&|old, notation| notation.show(old.overshoot))}</small>
        </div>
        <div class="figure">
            <strong><MomentLink session time=settles_at label=settling_time(&response, reading) /></strong>
            <small>"settling time"{was(&|old, _| settling_time(old, reading))}</small>
        </div>
        {words.map(|words| view! { <p class="explanation">{words}</p> }).collect_view()}
    };
    Some(figures.into_any())
}

#[component]
pub fn Tuning(form: Form) -> impl IntoView {
    let session = form.session;
    let all = Memo::new(move |_| sliders(session));
    view! {
        <Show when=move || session.step.view.response.is_some() || all.with(|all| !all.is_empty())>
            <section class="card tool tuning" aria-label="Tuning">{tuning_panel(form, all)}</section>
        </Show>
    }
}

on_demand! {
    fn tuning_panel(form: Form, all: Memo<Vec<Slider>>) -> AnyView {
        sliders_and_readout(form, all)
    }
}

fn sliders_and_readout(form: Form, all: Memo<Vec<Slider>>) -> AnyView {
    let session = form.session;
    let at_fault = move || {
        session.problem.with(|problem| {
            problem
                .as_ref()
                .is_some_and(|problem| has_slider_for(session, &problem.path))
        })
    };
    let reading = session.step.view.response.as_ref();
    // A control loop's sample rate is tuned with its gains, and the task table is far below the plots.
    let has_rate = session.scenario().nodes[0]
        .config
        .steps
        .iter()
        .any(|step| matches!(step, Step::Cruise(_)));
    let tick_field = move || {
        has_rate.then(|| {
        view! { <label class="slider"><span>"Sample every"</span><TextField form path=Path::node(0).key("tick") label="Sample every" /></label> }
    })
    };
    view! {
        <div class="sliders">{tick_field}{move || { let all = all.get(); untrack(|| all.into_iter().map(|own| slider(form, own)).collect_view()) }}</div>
        {reading.map(|reading| view! { <div class="figures-row response">{move || readout(session, reading)}</div> })}
        <Show when=at_fault><ProblemNote session id="problem" /></Show>
    }
    .into_any()
}
