//! Prints figures and judges none, so it is no stage of the tests.

use std::time::Instant;

use anyhow::{Result, ensure};

use crate::build;
use crate::process::Run;
use crate::project::Project;
use crate::setup::browser;

/// Long, so that the silence at the start counts for little.
const SIMULATED_SECONDS: u32 = 120;
const RUNS: usize = 3;

/// Each is a name, a count of nodes, and the arguments that make it from a lesson.
const NETWORKS: [(&str, usize, &str); 2] = [
    ("31 CAN slaves", 32, "can-network --set slave.count=31"),
    (
        "255 RS-485 slaves",
        256,
        "rs485 --set unit.slave.id=1 --set unit.watchdog.timeout=2800ms --set unit.count=255",
    ),
];

pub fn run(project: &Project) -> Result<()> {
    build::dist(project)?;
    for (name, nodes, arguments) in NETWORKS {
        let mut seconds = Vec::new();
        for _ in 0..RUNS {
            let began = Instant::now();
            let summary = project
                .command("target/release/ticklab")
                .arg("run")
                .args(arguments.split(' '))
                .args(["--set", &format!("duration={SIMULATED_SECONDS}s")])
                .answer();
            // A network that had shut down would be quick for the wrong reason.
            ensure!(
                summary.is_some_and(|text| text.contains(&format!("at the end: {nodes} running."))),
                "the network of {name} did not run to the end"
            );
            seconds.push(began.elapsed().as_secs_f64());
        }
        seconds.sort_by(f64::total_cmp);
        let pace = f64::from(SIMULATED_SECONDS) / seconds[RUNS / 2];
        println!("{name}: {pace:.0} times real time, the median of {RUNS} runs.");
    }
    browser::node(project)?.arg("e2e/bench.mjs").run()
}
