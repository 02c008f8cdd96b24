//! The Raspberry Pi Pico.

use ticklab_scenario::duration::{MICROSECOND, SECOND};

use super::Place::Number;
use super::{Duplex, Facts};

pub static FACTS: Facts = Facts {
    name: "pico",
    title: "Pico",
    how_to_flash: "Hold BOOTSEL, plug the Pico in, and copy the file to its drive.",
    how_to_listen: "Connect GP0 (pin 1) to RX of a 3.3 V USB serial adapter, and join the \
                    grounds. The Pico's own USB socket does not carry the trace.",
    uf2_family: Some(0xE48B_FF56),
    code: 0x1000_0000..0x1004_0000,
    config_size: 4096,
    capacity: 64,
    list_bytes: 33_992,
    // From several times the firmware's overhead, to an hour: the alarm has 32 bits.
    tick: 100 * MICROSECOND..=3600 * SECOND,
    // The counter has 24 bits, and loses two each microsecond (erratum RP2040-E1).
    watchdog_timeout: 100 * MICROSECOND..=0xFF_FFFF / 2 * MICROSECOND,
    // Up to 65,535 counts of 255 clocks of 8 ns, rounded down.
    pwm_period: MICROSECOND..=133_000 * MICROSECOND,
    pwm_unit_name: "slice",
    pwm_unit: |gpio| Some(gpio / 2 % 8),
    interrupt_line: |gpio| gpio,
    pin_name: |gpio| format!("GP{gpio}"),
    led: 25,
    button: None,
    trace: (
        0,
        Some(Number(1)),
        "RX of a 3.3 V serial adapter at 921600 baud; join the grounds",
    ),
    header: &[
        (2, Number(4)),
        (3, Number(5)),
        (4, Number(6)),
        (5, Number(7)),
        (6, Number(9)),
        (7, Number(10)),
        (8, Number(11)),
        (9, Number(12)),
        (10, Number(14)),
        (11, Number(15)),
        (12, Number(16)),
        (13, Number(17)),
        (14, Number(19)),
        (15, Number(20)),
        (16, Number(21)),
        (17, Number(22)),
        (18, Number(24)),
        (19, Number(25)),
        (20, Number(26)),
        (21, Number(27)),
        (22, Number(29)),
        (26, Number(31)),
        (27, Number(32)),
        (28, Number(34)),
    ],
    usable: "2 to 22, 26 to 28, or for an output 25",
    reset_pin: "RUN (pin 30)",
    adc: 26,
    uart: Duplex { tx: 4, rx: 5 },
    can: None,
};
