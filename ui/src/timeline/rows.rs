//! Which lanes the timeline has, and where.

use ticklab_core::node::config::Role;
use ticklab_core::{SignalId, TaskId};
use ticklab_scenario::kinds::Signalling;
use ticklab_scenario::{Device, LinkKind, LinkSpec, NodeSpec, PortKind, Scenario};
use ticklab_trace::timeline::NodeLanes;

use crate::session::Run;
use crate::systems::{self, adc, station, traffic_lights, voting};

/// The room above the lanes, for the times.
pub const AXIS_HEIGHT: f64 = 26.0;

/// With more nodes than this, a slave has only its state, its lights and its messages.
const MAX_IN_FULL: usize = 4;
/// With more than this, most slaves have no lanes of their own.
const MAX_IN_BRIEF: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// The node's name, and its state in its network.
    Heading,
    Ticks,
    Task(TaskId),
    Pin(SignalId),
    Variable(SignalId),
    /// A traffic light's red, amber and green pins together.
    Lights([SignalId; 3]),
    /// Its place in [`Run::buses`].
    Bus(usize),
    Serial,
    /// When the node runs something other than its usual program.
    Mode,
    Watchdog,
    ErrorPort,
    Frames,
    /// One of the wires of the node's link.
    Line(usize),
    /// What the bits on that wire mean.
    Decoded(usize),
    /// When the node pulls a CAN bus dominant.
    Drive,
    /// Its port's errors, and lost arbitration.
    Mishaps,
    /// How many of a master's slaves are running.
    Crowd,
    /// A kernel's context switches.
    Switches,
    /// A voting module's status wires.
    Symbols,
    /// What the executive and its protocols report.
    ProtocolEvents,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub node: usize,
    pub lane: Lane,
    pub label: String,
    pub top: f64,
    pub bottom: f64,
}

pub fn lay_out(run: &Run) -> Vec<Row> {
    let nodes = &run.scenario().nodes;
    let of_node = |index: usize| {
        let lanes = lanes_of(run, index, &nodes[index], &run.timeline.nodes[index]);
        let is_crowded_out = |lane: &Lane| {
            nodes.len() > MAX_IN_FULL
                && nodes[index].config.role == Role::Slave
                && !matches!(lane, Lane::Heading | Lane::Lights(_) | Lane::Frames)
        };
        let is_kept =
            |lane: &Lane| !is_crowded_out(lane) && tells_of_its_part(&nodes[index], *lane);
        lanes
            .into_iter()
            .filter(is_kept)
            .map(|lane| (index, lane))
            .collect::<Vec<_>>()
    };
    let wires = run.scenario().links.iter().flat_map(wire_lanes);
    let lanes: Vec<(usize, Lane)> = wires
        .chain(nodes_shown(run.scenario()).into_iter().flat_map(of_node))
        .collect();
    let height = (224.0 / lanes.len() as f64).floor().clamp(19.0, 36.0);
    let row = |(place, (node, lane)): (usize, (usize, Lane))| Row {
        node,
        lane,
        label: label(run, &nodes[node], lane),
        top: AXIS_HEIGHT + place as f64 * height,
        bottom: AXIS_HEIGHT + (place + 1) as f64 * height,
    };
    lanes.into_iter().enumerate().map(row).collect()
}

/// A node that plays a small part in a system has only the lanes that show that part.
fn tells_of_its_part(node: &NodeSpec, lane: Lane) -> bool {
    match lane {
        Lane::Heading | Lane::ProtocolEvents | Lane::Variable(_) | Lane::Symbols => true,
        Lane::Task(task) => systems::has_lane(node, task),
        // The lanes of the link already show these bytes.
        Lane::Serial if matches!(node.port, PortKind::Serial { .. }) => false,
        _ => !systems::is_shown_in_brief(node),
    }
}

fn wire_lanes(link: &LinkSpec) -> Vec<(usize, Lane)> {
    // On a terminal link only the PC's wire has lanes, since the replies hold up nobody.
    let wires = match link.kind {
        LinkKind::Terminal => 1..2,
        kind => 0..kind.wire_names().len(),
    };
    let lanes = wires.flat_map(|wire| {
        [
            Some(Lane::Line(wire)),
            (link.kind.traits().signalling != Signalling::Pulses).then_some(Lane::Decoded(wire)),
        ]
    });
    lanes
        .flatten()
        .filter_map(|lane| Some((*link.members.first()?, lane)))
        .collect()
}

/// The nodes that have lanes. In a large network, the only slaves among them are the first two, the
/// last, and the first few that get an input or a fault.
fn nodes_shown(scenario: &Scenario) -> Vec<usize> {
    let count = scenario.nodes.len();
    let is_slave = |node: &usize| scenario.nodes[*node].is_slave();
    let acted_on = scenario
        .actions
        .iter()
        .map(|action| action.node)
        .filter(is_slave)
        .take(MAX_IN_FULL);
    let picked: Vec<usize> = (0..count)
        .filter(is_slave)
        .take(2)
        .chain(acted_on)
        .chain([count - 1])
        .collect();
    (0..count)
        .filter(|node| count <= MAX_IN_BRIEF || !is_slave(node) || picked.contains(node))
        .collect()
}

