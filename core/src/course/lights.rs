//! Traffic lights at the two ends of a one-lane bridge.
//!
//! An *order* is a byte with exactly one bit set, so that one wrong bit cannot make another order.

use serde::{Deserialize, Serialize};

use super::io::Io;
use crate::SignalId;

/// The order for the red lamp.
pub const RED: i32 = 0b100;
/// The order for the amber lamp.
pub const AMBER: i32 = 0b010;
/// The order for the green lamp.
pub const GREEN: i32 = 0b001;
/// The order for no lamp.
pub const DARK: i32 = 0b1000;

/// Both ends are red between turns, while the bridge clears.
const SEQUENCE: [[i32; 2]; 8] = [
    [RED, RED],
    [GREEN, RED],
    [GREEN, RED],
    [AMBER, RED],
    [RED, RED],
    [RED, GREEN],
    [RED, GREEN],
    [RED, AMBER],
];

/// The controller, which decides what both ends show.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Junction {
    orders: [SignalId; 2],
    bulb_blown: [SignalId; 2],
    phase: u8,
}

impl Junction {
    /// Takes each end's variable for its order, and for its report of a blown bulb.
    pub fn new(orders: [SignalId; 2], bulb_blown: [SignalId; 2]) -> Self {
        Junction {
            orders,
            bulb_blown,
            phase: 0,
        }
    }

    /// Moves on by one phase.
    pub fn give_orders(&mut self, io: &mut impl Io) {
        let mut next = SEQUENCE[usize::from(self.phase)];
        if io.is_on(self.bulb_blown[0]) || io.is_on(self.bulb_blown[1]) {
            // A driver cannot trust a light with a lamp out, so warn at both ends.
            let flash_on = self.phase.is_multiple_of(2);
            next = [if flash_on { AMBER } else { DARK }; 2];
        }
        io.write(self.orders[0], next[0]);
        io.write(self.orders[1], next[1]);
        self.phase = (self.phase + 1) % SEQUENCE.len() as u8;
    }
}

/// One end's three lamps, and the variable that holds its order.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Head {
    /// What the controller last asked for.
    pub order: SignalId,
    /// The top lamp.
    pub red: SignalId,
    /// The middle lamp.
    pub amber: SignalId,
    /// The bottom lamp.
    pub green: SignalId,
}

/// Lights the lamp that the order names. Anything that is not an order gives red.
pub fn show_order(head: &Head, io: &mut impl Io) {
    let order = io.read(head.order);
    io.switch(head.green, order == GREEN);
    io.switch(head.amber, order == AMBER);
    io.switch(head.red, !matches!(order, GREEN | AMBER | DARK));
}
