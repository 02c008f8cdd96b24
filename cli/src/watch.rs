//! `ticklab watch`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use ticklab_analysis::board::{Gaps, Watch};
use ticklab_image::Board;
use ticklab_scenario::duration::{self, show};
use ticklab_scenario::{Problem, excerpt};

use crate::failure::Failure;
use crate::format::Format;
use crate::image::choose_node;
use crate::input::Input;
use crate::report::micros;

static IS_STOPPED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Which node the board is, if the scenario has several
    #[arg(long, value_name = "NAME")]
    node: Option<String>,
    /// The board, which fixes the baud rate
    #[arg(long, default_value = "pico")]
    board: String,
    /// Its serial port, such as /dev/ttyACM0 or COM3. Without it, the only USB one
    #[arg(long, conflicts_with = "file")]
    port: Option<String>,
    /// Read a capture of the stream's raw bytes, in place of a port
    #[arg(long)]
    file: Option<PathBuf>,
    /// Stop after this long, such as 10s. Otherwise Ctrl-C stops it
    #[arg(long = "for", value_name = "TIME")]
    duration: Option<String>,
    /// Keep the raw bytes in this new file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Draw the board under the simulation in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// What to print at the end
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn watch(arguments: &Arguments) -> Result<(), Failure> {
    let board =
        Board::named(&arguments.board).map_err(|problem| Failure::at("--board", &problem))?;
    let limit = arguments
        .duration
        .as_deref()
        .map(duration::parse)
        .transpose();
    let limit = limit
        .map_err(|problem| Failure::at("--for", &problem))?
        .map(Duration::from_nanos);
    let (mut watch, length) = arguments.input.load_and(None, |scenario| {
        let node = choose_node(&scenario, arguments.node.as_deref())?;
        Ok((Watch::new(&scenario, node), scenario.duration))
    })?;
    let mut source: Box<dyn Read> = match &arguments.file {
        Some(path) => Box::new(File::open(path).map_err(|error| unusable(path, "read", &error))?),
        None => Box::new(open_port(arguments.port.as_deref(), board)?),
    };
    let create =
        |path: &PathBuf| File::create_new(path).map_err(|error| unusable(path, "made", &error));
    let copy = arguments.save.as_ref().map(create).transpose()?;
    watch
        .caveats()
        .iter()
        .for_each(|caveat| eprintln!("note: {caveat}"));
    listen(
        &mut watch,
        &mut source,
        copy,
        limit,
        arguments.file.is_none(),
    )?;
    if let (0, Some(path)) = (watch.line().events, &arguments.file) {
        return Err(Failure::at(
            path.display(),
            &Problem::new("The file holds no event.", watch.verdict()),
        ));
    }
    if let Some(path) = &arguments.svg {
        let comparison = watch.comparison();
        let from = comparison
            .difference
            .as_ref()
            .map_or(0, |difference| difference.time.saturating_sub(length / 2))
            .max(comparison.board.start());
        let figure = comparison.figure(from, (from + length).min(comparison.board.end()), 1000);
        fs::write(path, figure).map_err(|error| unusable(path, "written", &error))?;
    }
    let mut out = io::stdout().lock();
    match arguments.format {
        Format::Summary => write_summary(&mut out, &watch)?,
        Format::Json => writeln!(out, "{:#}", as_json(&watch))?,
    }
    Ok(())
}

fn unusable(path: &Path, verb: &str, error: &io::Error) -> Failure {
    Failure::at(
        path.display(),
        &Problem::new(
            format!("The file cannot be {verb}: {error}."),
            "Check its name and its folder.",
        ),
    )
}

fn open_port(wanted: Option<&str>, board: Board) -> Result<impl Read + use<>, Failure> {
    let refuse = |cause: String, fix: &str| Failure::at("--port", &Problem::new(cause, fix));
    let name = match wanted {
        Some(name) => name.to_owned(),
        None => {
            let mut ports = serialport::available_ports().unwrap_or_default();
            ports.retain(|port| matches!(port.port_type, serialport::SerialPortType::UsbPort(_)));
            let names: Vec<String> = ports.into_iter().map(|port| port.port_name).collect();
            match &names[..] {
                [only] => only.clone(),
                [] => {
                    return Err(refuse(
                        "No USB serial port was found.".to_owned(),
                        board.how_to_listen(),
                    ));
                }
                _ => {
                    return Err(refuse(
                        format!("There are several serial ports: {}.", names.join(", ")),
                        "Choose one with --port.",
                    ));
                }
            }
        }
    };
    let port = serialport::new(&name, board.baud())
        .timeout(Duration::from_millis(100))
        .open();
    let fix = "Check the cable, and close any other program that has the port. On Linux, you must be in its group, often dialout.";
    let port = port.map_err(|error| {
        refuse(
            format!("`{}` cannot be opened: {error}.", excerpt(&name)),
            fix,
        )
    })?;
    // Without the handler, Ctrl-C still stops the command, but with no summary.
    let _ = ctrlc::set_handler(|| IS_STOPPED.store(true, Ordering::Relaxed));
    eprintln!(
        "Listening to {} at {} baud. Ctrl-C stops.",
        excerpt(&name),
        board.baud()
    );
    Ok(port)
}

