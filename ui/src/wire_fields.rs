//! Reads the bits on a link's wire, for the timeline and for the sentence.

use ticklab_core::Nanos;
use ticklab_scenario::LinkSpec;
use ticklab_scenario::kinds::Signalling;
use ticklab_trace::decode::{self, Field};
use ticklab_trace::timeline::Spans;
use ticklab_trace::waveform::Waveform;

/// No word or frame has this many high bits in a row, so a fall after them begins one.
const IDLE_BITS: f64 = 10.5;
/// On a line that is never idle, the decoder starts this far back and finds its own way.
const MAX_CHANGES_BACK: usize = 4000;
/// The longest frame, so that a field which crosses the window's edge is read whole.
const BITS_AHEAD: f64 = 160.0;

/// Decodes only what is wanted, since a whole run holds millions of bits.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn wire_fields(
    link: &LinkSpec,
    line: &Waveform,
    from: Nanos,
    to: Nanos,
    known_until: Nanos,
) -> Spans<Field> {
    let (changes, bit) = (line.changes(), link.bit_nanos());
    let until = (to + (BITS_AHEAD * bit) as Nanos).min(known_until);
    let inside = changes.partition_point(|change| change.0 <= from);
    let earliest = inside.saturating_sub(MAX_CHANGES_BACK);
    let follows_idle = |index: &usize| {
        changes[index - 1].1 == 1
            && (changes[*index].0 - changes[index - 1].0) as f64 > IDLE_BITS * bit
    };
    let first = (earliest + 1..inside)
        .rev()
        .find(follows_idle)
        .map_or(earliest, |index| index - 1);
    let mut part = Waveform::default();
    for &(time, level) in changes[first..]
        .iter()
        .take_while(|change| change.0 <= until)
    {
        part.push(time, level);
    }
    match link.kind.traits().signalling {
        Signalling::NineBitUart => decode::uart(&part, bit, until),
        Signalling::EightBitUart => decode::plain_uart(&part, bit, until),
        Signalling::Can => decode::can(&part, bit, until),
        Signalling::Pulses | Signalling::VotingLevels => Vec::new(),
        _ => unreachable!(),
    }
    .into()
}
