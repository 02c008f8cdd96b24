//! The peripherals that a node needs, if the board has them.

use std::ops::RangeInclusive;

use ticklab_core::node::config::Role;
use ticklab_core::node::peripherals::{Adc, MAX_FIFO, Peripherals, PortSettings, Source};
use ticklab_core::textbook::protocols::shared_clock::links::{ACK_ID, TICK_ID};
use ticklab_scenario::{Heap, LinkKind, LinkSpec, NodeSpec, Path, Problem, Scenario};

use crate::board::Facts;
use crate::{can_timing, problem};

/// One word comes on each tick.
const BAUD_FOR_SINGLE_WORDS: RangeInclusive<u32> = 1200..=460_800;
/// Each word must be read before the next has come, whatever the firmware is doing.
const BAUD_FOR_BURSTS: RangeInclusive<u32> = 1200..=57_600;

pub fn choose(
    board: &Facts,
    scenario: &Scenario,
    node: usize,
) -> Result<Peripherals<Heap>, Problem> {
    let spec = &scenario.nodes[node];
    let mut peripherals = Peripherals::<Heap>::default();
    if let Some(link) = spec.link {
        let paths = [Path::root().key("link").index(link), Path::node(node)];
        peripherals.port = Some(port(board, &scenario.links[link], spec, paths)?);
    }
    peripherals.adc = spec.adc.map(|adc| Adc {
        killed_by: adc.dead,
    });
    let sources = (0..).zip(&spec.tasks).filter_map(|(handler, task)| {
        let gaps = task.requests.clone()?;
        Some(Source { handler, gaps })
    });
    peripherals.sources = sources.collect();
    Ok(peripherals)
}

fn port(
    board: &Facts,
    link: &LinkSpec,
    node: &NodeSpec,
    [link_path, node_path]: [Path; 2],
) -> Result<PortSettings, Problem> {
    let baud_in = |range| check_baud(board, link, range, link_path.key("baud"));
    let has_shared_clock = node.config.role != Role::Alone;
    match (link.kind, node.port) {
        (LinkKind::Serial, _) if has_shared_clock => {
            baud_in(BAUD_FOR_BURSTS).map(|baud| PortSettings::NineBit { baud })
        }
        (LinkKind::Uart | LinkKind::Rs232 | LinkKind::Rs485, _) if has_shared_clock => {
            baud_in(BAUD_FOR_SINGLE_WORDS).map(|baud| PortSettings::NineBit { baud })
        }
        (LinkKind::Terminal, ticklab_scenario::PortKind::Serial { fifo, .. }) => {
            if fifo > MAX_FIFO {
                let cause = format!("The {} cannot keep {fifo} received bytes.", board.title);
                let fix = format!("Set `fifo` to at most {MAX_FIFO}.");
                return Err(problem(node_path.key("serial").key("fifo"), cause, fix));
            }
            baud_in(BAUD_FOR_BURSTS).map(|baud| PortSettings::Terminal { baud, fifo })
        }
        (LinkKind::Can, _) if has_shared_clock => can(board, link, node, &link_path),
        _ => {
            let what = match link.kind {
                LinkKind::Can => "CAN without a shared clock".into(),
                kind => format!("a `{}` link", kind.name()),
            };
            let (name, title) = (&node.name, board.title);
            let cause = format!("`{name}` uses {what}, which the {title}'s firmware lacks.");
            Err(problem(
                link_path.key("kind"),
                cause,
                "Run this node in the simulator.",
            ))
        }
    }
}

fn check_baud(
    board: &Facts,
    link: &LinkSpec,
    range: RangeInclusive<u32>,
    path: Path,
) -> Result<u32, Problem> {
    if range.contains(&link.baud) {
        return Ok(link.baud);
    }
    let (title, kind, baud) = (board.title, link.kind.name(), link.baud);
    let cause = format!("The {title} cannot run a `{kind}` link at {baud} baud.");
    let fix = format!(
        "Set `baud` to between {} and {}.",
        range.start(),
        range.end()
    );
    Err(problem(path, cause, fix))
}

fn can(
    board: &Facts,
    link: &LinkSpec,
    node: &NodeSpec,
    path: &Path,
) -> Result<PortSettings, Problem> {
    let (name, title) = (&node.name, board.title);
    let Some((_, clock_hz)) = board.can else {
        let cause = format!("`{name}` is on a CAN bus, and the {title} has no CAN controller.");
        let fix = "Use the board `nucleo-f103rb`, or set the link's `kind` to \"serial\" and its `baud` to 19200.";
        return Err(problem(path.key("kind"), cause, fix));
    };
    let Some(timing) = can_timing::register(clock_hz, link.baud) else {
        let cause = format!(
            "The {title}'s clock does not divide into CAN bits at {} a second.",
            link.baud
        );
        let fix = "Set `baud` to 125000, 250000, 333333, 500000 or 1000000.";
        return Err(problem(path.key("baud"), cause, fix));
    };
    let accepts = if node.is_slave() { TICK_ID } else { ACK_ID };
    Ok(PortSettings::Can { timing, accepts })
}
