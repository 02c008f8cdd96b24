//! Rods and shafts, which carry one node's signal to another node's variable with no link between.

use ticklab_core::SignalId;
use ticklab_core::node::event::Event;
use ticklab_scenario::Coupling;
use ticklab_trace::Record;

/// A node and one of its variables, and the value that a coupling has brought there.
pub type Movement = ((usize, SignalId), i32);

/// The value that each of a scenario's couplings last carried.
#[derive(Clone, Debug)]
pub struct Couplings(Vec<Option<i32>>);

impl Couplings {
    pub fn new(couplings: &[Coupling]) -> Self {
        Couplings(vec![None; couplings.len()])
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds to `moved` each variable that must be set because of this event.
    #[inline]
    pub fn observe(&mut self, couplings: &[Coupling], record: &Record, moved: &mut Vec<Movement>) {
        for (coupling, carried) in couplings.iter().zip(&mut self.0) {
            match record.event {
                Event::Signal { signal, value } if coupling.from == (record.node, signal) => {
                    *carried = Some(value)
                }
                // A reset wipes the variable, but the shaft is still where it was.
                Event::Boot(_) if coupling.to.0 == record.node && record.time > 0 => {}
                _ => continue,
            }
            moved.extend(carried.map(|value| (coupling.to, value)));
        }
    }
}
