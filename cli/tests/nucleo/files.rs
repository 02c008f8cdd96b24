//! The ELF files: the command's, and the example of `core` as a library.

use elf::ElfBytes;
use elf::endian::LittleEndian;
use ticklab_core::node::event::Event;

use crate::boards::lesson;
use crate::{BOARD, built, qemu};

/// Each section's address and bytes, if it is stored in flash.
fn stored(file: &[u8]) -> Vec<(u64, &[u8])> {
    let file = ElfBytes::<LittleEndian>::minimal_parse(file).unwrap();
    let sections = file.section_headers().unwrap().iter();
    let stored =
        sections.filter(|section| section.sh_type == elf::abi::SHT_PROGBITS && section.sh_addr > 0);
    stored
        .map(|section| (section.sh_addr, file.section_data(&section).unwrap().0))
        .collect()
}

#[test]
fn qemu_boots_the_elf_file_with_its_configuration() {
    let file = qemu::image(&lesson("tick", &[]), "main", BOARD, "x.elf");
    qemu::run(&file, |run| {
        run.events().iter().any(|heard| heard.1 == Event::Tick(3))
    });
}

#[test]
fn the_picos_elf_file_holds_what_its_uf2_does() {
    let [file, uf2] =
        ["x.elf", "x.uf2"].map(|name| qemu::image(&lesson("tick", &[]), "main", "pico", name));
    let sections = stored(&file);
    assert_eq!(
        sections.iter().map(|section| section.0).collect::<Vec<_>>(),
        [0x1000_0000, 0x1004_0000]
    );
    for (start, bytes) in sections {
        for (address, page) in (start as u32..).step_by(256).zip(bytes.chunks(256)) {
            let block = uf2
                .chunks(512)
                .find(|block| block[12..16] == address.to_le_bytes());
            assert!(block.unwrap()[32..].starts_with(page), "{address:#x}");
        }
    }
}

#[test]
fn a_whole_firmware_round_the_cooperative_scheduler_fits_in_1_kib_and_runs() {
    let file = built("firmware/target/thumbv6m-none-eabi/release/ticklab-example");
    let bytes: usize = stored(&file).iter().map(|section| section.1.len()).sum();
    println!("the example takes {bytes} bytes of flash");
    assert!(bytes <= 1024, "{bytes} bytes");
    // The third report is at tick 2300, by when the LED has had those at 0, 500, ... 2000.
    let run = qemu::run(&file, |run| run.trace.len() >= 3);
    assert!(run.trace.starts_with(b"..."));
    let toggles = run
        .writes("GPIOA")
        .into_iter()
        .filter(|write| *write == (0x0C, 1 << 5))
        .count();
    assert!(
        toggles >= 5 && toggles.abs_diff(2 * run.trace.len()) <= 1,
        "{toggles}"
    );
}
