//! The battery gauge, and a whole simulated year to check it against.

use std::sync::Arc;

use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use ticklab_scenario::duration::{DAY, YEAR};
use ticklab_scenario::{Battery, Scenario};
use ticklab_sim::Engine;
use ticklab_trace::battery::Drain;
use ticklab_trace::stats::Stats;
use ticklab_trace::words::percent;

use super::figure;
use crate::session::{SLICE_MS, Session, clock_ms};
use crate::widgets::GuardedButton;

/// A run that keeps only its statistics, so that its length costs no memory.
struct Year {
    /// The scenario on screen when it began. An edit makes it void.
    of: Arc<Scenario>,
    engine: Engine,
    stats: Stats,
    is_running: bool,
}

impl Year {
    fn begin(of: Arc<Scenario>) -> Year {
        let mut long = Scenario::clone(&of);
        long.duration = YEAR;
        Year {
            stats: Stats::new(&long),
            engine: Engine::new(Arc::new(long)),
            is_running: true,
            of,
        }
    }

    fn run_slice(&mut self) {
        let began = clock_ms();
        while self.is_running && clock_ms() - began < SLICE_MS {
            self.is_running = self.engine.run(5000, |record| self.stats.observe(&record)) > 0;
        }
    }

    fn drain(&self, battery: &Battery) -> Drain {
        Drain::of(battery, &self.stats.nodes[0], self.engine.now())
    }

    fn report(&self, battery: &Battery) -> String {
        let (day, life) = (
            self.engine.now().div_ceil(DAY).min(YEAR / DAY),
            self.drain(battery).life_days,
        );
        let ticks = self.stats.nodes[0]
            .status
            .tick
            .map_or(0, |last| u64::from(last) + 1);
        let flat = if life < day as f64 {
            format!(" The battery went flat after {life:.0} days.")
        } else {
            String::new()
        };
        format!("Day {day}: {ticks} ticks.{flat}")
    }
}

fn keep_running(year: RwSignal<Option<Year>>) {
    let slice = move || {
        let go_on = year.try_update(|year| {
            year.as_mut()
                .filter(|year| year.is_running)
                .map(Year::run_slice)
        });
        if go_on.flatten().is_some() {
            keep_running(year);
        }
    };
    Timeout::new(0, slice).forget();
}

#[component]
pub fn BatteryPanel(session: Session) -> impl IntoView {
    let year = RwSignal::new(None::<Year>);
    Effect::new(move || {
        let scenario = session.scenario();
        year.update(|year| drop(year.take_if(|year| !Arc::ptr_eq(&year.of, &scenario))));
    });
    let battery = move || session.scenario().nodes[0].battery;
    let drain = Memo::new(move |_| {
        let of_run = |battery| {
            session
                .run
                .with(|run| Drain::of(&battery, &run.totals().0.nodes[0], run.totals().1))
        };
        battery().map(of_run)
    });
    let shown = move |write: fn(Drain) -> String| move || drain.get().map(write);
    let life = move || {
        if session.veil.get().is_some() {
            Some("?".to_owned())
        } else {
            shown(|drain| format!("{:.0} days", drain.life_days))()
        }
    };
    let charge = Memo::new(move |_| {
        let so_far = |battery| {
            session.look(0, |_, stats, now| {
                Some(Drain::of(&battery, stats, now).charge_left)
            })
        };
        battery().map_or(0.0, |battery| {
            year.with(|year| {
                year.as_ref()
                    .map_or_else(|| so_far(battery), |year| year.drain(&battery).charge_left)
            })
        })
    });
    let is_running =
        Memo::new(move |_| year.with(|year| year.as_ref().is_some_and(|year| year.is_running)));
    let label = Signal::derive(move || {
        if is_running.get() {
            "Stop"
        } else {
            "Simulate a year"
        }
        .to_owned()
    });
    let start_or_stop = move || {
        if is_running.get() {
            return year.update(|year| year.iter_mut().for_each(|year| year.is_running = false));
        }
        year.set(Some(Year::begin(session.scenario())));
        keep_running(year);
    };
    view! {
        <section class="card tool battery" aria-label="Battery">
            <div class="figures-row">
                <div class="cell" role="meter" aria-label="Charge" aria-valuenow=move || (charge.get() * 100.0).round()>
                    <i style:width=move || format!("{}%", charge.get() * 100.0)></i><b>{move || percent(charge.get())}</b>
                </div>
                {figure("awake", shown(|drain| percent(drain.duty)))}
                {figure("mean current", shown(|drain| format!("{:.3} mA", drain.milliamps)))}
                {figure("battery life", life)}
                <GuardedButton label description=label class="primary" lock=Memo::new(move |_| session.lock_while_veiled()) press=start_or_stop />
            </div>
            <p class="remark">{move || year.with(|year| Some(year.as_ref()?.report(&battery()?)))}</p>
        </section>
    }
}
