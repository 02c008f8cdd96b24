//! The steps that a scenario can name under any scheduler.

use embedded_can::{ExtendedId, Frame as _, Id, StandardId};
use ticklab_core::course::basic::{Button, Wait};
use ticklab_core::course::compensation::Compensation;
use ticklab_core::course::cruise::{Car, Cruise, DECIMALS, GAIN_DECIMALS};
use ticklab_core::course::lights::{Head, Junction};
use ticklab_core::course::lock::Line;
use ticklab_core::course::motor::{Controller, Motor};
use ticklab_core::course::sampler::{Driver, Sampler};
use ticklab_core::node::config::{Mistake, Role};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::protocols::can::Frame;

use super::call::{Build, Call};
use crate::duration::Takes;
use crate::{AdcChip, CanVersion, Problem, excerpt};

/// Each step's name, its parameters, and how to make it.
#[rustfmt::skip]
pub const STEPS: &[(&str, &[&str], Build)] = &[
    ("work", &["time"], |c| Ok(c.work(Takes::parse(c.arguments[0])?))),
    ("hang", &[], |_| Ok(Step::Hang)),
    ("toggle", &["pin"], |c| Ok(Step::Toggle(c.output(0)?))),
    ("set", &["signal", "value"], |c| Ok(Step::Set(c.output(0)?, c.number(1)?))),
    ("feed", &[], |c| c.needs_watchdog().map(|()| Step::Feed)),
    ("force_reset", &[], |c| c.needs_watchdog().map(|()| Step::ForceReset)),
    ("add", &["task"], |c| Ok(Step::Add(c.table_task(0)?))),
    ("delete", &["task"], |c| Ok(Step::Delete(c.table_task(0)?))),
    ("if_pressed", &["button"], |c| Ok(Step::IfPressed(Button::new(c.signal(0)?)))),
    ("if_on", &["pin"], |c| Ok(Step::IfOn(c.signal(0)?))),
    ("wait_for", &["pin", "timeout_ms"], |c| Ok(Step::WaitFor(Wait::new(c.signal(0)?, c.variable(1, 3)?)))),
    ("mask", &[], |_| Ok(Step::Mask(true))),
    ("unmask", &[], |_| Ok(Step::Mask(false))),
    ("check", &["lock"], |c| Ok(Step::Lock(Line::Check, c.variable(0, 0)?))),
    ("take", &["lock"], |c| Ok(Step::Lock(Line::Lock, c.variable(0, 0)?))),
    ("enter", &["inside"], |c| Ok(Step::Lock(Line::Enter, c.variable(0, 0)?))),
    ("leave", &["inside"], |c| Ok(Step::Lock(Line::Leave, c.variable(0, 0)?))),
    ("release", &["lock"], |c| Ok(Step::Lock(Line::Unlock, c.variable(0, 0)?))),
    ("emergency_stop", &["button", "motor"], |c| Ok(Step::EmergencyStop(c.signal(0)?, c.output(1)?))),
    ("show_reset_cause", &["lamp"], |c| Ok(Step::ShowResetCause(c.output(0)?))),
    ("software_pwm", &["pin", "duty", "bits"], software_pwm),
    ("hardware_pwm", &["pin", "duty", "bits"], |c| Ok(Step::HardwarePwm(c.dimmer(c.pwm_pin(0)?)?))),
    ("junction", &["order_a", "order_b", "blown_a", "blown_b"], junction),
    ("show_order", &["order", "red", "amber", "green"], show_order),
    ("compensate", &["temperature", "trim", "reload"], compensate),
    ("cruise", &["set_speed", "speed", "throttle", "kp", "ki", "kd", "protect", "p_term", "i_term", "d_term"], cruise),
    ("car", &["throttle", "speed", "gust"], car),
    ("turn_motor", &["drive", "load", "encoder"], turn_motor),
    ("count_pulses", &["encoder"], |c| Ok(Step::CountPulses(c.signal(0)?))),
    ("control_motor", &["set_speed", "speed", "drive", "closed_loop", "p", "i", "d", "p_term", "i_term", "d_term"], control_motor),
    ("read_adc", &["code", "volts", "tries"], read_adc),
    ("scale_loop", &["volts", "level"], |c| Ok(Step::ScaleLoop(c.variable(0, 3)?, c.variable(1, 1)?))),
    ("copy", &["from", "to"], |c| Ok(Step::Copy(c.signal(0)?, c.output(1)?))),
    ("follow", &["wanted", "angle"], |c| Ok(Step::Follow(c.signal(0)?, c.variable(1, 0)?))),
    ("feel_throttle", &["throttle"], |c| Ok(Step::FeelThrottle(c.variable(0, DECIMALS)?))),
    ("send_frame", &["identifier", "bytes"], send_frame),
    ("count_frames", &["received"], |c| needs_can(c).and(c.variable(0, 0).map(Step::CountFrames))),
    ("send_next", &[], |_| Ok(Step::SendNext)),
];

fn software_pwm(call: &Call) -> Result<Step, Problem> {
    let dimmer = call.dimmer(call.output(0)?)?;
    Ok(match call.scope.node.config.mistake {
        Some(Mistake::PulseAtZero) => Step::HandoutPwm(dimmer, Default::default()),
        _ => Step::SoftwarePwm(dimmer, Default::default()),
    })
}

