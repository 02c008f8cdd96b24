//! Reading and writing port pins, which cannot fail.

use core::convert::Infallible;

use embedded_hal::digital::{InputPin, OutputPin};

pub fn set_high(pin: &mut impl OutputPin<Error = Infallible>) {
    set(pin, true);
}

pub fn set_low(pin: &mut impl OutputPin<Error = Infallible>) {
    set(pin, false);
}

pub fn set(pin: &mut impl OutputPin<Error = Infallible>, high: bool) {
    let Ok(()) = pin.set_state(high.into());
}

pub fn is_high(pin: &mut impl InputPin<Error = Infallible>) -> bool {
    let Ok(high) = pin.is_high();
    high
}
