//! A USART: the trace's, or a link's.

use stm32f1::stm32f103::usart1::RegisterBlock;
use ticklab_core::stream::Port;
use ticklab_runtime::Reception;

pub struct Uart {
    registers: &'static RegisterBlock,
    word_mask: u16,
}

// SAFETY: it is the only user of its registers.
unsafe impl Send for Uart {}

impl Uart {
    /// Opens the transmitter.
    ///
    /// # Safety
    /// These must be the registers of a USART that nothing else uses.
    pub unsafe fn open(
        registers: *const RegisterBlock,
        bus_hz: u32,
        baud: u32,
        nine_bits: bool,
    ) -> Self {
        // SAFETY: the caller's promise.
        let registers = unsafe { &*registers };
        // SAFETY: an image's baud rate keeps the divisor within 16 bits.
        registers
            .brr()
            .write(|w| unsafe { w.bits(((bus_hz + baud / 2) / baud) as _) });
        registers
            .cr1()
            .write(|w| w.ue().set_bit().m().bit(nine_bits).te().set_bit());
        let word_mask = if nine_bits { 0x1FF } else { 0xFF };
        Uart {
            registers,
            word_mask,
        }
    }

    /// Opens the receiver, with its interrupt.
    pub fn listen(&mut self) {
        self.registers
            .cr1()
            .modify(|_, w| w.re().set_bit().rxneie().set_bit());
    }

    pub fn send(&mut self, word: u16) -> bool {
        let has_room = self.registers.sr().read().txe().bit_is_set();
        if has_room {
            self.registers.dr().write(|w| w.dr().set(word));
        }
        has_room
    }

    pub fn receive(&mut self) -> Option<Reception> {
        let status = self.registers.sr().read();
        // An overrun interrupts too. Reading the status and then the data clears every flag.
        if status.rxne().bit_is_clear() && status.ore().bit_is_clear() {
            return None;
        }
        let word = self.registers.dr().read().dr().bits() & self.word_mask;
        status.rxne().bit().then_some(match status.fe().bit() {
            true => Reception::FramingError,
            false => Reception::Word(word),
        })
    }
}

impl Port for Uart {
    fn write(&mut self, bytes: &[u8]) -> usize {
        // Two fill the shift register and the one behind it. An emulator would take them all.
        let bytes = bytes.iter().take(2);
        bytes.take_while(|byte| self.send((**byte).into())).count()
    }

    fn is_idle(&self) -> bool {
        self.registers.sr().read().tc().bit_is_set()
    }
}
