//! The pieces that a task is made of. An interrupt can fall between two steps, or inside
//! one that takes time.

use serde::{Deserialize, Serialize};

use super::system::System;
use crate::course::canopen::Service;
use crate::course::compensation::Compensation;
use crate::course::referee::Referee;
use crate::course::registry::OwnStep;
use crate::course::start_up::{self, Boot};
use crate::course::{
    basic, cruise, handouts, lights, lock, motor, plant, pwm, sampler, serial, station,
};
use crate::textbook::control::filter::Filter;
use crate::textbook::drivers::pwm::SoftwarePwm;
use crate::textbook::drivers::self_test;
use crate::textbook::executives::frames::Primitive;
use crate::textbook::protocols::can::Frame;
use crate::textbook::protocols::{monitor, voting};
use crate::textbook::work::Work;
use crate::{Nanos, SignalId, TaskId};

/// One step of a task, with the memory that it keeps between runs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Step {
    /// Keeps the processor busy.
    Work(Work),
    /// Never ends.
    Hang,
    /// See [`basic::toggle`].
    Toggle(SignalId),
    /// Gives a pin or a variable this value.
    Set(SignalId, i32),
    /// Feeds the watchdog.
    Feed,
    /// Puts a task in the table.
    Add(TaskId),
    /// Takes a task out of the table.
    Delete(TaskId),
    /// Skips the next step, unless the button has just been pressed.
    IfPressed(basic::Button),
    /// See [`basic::emergency_stop`]. The button, then the motor.
    EmergencyStop(SignalId, SignalId),
    /// See [`basic::show_reset_cause`].
    ShowResetCause(SignalId),
    /// See [`SoftwarePwm`].
    SoftwarePwm(pwm::Dimmer, SoftwarePwm),
    /// See [`pwm::hardware_pwm`].
    HardwarePwm(pwm::Dimmer),
    /// See [`lights::Junction`].
    Junction(lights::Junction),
    /// See [`lights::show_order`].
    ShowOrder(lights::Head),
    /// Skips the next step, unless the pin is on.
    IfOn(SignalId),
    /// Keeps the processor until a pin is on, or a time-out.
    WaitFor(basic::Wait),
    /// Masks (`true`) or unmasks the interrupts.
    Mask(bool),
    /// Shortens the watchdog's time-out, and hangs.
    ForceReset,
    /// One line of taking and giving back a lock, on this variable.
    Lock(lock::Line, SignalId),
    /// See [`Compensation`].
    Compensate(Compensation),
    /// See [`cruise::Cruise`].
    Cruise(cruise::Cruise),
    /// See [`cruise::Car`].
    Car(cruise::Car),
    /// See [`motor::Motor`].
    Motor(motor::Motor),
    /// See [`motor::count_pulses`].
    CountPulses(SignalId),
    /// See [`motor::Controller`].
    MotorControl(motor::Controller),
    /// See [`serial::send_next`].
    SendNext,
    /// See [`handouts::pwm::HandoutPwm`].
    HandoutPwm(pwm::Dimmer, handouts::pwm::HandoutPwm),
    /// See [`sampler::Sampler`].
    Sample(sampler::Sampler),
    /// See [`sampler::scale_loop`]. The voltage, then the level.
    ScaleLoop(SignalId, SignalId),
    /// Hands this frame to the CAN controller.
    SendFrame(Frame),
    /// See [`plant::count_frames`].
    CountFrames(SignalId),
    /// See [`plant::follow`]. The angle that is wanted, then the real one.
    Follow(SignalId, SignalId),
    /// See [`cruise::feel_throttle`].
    FeelThrottle(SignalId),
    /// Gives the second signal the value of the first.
    Copy(SignalId, SignalId),
    /// Stops (`true`) or lets a priority kernel pre-empt this job.
    LockScheduler(bool),
    /// Sets a task's bit in the status register.
    Raise(TaskId),
    /// Calls the foreground/background executive.
    Call(Primitive),
    /// Adds one to a variable.
    Count(SignalId),
    /// See [`station::Receiver`].
    Receive(station::Receiver),
    /// See [`station::test_saturation`].
    TestSaturation([SignalId; 3]),
    /// See [`station::Poller`].
    Poll(station::Poller),
    /// A step of a module's start-up.
    Boot(Boot),
    /// See [`monitor::Server`].
    ServeMonitor(monitor::Server),
    /// See [`monitor::Console`].
    Console(monitor::Console),
    /// See [`voting::Module`].
    Vote(voting::Module),
    /// Runs the filter on this input, with no vote.
    Filter(SignalId, Filter),
    /// See [`Referee`].
    Referee(Referee),
    /// A step of a CANopen task.
    CanOpen(Service),
    /// One of [`crate::course::own`].
    Own(OwnStep),
}

