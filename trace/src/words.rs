//! The names by which exports, pictures and sentences all know things.

use ticklab_core::node::config::Role;
use ticklab_core::textbook::drivers::watchdog::{Recovery, ResetCause};
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::protocols::can::{BusError, FaultState};
use ticklab_core::textbook::protocols::shared_clock::links::{CAN_BYTES, Medium};
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use ticklab_scenario::NodeSpec;

/// An error's name.
pub fn error(error: Option<Error>) -> &'static str {
    match error {
        None => "none",
        Some(Error::TooManyTasks) => "too many tasks",
        Some(Error::CannotDeleteTask) => "cannot delete task",
        Some(Error::WaitingForSlaves) => "waiting for slaves",
        Some(Error::WaitingForMaster) => "waiting for master",
        Some(Error::SlaveDidNotStart) => "slave did not start",
        Some(Error::LostSlave) => "lost slave",
        Some(Error::RunMeOverflow) => "RunMe overflow",
        Some(Error::TooManyTicks) => "too many ticks",
        Some(Error::TimedOut) => "timed out",
        Some(Error::WatchdogReset) => "watchdog reset",
        Some(Error::BufferFull) => "buffer full",
        Some(Error::BrokenLoop) => "broken loop",
        Some(Error::TaskNotActive) => "task not active",
        Some(_) => "unknown",
    }
}

/// A reset cause's name.
pub fn cause(cause: ResetCause) -> &'static str {
    match cause {
        ResetCause::PowerOn => "power-on",
        ResetCause::Watchdog => "watchdog",
        ResetCause::Button => "button",
        ResetCause::ClockRestart => "oscillator",
        _ => "unknown",
    }
}

/// A recovery's name.
pub fn recovery(recovery: Recovery) -> &'static str {
    match recovery {
        Recovery::FailSilent => "fail-silent",
        Recovery::LimpHome => "limp-home",
        _ => "reset",
    }
}

/// A network state's name.
pub fn network(state: NetworkState) -> &'static str {
    match state {
        NetworkState::Silent => "silent",
        NetworkState::Starting => "starting",
        NetworkState::Waiting => "waiting",
        NetworkState::Running => "running",
        NetworkState::ShutDown => "shut down",
        NetworkState::Replacing => "replacing",
        NetworkState::Restarting => "restarting",
        _ => "unknown",
    }
}

/// The name of what became of a message.
pub fn delivery(delivery: Delivery) -> &'static str {
    match delivery {
        Delivery::Delivered => "delivered",
        Delivery::Cut => "cut",
        Delivery::Collided => "collided",
        Delivery::Overrun => "overrun",
        Delivery::Damaged => "damaged",
        _ => "unknown",
    }
}

/// What a message is, which depends on who sent it.
pub fn message_kind(sender: &NodeSpec, message: Message) -> &'static str {
    match (sender.config.role == Role::Slave, message) {
        (_, Message::Other(_)) => "can",
        (_, Message::Bytes(_)) => "bytes",
        (false, Message::Start(_)) => "start",
        (true, Message::Start(_)) => "echo",
        (false, _) => "tick",
        (true, _) => "ack",
    }
}

/// A message in a few characters. The arrow keeps a slave's id from being read as a tick's number.
pub fn message_label(sender: &NodeSpec, message: Message) -> String {
    let (kind, joint) = (
        message_kind(sender, message),
        if sender.config.role == Role::Slave {
            " "
        } else {
            "→"
        },
    );
    match message {
        Message::Start(id) | Message::Whole { id, .. } => format!("{kind}{joint}{id}"),
        Message::Address(id) if sender.config.role == Role::Slave => format!("echo {id}"),
        Message::Address(id) => format!("address {id}"),
        Message::Data(byte) => format!("data {byte}"),
        Message::Bytes(count) => format!("{count} bytes"),
        Message::Other(id) => format!("id {id:#05X}"),
        _ => kind.to_owned(),
    }
}

/// The bytes that carry a message on its sender's link, such as `0x01 0x04`.
pub fn message_bytes(sender: &NodeSpec, message: Message) -> String {
    let (id, data) = match message {
        Message::Start(id) => (0, id.into()),
        Message::Whole { id, data } => (id, data),
        Message::Address(byte) | Message::Data(byte) => (byte, 0),
        _ => return message_label(sender, message),
    };
    #[deny(clippy::wildcard_enum_match_arm)]
    let length = match sender.config.medium {
        Medium::TickWire => 0,
        Medium::NineBit => 1,
        Medium::Can => CAN_BYTES,
        Medium::TwoBytes => 2,
        _ => unreachable!(),
    };
    let bytes = [id].into_iter().chain(data.to_le_bytes()).take(length);
    bytes
        .map(|byte| format!("{byte:#04X}"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A CAN error's name.
pub fn bus_error(error: BusError) -> &'static str {
    match error {
        BusError::Bit => "bit error",
        BusError::Stuff => "stuff error",
        BusError::Crc => "CRC error",
        BusError::Form => "form error",
        BusError::Ack => "ack error",
        _ => "error",
    }
}

/// The name of a CAN controller's state.
pub fn fault_state(state: FaultState) -> &'static str {
    match state {
        FaultState::Active => "error active",
        FaultState::Passive => "error passive",
        FaultState::BusOff => "bus-off",
    }
}

/// A share from 0 to 1 as a percentage with at most one decimal: `12.5 %`.
pub fn percent(share: f64) -> String {
    let tenths = (share * 1000.0).round() as u64;
    match tenths % 10 {
        0 => format!("{} %", tenths / 10),
        rest => format!("{}.{rest} %", tenths / 10),
    }
}
