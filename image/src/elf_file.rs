//! An ELF file of what goes in flash.
//!
//! Each region is both a segment and a section, since loaders differ in which they look for.

use elf::abi::{PF_R, PF_X, PT_LOAD, SHF_ALLOC, SHF_EXECINSTR, SHT_PROGBITS, SHT_STRTAB};

use crate::Regions;

const HEADER_SIZE: u32 = 52;
const SEGMENT_SIZE: u32 = 32;
const SECTION_SIZE: u32 = 40;
/// The empty one that the format asks for, the two regions, and their names.
const SECTIONS: u32 = 4;

const NAMES: &[u8] = b"\0.text\0.config\0.shstrtab\0";
const NAME_OFFSETS: [u32; 3] = [1, 7, 15];

/// `firmware` must be a 32-bit ELF file. It lends its machine, entry point and flags.
pub fn encode(firmware: &[u8], regions: &Regions) -> Vec<u8> {
    let section_table = HEADER_SIZE + 2 * SEGMENT_SIZE;
    let names_at = section_table + SECTIONS * SECTION_SIZE;
    let mut contents = NAMES.to_vec();
    let (mut segments, mut sections) = (Vec::new(), vec![0; 10]);
    for (index, (address, bytes)) in regions.iter().copied().enumerate() {
        contents.resize(contents.len().next_multiple_of(4), 0);
        let (offset, size) = (names_at + contents.len() as u32, bytes.len() as u32);
        contents.extend(bytes);
        let (access, flags) = [(PF_R | PF_X, SHF_ALLOC | SHF_EXECINSTR), (PF_R, SHF_ALLOC)][index];
        segments.extend([PT_LOAD, offset, address, address, size, size, access, 4]);
        sections.extend([
            NAME_OFFSETS[index],
            SHT_PROGBITS,
            flags,
            address,
            offset,
            size,
            0,
            0,
            4,
            0,
        ]);
    }
    sections.extend([
        NAME_OFFSETS[2],
        SHT_STRTAB,
        0,
        0,
        names_at,
        NAMES.len() as u32,
        0,
        0,
        1,
        0,
    ]);

    let words = |words: &[u32]| {
        words
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<_>>()
    };
    let counts = [
        HEADER_SIZE,
        SEGMENT_SIZE,
        2,
        SECTION_SIZE,
        SECTIONS,
        SECTIONS - 1,
    ];
    let (up_to_the_entry, flags) = (&firmware[..28], &firmware[36..40]);
    [
        up_to_the_entry,
        &words(&[HEADER_SIZE, section_table]),
        flags,
        &counts.map(|count| (count as u16).to_le_bytes()).concat(),
        &words(&segments),
        &words(&sections),
        &contents,
    ]
    .concat()
}
