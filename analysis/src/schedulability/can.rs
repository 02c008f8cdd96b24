//! Response times of frames on a CAN bus, after Davis, Burns, Bril and Lukkien (2007).

use embedded_can::Frame as _;
use ticklab_core::Nanos;
use ticklab_core::node::config::Role;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::protocols::can::{Frame, worst_case_bits};
use ticklab_scenario::duration::SECOND;
use ticklab_scenario::kinds::StepTraits;
use ticklab_scenario::{CanVersion, LinkKind, LinkSpec, PortKind, Scenario};

use super::budget::Budget;
use super::busy_period::{Contest, LastBusyPeriod};
use super::stream::{self, Stream, total};
use super::task::{Pattern, Place};
use super::working::{Unit, Working, relation};
use super::workload::Workload;
use super::{Bound, Resource, Strength, Test, Verdict, load};

/// One `send_frame` step.
struct Message {
    frame: Frame,
    /// Its spread is the sender's response time, by when the frame is queued.
    stream: Stream,
    /// Whether that, and how often the frame comes, are known.
    is_known: bool,
    /// Whether every run of the sender sends it.
    is_certain: bool,
    bound: Bound,
}

pub fn analyze(
    scenario: &Scenario,
    link: &LinkSpec,
    nodes: &[Resource],
    budget: &mut Budget,
) -> Option<Resource> {
    (link.kind == LinkKind::Can).then_some(())?;
    let members = nodes.iter().filter_map(|resource| {
        let node = resource.node.filter(|node| link.members.contains(node))?;
        Some(messages_of(scenario, link, node, &resource.tasks, budget))
    });
    let mut messages: Vec<Message> = members.flatten().collect();
    messages.sort_by_key(|message| arbitration_order(&message.frame));
    let streams: Vec<Stream> = messages.iter().map(|message| message.stream).collect();
    let unit = Unit::suiting(streams.iter().map(|stream| stream.cost).max()?);

    let (mut tests, mut notes) = (Vec::new(), Vec::new());
    if let Some(reason) = obstacle(scenario, link, &messages) {
        notes.push(format!("Nothing is proved, because {reason}."));
        (messages.iter_mut()).for_each(|message| message.bound.give_up(reason));
    } else {
        bound(&mut messages, &streams, bit_times(link, 1), unit, budget);
        tests = vec![
            load_test(link, &messages, unit),
            response_test(&messages, unit),
        ];
        notes.push("The bus is taken to have no errors.".to_owned());
        notes.push(
            "A controller here has one mailbox, and no queue: it drops a frame that comes while another waits. The bounds are for frames that it takes."
                .to_owned(),
        );
    }
    Some(Resource {
        name: link.name.clone(),
        node: None,
        method: "CAN response-time analysis after Davis, Burns, Bril and Lukkien, from the sender's release to the frame's end.".to_owned(),
        utilization: stream::load(&streams),
        verdict: Verdict::of(&tests),
        tests,
        tasks: messages.into_iter().map(|message| message.bound).collect(),
        notes,
    })
}

fn bit_times(link: &LinkSpec, bits: u32) -> Nanos {
    (u64::from(bits) * SECOND).div_ceil(link.baud.into())
}

/// The order of the bits on the wire: a standard frame beats an extended one that begins the same.
fn arbitration_order(frame: &Frame) -> (u32, bool, u32) {
    let extension = if frame.is_extended() { 18 } else { 0 };
    (
        frame.raw_id() >> extension,
        frame.is_extended(),
        frame.raw_id(),
    )
}

fn messages_of(
    scenario: &Scenario,
    link: &LinkSpec,
    node: usize,
    bounds: &[Bound],
    budget: &mut Budget,
) -> Vec<Message> {
    let config = &scenario.nodes[node].config;
    if !config
        .steps
        .iter()
        .any(|step| matches!(step, Step::SendFrame(_)))
    {
        return Vec::new();
    }
    let workload = Workload::of(&scenario.nodes[node], budget);
    let lag = workload
        .release_lag()
        .filter(|_| workload.serves_every_interrupt());
    // A task that is not in the table at first may yet be added.
    let is_stable = workload.obstacle().is_none();
    let mut messages = Vec::new();
    for (task, sender) in workload.tasks.iter().zip(bounds) {
        let steps = config.steps_of(&config.tasks[usize::from(task.id)]);
        let queued_by = sender.wcrt.zip(lag).map(|(wcrt, lag)| total([wcrt, lag]));
        let queued_by = queued_by.filter(|time| *time <= stream::HORIZON);
        let is_optional =
            |step: &Step| StepTraits::of(step).guards_next || matches!(step, Step::Lock(..));
        for step in steps
            .iter()
            .filter(|_| task.place != Place::Nowhere || !is_stable)
        {
            let Step::SendFrame(frame) = step else {
                continue;
            };
            let bits = worst_case_bits(frame.is_extended(), frame.data().len() as u32);
            let digits = if frame.is_extended() { 8 } else { 3 };
            let is_known = queued_by.is_some() && task.pattern != Pattern::Unknown;
            messages.push(Message {
                frame: *frame,
                stream: Stream {
                    cost: bit_times(link, bits),
                    spread: queued_by.unwrap_or(0),
                    ..task.stream
                },
                is_known,
                is_certain: is_known && !task.sheds_work && !steps.iter().any(is_optional),
                bound: Bound {
                    name: format!("{} 0x{:0digits$X}", sender.name, frame.raw_id()),
                    wcrt: None,
                    is_exact: false,
                    working: vec![format!(
                        "With the most stuff bits, and the gap after it, it has {bits} bits."
                    )],
                    ..*sender
                },
            });
        }
    }
    messages
}

