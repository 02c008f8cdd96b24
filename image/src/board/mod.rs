//! The boards, and what each can do.

mod nucleo;
mod pico;

use std::ops::{Range, RangeInclusive};

use ticklab_core::Nanos;
use ticklab_scenario::Problem;

/// A board for which there is firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Board {
    /// The Raspberry Pi Pico. Its image is a UF2 file.
    Pico,
    /// ST's Nucleo-F103RB. Its image is a raw binary, from the start of flash.
    NucleoF103rb,
}

impl Board {
    /// Every board.
    pub const ALL: &[Board] = &[Board::Pico, Board::NucleoF103rb];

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
        match self.facts().uf2_family {
            Some(_) => "uf2",
            None => "bin",
        }
    }

    /// The speed of its trace.
    pub fn baud(self) -> u32 {
        ticklab_core::node::stream::BAUD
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
            Board::Pico => &pico::FACTS,
            Board::NucleoF103rb => &nucleo::FACTS,
        }
    }
}

/// These must agree with the board's firmware. The emulators' tests run it at the limits.
pub struct Facts {
    pub name: &'static str,
    pub title: &'static str,
    pub how_to_flash: &'static str,
    pub how_to_listen: &'static str,
    /// Without one, the image is a raw binary.
    pub uf2_family: Option<u32>,
    /// The flash that the firmware may fill. The configuration follows it.
    pub code: Range<u32>,
    pub config_size: usize,
    /// The most tasks, steps, slots, signals or cues.
    pub capacity: usize,
    /// The RAM that all of a node's lists share.
    pub list_bytes: usize,
    pub tick: RangeInclusive<Nanos>,
    pub watchdog_timeout: RangeInclusive<Nanos>,
    pub pwm_period: RangeInclusive<Nanos>,
    /// The chip's word for a counter, of which each PWM pin needs its own.
    pub pwm_unit_name: &'static str,
    pub pwm_unit: fn(u8) -> Option<u8>,
    /// Pins that interrupt each need their own.
    pub interrupt_line: fn(u8) -> u8,
    pub pin_name: fn(u8) -> String,
    /// The GPIOs of the lamp and the button on the board itself.
    pub led: u8,
    pub button: Option<u8>,
    /// The trace's GPIO, its place unless that is on the board, and what to connect.
    pub trace: (u8, Option<Place>, &'static str),
    /// Each GPIO that is free to use, in the order in which they are given out.
    pub header: &'static [(u8, Place)],
    /// The GPIOs of `header`, `led` and `button`, in words.
    pub usable: &'static str,
    /// Where an external watchdog's output goes.
    pub reset_pin: &'static str,
    pub adc: u8,
    pub uart: Duplex,
    /// The controller's pins, and its clock in hertz.
    pub can: Option<(Duplex, u32)>,
}

/// Where a pin is on a header.
#[derive(Clone, Copy)]
pub enum Place {
    Number(u8),
    Label(&'static str),
}

/// A port's two GPIOs.
#[derive(Clone, Copy)]
pub struct Duplex {
    pub tx: u8,
    pub rx: u8,
}

impl Facts {
    pub fn place(&self, gpio: u8) -> Option<Place> {
        let entry = self.header.iter().find(|entry| entry.0 == gpio)?;
        Some(entry.1)
    }
}
