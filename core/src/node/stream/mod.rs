//! A board's events as bytes on a serial line, and back again.
//!
//! Events travel a few to a *frame*. Each frame stands alone, so damage to one costs no other.
//! Every event has a number, sent or not, so a reader can count those that it never got.
//!
//! A frame holds, in postcard: [`VERSION`]; the number of its first event; how many events the
//! board dropped just before that one; and a time in microseconds. Then come its events, each
//! after the microseconds since the time before, and last a CRC-32. COBS takes the zeros out of
//! all that, and a zero goes at each end.

mod decoder;
mod frame;
mod queue;
mod sender;

pub use decoder::{Decoder, Report};
pub use frame::VERSION;
pub use sender::{Sender, Transmitter};

/// The line's bits a second. A byte takes ten: a start bit, eight of data and a stop bit.
pub const BAUD: u32 = 921_600;
