//! A node's memory joined to its hardware. Every change that passes here is traced.

use super::state::State;
use crate::course::io::Io;
use crate::course::shared::Shared;
use crate::node::config::SignalKind;
use crate::node::event::Event;
use crate::node::fault::CORRUPTED_BIT;
use crate::node::hardware::Hardware;
use crate::textbook::drivers::pwm::FULL_DUTY;
use crate::textbook::drivers::watchdog::{self, ResetCause};
use crate::textbook::error::Error;
use crate::textbook::executives::cooperative::Due;
use crate::textbook::protocols::can::Frame;
use crate::textbook::protocols::shared_clock::{Message, NetworkState, Station};
use crate::textbook::storage::Storage;
use crate::{Nanos, SignalId, TaskId};

pub(super) struct Context<'a, S: Storage, H> {
    pub state: &'a mut State<S>,
    pub hardware: &'a mut H,
    /// The task that is running.
    task: Option<TaskId>,
}

impl<'a, S: Storage, H: Hardware> Context<'a, S, H> {
    pub fn new(state: &'a mut State<S>, hardware: &'a mut H) -> Self {
        Context {
            state,
            hardware,
            task: None,
        }
    }

    pub fn for_task(self, task: TaskId) -> Self {
        Context {
            task: Some(task),
            ..self
        }
    }

    /// Drives and reports every starting value, so that a trace is whole from any boot.
    pub fn start_signals(&mut self) {
        for index in 0..self.state.values.len() {
            if !self.state.config.signals[index].sampled {
                self.drive(index as SignalId, self.state.values[index]);
            }
        }
    }

    pub fn add_boot_tasks(&mut self) {
        if !self.state.config.has_table() {
            return;
        }
        for index in 0..self.state.config.tasks.len() {
            if self.state.config.tasks[index].at_boot {
                self.put_in_table(index as TaskId);
            }
        }
    }

    /// The work of one tick.
    pub fn tick(&mut self) {
        let Context {
            state, hardware, ..
        } = self;
        hardware.trace(Event::Tick(state.next_tick));
        state.next_tick = state.next_tick.wrapping_add(1);
        let mut overflowed = false;
        state.scheduler.update(|due| match due {
            Due::Released(task) => hardware.trace(Event::Release(task)),
            Due::Overflowed(task) => {
                hardware.trace(Event::Overflow(task));
                overflowed = true;
            }
            Due::Wrapped(task) => {
                state.wrapped[usize::from(task)] = true;
                hardware.trace(Event::Release(task));
                hardware.trace(Event::Forget { task, count: 256 });
            }
        });
        if overflowed {
            self.show_error(Some(Error::RunMeOverflow));
        } else if self.state.error_port.tick() {
            self.hardware.trace(Event::Error(None));
        }
        if self
            .state
            .config
            .watchdog
            .is_some_and(|dog| dog.fed_by_interrupt)
        {
            Io::feed_watchdog(self);
        }
    }

    fn show_error(&mut self, error: Option<Error>) {
        if self.state.error_port.show(error) {
            self.hardware.trace(Event::Error(error));
        }
    }

    fn put_in_table(&mut self, task: TaskId) -> bool {
        let State {
            config, scheduler, ..
        } = self.state;
        let timing = config.tasks[usize::from(task)];
        let added = scheduler.add_task(task, timing.delay, timing.period, config.kind_of(task));
        if let Err(error) = added {
            self.show_error(Some(error));
        }
        added.is_ok()
    }

    fn kind_of(&self, signal: SignalId) -> SignalKind {
        self.state.config.signals[usize::from(signal)].kind
    }

    fn drive(&mut self, signal: SignalId, value: i32) {
        self.state.values[usize::from(signal)] = value;
        match self.kind_of(signal) {
            SignalKind::Input => {}
            // What the wire then does depends on the other end, so the world reports it.
            SignalKind::Wire => self.hardware.write_pin(signal, value != 0),
            SignalKind::Variable => self.hardware.trace(Event::Signal { signal, value }),
            SignalKind::Output => {
                self.hardware.write_pin(signal, value != 0);
                self.hardware.trace(Event::Signal { signal, value });
            }
            SignalKind::Pwm { .. } => {
                let duty = value.unsigned_abs();
                self.hardware.set_duty(signal, duty);
                self.hardware.trace(Event::Duty { signal, duty });
            }
        }
    }
}

