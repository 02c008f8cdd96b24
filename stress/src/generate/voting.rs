//! A voting node, with one fault in one module.

use ticklab_analysis::dice::Dice;

use super::{Faults, MS, moment};

const FRAME: u64 = 10 * MS;
/// The input is 0 until then, so a node that starts late has missed nothing.
const FIRST_CHANGE: u64 = 8;

const NODES: &str = "link = [{ name = 'channels', kind = 'voting' }]
[[node]]
name = 'bench'
scheduler = 'fifo'
variable = [{ name = 'input', decimals = 8 }]
[[node]]
name = 'module'
count = 4
scheduler = 'cooperative'
tick = '10ms'
voting = { link = 'channels' }
watchdog = { timeout = '25ms' }
variable = [
  { name = 'input', decimals = 8 },
  { name = 'error', decimals = 8 },
  { name = 'tolerance', decimals = 8, starts = 0.02 },
  { name = 'last_input', decimals = 8 },
  { name = 'last_output', decimals = 8 },
]
task = [{ name = 'vote', period = 1, steps = ['vote'] }]
";

pub fn scenario(dice: &mut Dice) -> (u64, String) {
    let couple =
        |module| format!("  {{ from = ['bench', 'input'], to = ['module{module}', 'input'] }},\n");
    let mut text = format!(
        "coupling = [\n{}]\n{NODES}",
        (1..=4).map(couple).collect::<String>()
    );
    let mut frame = FIRST_CHANGE;
    for _ in 0..dice.roll(1..=3) {
        let value = dice.roll(1..=200) as f64 / 100.0;
        text += &format!(
            "[[input]]\nat = '{}us'\nnode = 'bench'\nset = 'input'\nto = {value}\n",
            frame * FRAME
        );
        frame += dice.roll(1..=2);
    }
    let (module, at) = (
        format!("module{}", dice.roll(1..=4)),
        moment(dice, 12 * FRAME, 200),
    );
    let length = 1 + moment(dice, 3 * FRAME, 200);
    let lasts = if dice.one_in(3) {
        String::new()
    } else {
        format!("for = '{length}us'\n")
    };
    let (mut faults, permanent) = (Faults::default(), dice.one_in(2));
    match dice.pick(&[
        "kill",
        "unplug",
        "reset",
        "stop-clock",
        "hang",
        "corrupt",
        "corrupt",
        "babble",
        "babble",
        "babble",
        "sensor",
    ]) {
        "hang" => faults.add(
            at,
            &module,
            "hang",
            &format!("task = 'vote'\npermanent = {permanent}\n"),
        ),
        "corrupt" => {
            let variable = dice.pick(&["last_output", "last_input", "input", "tolerance"]);
            faults.add(
                at,
                &module,
                "corrupt",
                &format!("variable = '{variable}'\npermanent = {permanent}\n{lasts}"),
            );
        }
        "babble" => {
            let channel = dice.pick(&["master", "status", "assignment", "all"]);
            faults.add(
                at,
                &module,
                "babble",
                &format!("channel = '{channel}'\n{lasts}"),
            );
        }
        "sensor" => {
            text += &format!(
                "[[input]]\nat = '{at}us'\nnode = '{module}'\nset = 'error'\nto = 0.3\n{lasts}"
            )
        }
        kind => faults.add_passing(dice, at, &module, kind, 3 * FRAME),
    }
    let duration = (at + length).max(faults.over).max(frame * FRAME) + 4 * FRAME;
    (duration.next_multiple_of(FRAME), text + &faults.text)
}
