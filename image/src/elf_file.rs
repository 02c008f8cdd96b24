//! Writes an ELF file that holds what goes in flash: the code and the configuration.
//!
//! Each of the two regions is both a segment and a section, because some loaders look for
//! segments and others for sections.

use elf::ElfBytes;
use elf::endian::LittleEndian;
use object::Endianness;
use object::elf::{self as abi, FileFlags, FileType, Machine, OsAbi};
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Writer};

use crate::Regions;

/// Flash is written in 32-bit words.
const ALIGNMENT: u64 = 4;

/// The new file takes its machine, entry point and flags from `firmware`.
///
/// # Panics
/// If `firmware` is not an ELF file. [`crate::firmware::flatten`] has refused any such file.
pub fn encode(firmware: &[u8], regions: &Regions) -> Vec<u8> {
    let source = ElfBytes::<LittleEndian>::minimal_parse(firmware)
        .expect("the firmware has been parsed once already")
        .ehdr;
    let header = FileHeader {
        os_abi: OsAbi(source.osabi),
        abi_version: source.abiversion,
        e_type: FileType(source.e_type),
        e_machine: Machine(source.e_machine),
        e_entry: source.e_entry,
        e_flags: FileFlags(source.e_flags),
    };
    write(&header, regions).expect("a board's flash fits in a 32-bit ELF file")
}

fn write(header: &FileHeader, regions: &Regions) -> object::write::Result<Vec<u8>> {
    let mut file = Vec::new();
    let is_64_bit = false;
    let mut writer = Writer::new(Endianness::Little, is_64_bit, &mut file);

    // The writer works in two passes. The first reserves room for each part, in file order.
    writer.reserve_file_header();
    writer.reserve_program_headers(regions.len() as u32);
    let offsets = regions.map(|(_, bytes)| writer.reserve(bytes.len() as u64, ALIGNMENT));
    let names = [".text", ".config"].map(|name| {
        writer.reserve_section_index();
        writer.add_section_name(name.as_bytes())
    });
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab()?;
    writer.reserve_section_headers();

    // The second pass writes the parts in the same order. Only the code is executable.
    writer.write_file_header(header)?;
    writer.write_align_program_headers();
    let segment_flags = [abi::PF_R | abi::PF_X, abi::PF_R];
    for (index, &(address, bytes)) in regions.iter().enumerate() {
        writer.write_program_header(&ProgramHeader {
            p_type: abi::PT_LOAD,
            p_flags: segment_flags[index],
            p_offset: offsets[index],
            p_vaddr: address.into(),
            p_paddr: address.into(),
            p_filesz: bytes.len() as u64,
            p_memsz: bytes.len() as u64,
            p_align: ALIGNMENT,
        });
    }
    for (_, bytes) in regions {
        writer.write_align(ALIGNMENT);
        writer.write(bytes);
    }
    writer.write_shstrtab();
    writer.write_null_section_header();
    let section_flags = [abi::SHF_ALLOC | abi::SHF_EXECINSTR, abi::SHF_ALLOC];
    for (index, &(address, bytes)) in regions.iter().enumerate() {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(names[index])),
            sh_type: abi::SHT_PROGBITS,
            sh_flags: section_flags[index],
            sh_addr: address.into(),
            sh_offset: offsets[index],
            sh_size: bytes.len() as u64,
            sh_addralign: ALIGNMENT,
            ..SectionHeader::default()
        });
    }
    writer.write_shstrtab_section_header();
    Ok(file)
}
