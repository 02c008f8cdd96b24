//! A drive, an encoder, or any other guarded node.

use super::message::{COMMUNICATION_ERROR, Command, LIFE_GUARD_ERROR, Message, State};
use super::stack::{CanOpenEvent, Device, SlaveMemory, receive, send};
use crate::SignalId;

/// The handler of the controller's interrupt: deals with every frame that has come.
pub fn serve(speed: SignalId, device: &mut impl Device) {
    let id = device.node_id();
    while let Some(message) = receive(device) {
        let state = device.stack().slave.state;
        match message {
            _ if state == State::Initialising => {}
            Message::GuardRequest(wanted) if wanted == id => answer_guard(speed, device),
            Message::Nmt(wanted, command) if wanted == id || wanted == 0 => {
                obey(command, speed, device)
            }
            Message::Speed(wanted, next) if wanted == id && state == State::Operational => {
                device.stack().slave.next_speed = next
            }
            Message::Sync if state == State::Operational => {
                let next = device.stack().slave.next_speed;
                device.set(speed, next.into());
            }
            _ => {}
        }
    }
}

/// The toggle changes with every answer, which shows that the program is not merely stuck.
fn answer_guard(speed: SignalId, device: &mut impl Device) {
    watch(speed, device);
    let (id, now) = (device.node_id(), device.time());
    let slave = &mut device.stack().slave;
    let reply = Message::GuardReply(id, slave.state, slave.toggle);
    slave.toggle = !slave.toggle;
    slave.last_guarded = Some(now);
    send(reply, device);
}

fn obey(command: Command, speed: SignalId, device: &mut impl Device) {
    match command {
        Command::Start => enter(State::Operational, speed, device),
        Command::Stop => enter(State::Stopped, speed, device),
        Command::PreOperational => enter(State::PreOperational, speed, device),
        Command::Reset => boot_up(speed, device),
    }
}

/// Call it often. It announces the slave after a reset, and then checks that the master still guards it.
pub fn watch(speed: SignalId, device: &mut impl Device) {
    if device.stack().slave.state == State::Initialising {
        return boot_up(speed, device);
    }
    let (now, life_time) = (device.time(), device.own_life_time().nanos());
    let Some(last_guarded) = device.stack().slave.last_guarded else {
        return;
    };
    let is_over = life_time > 0 && now - last_guarded > life_time;
    if is_over {
        device.stack().slave.last_guarded = None;
        // The master may be dead, so it is not safe to go on moving.
        device.log(CanOpenEvent::LifeTimeOver);
        if device.stack().slave.state != State::Stopped {
            send(
                Message::Emergency(device.node_id(), LIFE_GUARD_ERROR, COMMUNICATION_ERROR),
                device,
            );
            enter(State::PreOperational, speed, device);
        }
    }
}

fn boot_up(speed: SignalId, device: &mut impl Device) {
    device.stack().slave = SlaveMemory::default();
    send(
        Message::GuardReply(device.node_id(), State::Initialising, false),
        device,
    );
    enter(State::PreOperational, speed, device);
}

/// Any change of state stops the motor.
fn enter(state: State, speed: SignalId, device: &mut impl Device) {
    if device.stack().slave.state != state {
        device.stack().slave.state = state;
        device.log(CanOpenEvent::Entered(state));
        device.stack().slave.next_speed = 0;
        device.set(speed, 0);
    }
}

/// The encoder's task. It is the network's SYNC producer, and reports how far its shaft has turned.
pub fn encode_position(speed: SignalId, position: SignalId, device: &mut impl Device) {
    let turned = device.get(position).wrapping_add(device.get(speed));
    device.set(position, turned);
    let state = device.stack().slave.state;
    if matches!(state, State::PreOperational | State::Operational) {
        send(Message::Sync, device);
    }
    if state == State::Operational {
        send(Message::Position(device.node_id(), turned), device);
    }
}
