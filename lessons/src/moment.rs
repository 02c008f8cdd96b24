//! Where a link in the prose takes the cursor.

use ticklab_core::Nanos;
use ticklab_scenario::{Problem, Scenario, duration};
use ticklab_trace::Record;
use ticklab_trace::export::columns;

/// What follows `at:` in a link: a time, and perhaps what to speak of there, as in `20ms/finish`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MomentLink {
    /// When.
    pub time: Nanos,
    /// Each is a node's name, or an event's name or subject as in a CSV export.
    pub about: Vec<String>,
}

impl MomentLink {
    /// Reads one.
    ///
    /// # Errors
    /// If it does not begin with a time.
    pub fn parse(target: &str) -> Result<Self, Problem> {
        let mut parts = target.split('/');
        Ok(MomentLink {
            time: duration::parse(parts.next().unwrap_or_default())?,
            about: parts.map(str::to_owned).collect(),
        })
    }

    /// The place of the event that it is about: the last at its time that fits every word.
    pub fn event(&self, scenario: &Scenario, records: &[Record]) -> Option<usize> {
        let fits = |record: &Record| {
            let node = &scenario.nodes[record.node];
            let (event, subject, _) = columns(node, record.event);
            let names = [node.name.as_str(), event, subject];
            self.about.iter().all(|word| names.contains(&word.as_str()))
        };
        let from = records.partition_point(|record| record.time < self.time);
        let to = records.partition_point(|record| record.time <= self.time);
        (from..to).rfind(|index| !self.about.is_empty() && fits(&records[*index]))
    }
}
