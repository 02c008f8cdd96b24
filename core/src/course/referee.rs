//! The test bench of the voting lesson.

use serde::{Deserialize, Serialize};

use super::basic::count;
use super::io::Io;
use crate::SignalId;

/// A test bench's task, which compares the node's output with that of a filter that has no faults.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Referee {
    /// The node's output, the right one, and how far apart they may be.
    values: [SignalId; 3],
    wrong: SignalId,
    previous: i32,
}

impl Referee {
    /// `values` are the variables for the output, the right output and the tolerance. `wrong` counts wrong outputs.
    pub fn new(values: [SignalId; 3], wrong: SignalId) -> Self {
        Referee {
            values,
            wrong,
            previous: 0,
        }
    }

    /// The variable that counts wrong outputs.
    pub fn wrong(&self) -> SignalId {
        self.wrong
    }

    /// An output that has only stood still is late, which is not the same as wrong.
    pub fn judge(&mut self, io: &mut impl Io) {
        let [output, ideal, tolerance] = self.values.map(|variable| io.read(variable));
        let has_moved = output != self.previous;
        self.previous = output;
        if has_moved && output.abs_diff(ideal) > tolerance.unsigned_abs() {
            count(self.wrong, io);
        }
    }
}
