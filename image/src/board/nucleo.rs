//! The Nucleo-F103RB, by its Arduino headers.

use ticklab_scenario::duration::{MICROSECOND, SECOND};

use super::Place::Label;
use super::{Duplex, Facts};

/// A GPIO's number is its port's, plus its own in that port.
const PA: u8 = 0;
const PB: u8 = 16;
const PC: u8 = 32;

/// The output of each of the timers 1 to 4.
const PWM_GPIOS: [u8; 4] = [PA + 8, PA + 1, PA + 6, PB + 6];

pub static FACTS: Facts = Facts {
    name: "nucleo-f103rb",
    title: "Nucleo-F103RB",
    how_to_flash: "Plug the Nucleo in, and copy the file to its drive, NODE_F103RB.",
    how_to_listen: "The trace comes over the Nucleo's own USB cable, on the ST-LINK's serial \
                    port. Press the black reset button to start the scenario again.",
    uf2_family: None,
    code: 0x0800_0000..0x0801_F000,
    config_size: 4096,
    capacity: 64,
    list_bytes: 3232,
    tick: 500 * MICROSECOND..=3600 * SECOND,
    // Up to 4,095 counts of 256 cycles, of an oscillator that may run at 60 kHz.
    watchdog_timeout: 500 * MICROSECOND..=17 * SECOND,
    pwm_period: MICROSECOND..=10 * SECOND,
    pwm_unit_name: "timer",
    pwm_unit: |gpio| {
        (1..)
            .zip(PWM_GPIOS)
            .find_map(|(timer, output)| (output == gpio).then_some(timer))
    },
    interrupt_line: |gpio| gpio % 16,
    pin_name: |gpio| format!("P{}{}", char::from(b'A' + gpio / 16), gpio % 16),
    led: PA + 5,
    button: Some(PC + 13),
    trace: (
        PA + 2,
        None,
        "nothing: it is the USB serial port, at 921600 baud",
    ),
    // Those that can do more come last.
    header: &[
        (PB + 5, Label("D4")),
        (PB + 4, Label("D5")),
        (PB + 10, Label("D6")),
        (PB + 3, Label("D3")),
        (PC + 7, Label("D9")),
        (PA + 7, Label("D11")),
        (PA + 4, Label("A2")),
        (PB, Label("A3")),
        (PC + 1, Label("A4")),
        (PC, Label("A5")),
        (PA + 8, Label("D7")),
        (PB + 6, Label("D10")),
        (PA + 6, Label("D12")),
        (PA + 1, Label("A1")),
        (PA, Label("A0")),
        (PA + 10, Label("D2")),
        (PA + 9, Label("D8")),
        (PB + 9, Label("D14")),
        (PB + 8, Label("D15")),
    ],
    usable: "0, 1, 4, 6 to 10, 16, 19 to 22, 24 to 26, 32, 33, 39, for an output 5, or for an \
             input 45; PWM is on 1, 6, 8 and 22",
    reset_pin: "NRST",
    adc: PA,
    uart: Duplex {
        tx: PA + 9,
        rx: PA + 10,
    },
    can: Some((
        Duplex {
            tx: PB + 9,
            rx: PB + 8,
        },
        32_000_000,
    )),
};
