//! `ticklab flash`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ticklab_image::Board;
use ticklab_scenario::Problem;

use crate::failure::Failure;
use crate::input::Input;
use crate::{drives, image};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The board: pico or nucleo-f103rb. By default, whichever is plugged in
    #[arg(long)]
    board: Option<String>,
    /// Which node the board is to be, if the scenario has several
    #[arg(long, value_name = "NAME")]
    node: Option<String>,
    /// The board's drive, if there are several or it is not found
    #[arg(long, value_name = "DIR")]
    drive: Option<PathBuf>,
}

pub fn flash(arguments: &Arguments) -> Result<(), Failure> {
    let wanted = arguments
        .board
        .as_deref()
        .map(image::board_named)
        .transpose()?;
    let (board, drive) = match &arguments.drive {
        Some(drive) => {
            check(drive, wanted).map_err(|problem| Failure::at(drive.display(), &problem))
        }
        None => find(drives::mounted(), wanted).map_err(|problem| Failure::at("flash", &problem)),
    }?;
    let node = arguments.node.as_deref();
    let (name, image) = image::make(board, &arguments.input, node, ticklab_image::build)?;
    let file = drive.join("ticklab").with_extension(board.extension());
    copy(&image.bytes, &file).map_err(|error| {
        let cause = format!("The image cannot be copied: {error}.");
        let fix = "Check that you may write to the drive, plug the board in again, and retry.";
        Failure::at(file.display(), &Problem::new(cause, fix))
    })?;
    let (title, place) = (board.title(), drive.display());
    image::describe(
        &image,
        &format!("Copied `{name}` to the {title} at {place}."),
    )
}

fn copy(bytes: &[u8], path: &Path) -> io::Result<()> {
    let mut file = File::create(path)?;
    file.write_all(bytes)?;
    // A board restarts as soon as it has the last block, and takes its drive with it.
    file.sync_all()
        .or_else(|error| if path.exists() { Err(error) } else { Ok(()) })
}

fn check(drive: &Path, wanted: Option<Board>) -> Result<(Board, PathBuf), Problem> {
    if !drive.is_dir() {
        return Err(Problem::new(
            "There is no such folder.",
            "Give --drive the folder at which the board is mounted.",
        ));
    }
    match (drives::board_at(drive), wanted) {
        (Some(found), Some(wanted)) if found != wanted => Err(Problem::new(
            format!(
                "This is the drive of a {}, not of a {}.",
                found.title(),
                wanted.title()
            ),
            "Leave out --board, or give the other board's drive.",
        )),
        (Some(board), _) | (None, Some(board)) => Ok((board, drive.into())),
        (None, None) => Err(Problem::new(
            "This does not look like a board's drive.",
            "If it is one, say which with --board.",
        )),
    }
}

fn find(mounted: Vec<PathBuf>, wanted: Option<Board>) -> Result<(Board, PathBuf), Problem> {
    let boards = mounted
        .into_iter()
        .filter_map(|drive| Some((drives::board_at(&drive)?, drive)));
    let mut found: Vec<_> = boards
        .filter(|entry| wanted.is_none_or(|board| board == entry.0))
        .collect();
    if found.len() > 1 {
        let places: Vec<_> = found
            .iter()
            .map(|entry| entry.1.display().to_string())
            .collect();
        return Err(Problem::new(
            format!("There are {} boards: {}.", places.len(), places.join(", ")),
            format!("Choose one, as in `--drive \"{}\"`.", places[0]),
        ));
    }
    found.pop().ok_or_else(|| {
        Problem::new(
            format!(
                "No {}'s drive is mounted.",
                wanted.map_or("board", Board::title)
            ),
            "Plug the board in with a data cable, holding BOOTSEL if it is a Pico, and open its \
             drive once. If it is mounted, give its folder with --drive.",
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find_among(names: &[&str], wanted: Option<Board>) -> Result<(Board, PathBuf), Problem> {
        let folder = tempfile::tempdir().unwrap();
        find(
            names.iter().map(|name| folder.path().join(name)).collect(),
            wanted,
        )
    }

    #[test]
    fn the_one_board_among_the_drives_is_found() {
        let (board, drive) = find_among(&["HOLIDAY", "RPI-RP2"], None).unwrap();
        assert!(board == Board::Pico && drive.ends_with("RPI-RP2"));
        let nucleo = Some(Board::NucleoF103rb);
        let (_, drive) = find_among(&["NODE_F103RB", "RPI-RP2"], nucleo).unwrap();
        assert!(drive.ends_with("NODE_F103RB"));
    }

    #[test]
    fn none_and_several_are_refused() {
        let none = find_among(&["NODE_F103RB"], Some(Board::Pico)).unwrap_err();
        assert!(none.cause == "No Pico's drive is mounted." && none.mend.contains("BOOTSEL"));
        let several = find_among(&["RPI-RP2", "RPI-RP21"], None).unwrap_err();
        assert!(several.cause.contains("2 boards") && several.mend.contains("--drive"));
    }
}
