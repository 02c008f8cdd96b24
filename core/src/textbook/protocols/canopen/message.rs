//! CANopen's messages as CAN frames, in the predefined connection set of CiA 301.

use embedded_can::{Frame as _, StandardId};
use serde::{Deserialize, Serialize};

use crate::textbook::protocols::can::Frame;

const NMT: u16 = 0x000;
const SYNC: u16 = 0x080;
const EMERGENCY: u16 = 0x080;
const TRANSMIT_PDO: u16 = 0x180;
const RECEIVE_PDO: u16 = 0x200;
const ERROR_CONTROL: u16 = 0x700;
const NODE_ID: u16 = 0x7F;
const TOGGLE: u8 = 0x80;

/// Node ids run from 1 to this.
pub const MAX_NODES: u8 = 127;
/// The emergency code of a slave whose life time has run out.
pub const LIFE_GUARD_ERROR: u16 = 0x8130;
/// The error register's bits for "generic error" and "communication error".
pub const COMMUNICATION_ERROR: u8 = 0x11;

/// A slave's NMT state. The values are those that travel on the bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum State {
    /// It has yet to send its boot-up message.
    #[default]
    Initialising = 0x00,
    /// It answers only NMT commands and guarding.
    Stopped = 0x04,
    /// It does its job.
    Operational = 0x05,
    /// It exchanges no process data.
    PreOperational = 0x7F,
}

/// A network management command. The values are those that travel on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Command {
    /// Become operational.
    Start = 0x01,
    /// Become stopped.
    Stop = 0x02,
    /// Become pre-operational.
    PreOperational = 0x80,
    /// Begin again with a boot-up message.
    Reset = 0x81,
}

/// A message, with the id of the slave that it is for or from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Message {
    /// A command from the master. The id 0 stands for every slave.
    Nmt(u8, Command),
    /// The moment at which drives act on what they have been sent.
    Sync,
    /// An error code, and the error register.
    Emergency(u8, u16, u8),
    /// An encoder's position, in its first transmit PDO.
    Position(u8, i32),
    /// A drive's speed, in its first receive PDO.
    Speed(u8, i16),
    /// The master's remote frame: "are you there?".
    GuardRequest(u8),
    /// The slave's state, and its toggle bit. [`State::Initialising`] is its boot-up message.
    GuardReply(u8, State, bool),
}

/// The identifiers that a slave with this id has a use for.
pub fn wanted_by(id: u8) -> [u16; 4] {
    [
        NMT,
        SYNC,
        RECEIVE_PDO + u16::from(id),
        ERROR_CONTROL + u16::from(id),
    ]
}

impl State {
    /// The one byte of a guard reply.
    pub fn with_toggle(self, toggle: bool) -> u8 {
        self as u8 | if toggle { TOGGLE } else { 0 }
    }

    /// The state and the toggle bit in such a byte.
    pub fn from_byte(byte: u8) -> Option<(State, bool)> {
        let states = [
            State::Initialising,
            State::Stopped,
            State::Operational,
            State::PreOperational,
        ];
        let state = states
            .into_iter()
            .find(|state| *state as u8 == byte & !TOGGLE)?;
        Some((state, byte & TOGGLE != 0))
    }
}

impl Message {
    /// Its frame. Numbers go low byte first.
    pub fn encode(self) -> Frame {
        let identifier = |base: u16, id: u8| {
            StandardId::new(base + (u16::from(id) & NODE_ID)).unwrap_or(StandardId::MAX)
        };
        let frame = match self {
            Message::Nmt(id, command) => Frame::new(identifier(NMT, 0), &[command as u8, id]),
            Message::Sync => Frame::new(identifier(SYNC, 0), &[]),
            Message::Emergency(id, code, register) => {
                let [low, high] = code.to_le_bytes();
                Frame::new(
                    identifier(EMERGENCY, id),
                    &[low, high, register, 0, 0, 0, 0, 0],
                )
            }
            Message::Position(id, position) => {
                Frame::new(identifier(TRANSMIT_PDO, id), &position.to_le_bytes())
            }
            Message::Speed(id, speed) => {
                Frame::new(identifier(RECEIVE_PDO, id), &speed.to_le_bytes())
            }
            Message::GuardRequest(id) => Frame::new_remote(identifier(ERROR_CONTROL, id), 1),
            Message::GuardReply(id, state, toggle) => {
                Frame::new(identifier(ERROR_CONTROL, id), &[state.with_toggle(toggle)])
            }
        };
        frame.expect("no message has more than eight bytes")
    }

    /// The message in a frame, if it holds one of these.
    pub fn decode(frame: &Frame) -> Option<Message> {
        let identifier = u16::try_from(frame.raw_id())
            .ok()
            .filter(|_| frame.is_standard())?;
        let (base, id) = (identifier & !NODE_ID, (identifier & NODE_ID) as u8);
        Some(match (base, id, frame.data()) {
            (ERROR_CONTROL, 1.., _) if frame.is_remote_frame() => Message::GuardRequest(id),
            _ if frame.is_remote_frame() => return None,
            (NMT, 0, &[code, id]) => {
                let commands = [
                    Command::Start,
                    Command::Stop,
                    Command::PreOperational,
                    Command::Reset,
                ];
                Message::Nmt(
                    id,
                    commands
                        .into_iter()
                        .find(|command| *command as u8 == code)?,
                )
            }
            (SYNC, 0, []) => Message::Sync,
            (EMERGENCY, 1.., &[low, high, register, ..]) => {
                Message::Emergency(id, u16::from_le_bytes([low, high]), register)
            }
            (TRANSMIT_PDO, 1.., &[a, b, c, d]) => {
                Message::Position(id, i32::from_le_bytes([a, b, c, d]))
            }
            (RECEIVE_PDO, 1.., &[low, high]) => Message::Speed(id, i16::from_le_bytes([low, high])),
            (ERROR_CONTROL, 1.., &[byte]) => {
                let (state, toggle) = State::from_byte(byte)?;
                Message::GuardReply(id, state, toggle)
            }
            _ => return None,
        })
    }
}
