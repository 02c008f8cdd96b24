//! Which lanes the timeline has, and where.

use ticklab_core::config::{Executive, Role};
use ticklab_core::step::Step;
use ticklab_core::{SignalId, TaskId};
use ticklab_scenario::{AdcChip, Device, LinkKind, LinkSpec, NodeSpec, Port, Scenario};
use ticklab_trace::timeline::NodeLanes;

use crate::board::traffic_light;
use crate::session::Run;

/// The room above the lanes, for the times.
pub const AXIS_HEIGHT: f64 = 26.0;

/// With more nodes than this, a slave has only its state, its lights and its messages.
const MOST_IN_FULL: usize = 4;
/// With more than this, most slaves have no lanes of their own.
const MOST_IN_BRIEF: usize = 8;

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
    News,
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
            nodes.len() > MOST_IN_FULL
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
    let has_step = |is_one: fn(&Step) -> bool| node.config.steps.iter().any(is_one);
    match (node.port, lane) {
        (_, Lane::Heading | Lane::News | Lane::Variable(_) | Lane::Symbols) => true,
        (Port::Voting | Port::CanOpenSlave { .. }, _) => false,
        (Port::CanOpenMaster(_), Lane::Task(task)) => {
            // Of many guard threads: the first three, and the last.
            let earlier = node.tasks[..usize::from(task)]
                .iter()
                .filter(|other| other.is_generated);
            !node.config.tasks[usize::from(task)].handler
                && (earlier.count() < 3 || usize::from(task) + 1 == node.tasks.len())
        }
        (Port::CanOpenMaster(_), _) => false,
        (Port::Serial { .. }, Lane::Serial) => false,
        (Port::Serial { .. }, Lane::Task(_)) => {
            !has_step(|step| matches!(step, Step::Poll(_) | Step::Console(_)))
        }
        _ => !has_step(|step| matches!(step, Step::Referee(_))),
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
            (link.kind != LinkKind::Wire).then_some(Lane::Decoded(wire)),
        ]
    });
    lanes
        .flatten()
        .filter_map(|lane| Some((*link.members.first()?, lane)))
        .collect()
}

/// Of very many slaves: the first two, the last, and the first few to which something is done.
fn nodes_shown(scenario: &Scenario) -> Vec<usize> {
    let count = scenario.nodes.len();
    let is_slave = |node: &usize| scenario.nodes[*node].is_slave();
    let acted_on = scenario
        .actions
        .iter()
        .map(|action| action.node)
        .filter(is_slave)
        .take(MOST_IN_FULL);
    let picked: Vec<usize> = (0..count)
        .filter(is_slave)
        .take(2)
        .chain(acted_on)
        .chain([count - 1])
        .collect();
    (0..count)
        .filter(|node| count <= MOST_IN_BRIEF || !is_slave(node) || picked.contains(node))
        .collect()
}

fn lanes_of(run: &Run, index: usize, node: &NodeSpec, recorded: &NodeLanes) -> Vec<Lane> {
    let one_of_several = run.scenario().nodes.len() > 1;
    let (config, light) = (&node.config, traffic_light(node));
    let in_network = config.role != Role::Alone;
    let is_busy = |id: SignalId| {
        recorded.signals[usize::from(id)].changes().len() > 20
            || config.signals[usize::from(id)].sampled
    };
    let mut lanes = Vec::new();
    lanes.extend((one_of_several || in_network).then_some(Lane::Heading));
    lanes.extend(node.has_ticks().then_some(Lane::Ticks));
    lanes.extend(
        (config.plan.options.switch_cost > 0 && config.thread(0).is_some())
            .then_some(Lane::Switches),
    );
    lanes.extend((0..node.tasks.len() as TaskId).map(Lane::Task));
    lanes.extend(light.map(Lane::Lights));
    lanes.extend((0..).zip(&node.signals).filter_map(|(id, signal)| {
        match signal.device {
            // A labelled variable gets a lane, unless it is a setting, or changes too often to read.
            Device::Memory
                if signal.label != signal.name && signal.max == i32::MAX && !is_busy(id) =>
            {
                Some(Lane::Variable(id))
            }
            Device::Memory => None,
            // The eight data wires of a parallel bus are shown as one byte.
            Device::Wire
                if node
                    .adc
                    .is_some_and(|adc| adc.chip == AdcChip::Max150 && id >= adc.first_wire + 3) =>
            {
                None
            }
            Device::Switch
                if node.adc.is_some_and(|adc| adc.dead == Some(id))
                    && recorded.signals[usize::from(id)].changes().is_empty() =>
            {
                None
            }
            Device::Knob => Some(Lane::Variable(id)),
            // The flag executive has tasks enough, without inputs that nobody has touched.
            Device::Button | Device::Switch
                if config.executive == Executive::Flags
                    && recorded.signals[usize::from(id)].changes().is_empty() =>
            {
                None
            }
            Device::BulbSensor if recorded.signals[usize::from(id)].changes().is_empty() => None,
            _ if light.is_some_and(|pins| pins.contains(&id)) => None,
            _ => Some(Lane::Pin(id)),
        }
    }));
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
    let has_crowd = config.role.is_master() && run.scenario().nodes.len() > MOST_IN_BRIEF;
    lanes.extend(has_crowd.then_some(Lane::Crowd));
    lanes.extend((node.port == Port::Voting).then_some(Lane::Symbols));
    lanes.extend((!recorded.news.all().is_empty()).then_some(Lane::News));
    if node.link.is_some() && !in_network && node.port == Port::Plain {
        // Such a node is there for its part in the bits on the bus.
        lanes.retain(|lane| *lane != Lane::Ticks);
        lanes.extend((!recorded.drive.changes().is_empty()).then_some(Lane::Drive));
    }
    lanes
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
        Lane::Frames if matches!(node.port, Port::Serial { .. }) => "sends".to_owned(),
        Lane::Frames => "bus: sends".to_owned(),
        Lane::Line(_) if matches!(node.port, Port::Serial { .. }) => "wire in".to_owned(),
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
        Lane::News => "reports".to_owned(),
    }
}
