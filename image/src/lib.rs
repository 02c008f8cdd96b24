//! Joins a board's firmware and one node of a scenario into a file to flash.
//!
//! Bytes go in and bytes come out, with no files and no compiler, so it runs in a browser too.

mod board;
mod can_timing;
mod elf_file;
mod firmware;
mod gpios;
mod limits;
mod peripherals;
mod program;
mod uf2;
mod wiring;

use ticklab_scenario::{Path, Problem, Scenario};

pub use board::Board;
pub use program::replays;
pub use wiring::Wire;

/// A file to flash, and what its user must know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    /// The file.
    pub bytes: Vec<u8>,
    /// Where each of the node's pins is, in the scenario's order; then its ADC and its link.
    pub wires: Vec<Wire>,
    /// Where the event stream comes out.
    pub trace: Wire,
    /// Each way in which the board will differ from the simulation, as a sentence.
    pub notes: Vec<String>,
}

/// What the user of an image must know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// Every connection but the trace's.
    pub wires: Vec<Wire>,
    /// Where the event stream comes out.
    pub trace: Wire,
    /// Each way in which the board will differ from the simulation, as a sentence.
    pub notes: Vec<String>,
}

/// Says how `scenario.nodes[node]` would run on a board. It needs no firmware.
///
/// # Errors
/// If the board cannot run the node: every refusal that [`build`] makes of a scenario.
///
/// # Panics
/// If the scenario has no such node.
pub fn plan(board: Board, scenario: &Scenario, node: usize) -> Result<Plan, Problem> {
    prepare(board, scenario, node).map(|(plan, _)| plan)
}

/// The plan, and the configuration's page.
fn prepare(board: Board, scenario: &Scenario, node: usize) -> Result<(Plan, Vec<u8>), Problem> {
    let (facts, spec) = (board.facts(), &scenario.nodes[node]);
    limits::check(facts, spec, &Path::node(node))?;
    let peripherals = peripherals::choose(facts, scenario, node)?;
    let ports = wiring::of_ports(facts, scenario, spec);
    let gpios = gpios::choose(facts, spec, &ports)?;
    let plan = Plan {
        wires: [wiring::of_pins(facts, spec, &gpios), ports].concat(),
        trace: wiring::trace(facts),
        notes: program::notes(scenario, node),
    };
    Ok((
        plan,
        program::encode(facts, scenario, node, gpios, peripherals)?,
    ))
}

/// Makes the image that runs `scenario.nodes[node]`. `firmware` is the board's ELF file.
///
/// # Errors
/// If the board cannot run the node, or `firmware` is not for that board.
///
/// # Panics
/// If the scenario has no such node.
pub fn build(
    board: Board,
    firmware: &[u8],
    scenario: &Scenario,
    node: usize,
) -> Result<Image, Problem> {
    let pack = |regions: &Regions| match board.facts().uf2_family {
        Some(family) => uf2::encode(family, regions),
        None => firmware::join(regions),
    };
    assemble(board, firmware, scenario, node, pack)
}

/// As [`build`], but the file is an ELF file with the configuration inside, for a debug probe.
///
/// # Errors
/// As [`build`].
///
/// # Panics
/// If the scenario has no such node.
pub fn build_elf(
    board: Board,
    firmware: &[u8],
    scenario: &Scenario,
    node: usize,
) -> Result<Image, Problem> {
    let pack = |regions: &Regions| elf_file::encode(firmware, regions);
    assemble(board, firmware, scenario, node, pack)
}

/// The code and the configuration, each with its address in flash.
type Regions<'a> = [(u32, &'a [u8]); 2];

fn assemble(
    board: Board,
    firmware: &[u8],
    scenario: &Scenario,
    node: usize,
    pack: impl FnOnce(&Regions) -> Vec<u8>,
) -> Result<Image, Problem> {
    let facts = board.facts();
    let (plan, program) = prepare(board, scenario, node)?;
    let code = firmware::flatten(facts, firmware)?;
    Ok(Image {
        bytes: pack(&[(facts.code.start, &code), (facts.code.end, &program)]),
        wires: plan.wires,
        trace: plan.trace,
        notes: plan.notes,
    })
}

fn problem(path: Path, cause: String, fix: impl Into<String>) -> Problem {
    let mut problem = Problem::new(cause, fix);
    problem.path = path;
    problem
}
