//! What the firmware writes to the peripherals that QEMU lacks. Offsets and bits are RM0008's.

use ticklab_core::course::station::StationEvent;
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;

use crate::boards::lesson;
use crate::qemu::{self, Run};
use crate::{BOARD, assert_as_simulated, scenario};

const CRL: u32 = 0x00;
const BSRR: u32 = 0x10;
const LED_ON: (u32, u32) = (BSRR, 1 << 5);

fn run_node(node: &str) -> Run {
    let node = format!("scheduler = 'cooperative'\ntick = '1ms'\n{node}");
    assert_as_simulated("registers", &scenario("3ms", &node), "main")
}

fn last(writes: &[(u32, u32)], offset: u32) -> u32 {
    writes.iter().rfind(|write| write.0 == offset).unwrap().1
}

/// QEMU has no LSI to time, so the firmware must allow for its fastest.
#[test]
fn the_watchdog_is_never_early_at_60_khz_and_at_most_two_counts_late() {
    for timeout_us in [1100, 500_000, 17_000_000] {
        let writes =
            run_node(&format!("watchdog = {{ timeout = '{timeout_us}us' }}")).writes("IWDG");
        let [start, unlock, (4, prescaler), (8, reload), feed, ..] = writes[..] else {
            panic!("{writes:?}");
        };
        assert_eq!(
            [start, unlock, feed],
            [(0, 0xCCCC), (0, 0x5555), (0, 0xAAAA)]
        );
        assert!(prescaler <= 6 && reload <= 0xFFF);
        let count_us = f64::from(4 << prescaler) / 0.060;
        let late = f64::from(reload) * count_us - f64::from(timeout_us);
        assert!(
            (0.0..2.0 * count_us + f64::from(timeout_us) / 1000.0).contains(&late),
            "{late}"
        );
    }
}

#[test]
fn a_pwm_pin_gets_its_timer_period_and_duty() {
    let run = run_node(
        "pin = [{ name = 'dim', pwm_period = '20ms', gpio = 6 }]
        variable = [{ name = 'duty', starts = 1 }, { name = 'bits', starts = 2 }]
        task = [{ name = 'set', period = 0, takes = '300us', steps = ['hardware_pwm(dim, duty, bits)'] }]",
    );
    let timer = run.writes("timer[3]");
    let [control, mode, enable, prescaler, top, compare] =
        [0, 0x18, 0x20, 0x28, 0x2C, 0x34].map(|offset| last(&timer, offset));
    assert_eq!((control, mode, enable), (1, 0x68, 1));
    // 20 ms at 8 MHz, to within one count.
    assert!(((prescaler + 1) * (top + 1)).abs_diff(160_000) <= prescaler);
    assert_eq!(compare, (top + 1) / 4);
    assert!(run.writes("GPIOA").contains(&(CRL, 0b1001 << (4 * 6))));
}

#[test]
fn a_master_sends_its_start_on_usart1() {
    let text = lesson("shared-clock", &[("duration", "60ms")]);
    let run = assert_as_simulated("start", &text, "master");
    // Address 0, then the slave's id. QEMU drops the ninth bit.
    assert_eq!(run.link, [0, 1]);
    assert!(
        run.events()
            .iter()
            .any(|heard| heard.1 == Event::Network(NetworkState::ShutDown))
    );
}

/// USART1's interrupt is number 37, in the second part of the table.
#[test]
fn a_byte_on_usart1_raises_the_stations_flag() {
    let image = qemu::image(&lesson("flag-executive", &[]), "station", BOARD, "x.bin");
    let one_byte = Event::Station(StationEvent::Lost(1));
    qemu::run_and_send(&image, Some(b'?'), |run| {
        run.events().iter().any(|heard| heard.1 == one_byte)
    });
}

#[test]
fn a_missing_or_damaged_configuration_blinks_and_drives_nothing_else() {
    const CONFIGURATION: usize = 124 * 1024;
    // This lesson's motor would start at once.
    let whole = qemu::image(&lesson("hybrid", &[]), "main", BOARD, "x.bin");
    let mut damaged = whole.clone();
    damaged[CONFIGURATION + 20] ^= 1;
    for image in [&damaged, &whole[..CONFIGURATION]] {
        let flashes = |run: &Run| {
            run.writes("GPIOA")
                .iter()
                .filter(|write| **write == LED_ON)
                .count()
        };
        let run = qemu::run(image, |run| flashes(run) > 3);
        let mut modes = run.writes("GPIOA");
        modes.retain(|write| write.0 != BSRR);
        // The trace's pin, and the LED.
        assert_eq!(modes, [(CRL, 0b1001 << (4 * 2)), (CRL, 0b0010 << (4 * 5))]);
        assert_eq!([run.writes("GPIOB"), run.writes("GPIOC")], [[]; 2]);
        assert_eq!(run.trace, b"");
    }
}
