//! Protocols: the rules by which several processors work together. Each is a Cargo feature.
//!
//! | Module | What it is for |
//! |---|---|
//! | `shared_clock` | One timer drives the schedulers of a whole network |
//! | `can` | The frames of a CAN bus |
//! | `canopen` | A master starts its slaves, and each side notices if the other dies |
//! | `voting` | Several modules compute the same result, and outvote a faulty one |
//! | `monitor` | A PC reads and writes a running processor's memory |

#[cfg(feature = "can")]
pub mod can;
#[cfg(feature = "canopen")]
pub mod canopen;
#[cfg(feature = "monitor")]
pub mod monitor;
#[cfg(feature = "shared-clock")]
pub mod shared_clock;
#[cfg(feature = "voting")]
pub mod voting;
