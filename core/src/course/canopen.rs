//! The tasks of the node-guarding lesson: a master, its drives and an encoder.

use serde::{Deserialize, Serialize};

use crate::SignalId;
use crate::textbook::protocols::canopen::{Device, Message, master, send, slave, transmit_next};

/// One step of a CANopen task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Service {
    /// Queues a message.
    Send(Message),
    /// See [`master::listen`]. The first slave's reply, then the position.
    Listen(SignalId, SignalId),
    /// See [`master::Guard`].
    Guard(master::Guard),
    /// See [`slave::serve`].
    Serve(SignalId),
    /// See [`slave::watch`].
    Watch(SignalId),
    /// See [`slave::encode_position`].
    Encoder(SignalId, SignalId),
}

impl Service {
    pub(crate) fn run(&mut self, io: &mut impl Device) {
        match self {
            Service::Send(message) => send(*message, io),
            Service::Listen(replies, position) => master::listen(*replies, *position, io),
            Service::Guard(guard) => guard.run(io),
            Service::Serve(speed) => slave::serve(*speed, io),
            Service::Watch(speed) => slave::watch(*speed, io),
            Service::Encoder(speed, position) => slave::encode_position(*speed, *position, io),
        }
        transmit_next(io);
    }
}