impl<S: Storage, H: Hardware> Io for Context<'_, S, H> {
    fn read(&mut self, signal: SignalId) -> i32 {
        match self.kind_of(signal) {
            SignalKind::Input | SignalKind::Wire => i32::from(self.hardware.read_pin(signal)),
            _ => self.state.values[usize::from(signal)],
        }
    }

    fn write(&mut self, signal: SignalId, value: i32) {
        let value = match self.kind_of(signal) {
            SignalKind::Variable => match self.state.stuck {
                Some((faulty, bit)) if faulty == signal => (value & !CORRUPTED_BIT) | bit,
                _ => value,
            },
            _ if self.state.outputs_locked => return,
            SignalKind::Output | SignalKind::Wire => i32::from(value != 0),
            SignalKind::Pwm { .. } => value.clamp(0, FULL_DUTY as i32),
            SignalKind::Input => return,
        };
        let sampled = self.state.config.signals[usize::from(signal)].sampled;
        if sampled || self.state.values[usize::from(signal)] != value {
            self.drive(signal, value);
        }
    }

    fn feed_watchdog(&mut self) {
        match (self.state.config.watchdog, self.state.config.watchdog_pin) {
            // An external chip watches for a change, so a pin that is stuck cannot feed it.
            (Some(_), Some(pin)) => {
                self.drive(pin, i32::from(self.state.values[usize::from(pin)] == 0));
                self.hardware.trace(Event::Feed);
            }
            (Some(watchdog), None) => watchdog.feed(self.hardware),
            (None, _) => {}
        }
    }

    fn reset_cause(&self) -> ResetCause {
        self.state.cause
    }

    fn add_task(&mut self, task: TaskId) {
        if self.put_in_table(task) {
            self.hardware.trace(Event::Add(task));
        }
    }

    fn delete_task(&mut self, task: TaskId) {
        match self.state.scheduler.delete_task(task) {
            Ok(cancelled) => {
                self.state.set_aside[usize::from(task)] = None;
                self.hardware.trace(Event::Delete { task, cancelled });
            }
            Err(error) => self.show_error(Some(error)),
        }
    }

    fn report(&mut self, error: Error) {
        self.show_error(Some(error));
    }

    fn mask_interrupts(&mut self, masked: bool) {
        self.state.masked = masked;
        self.hardware.trace(Event::Mask(masked));
    }

    fn force_reset(&mut self) {
        // Or a tick could feed the watchdog, or give another task a turn.
        self.state.masked = true;
        watchdog::force_reset(self.hardware);
    }

    fn period(&self) -> Nanos {
        self.task
            .map_or(0, |task| self.state.config.period_of(task))
    }

    fn shared(&mut self) -> &mut Shared {
        &mut self.state.shared[0]
    }

    fn pause(&mut self, nanos: u32) {
        self.hardware.pause(nanos);
    }

    fn start_conversion(&mut self) {
        self.hardware.start_conversion();
    }

    fn conversion(&mut self) -> Option<u16> {
        self.hardware.conversion()
    }

    fn send_frame(&mut self, frame: Frame) {
        self.hardware
            .trace(Event::Frame(Message::Other(frame.raw_id())));
        self.hardware.send_frame(frame);
    }

    fn take_frame(&mut self) -> Option<Frame> {
        self.hardware.take_frame()
    }

    fn transmit(&mut self, byte: u8) {
        self.hardware.trace(Event::Byte(byte));
    }
}

impl<S: Storage, H: Hardware> Station for Context<'_, S, H> {
    fn slave_id(&self, mailbox: usize) -> Option<u8> {
        self.state
            .config
            .mailboxes
            .get(mailbox)
            .map(|mailbox| mailbox.id)
    }

    fn outgoing(&mut self, mailbox: usize) -> u32 {
        let signal = self.state.config.mailboxes[mailbox].send;
        signal.map_or(0, |signal| self.read(signal).cast_unsigned())
    }

    fn deliver(&mut self, mailbox: usize, data: u32) {
        if let Some(variable) = self.state.config.mailboxes[mailbox].receive {
            self.write(variable, data.cast_signed());
        }
    }

    fn switch_to_backup(&mut self, mailbox: usize) -> bool {
        let mailbox = &mut self.state.config.mailboxes[mailbox];
        let Some(backup) = mailbox.backup else {
            return false;
        };
        (mailbox.id, mailbox.backup) = (backup, None);
        true
    }

    fn enable_driver(&mut self, on: bool) {
        if let Some(pin) = self.state.config.driver_enable {
            self.switch(pin, on);
        }
    }

    fn restart(&mut self) {
        self.force_reset();
    }

    fn note_ack(&mut self, id: u8, received: bool) {
        self.hardware.trace(Event::Ack { id, received });
    }

    fn report(&mut self, state: NetworkState, error: Option<Error>) {
        self.hardware.trace(Event::Network(state));
        // Start-up going well must not wipe a table that overflowed at boot off the port.
        let goes_well = matches!(error, None | Some(Error::WaitingForSlaves));
        if !(goes_well && self.state.error_port.showing() == Some(Error::TooManyTasks)) {
            self.show_error(error);
        }
    }

    fn enter_safe_state(&mut self) {
        for index in 0..self.state.values.len() {
            let signal = self.state.config.signals[index];
            if signal.kind != SignalKind::Variable {
                self.write(index as SignalId, signal.safe);
            }
        }
        self.state.outputs_locked = true;
    }

    fn start_watchdog(&mut self) {
        match (self.state.config.watchdog, self.state.config.watchdog_pin) {
            (Some(watchdog), None) => watchdog.start(self.hardware),
            // An external chip has been counting since the reset, so it only needs a fresh count.
            _ => Io::feed_watchdog(self),
        }
    }

    fn feed_watchdog(&mut self) {
        Io::feed_watchdog(self);
    }
}