fn lanes_of(run: &Run, index: usize, node: &NodeSpec, recorded: &NodeLanes) -> Vec<Lane> {
    let one_of_several = run.scenario().nodes.len() > 1;
    let (config, light) = (&node.config, traffic_lights::pins(node));
    let in_network = config.role != Role::Alone;
    let mut lanes = Vec::new();
    lanes.extend((one_of_several || in_network).then_some(Lane::Heading));
    lanes.extend(node.has_ticks().then_some(Lane::Ticks));
    lanes.extend(
        (config.plan.options.switch_cost > 0 && config.thread(0).is_some())
            .then_some(Lane::Switches),
    );
    lanes.extend((0..node.tasks.len() as TaskId).map(Lane::Task));
    lanes.extend(light.map(Lane::Lights));
    let is_in_light =
        |lane: &Lane| matches!((lane, light), (Lane::Pin(pin), Some(pins)) if pins.contains(pin));
    let signals =
        (0..node.signals.len() as SignalId).filter_map(|id| signal_lane(node, recorded, id));
    lanes.extend(signals.filter(|lane| !is_in_light(lane)));
    lanes.extend(
        (0..run.buses.len())
            .filter(|bus| run.buses[*bus].node == index)
            .map(Lane::Bus),
    );
    lanes.extend((!recorded.bytes.all().is_empty()).then_some(Lane::Serial));
    lanes.extend((!one_of_several && !recorded.modes.all().is_empty()).then_some(Lane::Mode));
    lanes.extend(config.watchdog.map(|_| Lane::Watchdog));
    // A heading's states already tell what the error codes would.
    let has_states = in_network || (one_of_several && !recorded.modes.all().is_empty());
    lanes.extend((!has_states && !recorded.errors.all().is_empty()).then_some(Lane::ErrorPort));
    lanes.extend(node.link.map(|_| Lane::Frames));
    lanes.extend((!recorded.mishaps.all().is_empty()).then_some(Lane::Mishaps));
    let has_crowd = config.role.is_master() && run.scenario().nodes.len() > MAX_IN_BRIEF;
    lanes.extend(has_crowd.then_some(Lane::Crowd));
    lanes.extend(voting::is_module(node).then_some(Lane::Symbols));
    lanes.extend((!recorded.news.all().is_empty()).then_some(Lane::ProtocolEvents));
    if node.link.is_some() && !in_network && node.port == PortKind::Plain {
        // Such a node is there for its part in the bits on the bus.
        lanes.retain(|lane| *lane != Lane::Ticks);
        lanes.extend((!recorded.drive.changes().is_empty()).then_some(Lane::Drive));
    }
    lanes
}

/// The lane of a pin or a variable, if it is worth one.
#[deny(clippy::wildcard_enum_match_arm)]
fn signal_lane(node: &NodeSpec, recorded: &NodeLanes, id: SignalId) -> Option<Lane> {
    let signal = node.signal(id);
    let changes = recorded.signals[usize::from(id)].changes().len();
    let is_hidden = match signal.device {
        // A labelled variable gets a lane, unless it is a setting, or changes too often to read.
        Device::Memory => {
            let is_busy = changes > 20 || node.config.signals[usize::from(id)].sampled;
            signal.label == signal.name || signal.max != i32::MAX || is_busy
        }
        // The eight data wires of a parallel bus are shown together, as one byte.
        Device::Wire => adc::is_data_wire(node, id),
        Device::Switch if adc::is_kill_switch(node, id) => changes == 0,
        // The station has so many tasks that there is no room for inputs which nobody has touched.
        Device::Button | Device::Switch => station::is_station(node) && changes == 0,
        Device::BulbSensor => changes == 0,
        Device::Led(_) | Device::Motor | Device::Control | Device::Knob => false,
        _ => unreachable!(),
    };
    let lane = if signal.device.traits().is_variable() {
        Lane::Variable(id)
    } else {
        Lane::Pin(id)
    };
    (!is_hidden).then_some(lane)
}

fn label(run: &Run, node: &NodeSpec, lane: Lane) -> String {
    match lane {
        Lane::Heading => node.name.clone(),
        Lane::Ticks => "tick interrupt".to_owned(),
        Lane::Task(task) => node.task(task).name.clone(),
        Lane::Pin(pin) if node.signal(pin).device == Device::Wire => node.signal(pin).label.clone(),
        Lane::Pin(pin) => format!("{} pin", node.signal(pin).name),
        Lane::Bus(bus) => run.buses[bus].name.to_owned(),
        Lane::Serial => "serial".to_owned(),
        Lane::Mode => "processor".to_owned(),
        Lane::Variable(variable) => node.signal(variable).name.clone(),
        Lane::Lights(_) => "light pins".to_owned(),
        Lane::Watchdog => "watchdog".to_owned(),
        Lane::ErrorPort => "error port".to_owned(),
        Lane::Frames if matches!(node.port, PortKind::Serial { .. }) => "sends".to_owned(),
        Lane::Frames => "bus: sends".to_owned(),
        Lane::Line(_) if matches!(node.port, PortKind::Serial { .. }) => "wire in".to_owned(),
        Lane::Line(wire) => format!(
            "{} wire",
            node.link
                .map_or("", |link| run.scenario().links[link].kind.wire_names()
                    [wire])
        ),
        Lane::Decoded(_) => "  reads as".to_owned(),
        Lane::Drive => "pulls low".to_owned(),
        Lane::Mishaps => "port reports".to_owned(),
        Lane::Crowd => "slaves running".to_owned(),
        Lane::Switches => "switching".to_owned(),
        Lane::Symbols => "status wires".to_owned(),
        Lane::ProtocolEvents => "reports".to_owned(),
    }
}
