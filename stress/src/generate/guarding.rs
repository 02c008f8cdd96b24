//! A CANopen master that guards a few slaves.

use ticklab_analysis::dice::Dice;

use super::{Faults, MS, drift, moment};

const PERIOD: u64 = 10 * MS;
/// In bits, of those that these nodes send.
const LONGEST_FRAME: u64 = 135;

pub fn scenario(dice: &mut Dice) -> (u64, String) {
    let (slaves, factor) = (dice.roll(1..=3), dice.roll(2..=4));
    let baud = dice.pick(&[250_000, 125_000, 500_000]);
    let mut text = format!(
        "link = [{{ name = 'bus', kind = 'can', baud = {baud} }}]
[[node]]
name = 'master'
scheduler = 'fp'
on_miss = 'skip'
guarding = {{ link = 'bus', takes = '{}ms', period = '{PERIOD}us', method = {}, life_factor = {factor} }}
variable = [{{ name = 'position' }}]
task = [
  {{ name = 'listen', interrupt = 'can', steps = ['canopen_listen'] }},
  {{ name = 'start', delay = '5ms', period = 0, priority = 1, steps = ['nmt(start, 0)'] }},
]
",
        dice.roll(1..=3),
        dice.roll(1..=4)
    );
    for id in 1..=slaves {
        text += &format!(
            "[[node]]
name = 'slave{id}'
scheduler = 'fifo'
{}canopen = {{ link = 'bus', id = {id} }}
variable = [{{ name = 'speed' }}]
task = [
  {{ name = 'serve', interrupt = 'can', takes = '50us', steps = ['canopen_serve'] }},
  {{ name = 'watch', period = '4ms', steps = ['canopen_watch'] }},
]
",
            drift(dice, 5000)
        );
    }
    let (mut faults, life_time) = (Faults::default(), factor * PERIOD);
    for _ in 0..dice.pick(&[0, 1, 1, 1, 2]) {
        let node = match dice.roll(0..=slaves) {
            0 => "master".to_owned(),
            id => format!("slave{id}"),
        };
        let (at, kind) = (
            moment(dice, 4 * PERIOD, MS),
            dice.pick(&["reset", "kill", "unplug", "flip", "noise"]),
        );
        faults.add_passing(dice, at, &node, kind, life_time + PERIOD);
    }
    // A controller leaves bus-off after 128 gaps between frames, which a busy bus is slow to give.
    let rejoining = if faults.text.contains("noise") || faults.text.contains("'plug") {
        128 * LONGEST_FRAME * 1000 * MS / baud
    } else {
        0
    };
    (
        faults.over + rejoining + life_time + 4 * PERIOD,
        text + &faults.text,
    )
}
