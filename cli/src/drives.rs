//! Finds the USB drives that boards show.

use std::fs;
use std::path::{Path, PathBuf};

use ticklab_image::Board;

/// A board, its drive's label, and a file on that drive with some text that it holds.
const MARKS: [(Board, &str, &str, &str); 2] = [
    (Board::Pico, "RPI-RP2", "INFO_UF2.TXT", "Board-ID: RPI-RP2"),
    (Board::NucleoF103rb, "NODE_F103RB", "MBED.HTM", "code=0700"),
];

/// Every place at which a USB drive may be mounted.
pub fn mounted() -> Vec<PathBuf> {
    match std::env::consts::OS {
        "windows" => ('D'..='Z')
            .map(|letter| format!("{letter}:\\").into())
            .collect(),
        "macos" => {
            let volumes = fs::read_dir("/Volumes").into_iter().flatten().flatten();
            volumes.map(|volume| volume.path()).collect()
        }
        _ => fat_mounts(&fs::read_to_string("/proc/mounts").unwrap_or_default()),
    }
}

/// The board whose drive this is. On Windows a path shows no label, so the files must tell.
pub fn board_at(drive: &Path) -> Option<Board> {
    let name = drive.file_name().unwrap_or_default().to_string_lossy();
    MARKS.into_iter().find_map(|(board, label, file, text)| {
        let holds_text =
            || fs::read_to_string(drive.join(file)).is_ok_and(|all| all.contains(text));
        // A second drive with the same label gets a number after it.
        (name.starts_with(label) || holds_text()).then_some(board)
    })
}

/// Other file systems are left alone: a look at a network's could hang.
fn fat_mounts(table: &str) -> Vec<PathBuf> {
    let mounts = table
        .lines()
        .filter_map(|line| match line.split(' ').collect::<Vec<_>>()[..] {
            [_, place, "vfat" | "msdos", ..] => Some(place.replace("\\040", " ").into()),
            _ => None,
        });
    mounts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_fat_drives_are_taken_from_the_mount_table() {
        let table = "/dev/sda2 / ext4 rw 0 0\n\
                     server:/home /home nfs rw 0 0\n\
                     /dev/sdb1 /media/ann\\040lee/RPI-RP2 vfat rw,nosuid 0 0\n";
        assert_eq!(fat_mounts(table), [Path::new("/media/ann lee/RPI-RP2")]);
    }
}