/// What a task does after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Then {
    Continue,
    SkipNext,
    Busy(Nanos),
    /// The same step once more, after this long.
    Again(Nanos),
    /// The run ends here.
    Return,
    Hang,
}

impl Then {
    /// For a step that gives the time until it wants to run again, if it does.
    pub fn again_after(time: Option<Nanos>) -> Then {
        time.map_or(Then::Continue, Then::Again)
    }
}

impl Step {
    /// Whether it calls [`Io::shared`](crate::course::io::Io::shared). A node sets that memory aside
    /// only if one of its steps does.
    #[rustfmt::skip]
    pub(crate) fn uses_shared_memory(&self) -> bool {
        use Step::*;
        match self {
            Car(_) | FeelThrottle(_) | CountPulses(_) | MotorControl(_) | SendNext | Console(_) | CanOpen(_) | Own(_) => true,
            Work(_) | Hang | Toggle(_) | Set(..) | Feed | Add(_) | Delete(_) | IfPressed(_) | EmergencyStop(..)
            | ShowResetCause(_) | SoftwarePwm(..) | HardwarePwm(_) | Junction(_) | ShowOrder(_) | IfOn(_) | WaitFor(_)
            | Mask(_) | ForceReset | Lock(..) | Compensate(_) | Cruise(_) | Motor(_) | HandoutPwm(..) | Sample(_)
            | ScaleLoop(..) | SendFrame(_) | CountFrames(_) | Follow(..) | Copy(..) | LockScheduler(_) | Raise(_)
            | Call(_) | Count(_) | Receive(_) | TestSaturation(_) | Poll(_) | Boot(_) | ServeMonitor(_) | Vote(_)
            | Filter(..) | Referee(_) => false,
        }
    }