fn obstacle(scenario: &Scenario, link: &LinkSpec, messages: &[Message]) -> Option<&'static str> {
    let mut nodes = link.members.iter().map(|node| &scenario.nodes[*node]);
    let has_extended = messages.iter().any(|message| message.frame.is_extended());
    let clashes = |pair: &[Message]| {
        pair[0].frame.id() == pair[1].frame.id() && pair[0].bound.node != pair[1].bound.node
    };
    Some(if link.members.len() < 2 {
        "no other node is there to acknowledge a frame"
    } else if (nodes.clone())
        .any(|node| node.config.role != Role::Alone || node.port != PortKind::Plain)
    {
        "a shared clock or CANopen also sends frames on this bus"
    } else if nodes.clone().any(|node| node.drift_ppm != 0) {
        "a node's clock drifts"
    } else if has_extended && nodes.any(|node| node.can.version != CanVersion::B) {
        "a controller cannot handle 29-bit identifiers"
    } else if messages.windows(2).any(clashes) {
        "two nodes send the same identifier"
    } else {
        return None;
    })
}

fn bound(
    messages: &mut [Message],
    streams: &[Stream],
    bit: Nanos,
    unit: Unit,
    budget: &mut Budget,
) {
    // The longest frame after each, which is also the longest that it can be blocked.
    let mut hold_ups = vec![0; streams.len()];
    for place in (1..streams.len()).rev() {
        hold_ups[place - 1] = streams[place].cost.max(hold_ups[place]);
    }
    let (mut obstacle, mut last) = (None, LastBusyPeriod::default());
    for (place, message) in messages.iter_mut().enumerate() {
        let (own, bound) = (message.stream, &mut message.bound);
        if !message.is_known {
            obstacle
                .get_or_insert_with(|| format!("nothing limits when `{}` is queued", bound.name));
        }
        if budget.spend(place).is_none() {
            obstacle.get_or_insert_with(|| "there are too many frames".to_owned());
        }
        if let Some(reason) = &obstacle {
            bound.give_up(reason);
            continue;
        }
        let mut working = Working::among(streams.len());
        working.say(format!(
            "It takes {}, is queued within {} of the release, and can be blocked for {}.",
            unit.time(own.cost),
            unit.time(own.spread),
            unit.time(hold_ups[place])
        ));
        working.say(
            "w is its wait to start. A rival that comes within a bit of that still contends."
                .to_owned(),
        );
        let contest = Contest {
            higher: &streams[..place],
            hold_up: hold_ups[place],
            runs_to_completion: true,
            start_lookahead: Some(bit),
            ..Contest::new(own, own.spread, unit)
        };
        let answer = budget.lend(4, |budget| contest.solve(&mut last, budget, &mut working));
        bound.record(answer, working);
    }
}

fn load_test(link: &LinkSpec, messages: &[Message], unit: Unit) -> Test {
    let certain = messages
        .iter()
        .filter(|message| message.is_certain && message.stream.recurs());
    let shares: Vec<Stream> = certain
        .map(|Message { frame, stream, .. }| {
            let bits = 8 * frame.data().len() as u64 + if frame.is_extended() { 67 } else { 47 };
            Stream::every(stream.period, bits * SECOND / u64::from(link.baud))
        })
        .collect();
    let passed = load::fits(&shares);
    let sum = load::sum("U", &shares, unit);
    let line = format!(
        "With no stuff bits, {sum} {} 1",
        passed.map_or("≈", relation)
    );
    Test::new("Load", Strength::Necessary, passed, vec![line])
}

fn response_test(messages: &[Message], unit: Unit) -> Test {
    let mut working = Working::among(0);
    let mut passed = Some(true);
    let mut frames_of_node = [0usize; ticklab_scenario::limits::NODES];
    for Message { stream, bound, .. } in messages {
        frames_of_node[bound.node] += 1;
        let name = &bound.name;
        let Some(wcrt) = bound.wcrt else {
            passed = passed.filter(|passed| !passed);
            working.step(|| format!("`{name}` has no bound"));
            continue;
        };
        // It must also have left the mailbox before the next one comes.
        let allowed = bound.deadline.unwrap_or(Nanos::MAX).min(stream.period);
        if wcrt > allowed {
            passed = Some(false);
        }
        working.step(|| match allowed {
            Nanos::MAX => format!("`{name}`: R = {}", unit.time(wcrt)),
            _ => format!(
                "`{name}`: R = {} {} {}",
                unit.number(wcrt),
                relation(wcrt <= allowed),
                unit.time(allowed)
            ),
        });
    }
    let shares_mailbox = frames_of_node.iter().any(|frames| *frames > 1);
    let conclusion = match passed {
        Some(true) if shares_mailbox => {
            passed = None;
            "But a node sends more than one of these through its one mailbox, so one may be dropped."
        }
        Some(true) => "Every frame is in time.",
        Some(false) => "The worst case that these bounds assume may never come about.",
        None => "That leaves it open.",
    };
    Test::new(
        "Response times",
        Strength::Sufficient,
        passed,
        working.end(conclusion.to_owned()),
    )
}
