//! What a shared-clock link needs and gives on paper, and the same figures as a run shows them.

use ticklab_core::Nanos;
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use ticklab_scenario::{LinkKind, LinkSpec, Scenario, Stimulus};
use ticklab_trace::timeline::Timeline;

/// Worked out from the settings alone. On CAN each figure allows for the most stuff bits, and for no errors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Budget {
    /// The master's place in the scenario.
    pub master: usize,
    /// How many slaves it takes in turn.
    pub slaves: u64,
    /// The least baud rate at which a message and its ack fit in a tick.
    pub needed_baud: u64,
    /// From the master's tick to the slaves'.
    pub latency: Nanos,
    /// The share of the time for which the master's wire is busy.
    pub load: f64,
    /// The longest time from the loss of a slave until the master knows.
    pub detection: Nanos,
}

impl Budget {
    /// `None` for a link with no master.
    pub fn of(scenario: &Scenario, link: &LinkSpec) -> Option<Budget> {
        let is_master = |node: &usize| scenario.nodes[*node].config.role.is_master();
        let master = link.members.iter().copied().find(is_master)?;
        let config = &scenario.nodes[master].config;
        let slaves = config.mailboxes.len() as u64;
        // Only on CAN do acks share the master's wire.
        let messages = if link.kind == LinkKind::Can { 2 } else { 1 };
        Some(Budget {
            master,
            slaves,
            needed_baud: link.needed_baud(config.tick),
            latency: link.message_time(),
            load: (messages * link.message_time()) as f64 / config.tick as f64,
            // Lost just after its ack, a slave is not called for a round, nor missed for a tick more.
            detection: (slaves * link.kind.ticks_a_turn() + 1).saturating_mul(config.tick),
        })
    }
}

/// Read from a run. A figure is `None` where the run has nothing to show for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measured {
    /// The longest that one of the master's tick messages took to cross, with any retries.
    pub latency: Option<Nanos>,
    /// While the network first ran.
    pub load: Option<f64>,
    /// From the first slave to be unplugged or killed in that time, until the master knew.
    pub detection: Option<Nanos>,
    /// From then until the network ran again.
    pub recovery: Option<Nanos>,
}

impl Measured {
    /// Looks no further than `until`.
    pub fn of(
        scenario: &Scenario,
        link: &LinkSpec,
        master: usize,
        timeline: &Timeline,
        until: Nanos,
    ) -> Measured {
        let lanes = &timeline.nodes[master];
        let sent = lanes.frames.between(0, until).iter();
        let crossed = sent.filter(|frame| frame.to <= until && frame.what.1 == Delivery::Delivered);
        let latency = crossed
            .filter(|frame| !matches!(frame.what.0, Message::Start(_)))
            .map(|frame| frame.to - frame.from)
            .max();
        let states = lanes.network.between(0, until);
        let mut runs = states
            .iter()
            .filter(|state| state.what == NetworkState::Running);
        let Some(first) = runs.next() else {
            return Measured {
                latency,
                ..Measured::default()
            };
        };

        let tick = scenario.nodes[master].config.tick;
        let length = (first.to.min(until) - first.from) / tick * tick;
        let on_the_wire = |node: &&usize| link.kind == LinkKind::Can || **node == master;
        let end = first.from + length;
        let frames = link
            .members
            .iter()
            .filter(on_the_wire)
            .flat_map(|node| timeline.nodes[*node].frames.between(first.from, end));
        let inside = frames.filter(|frame| {
            frame.from >= first.from && frame.to <= end && frame.what.1 != Delivery::Cut
        });
        let busy: Nanos = inside.map(|frame| frame.to - frame.from).sum();

        let losses = scenario.actions.iter().filter(|action| {
            matches!(action.deed, Stimulus::Unplug | Stimulus::Kill)
                && action.node != master
                && link.members.contains(&action.node)
        });
        let is_noticed = states
            .iter()
            .any(|state| state.from == first.to && state.what != NetworkState::Silent);
        let lost_at = losses
            .map(|action| action.at)
            .find(|at| is_noticed && (first.from..first.to).contains(at));
        Measured {
            latency,
            load: (length > 0).then(|| busy as f64 / length as f64),
            detection: lost_at.map(|at| first.to - at),
            recovery: lost_at.and(runs.next()).map(|again| again.from - first.to),
        }
    }
}
