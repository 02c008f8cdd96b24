//! The bxCAN controller.

use bxcan::filter::Mask32;
use bxcan::{ExtendedId, Fifo};
use embedded_can::{Frame as _, Id};
use stm32f1::stm32f103::{CAN, Interrupt};
use ticklab_core::textbook::protocols::can::Frame;

use crate::vectors;

/// PB8 and PB9.
pub const RX_GPIO: u8 = 24;
pub const TX_GPIO: u8 = 25;

struct Registers;

// SAFETY: only `Can::open` makes a `Registers`, and it takes ownership of the CAN peripheral to do
// so.
unsafe impl bxcan::Instance for Registers {
    const REGISTERS: *mut bxcan::RegisterBlock = CAN::ptr() as *mut _;
}

// SAFETY: `Registers` owns the peripheral, as above, and this chip's controller has 14 filter
// banks.
unsafe impl bxcan::FilterOwner for Registers {
    const NUM_FILTER_BANKS: u8 = 14;
}

/// The CAN controller. It handles only frames with 29-bit identifiers, which are what a shared
/// clock uses.
pub struct Can(bxcan::Can<Registers>);

impl Can {
    /// Starts the controller. It joins the bus by itself once the bus is idle, and joins again
    /// after a bus-off.
    pub fn open(_: CAN, timing: u32, accepts: u32) -> Self {
        let builder = bxcan::Can::builder(Registers);
        let mut can = builder.set_bit_timing(timing).leave_disabled();
        let id = ExtendedId::new(accepts).expect("an image's identifier has 29 bits");
        let filter = Mask32::frames_with_ext_id(id, ExtendedId::MAX);
        can.modify_filters().enable_bank(0, Fifo::Fifo0, filter);
        can.enable_interrupt(bxcan::Interrupt::Fifo0MessagePending);
        let _ = can.enable_non_blocking();
        vectors::unmask(Interrupt::USB_LP_CAN_RX0);
        Can(can)
    }

    /// Sends a frame, or drops it if the previous frame is still waiting. Only one of the three
    /// mailboxes is used, so that old tick messages do not queue up while a wire is cut.
    pub fn send(&mut self, frame: Frame) {
        if let Id::Extended(id) = frame.id()
            && let Some(id) = ExtendedId::new(id.as_raw())
            && let Some(data) = bxcan::Data::new(frame.data())
            && self.0.is_transmitter_idle()
        {
            let _ = self.0.transmit(&bxcan::Frame::new_data(id, data));
        }
    }

    /// Takes the oldest received frame. After an overrun this returns `None`, and the interrupt
    /// comes again for the frames that are left.
    pub fn receive(&mut self) -> Option<Frame> {
        let frame = self.0.receive().ok()?;
        let bxcan::Id::Extended(id) = frame.id() else {
            return None;
        };
        Frame::new(embedded_can::ExtendedId::new(id.as_raw())?, frame.data()?)
    }
}
