//! A shared-clock network, on any link and with any answer to a lost slave.
//!
//! Each node lights a lamp while it runs, so a lamp that is out shows the safe state.

use ticklab_analysis::dice::Dice;

use super::{Faults, MS, drift, moment};

const TICK: u64 = 5 * MS;
const FAULTS: [&str; 8] = [
    "kill",
    "unplug",
    "reset",
    "hang",
    "flip",
    "noise",
    "heat",
    "stop-clock",
];

pub fn scenario(dice: &mut Dice) -> (u64, String) {
    let kind = dice.pick(&["serial", "uart", "rs485", "can", "wire", "rs232"]);
    let on_loss = dice.pick(&["shut-down", "restart", "backup"]);
    let is_a_pair = matches!(kind, "wire" | "rs232");
    let slaves = if is_a_pair { 1 } else { dice.roll(1..=3) };
    let backups = if on_loss == "backup" && !is_a_pair {
        dice.roll(0..=slaves)
    } else {
        0
    };
    let turn = if matches!(kind, "serial" | "can" | "wire") {
        TICK
    } else {
        2 * TICK
    };
    // Starting a backup puts one more turn in a round.
    let timeout = (slaves + backups + 1) * turn + 2 * MS;
    let silence = (timeout * dice.roll(1..=3)).next_multiple_of(TICK) + TICK;
    let baud = match kind {
        "wire" => String::new(),
        "can" => format!(", baud = {}", dice.pick(&[125_000, 62_500, 500_000])),
        _ => format!(", baud = {}", dice.pick(&[9600, 19_200, 115_200])),
    };
    let mut text = format!("link = [{{ name = 'bus', kind = '{kind}'{baud} }}]\n");
    let role = format!(
        "tick = '{TICK}us'\nmaster = {{ link = 'bus', silence = '{silence}us', on_loss = '{on_loss}' }}"
    );
    text += &node(dice, "master", &role, timeout, ", 'feed'");
    let mut names = vec!["master".to_owned()];
    for id in 1..=slaves + backups {
        let (name, stands_by) = match id.saturating_sub(slaves) {
            0 => (format!("slave{id}"), String::new()),
            other => (format!("backup{other}"), format!(", backup_for = {other}")),
        };
        let driver = if kind == "rs485" {
            ", driver_enable = 'enable'"
        } else {
            ""
        };
        text += &node(
            dice,
            &name,
            &format!("slave = {{ link = 'bus', id = {id}{stands_by}{driver} }}"),
            timeout,
            "",
        );
        names.push(name);
    }

    let (mut faults, count) = (Faults::default(), dice.pick(&[0, 1, 1, 1, 1, 2, 2, 3]));
    for _ in 0..count {
        let name = &names[dice.roll(1..=names.len() as u64) as usize - 1];
        let at = silence * u64::from(!dice.one_in(8)) + moment(dice, 3 * timeout, MS);
        match dice.pick(&FAULTS) {
            "hang" => faults.add(at, name, "hang", "task = 'light'\n"),
            kind => faults.add_passing(dice, at, name, kind, 2 * timeout),
        }
    }
    // At worst each fault hangs a slave, which is fed once more, times out, is missed, and is started again.
    let settling = (silence + 4 * timeout) * count.max(1) + 2 * timeout;
    (faults.over.max(silence) + settling, text + &faults.text)
}

fn node(dice: &mut Dice, name: &str, role: &str, timeout: u64, more_steps: &str) -> String {
    format!(
        "[[node]]\nname = '{name}'\nscheduler = 'cooperative'\n{role}\n{}watchdog = {{ timeout = '{timeout}us' }}\n\
         pin = [{{ name = 'lamp' }}, {{ name = 'enable', device = 'control' }}]\n\
         task = [{{ name = 'light', period = 1, takes = '{}us', steps = ['set(lamp, 1)'{more_steps}] }}]\n",
        drift(dice, 10_000),
        dice.pick(&[100, 600, 2000])
    )
}
