//! From the firmware's ELF file to the bytes that go in flash.

use elf::ElfBytes;
use elf::abi::{EM_ARM, PT_LOAD};
use elf::endian::LittleEndian;
use ticklab_scenario::Problem;

use crate::Regions;
use crate::board::Facts;

/// What erased flash holds.
pub const BLANK: u8 = 0xFF;

/// The flash from its start to the end of the firmware.
pub fn flatten(board: &Facts, firmware: &[u8]) -> Result<Vec<u8>, Problem> {
    load(board, firmware).ok_or_else(|| {
        Problem::new(
            format!("The firmware is not an ELF file for the {}.", board.title),
            "Build it again with `cargo xtask firmware`.",
        )
    })
}

/// The flash from its start to the end of the configuration.
pub fn join([(start, code), (address, configuration)]: &Regions) -> Vec<u8> {
    let mut flash = code.to_vec();
    flash.resize((address - start) as usize, BLANK);
    flash.extend(*configuration);
    // Flash is written in words.
    flash.resize(flash.len().next_multiple_of(size_of::<u32>()), BLANK);
    flash
}

fn load(board: &Facts, firmware: &[u8]) -> Option<Vec<u8>> {
    let file = ElfBytes::<LittleEndian>::minimal_parse(firmware).ok()?;
    let mut flash = Vec::new();
    for segment in file.segments()? {
        if segment.p_type != PT_LOAD || segment.p_filesz == 0 {
            continue;
        }
        let bytes = file.segment_data(&segment).ok()?;
        // The physical address, since variables' first values are kept apart from the variables.
        let offset = segment.p_paddr.checked_sub(board.code.start.into())?;
        let start = usize::try_from(offset).ok()?;
        let end = start.checked_add(bytes.len())?;
        if end > board.code.len() {
            return None;
        }
        flash.resize(flash.len().max(end), BLANK);
        flash[start..end].copy_from_slice(bytes);
    }
    (file.ehdr.e_machine == EM_ARM && !flash.is_empty()).then_some(flash)
}
