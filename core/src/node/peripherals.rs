//! What a board must set up for a node, besides its pins.

use serde::{Deserialize, Serialize};

use crate::textbook::storage::Storage;
use crate::textbook::work::Work;
use crate::{SignalId, TaskId};

/// The most received bytes that a board keeps for a terminal link.
pub const MAX_FIFO: u8 = 16;

/// The peripherals that a node uses.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
#[non_exhaustive]
pub struct Peripherals<S: Storage> {
    /// Its end of a link.
    pub port: Option<PortSettings>,
    /// The on-chip ADC.
    pub adc: Option<Adc>,
    /// Interrupts that come from outside in the simulator, and from the timer on a board.
    pub sources: S::List<Source>,
}

impl<S: Storage> Default for Peripherals<S> {
    fn default() -> Self {
        Peripherals {
            port: None,
            adc: None,
            sources: Default::default(),
        }
    }
}

/// The kind of port by which a node is on a link, and its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PortSettings {
    /// A UART with nine data bits, for a shared clock.
    NineBit {
        /// Bits a second.
        baud: u32,
    },
    /// A UART with eight.
    Terminal {
        /// Bits a second.
        baud: u32,
        /// How many received bytes it holds, up to [`MAX_FIFO`].
        fifo: u8,
    },
    /// A CAN controller.
    Can {
        /// The value for its bit timing register.
        timing: u32,
        /// The one 29-bit identifier that it accepts.
        accepts: u32,
    },
}

/// How the on-chip ADC is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Adc {
    /// An input that stops a conversion from starting while it is active.
    pub killed_by: Option<SignalId>,
}

/// Something that raises an interrupt now and then.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    /// The task that serves it.
    pub handler: TaskId,
    /// The times from one request to the next.
    pub gaps: Work,
}
