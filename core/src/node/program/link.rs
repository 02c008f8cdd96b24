//! Joins a node's master or slave to the kind of link that its configuration names.

use embedded_can::ErrorKind;
use embedded_can::nb::Can;

use super::context::Context;
use crate::Nanos;
use crate::node::config::Role;
use crate::node::event::Event;
use crate::node::hardware::{Hardware, Ports};
use crate::textbook::protocols::can::Frame;
use crate::textbook::protocols::shared_clock::links::{
    CanLink, Medium, NineBit, Pulses, TickWire, TwoBytes, Uart,
};
use crate::textbook::protocols::shared_clock::{Link, Message};
use crate::textbook::storage::Storage;

/// The hardware's ports, under the traits that the links ask for.
struct PortAdapter<'a, P>(&'a mut P);

impl<P: Ports> Uart for PortAdapter<'_, P> {
    fn write_words(&mut self, words: &[u16]) {
        self.0.write_words(words);
    }

    fn read_word(&mut self) -> Option<u16> {
        self.0.read_word()
    }
}

impl<P: Ports> Pulses for PortAdapter<'_, P> {
    fn pulse(&mut self, width: Nanos) {
        self.0.pulse(width);
    }

    fn take_pulse(&mut self) -> Option<Nanos> {
        self.0.take_pulse()
    }
}

impl<P: Ports> Can for PortAdapter<'_, P> {
    type Frame = Frame;
    type Error = ErrorKind;

    fn transmit(&mut self, frame: &Frame) -> nb::Result<Option<Frame>, ErrorKind> {
        self.0.send_frame(*frame);
        Ok(None)
    }

    fn receive(&mut self) -> nb::Result<Frame, ErrorKind> {
        self.0.take_frame().ok_or(nb::Error::WouldBlock)
    }
}

impl<S: Storage, H: Hardware> Context<'_, S, H> {
    fn with_link<T>(&mut self, act: impl FnOnce(&mut dyn Link) -> T) -> T {
        let (config, mut port) = (&self.state.config, PortAdapter(&mut *self.hardware));
        let id = config.mailboxes.first().map_or(0, |mailbox| mailbox.id);
        match config.medium {
            Medium::TwoBytes => act(&mut TwoBytes {
                uart: &mut port,
                address: &mut self.state.half_message,
            }),
            Medium::NineBit => act(&mut NineBit(&mut port)),
            Medium::TickWire => act(&mut TickWire {
                pins: &mut port,
                id,
            }),
            Medium::Can => act(&mut CanLink {
                can: port,
                is_master: config.role != Role::Slave,
            }),
        }
    }
}

impl<S: Storage, H: Hardware> Link for Context<'_, S, H> {
    fn takes_two_ticks(&self) -> bool {
        self.state.config.medium == Medium::NineBit
    }

    fn send(&mut self, message: Message) {
        self.hardware.trace(Event::Frame(message));
        self.with_link(|link| link.send(message));
    }

    fn receive(&mut self) -> Option<Message> {
        self.with_link(|link| link.receive())
    }
}
