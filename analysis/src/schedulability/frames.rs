//! The foreground/background executive. A job is released as it starts, so what matters is that
//! each frame's foreground ends before the next frame.

use ticklab_core::Nanos;
use ticklab_core::node::plan::Activation;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::frames::FRAMES;
use ticklab_scenario::NodeSpec;

use super::budget::Budget;
use super::stream::{self, Stream, total};
use super::task::{Place, Task};
use super::working::{relation, series};
use super::workload::Workload;
use super::{Bound, Strength, Test};

fn activation<'a>(spec: &'a NodeSpec, task: &Task) -> &'a Activation {
    &spec.config.plan.duties[usize::from(task.id)]
}

fn work_of(tasks: &[&Task]) -> Nanos {
    total(tasks.iter().map(|task| task.stream.cost))
}

/// All that may run in a frame: any task can be started, and a mode can change at any time.
fn frame_tasks<'a>(workload: &'a Workload, frame: u32) -> Vec<&'a Task<'a>> {
    let modes = workload.spec.config.plan.mode.map_or(1, |_| u16::MAX);
    let runs = |task: &&Task| match activation(workload.spec, task) {
        Activation::Foreground(when) => when.mask & (1 << frame) != 0 && when.modes & modes != 0,
        _ => false,
    };
    workload.threads().filter(runs).collect()
}

/// The foreground's share of the processor.
pub fn load(workload: &Workload) -> f64 {
    let tasks = (0..FRAMES).flat_map(|frame| frame_tasks(workload, frame));
    let known = tasks.filter(|task| task.profile.unknown_step.is_none());
    let work = total(known.map(|task| task.stream.cost));
    work as f64 / f64::from(FRAMES) / workload.spec.config.tick as f64
}

pub fn bound(workload: &Workload, bounds: &mut [Bound], budget: &mut Budget) -> Test {
    let (config, unit) = (&workload.spec.config, workload.unit);
    let frames = (0..FRAMES)
        .rev()
        .map(|frame| (frame, frame_tasks(workload, frame)));
    let (frame, tasks) = frames
        .max_by_key(|(_, tasks)| work_of(tasks))
        .unwrap_or_default();
    let lookahead = workload.has_sections().into();
    let busiest = budget.lend(4, |budget| {
        workload.stretched(work_of(&tasks), lookahead, budget)
    });
    let fits = busiest.map(|busiest| busiest + lookahead <= config.tick);

    let foreground = (fits == Some(true)).then(|| work_of(&tasks));
    for task in workload.threads() {
        let bound = &mut bounds[usize::from(task.id)];
        bound.wcrt = budget.lend(16, |budget| response(workload, task, foreground, budget));
        match bound.wcrt {
            Some(response) => bound.working.push(format!(
                "It is released as it starts. With all that can interrupt its {}, R = {}.",
                unit.time(task.stream.cost),
                unit.time(response)
            )),
            None => bound.give_up("its own time, or the time that is left to it, is not known"),
        }
    }

    // Any of these may keep the busiest frame from ever being so busy.
    let is_certain = config.plan.mode.is_none()
        && workload.tasks_in(Place::Handler).count() == 0
        && !workload.has_sections()
        && !config
            .steps
            .iter()
            .any(|step| matches!(step, Step::Call(_)))
        && (tasks.iter())
            .all(|task| !task.profile.branches && config.tasks[usize::from(task.id)].at_boot);
    let line = match (busiest, fits) {
        (Some(busiest), Some(fits)) => format!(
            "Frame {frame} is the busiest: {}, which with interrupts is {} {} {}.",
            series(&tasks, " + ", |task| unit.number(task.stream.cost)),
            unit.number(busiest),
            relation(fits),
            unit.time(config.tick)
        ),
        _ => format!("Nothing limits the time of frame {frame}."),
    };
    let strength = if is_certain {
        Strength::Exact
    } else {
        Strength::Sufficient
    };
    Test::new("Frames", strength, fits, vec![line])
}

/// `foreground` is the most work in a frame, if every frame ends in time.
fn response(
    workload: &Workload,
    task: &Task,
    foreground: Option<Nanos>,
    budget: &mut Budget,
) -> Option<Nanos> {
    let work = total([task.stream.cost, task.spec.blocking]);
    let tick = workload.spec.config.tick;
    let mut rivals = workload.interrupts.clone();
    if matches!(activation(workload.spec, task), Activation::Background) {
        rivals.push(Stream {
            spread: workload.interrupt_span?,
            ..Stream::every(tick, foreground?)
        });
    } else if foreground.is_some() && workload.tasks_in(Place::Handler).count() == 0 {
        // It has ended before the next tick.
        rivals.clear();
    }
    (stream::load(&rivals) < 1.0).then_some(())?;
    stream::time_to_clear(work, &rivals, task.lookahead(), 0, budget)
}
