//! Lanes that begin in the middle of a run.

use ticklab_core::Nanos;
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_core::textbook::protocols::can::FaultState;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::{PortKind, Scenario};

use super::{NodeLanes, Timeline};
use crate::stats::{NodeStats, Stats};
use crate::status::Activity;
use crate::{protocol_events, words};

impl Timeline {
    /// Opens all that `stats` shows to be going on at `time`.
    pub fn resumed(scenario: &Scenario, time: Nanos, stats: &Stats) -> Self {
        let mut timeline = Timeline::new(scenario);
        if time == 0 {
            return timeline;
        }
        for ((lanes, stats), node) in timeline
            .nodes
            .iter_mut()
            .zip(&stats.nodes)
            .zip(&scenario.nodes)
        {
            lanes.resume(time, stats);
            if node.port == PortKind::Voting {
                lanes
                    .roles
                    .open(time, protocol_events::role(stats.status.voter.role));
            }
        }
        timeline
    }
}

impl NodeLanes {
    fn resume(&mut self, time: Nanos, stats: &NodeStats) {
        let status = &stats.status;
        (self.jobs, self.status) = (stats.jobs.clone(), status.clone());
        for (task, lane) in (0..).zip(&mut self.tasks) {
            let oldest = stats.jobs.unfinished(task).front().copied();
            lane.due.open_if(time, oldest.map(drop));
            lane.runs.open_if(
                time,
                (status.activity == Activity::Task(task)).then_some(oldest),
            );
            lane.hung
                .open_if(time, status.hung.contains(&task).then_some(()));
        }
        for (wave, value) in self.signals.iter_mut().zip(&status.values) {
            wave.push(time, *value);
        }
        // The statistics do not follow the wires, so they read as idle until they next change.
        self.lines.iter_mut().for_each(|line| line.push(time, 1));
        self.watchdog.open_if(
            status.fed_at.unwrap_or(time),
            status.fed_at.map(|_| status.timeout),
        );
        self.out_of_control
            .open_if(time, status.out_of_control_since.map(drop));
        self.errors.open_if(time, status.error);
        self.network.open_if(time, status.network);
        self.roles
            .open_if(time, status.canopen.map(protocol_events::state));
        self.unplugged
            .open_if(time, (!status.plugged).then_some(()));
        self.frames.open_if(
            time,
            status
                .sending
                .map(|(_, message)| (message, Delivery::Delivered)),
        );
        let mode = match status.activity {
            _ if !status.powered => Some("no power"),
            Activity::Stopped => Some("clock stopped"),
            _ if status.recovery != Recovery::Reset => Some(words::recovery(status.recovery)),
            _ => (status.can.2 != FaultState::Active).then(|| words::fault_state(status.can.2)),
        };
        self.modes.open_if(time, mode);
    }
}
