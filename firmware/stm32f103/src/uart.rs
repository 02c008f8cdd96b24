//! A USART driver, used both for the trace and for a link to other boards.

use stm32f1::stm32f103::usart1::RegisterBlock;
use ticklab_core::node::stream::Transmitter;
use ticklab_runtime::Reception;

pub struct Uart {
    registers: &'static RegisterBlock,
    word_mask: u16,
}

// SAFETY: a `Uart` is the only user of its registers.
unsafe impl Send for Uart {}

impl Uart {
    /// Opens the transmitter.
    ///
    /// # Safety
    /// `registers` must point to a USART that nothing else uses.
    pub unsafe fn open(
        registers: *const RegisterBlock,
        bus_hz: u32,
        baud: u32,
        nine_bits: bool,
    ) -> Self {
        // SAFETY: the caller promises that the pointer is a USART's, and that nothing else uses it.
        let registers = unsafe { &*registers };
        // SAFETY: `ticklab image` allows only baud rates whose divisor fits in 16 bits.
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
        // An overrun also raises the interrupt, so it must be cleared too. Reading the status and
        // then the data clears every error flag.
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

impl Transmitter for Uart {
    fn write(&mut self, bytes: &[u8]) -> usize {
        // Two bytes fill the shift register and the data register. The limit matters in an
        // emulator, whose USART is always ready and would take every byte at once.
        let bytes = bytes.iter().take(2);
        bytes.take_while(|byte| self.send((**byte).into())).count()
    }

    fn is_idle(&self) -> bool {
        self.registers.sr().read().tc().bit_is_set()
    }
}
