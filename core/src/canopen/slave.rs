//! A drive, an encoder, or any other guarded node.

use super::{COMMUNICATION_ERROR, Command, LIFE_GUARD_ERROR, Message, News, State, receive, send};
use crate::event::Event;
use crate::tasks::System;
use crate::{Nanos, SignalId};

#[derive(Clone, Debug, Default)]
pub(super) struct Slave {
    state: State,
    toggle: bool,
    /// Life guarding begins with the first request.
    last_guarded: Option<Nanos>,
    /// The speed to take at the next SYNC.
    next_speed: i16,
}

fn own(io: &mut impl System) -> &mut Slave {
    &mut io.shared().canopen.slave
}

/// The handler of the controller's interrupt: deals with every frame that has come.
pub fn serve(speed: SignalId, io: &mut impl System) {
    let id = io.address();
    while let Some(message) = receive(io) {
        let state = own(io).state;
        match message {
            _ if state == State::Initialising => {}
            Message::GuardRequest(wanted) if wanted == id => answer_guard(speed, io),
            Message::Nmt(wanted, command) if wanted == id || wanted == 0 => {
                obey(command, speed, io)
            }
            Message::Speed(wanted, next) if wanted == id && state == State::Operational => {
                own(io).next_speed = next
            }
            Message::Sync if state == State::Operational => {
                let next = own(io).next_speed;
                io.write(speed, next.into());
            }
            _ => {}
        }
    }
}

/// The toggle changes with every answer, which shows that the program is not merely stuck.
fn answer_guard(speed: SignalId, io: &mut impl System) {
    watch(speed, io);
    let (id, now) = (io.address(), io.now());
    let slave = own(io);
    let reply = Message::GuardReply(id, slave.state, slave.toggle);
    (slave.toggle, slave.last_guarded) = (!slave.toggle, Some(now));
    send(reply, io);
}

fn obey(command: Command, speed: SignalId, io: &mut impl System) {
    match command {
        Command::Start => enter(State::Operational, speed, io),
        Command::Stop => enter(State::Stopped, speed, io),
        Command::PreOperational => enter(State::PreOperational, speed, io),
        Command::Reset => boot_up(speed, io),
    }
}

/// Call it often. It announces the slave after a reset, and then keeps an eye on the master.
pub fn watch(speed: SignalId, io: &mut impl System) {
    if own(io).state == State::Initialising {
        return boot_up(speed, io);
    }
    let (now, life_time) = (io.now(), io.life_time().nanos());
    let is_over = |since: &mut Nanos| life_time > 0 && now - *since > life_time;
    if own(io).last_guarded.take_if(is_over).is_some() {
        // The master may be dead, so it is not safe to go on moving.
        io.note(Event::CanOpen(News::LifeTimeOver));
        if own(io).state != State::Stopped {
            send(
                Message::Emergency(io.address(), LIFE_GUARD_ERROR, COMMUNICATION_ERROR),
                io,
            );
            enter(State::PreOperational, speed, io);
        }
    }
}

fn boot_up(speed: SignalId, io: &mut impl System) {
    *own(io) = Slave::default();
    send(
        Message::GuardReply(io.address(), State::Initialising, false),
        io,
    );
    enter(State::PreOperational, speed, io);
}

fn enter(state: State, speed: SignalId, io: &mut impl System) {
    if core::mem::replace(&mut own(io).state, state) != state {
        io.note(Event::CanOpen(News::Entered(state)));
        own(io).next_speed = 0;
        io.write(speed, 0);
    }
}

/// The encoder's task. It is the network's SYNC producer, and reports how far its shaft has turned.
pub fn encode_position(speed: SignalId, position: SignalId, io: &mut impl System) {
    let turned = io.read(position).wrapping_add(io.read(speed));
    io.write(position, turned);
    let state = own(io).state;
    if matches!(state, State::PreOperational | State::Operational) {
        send(Message::Sync, io);
    }
    if state == State::Operational {
        send(Message::Position(io.address(), turned), io);
    }
}
