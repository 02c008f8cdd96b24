//! Drivers. None of them waits for its device, because a task that waits holds up every other.
//!
//! | Module | Device |
//! |---|---|
//! | [`adc`] | Analogue-to-digital converters, on the chip and on parallel, SPI and I²C buses |
//! | [`pwm`] | A pin that is high for a chosen share of each cycle |
//! | [`timer`] | The 16-bit timer that makes the tick |
//! | [`watchdog`] | The timer that resets a program that has hung |
//! | [`bus`], [`self_test`] | External memory, and its tests at power-on |
//! | [`channels`] | The wires that join the modules of a voting node |

pub mod adc;
pub mod bus;
pub mod channels;
pub mod pwm;
pub mod self_test;
pub mod timer;
pub mod watchdog;
