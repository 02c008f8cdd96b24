//! What a board does when it has no program.

use ticklab_core::node::config::SignalKind;

use crate::board::{Board, Micros};

/// Three short flashes and a pause: each is the lamp's level, and how long it holds.
const PATTERN: [(bool, Micros); 6] = [
    (true, 100_000),
    (false, 100_000),
    (true, 100_000),
    (false, 100_000),
    (true, 100_000),
    (false, 1_500_000),
];

/// Blinks for ever. Every other pin stays as the reset left it, undriven.
#[inline(never)]
pub fn signal<B: Board>(mut board: B) -> ! {
    board.connect(B::STATUS_LED, SignalKind::Output);
    let mut until = B::now();
    loop {
        for (lit, time) in PATTERN {
            board.drive(B::STATUS_LED, lit);
            until += time;
            sleep_until(&mut board, until);
        }
    }
}

/// The alarm only wakes the processor: it is withdrawn before interrupts are unmasked.
fn sleep_until<B: Board>(board: &mut B, time: Micros) {
    while B::now() < time {
        critical_section::with(|_| {
            board.set_alarm(time);
            B::sleep();
            board.clear_alarm();
        });
    }
}
