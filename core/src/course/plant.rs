//! Small stand-ins for machinery, and for the tasks that talk to it.

use super::io::Io;
use crate::SignalId;

/// Moves a hydraulic ram one degree towards the angle that is wanted.
pub fn follow(wanted: SignalId, angle: SignalId, io: &mut impl Io) {
    let (wanted, now) = (io.read(wanted), io.read(angle));
    io.write(angle, now + (wanted.cmp(&now) as i32));
}

/// Takes every frame that the CAN controller has let through, and counts it.
pub fn count_frames(count: SignalId, io: &mut impl Io) {
    while io.take_frame().is_some() {
        let so_far = io.read(count);
        io.write(count, so_far.saturating_add(1));
    }
}
