//! One node, under any scheduler.

use ticklab_analysis::dice::Dice;

use super::{Faults, MS, drift, moment};
use crate::task_set::TaskSet;

pub fn scenario(dice: &mut Dice) -> (u64, String) {
    let mut set = match dice.roll(1..=20) {
        1..=9 => TaskSet::on_a_tick(dice, true),
        10..=19 => TaskSet::on_a_kernel(dice, true),
        _ => super_loop(dice),
    };
    let mut duration = dice.roll(2..=20) * 10 * MS;
    // Long enough for RunMe to reach its limit.
    if dice.one_in(25) {
        set.tasks.push("period = 16, takes = '600ms'".to_owned());
        duration += 700 * MS;
    }
    // A kernel keeps more than eight threads in a tree.
    if set.options.contains("quantum") && dice.one_in(12) {
        let light = |_| {
            format!(
                "period = {}, delay = '{}us', takes = '20us'",
                dice.roll(5..=30),
                dice.roll(0..=40) * 250
            )
        };
        set.tasks.extend((0..20).map(light));
    }
    set.options += &format!("\n{}", drift(dice, 100_000));
    if dice.one_in(2) {
        set.tasks
            .insert(0, "period = 2, steps = ['feed']".to_owned());
        let recovery = dice.pick(&["reset", "reset", "reset", "fail-silent"]);
        set.options += &format!(
            "watchdog = {{ timeout = '{}ms', recovery = '{recovery}' }}",
            dice.roll(5..=40)
        );
    }
    if set.scheduler == "one-task" {
        set.tasks.truncate(1);
    }
    let mut faults = Faults::default();
    for _ in 0..dice.roll(0..=3) {
        let at = moment(dice, duration - 1, 250);
        match dice.pick(&["hang", "hang", "hang", "reset", "kill", "stop-clock"]) {
            "hang" => {
                let task = dice.roll(1..=set.tasks.len() as u64) - 1;
                faults.add(
                    at,
                    "main",
                    "hang",
                    &format!("task = 't{task}'\npermanent = {}\n", dice.one_in(4)),
                );
            }
            kind => faults.add_passing(dice, at, "main", kind, 20 * MS),
        }
    }
    (duration.max(faults.over + 1), set.node() + &faults.text)
}

fn super_loop(dice: &mut Dice) -> TaskSet {
    let tasks =
        (0..dice.roll(1..=3)).map(|_| format!("takes = '250us..{}us'", dice.roll(1..=12) * 250));
    TaskSet {
        scheduler: "super-loop",
        options: String::new(),
        tasks: tasks.collect(),
    }
}