fn junction(call: &Call) -> Result<Step, Problem> {
    let (orders, blown) = (
        [call.output(0)?, call.output(1)?],
        [call.signal(2)?, call.signal(3)?],
    );
    Ok(Step::Junction(Junction::new(orders, blown)))
}

fn show_order(call: &Call) -> Result<Step, Problem> {
    Ok(Step::ShowOrder(Head {
        order: call.signal(0)?,
        red: call.output(1)?,
        amber: call.output(2)?,
        green: call.output(3)?,
    }))
}

fn compensate(call: &Call) -> Result<Step, Problem> {
    let [temperature, trim, reload] = call.three(0, 0)?;
    Ok(Step::Compensate(Compensation {
        temperature,
        trim,
        reload,
    }))
}

fn cruise(call: &Call) -> Result<Step, Problem> {
    let [set_speed, speed, throttle] = call.three(0, DECIMALS)?;
    Ok(Step::Cruise(Cruise {
        set_speed,
        speed,
        throttle,
        gains: call.three(3, GAIN_DECIMALS)?,
        protect: call.signal(6)?,
        terms: call.three(7, DECIMALS)?,
        pid: Default::default(),
    }))
}

fn car(call: &Call) -> Result<Step, Problem> {
    let [throttle, speed, gust] = call.three(0, DECIMALS)?;
    Ok(Step::Car(Car {
        throttle,
        speed,
        gust,
    }))
}

fn turn_motor(call: &Call) -> Result<Step, Problem> {
    Ok(Step::Motor(Motor::new(
        call.variable(0, 0)?,
        call.variable(1, 0)?,
        call.output(2)?,
    )))
}

fn control_motor(call: &Call) -> Result<Step, Problem> {
    let [set_speed, speed, drive] = call.three(0, 0)?;
    Ok(Step::MotorControl(Controller {
        set_speed,
        speed,
        drive,
        closed_loop: call.signal(3)?,
        divisors: call.three(4, 0)?,
        terms: call.three(7, 0)?,
        pid: Default::default(),
    }))
}

fn read_adc(call: &Call) -> Result<Step, Problem> {
    let node = call.scope.node;
    let adc = node.adc.ok_or_else(|| {
        Problem::new(
            "This node has no ADC to read.",
            "Add [node.adc] with a chip and an input.",
        )
    })?;
    let driver = match (adc.chip, node.config.mistake) {
        (AdcChip::OnChip, _) => Driver::OnChip(Default::default()),
        (AdcChip::Max150, Some(Mistake::StraySemicolon)) => {
            Driver::HandoutMax150(Default::default())
        }
        (AdcChip::Max150, _) => Driver::Max150(Default::default()),
        (AdcChip::Max1110, _) => Driver::Max1110(Default::default()),
        (AdcChip::Max127, _) => Driver::Max127(Default::default()),
    };
    Ok(Step::Sample(Sampler {
        driver,
        first_wire: adc.first_wire,
        code: call.variable(0, 0)?,
        millivolts: call.variable(1, 3)?,
        tries: call.variable(2, 0)?,
    }))
}

fn needs_can(call: &Call) -> Result<(), Problem> {
    let node = call.scope.node;
    if node.link.is_none() || node.config.role != Role::Alone || node.port != crate::Port::Plain {
        return Err(Problem::new(
            "This node has no CAN controller for its tasks to use.",
            "Add [node.can] with a link.",
        ));
    }
    Ok(())
}

/// As in a `candump` log, three digits of identifier make a standard frame, and more an extended one.
fn send_frame(call: &Call) -> Result<Step, Problem> {
    needs_can(call)?;
    let digits = call.arguments[0].trim_start_matches("0x");
    let id = u32::from_str_radix(digits, 16)
        .ok()
        .and_then(|id| match digits.len() {
            ..=3 => StandardId::new(id as u16).map(Id::Standard),
            _ => ExtendedId::new(id).map(Id::Extended),
        });
    let id = id.ok_or_else(|| {
        let cause = format!("`{}` is not a CAN identifier.", excerpt(call.arguments[0]));
        Problem::new(
            cause,
            "Use 0x000 to 0x7FF, or for 29 bits 0x00000000 to 0x1FFFFFFF.",
        )
    })?;
    if matches!(id, Id::Extended(_)) && call.scope.node.can.version != CanVersion::B {
        return Err(Problem::new(
            "Only a 2.0B controller can send a 29-bit identifier.",
            "Use three digits, or version = \"2.0B\".",
        ));
    }
    let bytes = call.arguments[1]
        .split_whitespace()
        .filter(|byte| *byte != "none");
    let bytes: Option<Vec<u8>> = bytes
        .map(|byte| u8::from_str_radix(byte.trim_start_matches("0x"), 16).ok())
        .collect();
    bytes
        .and_then(|bytes| Frame::new(id, &bytes))
        .map(Step::SendFrame)
        .ok_or_else(|| {
            let cause = format!(
                "`{}` is not the data of a frame.",
                excerpt(call.arguments[1])
            );
            Problem::new(
                cause,
                "Write up to eight bytes in hexadecimal, such as DE AD BE EF, or none.",
            )
        })
}
