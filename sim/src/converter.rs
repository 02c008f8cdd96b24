//! A node's ADC: its analogue input, and the pulled-up wires between it and the processor.

use ticklab_core::textbook::drivers::adc::on_chip;
use ticklab_core::{Nanos, SignalId};
use ticklab_scenario::{Adc, AdcChip};

use crate::chips::Chip;

/// 96 cycles at 48 MHz, as on the RP2040.
const ON_CHIP_CONVERSION: Nanos = 2000;

#[derive(Clone, Debug)]
pub struct Converter {
    pub spec: Adc,
    chip: Option<Chip>,
    /// The value of the input variable: millivolts, or microamps into a resistor.
    pub input: i32,
    /// A bit for each wire that the processor pulls low, and for each that the chip does.
    low_by_processor: u16,
    low_by_chip: u16,
    /// The on-chip converter's result, and when it is ready.
    conversion: Option<(Nanos, u16)>,
}

fn fresh(kind: AdcChip) -> Option<Chip> {
    match kind {
        AdcChip::Max150 => Some(Chip::max150()),
        AdcChip::Max1110 => Some(Chip::max1110()),
        AdcChip::Max127 => Some(Chip::max127()),
        _ => None,
    }
}

impl Converter {
    pub fn new(spec: Adc) -> Self {
        Converter {
            spec,
            chip: fresh(spec.chip),
            input: 0,
            low_by_processor: 0,
            low_by_chip: 0,
            conversion: None,
        }
    }

    fn microvolts(&self) -> i32 {
        self.input
            .saturating_mul(self.spec.ohms.map_or(1000, i32::from))
    }

    /// Returns whether the signal is one of the wires.
    pub fn drive(&mut self, signal: SignalId, high: bool) -> bool {
        let Some(bit) = self.spec.wires().position(|wire| wire == signal) else {
            return false;
        };
        self.low_by_processor = (self.low_by_processor & !(1 << bit)) | (u16::from(!high) << bit);
        true
    }

    /// A bit for each wire: high unless either end pulls it low.
    pub fn levels(&self) -> u16 {
        !(self.low_by_processor | self.low_by_chip)
    }

    /// Lets the chip answer the wires, and see its own answer. A dead one lets go of them all.
    pub fn settle(&mut self, now: Nanos, dead: bool) {
        if dead {
            (self.chip, self.low_by_chip) = (fresh(self.spec.chip), 0);
            return;
        }
        for _ in 0..2 {
            let (levels, microvolts) = (self.levels(), self.microvolts());
            self.low_by_chip = self
                .chip
                .as_mut()
                .map_or(0, |chip| chip.update(now, levels, microvolts));
        }
    }

    pub fn next_change(&self) -> Option<Nanos> {
        self.chip.as_ref()?.next_change()
    }

    pub fn start_on_chip(&mut self, now: Nanos, dead: bool) {
        let (steps, full_scale) = (
            1i64 << on_chip::BITS,
            i64::from(on_chip::FULL_SCALE_MILLIVOLTS) * 1000,
        );
        let code = (i64::from(self.microvolts()) * steps + full_scale / 2) / full_scale;
        self.conversion =
            (!dead).then_some((now + ON_CHIP_CONVERSION, code.clamp(0, steps - 1) as u16));
    }

    pub fn on_chip_result(&self, now: Nanos) -> Option<u16> {
        self.conversion
            .filter(|(ready, _)| *ready <= now)
            .map(|(_, code)| code)
    }
}
