//! The paths and names of the first release, so that a program written against it still compiles.
//! Nothing here has behaviour of its own, and new code should use the paths that it points to.
//! The modules that need no feature keep their paths even with `default-features = false`.

/// See [`crate::textbook::drivers::adc`].
#[cfg(feature = "node")]
pub mod adc {
    pub use crate::course::handouts::max150 as mistakes;
    pub use crate::textbook::drivers::adc::*;
}

/// See [`crate::textbook::executives::arrivals`].
pub mod arrivals {
    pub use crate::textbook::executives::arrivals::*;
}

/// See [`crate::textbook::protocols::can`].
#[cfg(feature = "node")]
pub mod can {
    pub use crate::textbook::protocols::can::*;
}

/// See [`crate::textbook::protocols::canopen`].
#[cfg(feature = "node")]
pub mod canopen {
    pub use crate::course::canopen::Service;
    pub use crate::textbook::protocols::canopen::*;
    pub use crate::textbook::protocols::canopen::{CanOpenEvent as News, MAX_NODES as MOST_NODES};
}

/// See [`crate::node::config`].
#[cfg(feature = "node")]
pub mod config {
    pub use crate::node::config::*;
}

/// See [`crate::textbook::error`].
pub mod error {
    pub use crate::textbook::error::*;
}

/// See [`crate::node::event`].
#[cfg(feature = "node")]
pub mod event {
    pub use crate::node::event::*;
    pub use crate::textbook::protocols::can::CanEvent as CanNews;
}

/// See [`crate::node::fault`].
#[cfg(feature = "node")]
pub mod fault {
    pub use crate::node::fault::*;
}

/// See [`crate::node::peripherals`].
#[cfg(feature = "node")]
pub mod fittings {
    pub use crate::node::peripherals::*;
    pub use crate::node::peripherals::{
        MAX_FIFO as MOST_FIFO, Peripherals as Fittings, PortSettings as Port,
    };
}

/// See [`crate::textbook::executives::flags`].
pub mod flags {
    pub use crate::textbook::executives::flags::*;
}

/// See [`crate::node::flash`].
#[cfg(feature = "node")]
pub mod flash {
    pub use crate::node::flash::*;
}

/// See [`crate::node::footprint`].
#[cfg(feature = "node")]
pub mod footprint {
    pub use crate::node::footprint::*;
}

/// See [`crate::textbook::executives::frames`].
pub mod frames {
    pub use crate::textbook::executives::frames::*;
}

/// See [`crate::node::hardware`].
#[cfg(feature = "node")]
pub mod hardware {
    pub use crate::node::hardware::*;
    pub use crate::textbook::drivers::pwm::FULL_DUTY;
    pub use crate::textbook::drivers::watchdog::ResetCause;
}

/// See [`crate::node::plan`].
#[cfg(feature = "node")]
pub mod plan {
    pub use crate::node::plan::Activation as Duty;
    pub use crate::node::plan::*;
}

/// See [`crate::textbook::executives::priority`].
#[cfg(feature = "node")]
pub mod priority {
    pub use crate::textbook::executives::priority::*;
    pub use crate::textbook::executives::priority::{
        MAX_PENDING as MOST_PENDING, TaskControlBlock as Control,
    };
}

/// See [`crate::textbook::executives::cooperative`].
pub mod scheduler {
    pub use crate::textbook::executives::cooperative::*;
}

/// See [`crate::textbook::drivers::self_test`].
#[cfg(feature = "node")]
pub mod self_test {
    pub use crate::course::start_up as boot;
    pub use crate::textbook::drivers::bus::Bus;
    pub use crate::textbook::drivers::self_test::*;
    /// See [`crate::textbook::protocols::monitor`].
    pub mod monitor {
        pub use crate::textbook::protocols::monitor::MonitorEvent as News;
        pub use crate::textbook::protocols::monitor::*;
    }
}

/// See [`crate::textbook::protocols::shared_clock`].
#[cfg(feature = "node")]
pub mod shared_clock {
    pub use crate::textbook::protocols::shared_clock::*;
}

