//! What the protocol needs from the node that it runs on, and the states that it reports.

use serde::{Deserialize, Serialize};

use super::message::Message;
use crate::textbook::error::Error;

/// A connection between a master and its slaves. No method may wait.
pub trait Link {
    /// Whether a turn is an address on one tick and data on the next, as opposed to one message.
    fn takes_two_ticks(&self) -> bool {
        false
    }

    /// Begins to send. A link that is still busy drops the message.
    fn send(&mut self, message: Message);

    /// Takes the latest whole message that has arrived since the last call.
    fn receive(&mut self) -> Option<Message>;
}

/// The rest of a node, as the protocol sees it.
///
/// A *mailbox* holds the data that travels between the master and one slave. The master has one for
/// each slave, numbered from 0 in the order of their turns.
pub trait Station: Link {
    /// The id in a mailbox, or `None` past the last. A slave has only mailbox 0.
    fn slave_id(&self, mailbox: usize) -> Option<u8>;

    /// The data that the node's tasks want to send.
    fn outgoing(&mut self, mailbox: usize) -> u32;

    /// Hands received data to the node's tasks.
    fn deliver(&mut self, mailbox: usize, data: u32);

    /// Puts the backup's id in a mailbox. Returns false if it has none, or none left.
    fn switch_to_backup(&mut self, mailbox: usize) -> bool;

    /// Switches the node's line driver, if it has one that can be switched.
    fn enable_driver(&mut self, on: bool);

    /// Brings on a reset of this node.
    fn restart(&mut self);

    /// Notes the outcome of looking for an ack.
    fn note_ack(&mut self, id: u8, received: bool);

    /// Shows the new state, with an error code or none.
    fn report(&mut self, state: NetworkState, error: Option<Error>);

    /// Puts every output at its safe level, and keeps it there until a reset.
    fn enter_safe_state(&mut self);

    /// Starts the node's watchdog, if it has one.
    fn start_watchdog(&mut self);

    /// Feeds the node's watchdog, if it has one.
    fn feed_watchdog(&mut self);
}

/// The state of a master or of a slave. The [module](super) has the diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum NetworkState {
    /// The master sends nothing, so that every slave times out.
    Silent,
    /// The master starts its slaves one by one.
    Starting,
    /// The slave is in its safe state until its start message comes.
    Waiting,
    /// Ticks and acks flow, and tasks run.
    Running,
    /// The master has stopped the network, and stays safe until it is reset.
    ShutDown,
    /// The master starts a backup, while the other slaves run on.
    Replacing,
    /// The master is about to reset, and so start the network again.
    Restarting,
}
