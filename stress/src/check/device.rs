//! A PWM pin, an ADC's time-out, and the self-test.

use ticklab_core::node::step::Step;
use ticklab_core::textbook::error::Error;
use ticklab_scenario::AdcChip;
use ticklab_trace::waveform::Waveform;

use super::{Finding, Run};

fn value(run: &Run, name: &str) -> i32 {
    let signal = run.scenario.nodes[0]
        .signal_names()
        .position(|own| own == name);
    signal.map_or(0, |signal| run.stats.nodes[0].status.values[signal])
}

pub fn pwm(run: &Run) -> Finding {
    let config = &run.scenario.nodes[0].config;
    if !matches!(
        config.steps[..],
        [Step::SoftwarePwm(..) | Step::HandoutPwm(..), ..]
    ) {
        return Ok(false);
    }
    let (ticks, end) = (1u32 << value(run, "bits"), run.scenario.duration);
    let high = Waveform::of(&run.records, 0, 0).mean(end - u64::from(ticks) * config.tick, end)
        * f64::from(ticks);
    let duty = value(run, "duty");
    run.ends((high - f64::from(duty)).abs() < 1e-9, || {
        format!("The pin is high for {high} ticks of {ticks}, not {duty}.")
    })
}

pub fn adc(run: &Run) -> Finding {
    let Some(adc) = run.scenario.nodes[0].adc else {
        return Ok(false);
    };
    let (node, task) = (&run.stats.nodes[0], &run.stats.nodes[0].tasks[0]);
    // A chip on SPI has no way to show that it is not there.
    let is_reported = node.status.error == Some(Error::TimedOut) || adc.chip == AdcChip::Max1110;
    run.ends(task.completed == task.released && is_reported, || {
        "The driver waits for a dead chip, or does not report it.".to_owned()
    })
}

pub fn self_test(run: &Run) -> Finding {
    if run.scenario.nodes[0].leds.is_none() {
        return Ok(false);
    }
    let is_faulty = !run.scenario.actions.is_empty();
    let lights = (value(run, "red") == 1, value(run, "green") == 1);
    run.ends(lights == (is_faulty, !is_faulty), || {
        format!(
            "The memory is {}, and the LEDs do not say so.",
            if is_faulty { "faulty" } else { "sound" }
        )
    })
}