/// See [`crate::node::step`].
#[cfg(feature = "node")]
pub mod step {
    pub use crate::node::step::*;
    pub use crate::textbook::work::Work;
}

/// See [`crate::textbook::storage`].
pub mod storage {
    pub use crate::textbook::storage::*;
}

/// See [`crate::node::stream`].
#[cfg(feature = "node")]
pub mod stream {
    pub use crate::node::stream::Transmitter as Port;
    pub use crate::node::stream::*;
}

/// See [`crate::course`].
#[cfg(feature = "node")]
pub mod tasks {
    pub use crate::course::handouts::pwm as mistakes;
    pub use crate::course::io::Io;
    pub use crate::course::shared::Shared;
    pub use crate::course::{basic, lights, lock, own, plant, sampler};
    pub use crate::node::system::{MAX_BYTES as MOST_BYTES, System};
    /// See [`crate::course::cruise`].
    pub mod cruise {
        pub use crate::course::cruise::*;
        pub use crate::course::shared::Mean;
        pub use crate::textbook::control::pid::{Pid, Tuning};
    }

    /// See [`crate::course::motor`].
    pub mod motor {
        pub use crate::course::motor::*;
        pub use crate::course::shared::PulseCounter;
        pub use crate::textbook::control::pid::IntegerPid;
    }

    /// See [`crate::course::pwm`].
    pub mod pwm {
        pub use crate::course::pwm::*;
        pub use crate::textbook::drivers::pwm::SoftwarePwm;
    }

    /// See [`crate::course::registry`].
    pub mod registry {
        pub use crate::course::entry::{Entry, Function, MAX_SIGNALS as MOST_SIGNALS, Memory};
        pub use crate::course::registry::*;
    }

    /// See [`crate::course::serial`].
    pub mod serial {
        pub use crate::course::serial::*;
        pub use crate::course::shared::Outbox;
    }

    /// See [`crate::course::station`].
    pub mod station {
        pub use crate::course::station::StationEvent as News;
        pub use crate::course::station::*;
    }
}

/// See [`crate::textbook::drivers::timer`].
#[cfg(feature = "node")]
pub mod timer {
    pub use crate::course::compensation::{COLDEST, Compensation, RELOADS};
    pub use crate::textbook::drivers::timer::*;
}

/// See [`crate::textbook::protocols::voting`].
#[cfg(feature = "node")]
pub mod voting {
    pub use crate::course::referee::Referee;
    pub use crate::textbook::control::filter::{DECIMALS, Filter};
    pub use crate::textbook::protocols::voting::VotingEvent as News;
    pub use crate::textbook::protocols::voting::*;
}

/// See [`crate::textbook::drivers::watchdog`].
pub mod watchdog {
    pub use crate::textbook::drivers::watchdog::*;
}

/// Methods under their earlier names.
#[cfg(feature = "node")]
mod methods {
    use crate::Nanos;
    use crate::course::basic::{Button, Wait};
    use crate::course::io::Io;
    use crate::course::sampler::Sampler;
    use crate::node::event::Event;
    use crate::textbook::executives::priority::Kernel;
    use crate::textbook::storage::Storage;

    impl<S: Storage> Kernel<S> {
        /// The earlier form of [`Self::advance_to`], which reports a node's events.
        pub fn update(&mut self, now: Nanos, list: &[Nanos], mut report: impl FnMut(Event)) {
            self.advance_to(now, list, |event| report(event.into()));
        }

        /// The earlier name of [`Self::decide_switch`].
        pub fn should_switch(&mut self, now: Nanos) -> bool {
            self.decide_switch(now)
        }
    }

    impl Button {
        /// The earlier name of [`Self::poll`].
        pub fn just_pressed(&mut self, io: &mut impl Io) -> bool {
            self.poll(io)
        }
    }

    impl Wait {
        /// The earlier name of [`Self::poll`].
        pub fn is_over(&mut self, io: &mut impl Io) -> bool {
            self.poll(io)
        }
    }

    impl Sampler {
        /// The earlier name of [`Self::try_sample`].
        pub fn is_done(&mut self, io: &mut impl Io) -> bool {
            self.try_sample(io)
        }
    }
}
