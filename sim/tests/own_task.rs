//! The manual's walk-through of a task of one's own.

use ticklab_core::node::flash::{Program, Unusable};
use ticklab_scenario::duration::MILLISECOND;
use ticklab_scenario::{Heap, Scenario};
use ticklab_trace::waveform::Waveform;

const MANUAL: &str = include_str!("../../docs/own-task.md");

fn listings(language: &str) -> Vec<&str> {
    MANUAL
        .split("```")
        .filter_map(|block| block.strip_prefix(language))
        .collect()
}

#[test]
fn the_manuals_code_is_the_code_that_is_compiled() {
    let listings = listings("rust\n");
    assert_eq!(listings.len(), 2);
    for listing in listings {
        assert!(
            include_str!("../../core/src/course/own.rs").contains(listing),
            "{listing}"
        );
    }
}

#[test]
fn the_lamp_flashes_twice_in_every_ten_runs() {
    let scenario = Scenario::parse(listings("toml\n")[0]).unwrap();
    let lamp = Waveform::of(&ticklab_sim::run(&scenario), 0, 0);
    let lit: Vec<u64> = (0..20)
        .filter(|run| lamp.value_at((10 * run + 5) * MILLISECOND) == 1)
        .collect();
    assert_eq!(lit, [0, 2, 10, 12]);
}

#[test]
fn a_wrong_call_is_told_what_the_task_takes() {
    let text = listings("toml\n")[0].replace("heartbeat(lamp)", "heartbeat(lamp, lamp)");
    assert_eq!(
        Scenario::parse(&text).unwrap_err().mend,
        "Write heartbeat(led)."
    );
}

#[test]
fn firmware_that_lacks_the_task_refuses_the_program() {
    let config = Scenario::parse(listings("toml\n")[0])
        .unwrap()
        .nodes
        .remove(0)
        .config;
    let mut page = [0; 512];
    let length = Program::new(config, vec![Some(25)], Vec::new())
        .write(&mut page)
        .unwrap();
    assert!(Program::<Heap>::read(&page).is_ok());
    let sum = |bytes: &[u8]| {
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC)
            .checksum(bytes)
            .to_le_bytes()
    };
    let key = page
        .windows(4)
        .position(|bytes| bytes == sum(b"heartbeat"))
        .unwrap();
    page[key..key + 4].copy_from_slice(&sum(b"another"));
    let whole = sum(&page[..length - 4]);
    page[length - 4..length].copy_from_slice(&whole);
    assert_eq!(
        Program::<Heap>::read(&page).err(),
        Some(Unusable::Unsupported)
    );
}
