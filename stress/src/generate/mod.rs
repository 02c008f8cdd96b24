//! Makes a scenario from rolls of the dice. Lower rolls make simpler ones. Times are in microseconds.

mod device;
mod guarding;
mod network;
mod processor;
mod voting;

use ticklab_analysis::dice::Dice;

const MS: u64 = 1000;

pub fn scenario(dice: &mut Dice, mistake: Option<&str>) -> String {
    let make = match dice.roll(1..=100) {
        1..=50 => processor::scenario,
        51..=75 => network::scenario,
        76..=88 => voting::scenario,
        89..=96 => guarding::scenario,
        _ => device::scenario,
    };
    let (duration, rest) = make(dice);
    let text = format!(
        "format = 1\nduration = '{duration}us'\nseed = {}\n{rest}",
        dice.roll(1..=1000)
    );
    match mistake {
        Some(name) => text.replace(
            "\nscheduler =",
            &format!("\nmistake = '{name}'\nscheduler ="),
        ),
        None => text,
    }
}

/// Half fall on a grid, since bugs gather where things happen at the same instant.
fn moment(dice: &mut Dice, latest: u64, grid: u64) -> u64 {
    let time = dice.roll(0..=latest);
    if dice.one_in(2) {
        time
    } else {
        time / grid * grid
    }
}

/// A scenario's faults.
#[derive(Default)]
struct Faults {
    text: String,
    /// When the last of them ends, or begins if it never does.
    over: u64,
}

impl Faults {
    /// `keys` are further lines.
    fn add(&mut self, at: u64, node: &str, kind: &str, keys: &str) {
        self.text += &format!("[[fault]]\nat = '{at}us'\nnode = '{node}'\nkind = '{kind}'\n{keys}");
        self.over = self.over.max(at);
    }

    /// Adds one of any kind that needs no further keys. Most clear within `longest`.
    fn add_passing(&mut self, dice: &mut Dice, at: u64, node: &str, kind: &str, longest: u64) {
        let length = 1 + moment(dice, longest, MS);
        if kind == "noise" {
            self.over = self.over.max(at + length);
            return self.add(at, node, kind, &format!("for = '{length}us'\n"));
        }
        self.add(at, node, kind, "");
        let ending = match kind {
            "unplug" => "plug",
            "kill" => "revive",
            "stop-clock" => "start-clock",
            "heat" => "cool",
            _ => return,
        };
        // A hot crystal can fail now and then for ever, and so leave no end to judge.
        if kind == "heat" || !dice.one_in(3) {
            self.add(at + length, node, ending, "");
        }
    }
}

/// A line for a node's table, or none.
fn drift(dice: &mut Dice, most_ppm: u64) -> String {
    match dice.one_in(4) {
        true => format!(
            "drift_ppm = {}{}\n",
            dice.pick(&["", "-"]),
            dice.roll(1..=most_ppm)
        ),
        false => String::new(),
    }
}
