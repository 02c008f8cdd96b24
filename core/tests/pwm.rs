//! Software PWM, one position at a time.

use ticklab_core::textbook::drivers::pwm::SoftwarePwm;

fn levels(pwm: &mut SoftwarePwm, duty: u16, steps: u16, positions: usize) -> String {
    let level = |_| if pwm.update(duty, steps) { '#' } else { '_' };
    (0..positions).map(level).collect()
}

#[test]
fn each_cycle_is_high_for_its_first_duty_positions() {
    for duty in 0..=32 {
        let cycle = format!("{:_<32}", "#".repeat(duty.into()));
        let found = levels(&mut SoftwarePwm::default(), duty, 32, 96);
        assert_eq!(found, cycle.repeat(3));
    }
}

#[test]
fn a_new_duty_and_length_wait_for_the_end_of_the_cycle() {
    let mut pwm = SoftwarePwm::default();
    assert_eq!(levels(&mut pwm, 2, 8, 1), "#");
    assert_eq!(levels(&mut pwm, 3, 4, 15), "#______###_###_");
}

#[test]
fn full_duty_at_the_most_bits_never_goes_low() {
    let found = levels(&mut SoftwarePwm::default(), 1 << 15, 1 << 15, 70_000);
    assert!(!found.contains('_'));
}
