//! What a task's steps say of its timing.

use ticklab_core::Nanos;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::arrivals::NEVER;
use ticklab_scenario::kinds::StepTraits;

use super::stream::total;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The longest that a run of the task takes, or [`NEVER`] if the time of some step is unknown.
    pub longest: Nanos,
    /// Whether a run can take less.
    pub varies: bool,
    /// Whether data decides which steps run, so that `longest` may never happen.
    pub branches: bool,
    /// Its longest stretch with the scheduler locked or the interrupts masked.
    pub section: Nanos,
    /// Its longest stretch with the interrupts masked.
    pub masked: Nanos,
    pub has_sections: bool,
    /// Whether it can lose the processor with no work left, to a job that comes at that very instant.
    pub can_be_caught_at_end: bool,
    /// The first step whose time is unknown.
    pub unknown_step: Option<usize>,
    /// A step that puts every task of the node beyond analysis, and what it does.
    pub upset: Option<(usize, &'static str)>,
}

/// The least and the most that a step takes, if that is known.
pub fn time_of(step: &Step) -> Option<(Nanos, Nanos)> {
    let takes = StepTraits::of(step).takes?;
    Some((takes.shortest, takes.longest))
}

impl Profile {
    pub fn of(steps: &[Step]) -> Self {
        let mut profile = Profile {
            can_be_caught_at_end: true,
            ..Profile::default()
        };
        // `masked` is the time since the interrupts were masked. `guarded` is the time since the task
        // could last be pre-empted, whether a mask or a scheduler lock prevents that. Each is `None`
        // outside such a stretch.
        let (mut masked, mut guarded) = (None::<Nanos>, None::<Nanos>);
        let (mut is_locked, mut is_optional) = (false, false);
        for (index, step) in steps.iter().enumerate() {
            let (shortest, longest) = time_of(step).unwrap_or_else(|| {
                profile.unknown_step.get_or_insert(index);
                (0, NEVER)
            });
            if let Some(what) = upset_by(step, masked.is_some(), is_optional) {
                profile.upset.get_or_insert((index, what));
            }
            match *step {
                Step::Mask(on) => masked = on.then(|| masked.unwrap_or(0)),
                Step::LockScheduler(on) => is_locked = on,
                _ => {}
            }
            guarded = (is_locked || masked.is_some()).then(|| guarded.unwrap_or(0));
            for stretch in [&mut masked, &mut guarded].into_iter().flatten() {
                *stretch = stretch.saturating_add(longest);
            }
            profile.longest = total([profile.longest, longest]);
            profile.masked = profile.masked.max(masked.unwrap_or(0));
            profile.section = profile.section.max(guarded.unwrap_or(0));
            profile.has_sections |= matches!(step, Step::Mask(_) | Step::LockScheduler(_));
            profile.can_be_caught_at_end = match step {
                Step::Mask(false) => true,
                Step::LockScheduler(false) if index + 1 < steps.len() => true,
                _ => profile.can_be_caught_at_end && longest == 0,
            };
            profile.branches |= matches!(step, Step::Lock(..)) || (is_optional && longest > 0);
            profile.varies |= shortest < longest || profile.branches;
            is_optional = StepTraits::of(step).guards_next;
        }
        if masked.is_some() {
            let mask = steps.iter().rposition(|step| matches!(step, Step::Mask(_)));
            profile.upset = mask.map(|index| (index, "leaves the interrupts masked"));
        }
        profile
    }
}

/// Why this step puts its whole node beyond analysis, if it does.
fn upset_by(step: &Step, is_masked: bool, is_optional: bool) -> Option<&'static str> {
    Some(match step {
        Step::Mask(_) | Step::LockScheduler(_) if is_optional => "may or may not be run",
        Step::LockScheduler(false) | Step::Lock(..) if is_masked => {
            "can give up the processor with the interrupts masked"
        }
        _ => return StepTraits::of(step).defeats_analysis,
    })
}
