//! `ticklab image`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use ticklab_image::{Board, Image};
use ticklab_scenario::{Problem, Scenario};

use crate::failure::Failure;
use crate::input::Input;

/// Each is empty if the firmware had not been built when this command was.
const PICO_FIRMWARE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/pico.elf"));
const NUCLEO_FIRMWARE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/nucleo-f103rb.elf"));

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The board: pico or nucleo-f103rb
    #[arg(long)]
    board: String,
    /// Which node the board is to be, if the scenario has several
    #[arg(long, value_name = "NAME")]
    node: Option<String>,
    /// The file to write: .uf2 for a Pico, .bin for a Nucleo, or .elf for a debug probe
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

/// [`ticklab_image::build`], or another that gives a different kind of file.
type Builder = fn(Board, &[u8], &Scenario, usize) -> Result<Image, Problem>;

pub fn write(arguments: &Arguments) -> Result<(), Failure> {
    let board = board_named(&arguments.board)?;
    let extension = arguments.output.extension();
    let (build, how_to_flash): (Builder, _) = match extension {
        Some(elf) if elf.eq_ignore_ascii_case("elf") => (
            ticklab_image::build_elf,
            "Load it with a debug probe, as in `probe-rs download`.",
        ),
        _ => (ticklab_image::build, board.how_to_flash()),
    };
    let (name, image) = make(board, &arguments.input, arguments.node.as_deref(), build)?;
    let file = arguments.output.display();
    fs::write(&arguments.output, &image.bytes).map_err(|error| {
        let cause = format!("The file cannot be written: {error}.");
        let fix = "Give -o a file name in a folder that exists and that you may write to.";
        Failure::at(&file, &Problem::new(cause, fix))
    })?;
    describe(
        &image,
        &format!("Wrote {file} for `{name}`.\n{how_to_flash}"),
    )
}

pub fn board_named(name: &str) -> Result<Board, Failure> {
    Board::named(name).map_err(|problem| Failure::at("--board", &problem))
}

/// The node's name, and its image.
pub fn make(
    board: Board,
    input: &Input,
    node: Option<&str>,
    build: Builder,
) -> Result<(String, Image), Failure> {
    let firmware = firmware_for(board).map_err(|problem| Failure::at("--board", &problem))?;
    input.load_and(None, |scenario| {
        let node = choose_node(&scenario, node)?;
        let image = build(board, firmware, &scenario, node)?;
        Ok((scenario.nodes[node].name.clone(), image))
    })
}

/// Prints the notes, what has been done, and the wiring.
pub fn describe(image: &Image, done: &str) -> Result<(), Failure> {
    for note in &image.notes {
        eprintln!("note: {note}");
    }
    let mut out = io::stdout().lock();
    writeln!(out, "{done}\n")?;
    Ok(write_wiring(&mut out, image)?)
}

fn firmware_for(board: Board) -> Result<&'static [u8], Problem> {
    match board {
        Board::Pico if !PICO_FIRMWARE.is_empty() => Ok(PICO_FIRMWARE),
        Board::NucleoF103rb if !NUCLEO_FIRMWARE.is_empty() => Ok(NUCLEO_FIRMWARE),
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
        let place = match wire.header_pin {
            Some(number) => number.to_string(),
            None if wire.place.is_empty() => "-".into(),
            None => format!("{} ({})", wire.place, wire.pin),
        };
        let (name, gpio, connect) = (&wire.name, wire.gpio, &wire.connect);
        writeln!(out, "{name:width$}  {gpio:>4}  {place:>10}  {connect}")?;
    }
    Ok(())
}
