//! UART1, which connects the node to other boards.
//!
//! The UART has no mode with nine data bits, so the ninth bit is sent as a *stick* parity bit,
//! which is fixed at 0 or 1 whatever the data. The receiver shares that setting with the
//! transmitter. It reports a word whose ninth bit has the other level as a parity error, and
//! `receive` works the bit out from that. This is enough, because the nodes of a shared clock never
//! send and receive at once.

use rp2040_hal::pac::{Interrupt, NVIC, RESETS, UART1};
use ticklab_core::node::peripherals::PortSettings;
use ticklab_core::textbook::protocols::shared_clock::links::ADDRESS_BIT;
use ticklab_runtime::Reception;

/// The GPIO numbers of TX and RX.
pub const GPIOS: [u8; 2] = [4, 5];

const CLOCK_HZ: u32 = 125_000_000;
const EIGHT_DATA_BITS: u8 = 0b11;

pub struct Link {
    uart: UART1,
    /// The level at which the ninth bit is now stuck, or `None` if words have only eight bits.
    ninth_bit: Option<bool>,
}

impl Link {
    pub fn new(uart: UART1, resets: &mut RESETS) -> Self {
        resets.reset().modify(|_, w| w.uart1().set_bit());
        resets.reset().modify(|_, w| w.uart1().clear_bit());
        while resets.reset_done().read().uart1().bit_is_clear() {}
        let ninth_bit = None;
        Link { uart, ninth_bit }
    }

    pub fn open(&mut self, port: PortSettings) {
        let (baud, ninth_bit) = match port {
            PortSettings::NineBit { baud } => (baud, Some(false)),
            PortSettings::Terminal { baud, .. } => (baud, None),
            PortSettings::Can { .. } => unreachable!("no image gives the Pico a CAN controller"),
        };
        // The divisor is clock ÷ (16 × baud). It is held in 64ths, rounded to the nearest.
        let divisor = (4 * CLOCK_HZ + baud / 2) / baud;
        // SAFETY: `ticklab image` allows only baud rates for which the divisor's whole part and
        // fraction fit their fields.
        self.uart
            .uartibrd()
            .write(|w| unsafe { w.bits(divisor / 64) });
        self.uart
            .uartfbrd()
            .write(|w| unsafe { w.bits(divisor % 64) });
        self.set_format(ninth_bit);
        self.uart.uartimsc().write(|w| w.rxim().set_bit());
        let control = self.uart.uartcr();
        control.write(|w| w.uarten().set_bit().txe().set_bit().rxe().set_bit());
        // SAFETY: critical sections disable all interrupts at once, so unmasking this interrupt
        // cannot break one.
        unsafe { NVIC::unmask(Interrupt::UART1_IRQ) };
    }

    pub fn send(&mut self, word: u16) -> bool {
        let ninth_bit = self.ninth_bit.map(|_| word & ADDRESS_BIT != 0);
        if self.uart.uartfr().read().busy().bit_is_set() {
            return false;
        }
        if ninth_bit != self.ninth_bit {
            self.set_format(ninth_bit);
        }
        // SAFETY: any byte can be sent.
        let data = self.uart.uartdr();
        data.write(|w| unsafe { w.data().bits(word as u8) });
        true
    }

    pub fn receive(&mut self) -> Option<Reception> {
        if self.uart.uartfr().read().rxfe().bit_is_set() {
            return None;
        }
        let word = self.uart.uartdr().read();
        if word.fe().bit_is_set() || word.be().bit_is_set() {
            return Some(Reception::FramingError);
        }
        let is_address = self.ninth_bit.is_some_and(|level| level != word.pe().bit());
        let mark = if is_address { ADDRESS_BIT } else { 0 };
        Some(Reception::Word(mark | u16::from(word.data().bits())))
    }

    /// Sets the word format. The FIFOs stay off, so that every received word raises an interrupt.
    fn set_format(&mut self, ninth_bit: Option<bool>) {
        self.ninth_bit = ninth_bit;
        self.uart.uartlcr_h().write(|w| {
            // SAFETY: `EIGHT_DATA_BITS` is a valid value of the word-length field.
            unsafe { w.wlen().bits(EIGHT_DATA_BITS) };
            w.pen().bit(ninth_bit.is_some()).sps().set_bit();
            // With stick parity on, choosing even parity fixes the bit at 0.
            w.eps().bit(ninth_bit == Some(false))
        });
    }
}
