//! Joins a board's firmware and one node of a scenario into a file to flash.
//!
//! Bytes go in and bytes come out, with no files and no compiler, so it runs in a browser too.

mod board;
mod firmware;
mod limits;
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
    /// Where each of the node's pins is, in the scenario's order.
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
    let gpios = wiring::choose_gpios(facts, spec)?;
    let plan = Plan {
        wires: wiring::describe(facts, spec, &gpios),
        trace: wiring::trace(facts),
        notes: program::notes(scenario, node),
    };
    Ok((plan, program::encode(facts, scenario, node, gpios)?))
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
    let facts = board.facts();
    let (plan, program) = prepare(board, scenario, node)?;
    let code = firmware::flatten(facts, firmware)?;
    let regions = [
        (facts.code.start, code.as_slice()),
        (facts.code.end, program.as_slice()),
    ];
    Ok(Image {
        bytes: uf2::encode(facts.uf2_family, &regions),
        wires: plan.wires,
        trace: plan.trace,
        notes: plan.notes,
    })
}

fn problem(path: Path, cause: String, mend: impl Into<String>) -> Problem {
    let mut problem = Problem::new(cause, mend);
    problem.path = path;
    problem
}
