//! Runs the station for a whole day, keeping nothing but the losses.

use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_core::course::station::StationEvent;
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::{DAY, SECOND};
use ticklab_sim::Engine;

use crate::session::{SLICE_MS, Session, clock_ms};
use crate::tools::figure;

const MAX_LISTED: usize = 12;

#[derive(Clone, Default)]
struct Tally {
    reached: Nanos,
    received: u64,
    lost: u64,
    first_losses: Vec<Nanos>,
}

#[derive(Clone, Copy)]
struct Day {
    tally: RwSignal<Option<Tally>>,
    /// The run under way, if one is.
    engine: RwSignal<Option<Engine>>,
    next_slice: StoredValue<Option<Timeout>, LocalStorage>,
}

impl Day {
    fn begin(self, scenario: &Scenario) {
        let mut scenario = scenario.clone();
        scenario.duration = DAY;
        self.engine.set(Some(Engine::new(Arc::new(scenario))));
        self.tally.set(Some(Tally::default()));
        self.go_on();
    }

    /// Dropping a timer cancels it, so a new day or a new page stops the old one.
    fn go_on(self) {
        self.next_slice
            .set_value(Some(Timeout::new(0, move || self.run_slice())));
    }

    fn run_slice(self) {
        let (mut tally, mut slot, began) = (self.tally.write(), self.engine.write(), clock_ms());
        let (Some(tally), Some(engine)) = (&mut *tally, &mut *slot) else {
            return;
        };
        while engine.next_time().is_some() && clock_ms() - began < SLICE_MS {
            for _ in 0..5000 {
                engine.step(|record| match record.event {
                    Event::Station(StationEvent::Received) => tally.received += 1,
                    Event::Station(StationEvent::Lost(_)) => {
                        tally.lost += 1;
                        tally
                            .first_losses
                            .extend((tally.first_losses.len() < MAX_LISTED).then_some(record.time));
                    }
                    _ => {}
                });
            }
        }
        tally.reached = engine.next_time().unwrap_or(DAY);
        if tally.reached < DAY {
            self.go_on()
        } else {
            *slot = None
        }
    }
}

fn time_of_day(time: Nanos) -> String {
    let minutes = time / (60 * SECOND);
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

fn results(tally: Tally) -> AnyView {
    let times: Vec<String> = tally
        .first_losses
        .iter()
        .copied()
        .map(time_of_day)
        .collect();
    let share = 100.0 * tally.lost as f64 / (tally.received + tally.lost).max(1) as f64;
    view! {
        <div class="figures-row day">
            {figure("simulated", time_of_day(tally.reached))}
            {figure("messages", tally.received + tally.lost)}
            {figure("lost", tally.lost)}
            {figure("of them all", format!("{share:.4} %"))}
            <progress aria-label="The day" value=tally.reached as f64 / DAY as f64></progress>
        </div>
        <p class="remark">{(tally.lost > 0).then(|| format!("Lost at {}{}", times.join(", "), if tally.lost > times.len() as u64 { ", and more." } else { "." }))}</p>
    }
    .into_any()
}

pub fn panel(session: Session) -> AnyView {
    let day = Day {
        tally: RwSignal::new(None),
        engine: RwSignal::new(None),
        next_slice: StoredValue::new_local(None),
    };
    // A count belongs to the scenario that it was made for.
    let text = Memo::new(move |_| session.run.with(|run| run.text.clone()));
    Effect::new(move || {
        text.with(|_| ());
        day.engine.set(None);
        day.tally.set(None);
    });
    let is_running = Memo::new(move |_| day.engine.with(Option::is_some));
    let press = move |_| {
        if is_running.get() {
            day.engine.set(None)
        } else {
            day.begin(&session.scenario())
        }
    };
    view! {
        <section class="card tool" aria-label="A whole day">
            <header>
                <h2 class="eyebrow">"Losses in a day"</h2>
                <button class="primary" on:click=press>{move || if is_running.get() { "Stop" } else { "Run a day" }}</button>
            </header>
            {move || day.tally.get().map(results)}
        </section>
    }
    .into_any()
}
