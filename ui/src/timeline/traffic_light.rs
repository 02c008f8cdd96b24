//! Draws the three pins of a traffic light in one lane.

use ticklab_core::SignalId;

use super::lanes::LanePainter;

/// The ink for words on a lamp. It is always dark, because lamps are light in both themes.
const ON_LAMP: &str = "#111418";

impl LanePainter<'_> {
    pub fn lights(&self, pins: [SignalId; 3]) {
        for ((pin, colour), name) in pins
            .into_iter()
            .zip(&self.palette.lamps)
            .zip(["red", "amber", "green"])
        {
            for (extent, value) in self.levels(&self.lanes.signals[usize::from(pin)]) {
                if value != Some(0) {
                    self.labelled_bar(extent, name, colour, ON_LAMP);
                }
            }
        }
    }
}
