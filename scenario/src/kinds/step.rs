//! How each kind of step affects the task that it is in.
//!
//! A step's name and parameters are in the reader's catalogue, `read/step/catalogue.rs`, beside
//! the code that makes it from them.

use ticklab_core::course::lock::LINE_TIME;
use ticklab_core::course::start_up::Boot;
use ticklab_core::node::step::Step;

use crate::duration::Takes;

/// What the reader, the analysis, a board's image and the site must know of a step.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StepTraits {
    /// The least and the most processor time that it takes, or `None` if no bound is known.
    pub takes: Option<Takes>,
    /// Whether it decides if the step after it is run.
    pub guards_next: bool,
    /// Whether it can end its task's run, so that the steps after it are left out.
    pub can_end_run: bool,
    /// Whether the picture of the board shows the error port from the start, because this step is
    /// there to be seen failing.
    pub shows_error_port: bool,
    /// Whether it changes the length of the tick, which no board's firmware can do.
    pub changes_tick: bool,
    /// Why no timing can be proved of a node that has this step, if that is so. The words follow
    /// the step's name in a sentence.
    pub defeats_analysis: Option<&'static str>,
}

/// A step that only reads and writes pins, variables or a port, and returns at once.
const INSTANT: StepTraits = StepTraits {
    takes: Some(Takes {
        shortest: 0,
        longest: 0,
    }),
    guards_next: false,
    can_end_run: false,
    shows_error_port: false,
    changes_tick: false,
    defeats_analysis: None,
};

/// A step that holds the processor until something happens, which it may never do.
const UNBOUNDED: StepTraits = StepTraits {
    takes: None,
    ..INSTANT
};

impl StepTraits {
    /// The traits of a step.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn of(step: &Step) -> StepTraits {
        match step {
            Step::Work(work) => StepTraits {
                takes: Some(Takes {
                    shortest: work.shortest(),
                    longest: work.longest(),
                }),
                ..INSTANT
            },
            Step::Lock(..) => StepTraits {
                takes: Some(Takes {
                    shortest: 0,
                    longest: LINE_TIME,
                }),
                can_end_run: true,
                ..INSTANT
            },
            Step::IfPressed(_) | Step::IfOn(_) => StepTraits {
                guards_next: true,
                ..INSTANT
            },
            Step::Add(_) | Step::Delete(_) => StepTraits {
                shows_error_port: true,
                defeats_analysis: Some("changes the task table as it runs"),
                ..INSTANT
            },
            Step::Call(_) => StepTraits {
                shows_error_port: true,
                ..INSTANT
            },
            Step::Compensate(_) => StepTraits {
                changes_tick: true,
                ..INSTANT
            },
            Step::WaitFor(_) => StepTraits {
                shows_error_port: true,
                ..UNBOUNDED
            },
            Step::Sample(_) => StepTraits {
                shows_error_port: true,
                defeats_analysis: Some("holds the interrupts off for as long as a chip takes"),
                ..UNBOUNDED
            },
            Step::ForceReset | Step::Boot(_) => StepTraits {
                can_end_run: matches!(step, Step::Boot(Boot::ViaVector(..))),
                defeats_analysis: Some("can stop the whole program"),
                ..UNBOUNDED
            },
            Step::Own(_) => StepTraits {
                defeats_analysis: Some("is your own code, which can do anything"),
                ..UNBOUNDED
            },
            Step::Hang | Step::Receive(_) | Step::Poll(_) | Step::Vote(_) => UNBOUNDED,
            Step::Toggle(_)
            | Step::Set(..)
            | Step::Copy(..)
            | Step::Count(_)
            | Step::Feed
            | Step::Mask(_)
            | Step::LockScheduler(_)
            | Step::Raise(_)
            | Step::EmergencyStop(..)
            | Step::ShowResetCause(_)
            | Step::SoftwarePwm(..)
            | Step::HardwarePwm(_)
            | Step::HandoutPwm(..)
            | Step::Junction(_)
            | Step::ShowOrder(_)
            | Step::Cruise(_)
            | Step::Car(_)
            | Step::FeelThrottle(_)
            | Step::Motor(_)
            | Step::CountPulses(_)
            | Step::MotorControl(_)
            | Step::SendNext
            | Step::ScaleLoop(..)
            | Step::SendFrame(_)
            | Step::CountFrames(_)
            | Step::Follow(..)
            | Step::TestSaturation(_)
            | Step::ServeMonitor(_)
            | Step::Console(_)
            | Step::Filter(..)
            | Step::Referee(_)
            | Step::CanOpen(_) => INSTANT,
            _ => unreachable!(),
        }
    }
}