/// A live board gets a line each second in which something has changed.
fn listen(
    watch: &mut Watch,
    source: &mut dyn Read,
    mut copy: Option<File>,
    limit: Option<Duration>,
    is_live: bool,
) -> io::Result<()> {
    let (began, mut buffer) = (Instant::now(), vec![0; 1 << 16]);
    let (mut told_at, mut told) = (began, String::new());
    let is_over = || {
        IS_STOPPED.load(Ordering::Relaxed) || limit.is_some_and(|limit| began.elapsed() >= limit)
    };
    while !is_over() {
        let count = match source.read(&mut buffer) {
            Ok(0) if !is_live => break,
            Ok(count @ 1..) => count,
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => 0,
            Err(error) if !is_live => {
                eprintln!("note: The file cannot be read further: {error}.");
                break;
            }
            _ => {
                eprintln!("note: The port has closed. Was the cable pulled?");
                break;
            }
        };
        copy.iter_mut()
            .try_for_each(|file| file.write_all(&buffer[..count]))?;
        watch.feed(&buffer[..count]);
        // A port's buffer is small, so it is read again while the simulation catches up.
        while watch.work(100_000) && !is_live {}
        if is_live && told_at.elapsed() >= Duration::from_secs(1) {
            let report = [
                vec![watch.verdict()],
                watch.state().into_iter().collect(),
                watch.losses(),
            ]
            .concat()
            .join(" ");
            if report != told {
                eprintln!("{report}");
            }
            (told_at, told) = (Instant::now(), report);
        }
    }
    while watch.work(100_000) {}
    Ok(())
}

fn write_summary(out: &mut impl Write, watch: &Watch) -> io::Result<()> {
    writeln!(out, "{}", watch.verdict())?;
    watch
        .state()
        .into_iter()
        .chain(watch.losses())
        .try_for_each(|line| writeln!(out, "{line}"))?;
    let comparison = watch.comparison();
    let jitter = |gaps: &Gaps| {
        gaps.range
            .map_or("-".to_owned(), |(least, most)| show(most - least))
    };
    let width = watch
        .node()
        .task_names()
        .map(|name| name.chars().count())
        .fold(4, usize::max);
    writeln!(
        out,
        "\n{:width$}  {:>8}  {:>26}  {:>12}  {:>12}",
        "task", "starts", "between starts", "jitter", "simulated"
    )?;
    for ((name, board), simulated) in watch
        .node()
        .task_names()
        .zip(comparison.board.tasks())
        .zip(comparison.simulated.tasks())
    {
        let gaps = board.range.map_or("-".to_owned(), |(least, most)| {
            format!("{} to {}", show(least), show(most))
        });
        writeln!(
            out,
            "{name:width$}  {:>8}  {gaps:>26}  {:>12}  {:>12}",
            board.starts,
            jitter(board),
            jitter(simulated)
        )?;
    }
    Ok(())
}

fn as_json(watch: &Watch) -> Value {
    let (line, comparison) = (watch.line(), watch.comparison());
    let range = |gaps: &Gaps| json!({ "min": gaps.range.map(|range| micros(range.0)), "max": gaps.range.map(|range| micros(range.1)) });
    let tasks = watch
        .node()
        .task_names()
        .zip(comparison.board.tasks())
        .zip(comparison.simulated.tasks());
    let task = |((name, board), simulated): ((&str, &Gaps), &Gaps)| json!({ "name": name, "starts": board.starts, "gap_us": range(board), "simulated_gap_us": range(simulated) });
    json!({
        "events": line.events,
        "matched": comparison.matched,
        "worst_lateness_us": micros(comparison.worst_lateness),
        "difference": comparison.difference.as_ref().map(|first| json!({ "time_us": micros(first.time), "what": first.sentence })),
        "lost": { "before_joining": line.before_joining, "on_the_line": line.missed, "on_the_board": line.dropped, "damaged_frames": line.damaged },
        "restarts": line.restarts,
        "tasks": tasks.map(task).collect::<Vec<_>>(),
    })
}
