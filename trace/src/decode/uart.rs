//! A UART, with or without a ninth bit that tells addresses from data.

use ticklab_core::Nanos;

use super::line::{Field, Line};
use crate::timeline::Span;
use crate::waveform::Waveform;

/// Reads characters of 11 bits: start, eight from the lowest, a ninth and stop.
///
/// A field that `until` cuts short is left out, so no span is open.
pub fn uart(line: &Waveform, bit_nanos: f64, until: Nanos) -> Vec<Span<Field>> {
    characters(Line::new(line, bit_nanos, until), true)
}

/// As [`uart`], for characters of 10 bits, with no ninth.
pub fn plain_uart(line: &Waveform, bit_nanos: f64, until: Nanos) -> Vec<Span<Field>> {
    characters(Line::new(line, bit_nanos, until), false)
}

fn characters(mut line: Line, has_ninth: bool) -> Vec<Span<Field>> {
    while character(&mut line, has_ninth).is_some() {}
    line.spans
}

fn character(line: &mut Line, has_ninth: bool) -> Option<()> {
    let (start, bit_nanos) = (line.pass_fall()?, line.bit_nanos);
    let at = |bit: u16| start + f64::from(bit) * bit_nanos;
    if line.sample(start)? {
        // Too short for a start bit.
        return Some(());
    }
    line.note(start, at(1), Field::plain("start", 1, false));
    let mut byte = 0;
    for place in 0..8 {
        byte |= u8::from(line.sample(at(1 + place))?) << place;
    }
    line.note(
        at(1),
        at(9),
        Field::plain(format!("0x{byte:02X}"), 8, false),
    );
    if has_ninth {
        let kind = if line.sample(at(9))? {
            "address"
        } else {
            "data"
        };
        line.note(at(9), at(10), Field::plain(kind, 1, false));
    }
    let last = 9 + u16::from(has_ninth);
    let stopped = line.sample(at(last))?;
    let label = if stopped { "stop" } else { "no stop" };
    line.note(at(last), at(last + 1), Field::plain(label, 1, !stopped));
    Some(())
}