    pub(crate) fn run(&mut self, io: &mut impl System) -> Then {
        match self {
            Step::Work(work) => return Then::Busy(work.next_duration()),
            Step::Hang => return Then::Hang,
            Step::Toggle(pin) => basic::toggle(*pin, io),
            Step::Set(signal, value) => io.write(*signal, *value),
            Step::Feed => io.feed_watchdog(),
            Step::Add(task) => io.add_task(*task),
            Step::Delete(task) => io.delete_task(*task),
            Step::IfPressed(button) => {
                if !button.poll(io) {
                    return Then::SkipNext;
                }
            }
            Step::EmergencyStop(button, motor) => basic::emergency_stop(*button, *motor, io),
            Step::ShowResetCause(lamp) => basic::show_reset_cause(*lamp, io),
            Step::SoftwarePwm(dimmer, state) => pwm::software_pwm(dimmer, state, io),
            Step::HardwarePwm(dimmer) => pwm::hardware_pwm(dimmer, io),
            Step::Junction(junction) => junction.give_orders(io),
            Step::ShowOrder(head) => lights::show_order(head, io),
            Step::IfOn(pin) => {
                if !io.is_on(*pin) {
                    return Then::SkipNext;
                }
            }
            Step::WaitFor(wait) => {
                if !wait.poll(io) {
                    return Then::Again(basic::Wait::LOOK_EVERY_US as Nanos * 1000);
                }
            }
            Step::Mask(masked) => io.mask_interrupts(*masked),
            Step::ForceReset => {
                io.force_reset();
                return Then::Hang;
            }
            Step::Lock(line, variable) => {
                let go_on = lock::run(*line, *variable, io);
                return if go_on {
                    Then::Busy(lock::LINE_TIME)
                } else {
                    Then::Return
                };
            }
            Step::Compensate(compensation) => compensation.choose_reload(io),
            Step::Cruise(cruise) => cruise.set_throttle(io),
            Step::Car(car) => car.drive_on(io),
            Step::Motor(motor) => motor.turn(io),
            Step::CountPulses(pin) => motor::count_pulses(*pin, io),
            Step::MotorControl(controller) => controller.set_drive(io),
            Step::Sample(sampler) => {
                if !sampler.try_sample(io) {
                    return Then::Again(sampler::PAUSE);
                }
            }
            Step::ScaleLoop(millivolts, level) => sampler::scale_loop(*millivolts, *level, io),
            Step::SendFrame(frame) => io.send_frame(*frame),
            Step::CountFrames(count) => plant::count_frames(*count, io),
            Step::Follow(wanted, angle) => plant::follow(*wanted, *angle, io),
            Step::FeelThrottle(throttle) => cruise::feel_throttle(*throttle, io),
            Step::Copy(from, to) => {
                let value = io.read(*from);
                io.write(*to, value);
            }
            Step::LockScheduler(locked) => io.lock_scheduler(*locked),
            Step::Raise(task) => io.raise(*task),
            Step::Call(primitive) => io.call(*primitive),
            Step::Count(variable) => io.count(*variable),
            Step::Receive(receiver) => return Then::again_after(receiver.look(io)),
            Step::TestSaturation(signals) => station::test_saturation(*signals, io),
            Step::Poll(poller) => return Then::again_after(poller.poll(io)),
            Step::Boot(step) => return run_start_up(step, io),
            Step::ServeMonitor(server) => server.on_byte(io),
            Step::Console(console) => console.poll(io),
            Step::Vote(module) => return Then::again_after(module.run_phase(io)),
            Step::Filter(input, filter) => drop(filter.update(io.read(*input), io)),
            Step::Referee(referee) => referee.judge(io),
            Step::CanOpen(service) => service.run(io),
            Step::Own(step) => step.run(io),
            Step::SendNext => serial::send_next(io),
            Step::HandoutPwm(dimmer, state) => handouts::pwm::software_pwm(dimmer, state, io),
        }
        Then::Continue
    }
}

fn run_start_up(step: &mut Boot, io: &mut impl System) -> Then {
    match step {
        Boot::Bootstrap => start_up::bootstrap(io),
        Boot::SetVector(vector, handler) => {
            io.write_word(start_up::vector_address(*vector), *handler)
        }
        Boot::ViaVector(vector, handler) if !start_up::leads_to(*vector, *handler, io) => {
            return Then::Return;
        }
        Boot::ViaVector(..) => {}
        Boot::FlashLeds(halves) => return Then::again_after(start_up::flash_leds(halves, io)),
        Boot::TestRam(passed, blocks) => {
            return Then::again_after(start_up::test_block(*passed, blocks, io));
        }
        Boot::TestAddressLines(passed) => {
            start_up::record(self_test::test_address_lines(io), *passed, io)
        }
        Boot::HandoutAddressLines(passed) => {
            start_up::record(handouts::self_test::test_address_lines(io), *passed, io)
        }
        Boot::TestRom(passed) => start_up::record(self_test::test_rom(io), *passed, io),
        Boot::ShowVerdict(results) => start_up::show_verdict(*results, io),
    }
    Then::Continue
}
