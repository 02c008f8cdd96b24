//! Keeps the levels of an ADC's wires in step with the model of its chip.

use ticklab_core::Nanos;

use super::Peripherals;

impl Peripherals {
    /// Cuts a driver's transfer short. Its remaining edges will now never happen, so they are dropped
    /// and the level of every wire is reported afresh.
    pub fn abandon_transfer(&mut self) {
        self.code_time = self.now;
        if self.early_events.drain(..).count() == 0 {
            return;
        }
        if let Some(converter) = &mut self.converter {
            converter.settle(self.now, true);
            let (wires, levels) = (converter.spec.wires(), converter.levels());
            // `set_level` reports only changes, so each stored level is first made the wrong one.
            wires
                .enumerate()
                .for_each(|(bit, wire)| self.levels[usize::from(wire)] = levels & (1 << bit) == 0);
            self.settle_wires();
        }
    }

    #[inline]
    pub fn next_converter_change(&self) -> Option<Nanos> {
        self.converter
            .as_ref()?
            .next_change()
            .map(|time| time.max(self.time()))
    }

    pub(super) fn is_converter_dead(&self) -> bool {
        let switch = self
            .converter
            .as_ref()
            .and_then(|converter| converter.spec.dead);
        switch.is_some_and(|switch| self.levels[usize::from(switch)])
    }

    pub fn settle_wires(&mut self) {
        let (time, dead) = (self.time(), self.is_converter_dead());
        let Some(converter) = &mut self.converter else {
            return;
        };
        converter.settle(time, dead);
        let levels = converter.levels();
        for (bit, wire) in converter.spec.wires().enumerate() {
            self.set_level(wire, levels & (1 << bit) != 0);
        }
    }
}
