//! What the master's side and the slave's side have in common: the queue, the events and the device.

use heapless::Deque;
use serde::{Deserialize, Serialize};

use super::message::{Command, Message, State};
use crate::Nanos;
use crate::textbook::platform::{Clock, EventLog, Variables};
use crate::textbook::protocols::can::Frame;

/// A slave's objects 0x100C and 0x100D. If either is 0, it never gives up its master.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LifeTime {
    /// In milliseconds.
    pub guard_time: u16,
    /// How many guard times make a life time.
    pub factor: u8,
}

impl LifeTime {
    /// The guard time times the factor.
    pub fn nanos(self) -> Nanos {
        Nanos::from(self.guard_time) * Nanos::from(self.factor) * 1_000_000
    }
}

/// What a CANopen node has to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum CanOpenEvent {
    /// The node hands this message to its controller.
    Sends(Message),
    /// A slave has entered this state.
    Entered(State),
    /// A slave has not been guarded for a whole life time.
    LifeTimeOver,
    /// The master has had no answer from this slave for a whole life time.
    NodeLost(u8),
    /// The master hears from a lost slave again.
    NodeBack(u8),
}

/// The memory that a node's CANopen tasks share.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// Messages that wait for the controller, the oldest first.
    outbox: Deque<Message, 4>,
    pub(super) slave: SlaveMemory,
    /// Whether a master has ever sent a start command.
    pub(super) has_started_slaves: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SlaveMemory {
    pub state: State,
    /// The toggle bit of the next guard reply.
    pub toggle: bool,
    /// When the master last asked. Life guarding begins with its first request.
    pub last_guarded: Option<Nanos>,
    /// The speed to take at the next SYNC.
    pub next_speed: i16,
}

/// The node that CANopen runs on. No method may wait.
pub trait Device: Clock + Variables + EventLog<CanOpenEvent> {
    /// A slave's node id. On a master, the highest id that it guards.
    fn node_id(&self) -> u8;

    /// How long this slave may go unguarded.
    fn own_life_time(&self) -> LifeTime;

    /// The node's one [`Stack`].
    fn stack(&mut self) -> &mut Stack;

    /// Whether the CAN controller has room for a frame.
    fn can_transmit(&mut self) -> bool;

    /// Hands a frame to the CAN controller.
    fn transmit_frame(&mut self, frame: Frame);

    /// Takes the oldest frame that the CAN controller has accepted.
    fn next_frame(&mut self) -> Option<Frame>;
}

/// Queues a message. With the bus down the queue fills, and what does not fit is lost.
pub fn send(message: Message, device: &mut impl Device) {
    let stack = device.stack();
    if let Message::Nmt(_, command) = message {
        if command == Command::Start {
            stack.has_started_slaves = true;
        }
        // A command is given only once, so the oldest message makes room for it.
        if stack.outbox.is_full() {
            stack.outbox.pop_front();
        }
    }
    let _ = stack.outbox.push_back(message);
}

/// Hands the oldest queued message to the controller, if that has room. Call it after any other
/// function of this protocol, and when the controller interrupts to say that its frame has gone.
pub fn transmit_next(device: &mut impl Device) {
    if !device.can_transmit() {
        return;
    }
    if let Some(message) = device.stack().outbox.pop_front() {
        device.log(CanOpenEvent::Sends(message));
        device.transmit_frame(message.encode());
    }
}

/// Takes frames from the controller until one holds a CANopen message.
pub(super) fn receive(device: &mut impl Device) -> Option<Message> {
    while let Some(frame) = device.next_frame() {
        if let Some(message) = Message::decode(&frame) {
            return Some(message);
        }
    }
    None
}
