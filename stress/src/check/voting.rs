//! Each output of the voting node is the filter's, worked out here in floating point.

use std::f64::consts::TAU;

use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::voting::VotingEvent;
use ticklab_scenario::duration::MILLISECOND;
use ticklab_scenario::{LinkKind, Stimulus};

use super::{Finding, Run};

const BENCH: usize = 0;
const FRAME: u64 = 10 * MILLISECOND;
const ONE: f64 = 1e8;
/// Far above the rounding of `core`'s coefficients, and far below what any fault does.
const TOLERANCE: f64 = 1e-4;

/// A 2 Hz low-pass filter, sampled at 100 Hz.
fn ideal_outputs(run: &Run) -> Vec<f64> {
    let k = 0.02 * TAU / (0.02 * TAU + 2.0);
    let input_in = |frame: u64| {
        let mut so_far = run
            .scenario
            .actions
            .iter()
            .rev()
            .filter(|action| action.node == BENCH && action.at <= frame * FRAME);
        match so_far.next().map(|action| action.deed) {
            Some(Stimulus::Set(_, value)) => f64::from(value) / ONE,
            _ => 0.0,
        }
    };
    let filter = |(last_input, last_output): &mut (f64, f64), input: f64| {
        *last_output = k * (input + *last_input) + (1.0 - 2.0 * k) * *last_output;
        *last_input = input;
        Some(*last_output)
    };
    (0..run.scenario.duration / FRAME)
        .map(input_in)
        .scan((0.0, 0.0), filter)
        .collect()
}

pub fn check(run: &Run) -> Finding {
    if !run
        .scenario
        .links
        .iter()
        .any(|link| link.kind == LinkKind::Channels)
    {
        return Ok(false);
    }
    let (ideal, mut last_frame) = (ideal_outputs(run), 0);
    for record in &run.records {
        if let Event::Voting(VotingEvent::Output(value)) = record.event {
            last_frame = (record.time / FRAME) as usize;
            let (output, ideal) = (f64::from(value) / ONE, ideal[last_frame]);
            if (output - ideal).abs() > TOLERANCE {
                return Err((
                    record.time,
                    format!("The output is {output:.6}, and should be {ideal:.6}."),
                ));
            }
        }
    }
    // A node that said nothing would never be wrong.
    run.ends(last_frame + 1 == ideal.len(), || {
        "The node has stopped giving outputs.".to_owned()
    })
}
