//! Every module path and item name of the first release. This file compiles only while they all
//! resolve. `cargo xtask test semver` also checks fields, methods and the other crates.

#[allow(unused_imports, reason = "to name them is the test")]
#[rustfmt::skip]
const _: () = {
    { use ticklab_core::{Nanos, TaskId, SignalId}; }
    { use ticklab_core::adc::{Error, millivolts}; }
    { use ticklab_core::adc::current_loop::{OHMS, tenths_of_percent}; }
    { use ticklab_core::adc::max1110::{BITS, FULL_SCALE_MILLIVOLTS, Max1110}; }
    { use ticklab_core::adc::max127::{BITS, FULL_SCALE_MILLIVOLTS, Max127}; }
    { use ticklab_core::adc::max150::{BITS, FULL_SCALE_MILLIVOLTS, Pins, Max150}; }
    { use ticklab_core::adc::mistakes::{Max150}; }
    { use ticklab_core::adc::on_chip::{BITS, FULL_SCALE_MILLIVOLTS, Converter, OnChip}; }
    { use ticklab_core::adc::soft_i2c::{PATIENCE_MICROS, BusError, SoftI2c}; }
    { use ticklab_core::adc::soft_spi::{SoftSpi}; }
    { use ticklab_core::arrivals::{Arrivals, NEVER}; }
    { use ticklab_core::can::{Frame, worst_case_bits, BusError, FaultState}; }
    { use ticklab_core::canopen::{LifeTime, News, Stack, Service, MOST_NODES, LIFE_GUARD_ERROR, COMMUNICATION_ERROR, State, Command, Message, wanted_by}; }
    { use ticklab_core::canopen::master::{NO_REPLY, listen, Guard}; }
    { use ticklab_core::canopen::slave::{serve, watch, encode_position}; }
    { use ticklab_core::config::{Config, Executive, Mistake, Task, Signal, SignalKind, Role, Mailbox}; }
    { use ticklab_core::error::{Error, port_value, ErrorPort}; }
    { use ticklab_core::event::{Event, CanNews}; }
    { use ticklab_core::fault::{Fault, CORRUPTED_BIT, Channel}; }
    { use ticklab_core::fittings::{MOST_FIFO, Fittings, Port, Adc, Source}; }
    { use ticklab_core::flags::{BITS, StatusRegister, Test}; }
    { use ticklab_core::flash::{VERSION, Program, Cue, Unusable}; }
    { use ticklab_core::footprint::{ALIGNMENT, of}; }
    { use ticklab_core::footprint::entry::{ARRIVALS, CONTROL, CUE, DUTY, JOB, LINE, MAILBOX, SIGNAL, SLOT, SOURCE, STEP, TASK}; }
    { use ticklab_core::frames::{FRAMES, ACTIVE_FOREGROUND, LISTED_FOREGROUND, ACTIVE_BACKGROUND, LISTED_BACKGROUND, Descriptor, Entry, Primitive, Frames}; }
    { use ticklab_core::hardware::{FULL_DUTY, ResetCause, Ports, Hardware}; }
    { use ticklab_core::node::{Next, Node, Job}; }
    { use ticklab_core::plan::{Plan, Duty, Flag}; }
    { use ticklab_core::priority::{Kernel, OnMiss, Options, Policy, Ties, Control, MOST_PENDING, Thread}; }
    { use ticklab_core::scheduler::{Kind, Slot, Due, Scheduler, Count}; }
    { use ticklab_core::self_test::{INTERNAL_RAM, ROM, RAM, ADDRESS_LINES, RED_LED, GREEN_LED, BLOCK, BLOCK_TIME, Bus, Test, Finding, test_cells, test_address_lines, test_rom}; }
    { use ticklab_core::self_test::boot::{VECTORS, DEFAULT_HANDLER, vector_address, Boot, bootstrap, leads_to, flash_leds, show_verdict}; }
    { use ticklab_core::self_test::monitor::{TIME_OUT, Bytes, Request, News, Server, Console}; }
    { use ticklab_core::shared_clock::{Link, Station, NetworkState, Delivery, Master, OnLoss, Message, Slave}; }
    { use ticklab_core::shared_clock::links::{Medium, ADDRESS_BIT, Uart, NineBit, TwoBytes, Pulses, TICK_PULSE, START_PULSE, TickWire, TICK_ID, ACK_ID, CAN_BYTES, CanLink}; }
    { use ticklab_core::step::{Step, Work}; }
    { use ticklab_core::storage::{Item, Storage, Fixed}; }
    { use ticklab_core::stream::{VERSION, BAUD, Decoder, Report, Port, Sender}; }
    { use ticklab_core::tasks::{Shared, Io, MOST_BYTES, System}; }
    { use ticklab_core::tasks::basic::{toggle, emergency_stop, show_reset_cause, Button, Wait}; }
    { use ticklab_core::tasks::cruise::{DECIMALS, GAIN_DECIMALS, Tuning, Pid, Cruise, Mean, feel_throttle, Car}; }
    { use ticklab_core::tasks::lights::{RED, AMBER, GREEN, DARK, Junction, Head, show_order}; }
    { use ticklab_core::tasks::lock::{LINE_TIME, Line, run}; }
    { use ticklab_core::tasks::mistakes::{HandoutPwm}; }
    { use ticklab_core::tasks::motor::{drive_for, PulseCounter, count_pulses, IntegerPid, Controller, Motor}; }
    { use ticklab_core::tasks::own::{TASKS}; }
    { use ticklab_core::tasks::plant::{follow, count_frames}; }
    { use ticklab_core::tasks::pwm::{MAX_BITS, SoftwarePwm, Dimmer, software_pwm, hardware_pwm}; }
    { use ticklab_core::tasks::registry::{MOST_SIGNALS, Memory, Function, Entry, OwnStep}; }
    { use ticklab_core::tasks::sampler::{PAUSE, Driver, Sampler, scale_loop}; }
    { use ticklab_core::tasks::serial::{Outbox, print, send_next}; }
    { use ticklab_core::tasks::station::{REQUEST_BYTES, News, Receiver, test_saturation, Poller}; }
    { use ticklab_core::timer::{Timer, COLDEST, RELOADS, Compensation}; }
    { use ticklab_core::voting::{MODULES, ACTIVE, Subject, Word, Drive, Wires, Role, Reason, News, DECIMALS, Filter, Referee, FRAME_TIME, Module, PHASE_TIME}; }
    { use ticklab_core::voting::status::{NULL, AGREE, DISAGREE, COMPARE, WIRE_TEST}; }
    { use ticklab_core::voting::assignment::{TESTING, SPARE, RESTART, vote_for}; }
    { use ticklab_core::watchdog::{FAST_TIMEOUT, Recovery, force_reset, Watchdog}; }
};

#[test]
fn the_kernel_still_reports_a_nodes_events_under_its_first_names() {
    use ticklab_core::arrivals::Arrivals;
    use ticklab_core::event::Event;
    use ticklab_core::priority::{Kernel, Options, Policy, Thread};
    use ticklab_core::storage::Fixed;

    let threads = [(7, Thread::new(Arrivals::once(5), 1))].into_iter();
    let mut kernel = Kernel::<Fixed<1>>::new(Policy::Fifo, Options::default(), threads);
    let mut events = Vec::new();
    kernel.update(5, &[], |event| events.push(event));
    assert_eq!(events, [Event::Release(7)]);
    assert_eq!(kernel.dispatch(5), Some(7));
    assert!(!kernel.should_switch(5));
}
