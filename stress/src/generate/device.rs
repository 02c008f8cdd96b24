//! One node that works a device: a PWM pin, an ADC that may die, or a memory with a stuck line.

use ticklab_analysis::dice::Dice;

use super::{Faults, MS, moment};

const NODE: &str = "[[node]]\nname = 'main'\nscheduler = 'cooperative'\ntick = '1ms'";

pub fn scenario(dice: &mut Dice) -> (u64, String) {
    dice.pick(&[pwm, adc, memory])(dice)
}

fn pwm(dice: &mut Dice) -> (u64, String) {
    let bits = dice.roll(1..=5);
    let text = format!(
        "{NODE}\npin = [{{ name = 'lamp' }}]\nvariable = [{{ name = 'duty', starts = {} }}, {{ name = 'bits', starts = {bits} }}]\n\
         task = [{{ name = 'dim', period = 1, steps = ['software_pwm(lamp, duty, bits)'] }}]\n",
        dice.roll(0..=1 << bits)
    );
    ((3 << bits) * MS, text)
}

fn adc(dice: &mut Dice) -> (u64, String) {
    let text = format!(
        "{NODE}\nadc = {{ chip = '{}', input = 'knob', killed_by = 'dead' }}\npin = [{{ name = 'dead', device = 'switch' }}]\n\
         variable = [{{ name = 'knob', decimals = 3, starts = 1.2 }}, {{ name = 'code' }}, {{ name = 'volts', decimals = 3 }}, {{ name = 'tries', starts = {} }}]\n\
         task = [{{ name = 'sample', period = 5, steps = ['read_adc(code, volts, tries)'] }}]\n\
         [[input]]\nat = '{}us'\nset = 'dead'\nto = 1\n",
        dice.pick(&["max150", "on-chip", "max1110", "max127"]),
        dice.roll(1..=5),
        dice.pick(&[0, 5 * MS]) + moment(dice, 600, 50)
    );
    (20 * MS, text)
}

fn memory(dice: &mut Dice) -> (u64, String) {
    let text = format!(
        "{NODE}\nexternal_memory = {{ red = 'red', green = 'green' }}\npin = [{{ name = 'red' }}, {{ name = 'green' }}]\n\
         variable = [{{ name = 'ram_ok' }}, {{ name = 'lines_ok' }}, {{ name = 'rom_ok' }}]\n\
         task = [{{ name = 'test', period = 0, steps = ['test_ram', 'test_address_lines', 'test_rom', 'show_verdict'] }}]\n"
    );
    let (mut faults, level, cell) = (Faults::default(), dice.roll(0..=1), dice.roll(0..=0x3FFF));
    let mut stick = |line: String, more: String| {
        faults.add(
            0,
            "main",
            "stick",
            &format!("line = '{line}'\nto = {level}\n{more}"),
        )
    };
    match dice.roll(0..=5) {
        0 => {}
        1 | 2 => stick(format!("a{}", dice.roll(0..=13)), String::new()),
        3 => stick(format!("d{}", dice.roll(0..=7)), String::new()),
        4 => stick(
            format!("d{}", dice.roll(0..=7)),
            format!("address = {:#X}\n", 0xA000 + cell),
        ),
        _ => faults.add(
            0,
            "main",
            "corrupt-rom",
            &format!("address = {:#X}\n", 0x2000 + cell / 2),
        ),
    }
    (140 * MS, text + &faults.text)
}
