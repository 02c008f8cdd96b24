//! bxCAN's bit timing register.
//!
//! A bit is one quantum to synchronise, TS1 + 1 before the sample point, and TS2 + 1 after it.
//! A quantum is BRP + 1 clocks.

/// The best first. TS1 has four bits, and the standard asks for at least eight quanta.
const QUANTA: [u32; 12] = [16, 17, 18, 19, 15, 14, 13, 12, 11, 10, 9, 8];
/// With two quanta after it, the sample point is at 87.5 % of 16.
const AFTER_SAMPLE: u32 = 2;
const LARGEST_PRESCALER: u32 = 1024;

/// `None` if no setting is within 0.1 % of the rate.
pub fn register(clock_hz: u32, baud: u32) -> Option<u32> {
    QUANTA.into_iter().find_map(|quanta| {
        let quanta_hz = u64::from(baud) * u64::from(quanta);
        let prescaler = (u64::from(clock_hz) + quanta_hz / 2).checked_div(quanta_hz)? as u32;
        let error = (quanta_hz * u64::from(prescaler)).abs_diff(clock_hz.into());
        let fits =
            (1..=LARGEST_PRESCALER).contains(&prescaler) && error <= u64::from(clock_hz / 1000);
        let (before_sample, jump) = (quanta - 1 - AFTER_SAMPLE, AFTER_SAMPLE);
        fits.then(|| {
            (jump - 1) << 24
                | (AFTER_SAMPLE - 1) << 20
                | (before_sample - 1) << 16
                | (prescaler - 1)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::register;

    /// stm32f1xx-hal's `can-echo` example has this value, with a jump width of 1 for our 2.
    #[test]
    fn it_agrees_with_the_hals_example() {
        assert_eq!(register(8_000_000, 125_000), Some(0x001C_0003 | 1 << 24));
    }

    #[test]
    fn each_rate_that_is_advised_comes_out_of_the_register() {
        for baud in [125_000, 250_000, 333_333, 500_000, 1_000_000] {
            let bits = register(32_000_000, baud).unwrap();
            let (prescaler, ts1, ts2) = (bits & 0x3FF, bits >> 16 & 0xF, bits >> 20 & 7);
            assert_eq!(32_000_000 / ((prescaler + 1) * (3 + ts1 + ts2)), baud);
        }
    }

    #[test]
    fn a_rate_that_the_clock_cannot_give_has_none() {
        // 35.6 clocks a bit; and more than 19 × 1,024.
        assert_eq!(register(32_000_000, 900_000), None);
        assert_eq!(register(32_000_000, 1000), None);
    }
}
