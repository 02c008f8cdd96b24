//! Seeded task sets for one processor, which between them use every scheduler's options.

use ticklab_analysis::dice::Dice;

const KERNELS: [&str; 7] = ["fp", "rm", "dm", "edf", "llf", "fifo", "round-robin"];
const TABLES: [&str; 5] = ["cooperative", "hybrid", "hybrid", "255-tick", "round-robin"];

/// A node called `main`, with tasks `t0`, `t1` and so on.
#[derive(Clone, Debug)]
pub struct TaskSet {
    /// Its name in a scenario.
    pub scheduler: &'static str,
    /// The node's other keys, a line each.
    pub options: String,
    /// Each task's keys, with commas between.
    pub tasks: Vec<String>,
}

/// Times lie on a coarse grid, so that things often happen at the same instant.
fn work(dice: &mut Dice, most_us: u64, varies: bool, sections: &[[&str; 2]]) -> String {
    let piece = |dice: &mut Dice, most_us: u64| {
        let time = dice.roll(u64::from(most_us > 750)..=most_us.div_ceil(250)) * 250;
        match varies && dice.one_in(2) {
            true => format!("'work({}us..{time}us)'", dice.roll(0..=time)),
            false => format!("'work({time}us)'"),
        }
    };
    if sections.is_empty() || dice.one_in(2) {
        return format!("steps = [{}]", piece(dice, most_us));
    }
    let [begin, end] = dice.pick(sections);
    let mut steps = vec![
        format!("'{begin}'"),
        piece(dice, most_us / 2),
        format!("'{end}'"),
    ];
    for place in [3, 0] {
        if dice.one_in(2) {
            steps.insert(place, piece(dice, most_us / 4));
        }
    }
    format!("steps = [{}]", steps.join(", "))
}

fn handler(dice: &mut Dice, varies: bool) -> String {
    let gap = dice.pick(&["2ms", "3ms", "6ms", "2ms..3ms"][..if varies { 4 } else { 3 }]);
    format!(
        "interrupt = '{gap}', takes = '{}us'",
        dice.pick(&[0, 100, 250, 500])
    )
}

impl TaskSet {
    /// A scenario that runs it for this long.
    pub fn text(&self, duration: &str) -> String {
        format!("format = 1\nduration = '{duration}'\n{}", self.node())
    }

    pub(crate) fn node(&self) -> String {
        let row = |(place, keys)| format!("  {{ name = 't{place}', {keys} }},\n");
        let rows: String = self.tasks.iter().enumerate().map(row).collect();
        format!(
            "[[node]]\nname = 'main'\nscheduler = '{}'\n{}\ntask = [\n{rows}]\n",
            self.scheduler, self.options
        )
    }

    /// With `varies` false, it has only one run, and that repeats within 250 ms.
    pub fn on_a_kernel(dice: &mut Dice, varies: bool) -> Self {
        let policy = dice.pick(&KERNELS);
        let mut options = format!(
            "tick = '1ms'\nquantum = '{}us'\n",
            dice.pick(&[250, 500, 1000, 2000])
        );
        for (odds, option) in [
            (4, "preemption = false"),
            (3, "ties = 'arrival'"),
            (
                5,
                dice.pick(&["switch_cost = '50us'", "switch_cost = '250us'"]),
            ),
            (6, dice.pick(&["tick_cost = '50us'", "tick_cost = '250us'"])),
            (4, dice.pick(&["on_miss = 'abort'", "on_miss = 'skip'"])),
        ] {
            if dice.one_in(odds) {
                options += &format!("{option}\n");
            }
        }
        let sections = [["lock_scheduler", "unlock_scheduler"], ["mask", "unmask"]];
        let sections = if dice.one_in(4) { &sections[..] } else { &[] };
        let (count, percent, has_offsets) = (dice.roll(1..=4), dice.roll(40..=110), dice.one_in(2));
        let mut tasks = Vec::new();
        for _ in 0..count {
            let period = dice.pick(&[2, 3, 4, 6, 8, 12]);
            let mut keys = vec![
                match dice.roll(1..=10) {
                    1 => "period = 0".to_owned(),
                    2 => format!("releases = [0, {period}, {}]", period + dice.roll(1..=9)),
                    3 if varies => format!("period = {period}, releases = [1, {}]", 1 + period),
                    4 | 5 if varies => format!(
                        "period = '{period}ms..{}us'",
                        period * 1000 + dice.pick(&[2, 900])
                    ),
                    _ => format!("period = {period}"),
                },
                work(dice, 20 * period * percent / count, varies, sections),
                format!("priority = {}", dice.roll(1..=3)),
            ];
            if has_offsets {
                keys.push(format!("delay = '{}us'", dice.roll(0..=16) * 250));
            }
            if dice.one_in(2) {
                keys.push(format!(
                    "deadline = '{}us'",
                    dice.roll(period..=5 * period) * 500
                ));
            }
            if dice.one_in(5) {
                let most = dice.roll(1..=5 * period) * 250;
                let least = if varies {
                    dice.pick(&[0, most - 1, most / 2])
                } else {
                    most
                };
                keys.push(format!("jitter = '{least}us..{most}us'"));
            }
            tasks.push(keys.join(", "));
        }
        tasks.extend(dice.one_in(5).then(|| handler(dice, varies)));
        TaskSet {
            scheduler: policy,
            options,
            tasks,
        }
    }

    /// The same for the executives that count ticks, frames or flags.
    pub fn on_a_tick(dice: &mut Dice, varies: bool) -> Self {
        let others = ["one-task", "flags", "flags", "foreground-background"];
        let scheduler = if dice.one_in(3) {
            dice.pick(&others)
        } else {
            dice.pick(&TABLES)
        };
        let options = format!(
            "tick = '2ms'\ntick_cost = '{}us'\ntest_cost = '{}us'",
            dice.pick(&[0, 0, 50, 250]),
            dice.pick(&[0, 10, 125])
        );
        let sections = if dice.one_in(4) {
            &[["mask", "unmask"]][..]
        } else {
            &[]
        };
        let count = if scheduler == "one-task" {
            1
        } else {
            dice.roll(1..=4)
        };
        let mut tasks = Vec::new();
        for _ in 0..count {
            let is_framed = scheduler == "foreground-background";
            let period = dice.pick(if is_framed {
                &[1, 2, 4]
            } else {
                &[0, 1, 2, 3, 4, 6, 6]
            });
            let delay = dice.roll(1..=period.max(1)) - 1;
            let most = dice.pick(&[500, 1000, 1000, 3000]);
            let mut keys = format!(
                "period = {period}, delay = {delay}, priority = {}",
                dice.roll(1..=3)
            );
            if scheduler == "hybrid" && dice.one_in(3) {
                keys += &format!(
                    ", preemptive = true, {}",
                    work(dice, most.min(1250), varies, &[])
                );
            } else {
                keys += &format!(", {}", work(dice, most, varies, sections));
            }
            if dice.one_in(4) {
                keys += &format!(", deadline = '{}ms'", dice.roll(1..=12));
            }
            tasks.push(keys);
        }
        if scheduler == "foreground-background" {
            tasks.push(format!(
                "background = true, takes = '{}us'",
                dice.roll(1..=20) * 250
            ));
        }
        tasks.extend(dice.one_in(5).then(|| handler(dice, varies)));
        TaskSet {
            scheduler,
            options,
            tasks,
        }
    }
}
