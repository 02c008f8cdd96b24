//! No job takes longer than the analysis allows, until a fault that the analysis leaves out.

use ticklab_analysis::schedulability::analyze_with;
use ticklab_core::node::event::Event;
use ticklab_scenario::duration::show;
use ticklab_trace::jobs::{Change, Ledger};

use super::{Finding, Run};

/// Enough for these small sets.
const EFFORT: u64 = 50_000;

pub fn check(run: &Run) -> Finding {
    // The analysis gives no bound for a node whose ticks come over a link.
    if !run.scenario.links.is_empty() {
        return Ok(false);
    }
    let bounds = analyze_with(&run.scenario, EFFORT)
        .resources
        .remove(0)
        .tasks;
    let has_handler = run.scenario.nodes[0]
        .config
        .tasks
        .iter()
        .any(|task| task.handler);
    let (mut jobs, mut is_sound, mut is_tested) = (Ledger::new(bounds.len()), true, false);
    // A job that never ends must be caught too, so the run's end counts as an event.
    for (time, event) in run
        .events(0)
        .chain([(run.scenario.duration, Event::PowerOff)])
    {
        let mut late = None;
        jobs.observe(time, event, |change, job| {
            let bound = &bounds[usize::from(job.task)];
            if let (Change::Finished | Change::Abandoned, Some(wcrt), true) =
                (change, bound.wcrt, is_sound)
            {
                is_tested = true;
                if time - job.released > wcrt {
                    late = Some(format!(
                        "`{}` takes {}, and its bound is {}.",
                        bound.name,
                        show(time - job.released),
                        show(wcrt)
                    ));
                }
            }
        });
        if let Some(sentence) = late {
            return Err((time, sentence));
        }
        match event {
            // Other interrupts keep their own time, so after a reset they fall elsewhere among the tasks.
            Event::Boot(_) => is_sound = time == 0 || !has_handler,
            Event::Hang(_) | Event::ClockStop => is_sound = false,
            _ => {}
        }
    }
    Ok(is_tested)
}
