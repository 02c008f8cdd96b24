//! Reads bytes off the wires of a bus, as a logic analyser does.
//!
//! Each decoder gives spans in order of time, none overlapping the next. The last one ends at
//! [`OPEN`](crate::timeline::OPEN) if the waveforms stop before it does. Changes at one instant
//! count as one, so a pulse of no length is not seen.

mod adc;
mod can;
mod i2c;
mod labels;
mod line;
mod moments;
mod parallel;
mod spi;
mod uart;

pub use adc::{Bus, buses};
pub use can::can;
pub use i2c::i2c;
pub use line::Field;
pub use parallel::parallel;
pub use spi::spi;
pub use uart::{plain_uart, uart};
