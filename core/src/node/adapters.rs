//! Gives each part of the textbook the small trait that it asks for, out of a node's own two.
//! Every event that those parts report becomes an [`Event`] here.

use super::event::Event;
use super::hardware::Hardware;
use super::system::System;
use crate::Nanos;
use crate::course::station::StationEvent;
use crate::textbook::drivers::channels::{Drive, Wires};
use crate::textbook::drivers::self_test::Finding;
use crate::textbook::drivers::watchdog::WatchdogTimer;
use crate::textbook::executives::priority::KernelEvent;
use crate::textbook::platform::{Clock, EventLog, SerialPort};
use crate::textbook::protocols::can::Frame;
use crate::textbook::protocols::canopen::{CanOpenEvent, Device, LifeTime, Stack};
use crate::textbook::protocols::monitor::{MonitorEvent, Request, Terminal};
use crate::textbook::protocols::voting::{Backplane, VotingEvent};

impl From<KernelEvent> for Event {
    #[inline]
    fn from(event: KernelEvent) -> Self {
        match event {
            KernelEvent::Release(task) => Event::Release(task),
            KernelEvent::Overflow(task) => Event::Overflow(task),
            KernelEvent::Ready(task) => Event::Ready(task),
            KernelEvent::Abort(task) => Event::Abort(task),
        }
    }
}

impl<T: System> EventLog<CanOpenEvent> for T {
    fn log(&mut self, event: CanOpenEvent) {
        self.note(Event::CanOpen(event));
    }
}

impl<T: System> EventLog<VotingEvent> for T {
    fn log(&mut self, event: VotingEvent) {
        self.note(Event::Voting(event));
    }
}

impl<T: System> EventLog<MonitorEvent> for T {
    fn log(&mut self, event: MonitorEvent) {
        self.note(Event::Monitor(event));
    }
}

impl<T: System> EventLog<StationEvent> for T {
    fn log(&mut self, event: StationEvent) {
        self.note(Event::Station(event));
    }
}

impl<T: System> EventLog<Finding> for T {
    fn log(&mut self, event: Finding) {
        self.note(Event::SelfTest(event));
    }
}

impl<T: Hardware> WatchdogTimer for T {
    fn start_count(&mut self, timeout: Nanos) {
        self.start_watchdog(timeout);
        self.trace(Event::WatchdogStart);
    }

    fn restart_count(&mut self) {
        self.feed_watchdog();
        self.trace(Event::Feed);
    }

    fn start_final_count(&mut self, timeout: Nanos) {
        self.start_watchdog(timeout);
        self.trace(Event::ForceReset);
    }
}

impl<T: System> Clock for T {
    fn time(&mut self) -> Nanos {
        self.now()
    }
}

impl<T: System> SerialPort for T {
    fn write_bytes(&mut self, bytes: &[u8]) {
        self.send_bytes(bytes);
    }

    fn next_byte(&mut self) -> Option<u8> {
        self.take_byte()
    }
}

impl<T: System> Terminal for T {
    fn next_command(&mut self) -> Option<Request> {
        self.shared().typed.pop_front()
    }
}

impl<T: System> Backplane for T {
    fn module_number(&self) -> u8 {
        self.address()
    }

    fn read_channels(&mut self) -> Wires {
        self.channels()
    }

    fn write_channels(&mut self, drive: Drive) {
        self.drive_channels(drive);
    }

    fn show_alive(&mut self) {
        self.feed_watchdog();
    }
}

impl<T: System> Device for T {
    fn node_id(&self) -> u8 {
        self.address()
    }

    fn own_life_time(&self) -> LifeTime {
        self.life_time()
    }

    fn stack(&mut self) -> &mut Stack {
        &mut self.shared().canopen
    }

    fn can_transmit(&mut self) -> bool {
        self.can_send_frame()
    }

    fn transmit_frame(&mut self, frame: Frame) {
        self.send_frame(frame);
    }

    fn next_frame(&mut self) -> Option<Frame> {
        self.take_frame()
    }
}
