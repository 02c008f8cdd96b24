//! The boards, and what each can do.

use std::ops::{Range, RangeInclusive};

use ticklab_core::Nanos;
use ticklab_scenario::Problem;

/// A board for which there is firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Board {
    /// The Raspberry Pi Pico. Its image is a UF2 file.
    Pico,
}

impl Board {
    /// Every board.
    pub const ALL: &[Board] = &[Board::Pico];

    /// The board with this name on the command line.
    ///
    /// # Errors
    /// If there is none. The problem names those that there are.
    pub fn named(name: &str) -> Result<Self, Problem> {
        let boards = || Self::ALL.iter().copied();
        let found = boards().find(|board| board.name() == name);
        found.ok_or_else(|| Problem::unknown("board", name, boards().map(Board::name)))
    }

    /// Its name on the command line, and that of its firmware's ELF file.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// Its name in a sentence.
    pub fn title(self) -> &'static str {
        self.facts().title
    }

    /// How its image's file name ends, without the dot.
    pub fn extension(self) -> &'static str {
        "uf2"
    }

    /// The speed of its trace.
    pub fn baud(self) -> u32 {
        ticklab_core::stream::BAUD
    }

    /// How a student gets an image on to it.
    pub fn how_to_flash(self) -> &'static str {
        self.facts().how_to_flash
    }

    /// How a student gets its trace to a computer.
    pub fn how_to_listen(self) -> &'static str {
        self.facts().how_to_listen
    }

    pub(crate) fn facts(self) -> &'static Facts {
        match self {
            Board::Pico => &PICO,
        }
    }
}

/// These must agree with the board's firmware. The emulator's tests run it at each limit.
pub struct Facts {
    pub name: &'static str,
    pub title: &'static str,
    pub how_to_flash: &'static str,
    pub how_to_listen: &'static str,
    pub uf2_family: u32,
    /// The flash that the firmware may fill. The configuration follows it.
    pub code: Range<u32>,
    pub config_size: usize,
    /// The length of each of a node's lists.
    pub capacity: usize,
    pub tick: RangeInclusive<Nanos>,
    pub watchdog_timeout: RangeInclusive<Nanos>,
    pub pwm_period: RangeInclusive<Nanos>,
    pub pwm_slice: fn(u8) -> u8,
    /// The GPIO of the lamp on the board itself.
    pub led: u8,
    /// The trace's GPIO, and its place on the header.
    pub trace: (u8, u8),
    /// Each GPIO that is free to use, and its place on the header.
    pub header: &'static [(u8, u8)],
    /// The GPIOs of `header` and `led`, in words.
    pub usable: &'static str,
}

const MICROSECOND: Nanos = 1000;

static PICO: Facts = Facts {
    name: "pico",
    title: "Pico",
    how_to_flash: "Hold BOOTSEL while you plug the Pico in, then copy the file to the drive \
                   RPI-RP2. The Pico restarts by itself.",
    how_to_listen: "Connect GP0 (pin 1) to RX of a 3.3 V USB serial adapter, and join the \
                    grounds. The Pico's own USB socket does not carry the trace.",
    uf2_family: 0xE48B_FF56,
    code: 0x1000_0000..0x1004_0000,
    config_size: 4096,
    capacity: 64,
    // From several times the firmware's overhead, to an hour: the alarm has 32 bits.
    tick: 100 * MICROSECOND..=3_600_000_000 * MICROSECOND,
    // The counter has 24 bits, and loses two each microsecond (erratum RP2040-E1).
    watchdog_timeout: 100 * MICROSECOND..=0xFF_FFFF / 2 * MICROSECOND,
    // Up to 65,535 counts of 255 clocks of 8 ns, rounded down.
    pwm_period: MICROSECOND..=133_000 * MICROSECOND,
    pwm_slice: |gpio| gpio / 2 % 8,
    led: 25,
    trace: (0, 1),
    header: &[
        (2, 4),
        (3, 5),
        (4, 6),
        (5, 7),
        (6, 9),
        (7, 10),
        (8, 11),
        (9, 12),
        (10, 14),
        (11, 15),
        (12, 16),
        (13, 17),
        (14, 19),
        (15, 20),
        (16, 21),
        (17, 22),
        (18, 24),
        (19, 25),
        (20, 26),
        (21, 27),
        (22, 29),
        (26, 31),
        (27, 32),
        (28, 34),
    ],
    usable: "2 to 22, 26 to 28, or for an output 25",
};
