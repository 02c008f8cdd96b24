//! `ticklab image`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use ticklab_image::{Board, Image};
use ticklab_scenario::{Problem, Scenario};

use crate::failure::Failure;
use crate::input::Input;

/// Empty if the firmware had not been built when this command was.
const PICO_FIRMWARE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pico.elf"));

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The board: pico
    #[arg(long)]
    board: String,
    /// Which node the board is to be, if the scenario has several
    #[arg(long, value_name = "NAME")]
    node: Option<String>,
    /// The file to write: for a Pico, one ending in .uf2
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn write(arguments: &Arguments) -> Result<(), Failure> {
    let at_board = |problem| Failure::at("--board", &problem);
    let board = Board::named(&arguments.board).map_err(at_board)?;
    let firmware = firmware_for(board).map_err(at_board)?;
    let (name, image) = arguments.input.load_and(None, |scenario| {
        let node = choose_node(&scenario, arguments.node.as_deref())?;
        let image = ticklab_image::build(board, firmware, &scenario, node)?;
        Ok((scenario.nodes[node].name.clone(), image))
    })?;
    let file = arguments.output.display();
    fs::write(&arguments.output, &image.bytes).map_err(|error| {
        let cause = format!("The file cannot be written: {error}.");
        let mend = "Give -o a file name in a folder that exists and that you may write to.";
        Failure::at(&file, &Problem::new(cause, mend))
    })?;
    for note in &image.notes {
        eprintln!("note: {note}");
    }
    let mut out = io::stdout().lock();
    writeln!(out, "Wrote {file} for `{name}`.")?;
    writeln!(
        out,
        "Hold BOOTSEL, plug the Pico in, and copy the file to its drive.\n"
    )?;
    Ok(write_wiring(&mut out, &image)?)
}

fn firmware_for(board: Board) -> Result<&'static [u8], Problem> {
    match board {
        Board::Pico if !PICO_FIRMWARE.is_empty() => Ok(PICO_FIRMWARE),
        _ => Err(Problem::new(
            "This `ticklab` was built without the board's firmware.",
            "In the checkout, run `cargo xtask dist`, then use target/release/ticklab; or run \
             `cargo xtask firmware` and build the command again.",
        )),
    }
}

pub fn choose_node(scenario: &Scenario, wanted: Option<&str>) -> Result<usize, Problem> {
    let names: Vec<&str> = scenario.nodes.iter().map(|n| n.name.as_str()).collect();
    match wanted {
        Some(wanted) => {
            let found = names.iter().position(|name| *name == wanted);
            found.ok_or_else(|| Problem::unknown("--node", wanted, names))
        }
        None if names.len() == 1 => Ok(0),
        None => Err(Problem::new(
            format!(
                "The scenario has {} nodes, and a board is one.",
                names.len()
            ),
            format!("Choose it, as in `--node {}`.", names[0]),
        )),
    }
}

fn write_wiring(out: &mut impl Write, image: &Image) -> io::Result<()> {
    let wires = || image.wires.iter().chain([&image.trace]);
    let widths = wires().map(|wire| wire.name.chars().count());
    let width = widths.max().unwrap_or(0);
    writeln!(out, "{:width$}  GPIO  Header pin  Connect", "Name")?;
    for wire in wires() {
        let place = wire.header_pin.map_or("-".into(), |pin| pin.to_string());
        let (name, gpio, connect) = (&wire.name, wire.gpio, &wire.connect);
        writeln!(out, "{name:width$}  {gpio:>4}  {place:>10}  {connect}")?;
    }
    Ok(())
}
