//! The shared clock's messages as CAN frames.

use embedded_can::nb::Can;
use embedded_can::{ExtendedId, Frame, Id};

use super::message::Message;
use super::station::Link;

/// The 29-bit identifier of every tick message. No frame can beat it in arbitration.
pub const TICK_ID: u32 = 0x00;
/// The 29-bit identifier of every ack.
pub const ACK_ID: u32 = 0xFF;
/// The length of a tick message or an ack: a slave's id, then four bytes of data, the lowest first.
pub const CAN_BYTES: usize = 5;

/// A CAN bus, through any controller that has an `embedded-can` driver.
pub struct CanLink<C> {
    /// The controller.
    pub can: C,
    /// Whether this node sends ticks and hears acks, or the other way round.
    pub is_master: bool,
}

impl<C: Can> Link for CanLink<C> {
    fn send(&mut self, message: Message) {
        let Some((id, data)) = message.as_id_and_data() else {
            return;
        };
        let [a, b, c, d] = data.to_le_bytes();
        let identifier = extended(if self.is_master { TICK_ID } else { ACK_ID });
        if let Some(frame) = C::Frame::new(identifier, &[id, a, b, c, d]) {
            // A controller that is still busy refuses it, and the missing ack then tells the master.
            let _ = self.can.transmit(&frame);
        }
    }

    fn receive(&mut self) -> Option<Message> {
        let wanted = extended(if self.is_master { ACK_ID } else { TICK_ID });
        let mut latest = None;
        while let Ok(frame) = self.can.receive() {
            if frame.id() == wanted {
                latest = Some(frame);
            }
        }
        match *latest?.data() {
            [id, a, b, c, d] => Some(Message::from_id_and_data(
                id,
                u32::from_le_bytes([a, b, c, d]),
            )),
            _ => None,
        }
    }
}

fn extended(identifier: u32) -> Id {
    Id::Extended(ExtendedId::new(identifier).unwrap_or(ExtendedId::MAX))
}
