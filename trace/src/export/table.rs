//! Each task's statistics as CSV.

use ticklab_core::Nanos;
use ticklab_scenario::Scenario;
use ticklab_scenario::duration::{MICROSECOND, in_units};

use super::csv::as_text;
use crate::stats::Stats;

const HEADER: &str = "node,task,released,completed,missed,lost,aborted,response_min_us,response_max_us,longest_wait_us,gap_min_us,gap_max_us,load";

/// A row for each task, for a run that has reached `end`. A time that was never seen is empty.
pub fn to_statistics(scenario: &Scenario, stats: &Stats, end: Nanos) -> String {
    super::in_memory(|out| {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(HEADER.split(','))?;
        for (node, stats) in scenario.nodes.iter().zip(&stats.nodes) {
            for ((id, name), own) in (0..).zip(node.task_names()).zip(&stats.tasks) {
                let names = [&node.name, name].map(|name| as_text(name).into_owned());
                let counts = [
                    own.released,
                    own.completed,
                    own.missed,
                    own.lost,
                    own.aborted,
                ]
                .map(|count| count.to_string());
                let times = [
                    own.response.map(|all| all.min),
                    own.response.map(|all| all.max),
                    stats.longest_wait(id, end),
                    own.gap.map(|all| all.min),
                    own.gap.map(|all| all.max),
                ];
                let times = times.map(|time| {
                    time.map_or(String::new(), |time| in_units(time.length, MICROSECOND))
                });
                writer.write_record(
                    names
                        .into_iter()
                        .chain(counts)
                        .chain(times)
                        .chain([format!("{:.6}", stats.load(id, end))]),
                )?;
            }
        }
        writer.flush()
    })
}
