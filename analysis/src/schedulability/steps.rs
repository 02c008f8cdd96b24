//! What a task's steps say of its timing.

use ticklab_core::Nanos;
use ticklab_core::arrivals::NEVER;
use ticklab_core::step::Step;
use ticklab_core::tasks::lock::LINE_TIME;

use super::stream::total;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// [`NEVER`] if it has a step whose time is unknown.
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
    use Step::*;
    match step {
        Work(work) => Some((work.shortest(), work.longest())),
        Lock(..) => Some((0, LINE_TIME)),
        // Listed one by one, so that a new kind of step is unknown until someone has looked at it.
        Toggle(_) | Set(..) | Feed | Add(_) | Delete(_) | IfPressed(_) | IfOn(_) | Mask(_)
        | EmergencyStop(..) | ShowResetCause(_) | SoftwarePwm(..) | HardwarePwm(_) | Count(_)
        | HandoutPwm(..) | Junction(_) | ShowOrder(_) | Compensate(_) | Cruise(_) | Car(_)
        | Motor(_) | CountPulses(_) | MotorControl(_) | SendNext | ScaleLoop(..) | Copy(..)
        | SendFrame(_) | CountFrames(_) | Follow(..) | FeelThrottle(_) | LockScheduler(_)
        | Raise(_) | Call(_) | TestSaturation(_) | ServeMonitor(_) | Console(_) | Filter(..)
        | Referee(_) | CanOpen(_) => Some((0, 0)),
        _ => None,
    }
}

impl Profile {
    pub fn of(steps: &[Step]) -> Self {
        let mut profile = Profile {
            can_be_caught_at_end: true,
            ..Profile::default()
        };
        // Each is how long it has been so.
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
            is_optional = matches!(step, Step::IfOn(_) | Step::IfPressed(_));
        }
        if masked.is_some() {
            let mask = steps.iter().rposition(|step| matches!(step, Step::Mask(_)));
            profile.upset = mask.map(|index| (index, "leaves the interrupts masked"));
        }
        profile
    }
}

fn upset_by(step: &Step, is_masked: bool, is_optional: bool) -> Option<&'static str> {
    Some(match step {
        Step::Add(_) | Step::Delete(_) => "changes the task table as it runs",
        Step::Sample(_) => "holds the interrupts off for as long as a chip takes",
        Step::Own(_) => "is your own code, which can do anything",
        Step::ForceReset | Step::Boot(_) => "can stop the whole program",
        Step::Mask(_) | Step::LockScheduler(_) if is_optional => "may or may not be run",
        Step::LockScheduler(false) | Step::Lock(..) if is_masked => {
            "can give up the processor with the interrupts masked"
        }
        _ => return None,
    })
}
