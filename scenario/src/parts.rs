//! The parts of a node that only some scenarios spell out.

use ticklab_core::SignalId;
use ticklab_core::textbook::drivers::timer::Timer;

/// The timer behind a node's tick.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TimerSpec {
    /// How fast it counts.
    pub counter: Timer,
    /// The variable that is its reload register. It is read at each overflow.
    pub register: SignalId,
    /// The variable that holds the crystal's temperature, in whole °C.
    pub thermometer: Option<SignalId>,
    /// How much faster the crystal runs for each degree above [`Self::RATED_CELSIUS`].
    pub ppm_a_degree: i32,
}

impl TimerSpec {
    /// The temperature at which the crystal has only the node's own `drift_ppm`.
    pub const RATED_CELSIUS: i32 = 20;
}

/// A battery, and what the node draws from it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Battery {
    /// In milliamp hours.
    pub capacity_mah: f64,
    /// While the processor runs, in milliamps.
    pub awake_ma: f64,
    /// While it sleeps, in milliamps.
    pub asleep_ma: f64,
}

/// Code memory, in a 16-bit address space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// A power of two. Less than 65,536 appears again and again across the address space.
    pub bytes: u32,
    /// How much of it, from address 0, the program takes.
    pub program_bytes: u32,
    /// What the rest holds.
    pub fill: Fill,
}

/// What unused code memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// Whatever erasing left there, with no error handler.
    None,
    /// No-operations, with an error handler at the very end.
    Nop,
    /// Long jumps, which all lead to an error handler.
    Jump,
}

/// An analogue-to-digital converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adc {
    /// Which one.
    pub chip: AdcChip,
    /// The variable that holds what it measures, in thousandths of a volt or of a milliamp.
    pub input: SignalId,
    /// If the input is a current, the resistor that it flows through.
    pub ohms: Option<u16>,
    /// The switch that kills it.
    pub dead: Option<SignalId>,
    /// The first of its wires among the node's signals. The others follow it.
    pub first_wire: SignalId,
}

impl Adc {
    /// Its wires, in the order of [`AdcChip::wire_names`].
    pub fn wires(&self) -> std::ops::Range<SignalId> {
        self.first_wire..self.first_wire + self.chip.wire_names().len() as SignalId
    }
}

/// A kind of converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AdcChip {
    /// Part of the processor.
    OnChip,
    /// Parallel.
    Max150,
    /// On SPI.
    Max1110,
    /// On I²C.
    Max127,
}

impl AdcChip {
    /// Each kind's name in a file.
    pub const NAMES: &[(&str, AdcChip)] = &[
        ("on-chip", AdcChip::OnChip),
        ("max150", AdcChip::Max150),
        ("max1110", AdcChip::Max1110),
        ("max127", AdcChip::Max127),
    ];

    /// The names that its wires take among the node's signals.
    pub fn wire_names(self) -> &'static [&'static str] {
        match self {
            AdcChip::OnChip => &[],
            AdcChip::Max150 => &[
                "wr", "rd", "int", "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7",
            ],
            AdcChip::Max1110 => &["cs", "sclk", "mosi", "miso"],
            AdcChip::Max127 => &["scl", "sda"],
        }
    }
}
