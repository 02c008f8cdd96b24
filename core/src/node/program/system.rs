//! A task's way to its executive, and to the devices that only some nodes have.

use super::context::Context;
use super::rules::Rules;
use crate::course::io::Io;
use crate::node::event::Event;
use crate::node::hardware::Hardware;
use crate::node::plan::Activation;
use crate::node::system::{MAX_BYTES, System};
use crate::textbook::drivers::bus::Bus;
use crate::textbook::executives::frames::{Descriptor, Primitive};
use crate::textbook::protocols::canopen::LifeTime;
use crate::textbook::protocols::shared_clock::Message;
use crate::textbook::protocols::voting::{Drive, Wires};
use crate::textbook::storage::Storage;
use crate::{Nanos, TaskId};

impl<S: Storage, H: Hardware> Bus for Context<'_, S, H> {
    fn read_byte(&mut self, address: u16) -> u8 {
        self.hardware.read_memory(address)
    }

    fn write_byte(&mut self, address: u16, byte: u8) {
        self.hardware.write_memory(address, byte);
    }
}

impl<S: Storage, H: Hardware> System for Context<'_, S, H> {
    fn now(&mut self) -> Nanos {
        self.hardware.now()
    }

    fn note(&mut self, event: Event) {
        self.hardware.trace(event);
    }

    fn lock_scheduler(&mut self, locked: bool) {
        if let Some(kernel) = self.state.kernel() {
            kernel.locked = locked;
            self.state.just_unlocked = !locked;
            self.hardware.trace(Event::SchedulerLock(locked));
        }
    }

    fn raise(&mut self, task: TaskId) {
        if let Rules::Flags(register, _) = &mut self.state.rules {
            let is_new = register.raise(task as u8);
            self.hardware.trace(if is_new {
                Event::Release(task)
            } else {
                Event::Overflow(task)
            });
        }
    }

    fn call(&mut self, primitive: Primitive) {
        let Rules::Frames(frames) = &mut self.state.rules else {
            return;
        };
        let descriptor = match self.state.config.plan.duties[usize::from(primitive.task())] {
            Activation::Foreground(descriptor) => descriptor,
            _ => Descriptor { mask: 0, modes: 0 },
        };
        match frames.call(primitive, descriptor) {
            Ok(()) => self.hardware.trace(Event::Call(primitive)),
            Err(error) => self.report(error),
        }
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        let words: heapless::Vec<u16, MAX_BYTES> =
            bytes.iter().map(|byte| u16::from(*byte)).collect();
        bytes
            .iter()
            .for_each(|byte| self.hardware.trace(Event::Byte(*byte)));
        self.hardware
            .trace(Event::Frame(Message::Bytes(bytes.len() as u8)));
        self.hardware.write_words(&words);
    }

    fn take_byte(&mut self) -> Option<u8> {
        self.hardware.read_word().map(|word| word as u8)
    }

    fn can_send_frame(&mut self) -> bool {
        self.hardware.can_send_frame()
    }

    fn channels(&mut self) -> Wires {
        self.hardware.channels()
    }

    fn drive_channels(&mut self, drive: Drive) {
        self.hardware.drive_channels(drive);
    }

    fn address(&self) -> u8 {
        self.state.config.plan.address
    }

    fn life_time(&self) -> LifeTime {
        self.state.config.plan.life_time
    }
}
