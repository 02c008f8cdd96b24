//! Our CANopen frames against the package canopen, both ways, for every node id.

use embedded_can::{Frame as _, StandardId};
use serde_json::{Value, json};
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::textbook::protocols::canopen::{
    COMMUNICATION_ERROR, Command, LIFE_GUARD_ERROR, Message, State,
};

use crate::python;

fn describe(message: Message) -> Value {
    let frame = message.encode();
    assert!(frame.is_standard());
    json!({ "id": frame.raw_id(), "data": frame.data(), "remote": frame.is_remote_frame() })
}

fn frame(described: &Value) -> Frame {
    let id = StandardId::new(described["id"].as_u64().unwrap() as u16).unwrap();
    let data: Vec<u8> = serde_json::from_value(described["data"].clone()).unwrap();
    match described["remote"].as_bool().unwrap() {
        true => Frame::new_remote(id, data.len()).unwrap(),
        false => Frame::new(id, &data).unwrap(),
    }
}

#[test]
fn its_frames_equal_ours_and_we_read_them() {
    let mut cases = vec![(Message::Sync, json!({ "make": "sync", "node": 0 }))];
    for node in 0..=127 {
        for (command, state) in [
            (Command::Start, "OPERATIONAL"),
            (Command::Stop, "STOPPED"),
            (Command::PreOperational, "PRE-OPERATIONAL"),
            (Command::Reset, "RESET"),
        ] {
            let question = json!({ "make": "nmt", "node": node, "state": state });
            cases.push((Message::Nmt(node, command), question));
        }
    }
    for node in 1..=127 {
        let speed = 259 * (i16::from(node) - 64);
        let position = 65_539 * i32::from(speed);
        cases.extend([
            (
                Message::GuardRequest(node),
                json!({ "make": "guard request", "node": node }),
            ),
            (
                Message::Speed(node, speed),
                json!({ "make": "speed", "node": node, "value": speed }),
            ),
            (
                Message::Position(node, position),
                json!({ "make": "position", "node": node, "value": position }),
            ),
            (
                Message::Emergency(node, LIFE_GUARD_ERROR, COMMUNICATION_ERROR),
                json!({ "make": "emergency", "node": node, "code": 0x8130, "register": 0x11 }),
            ),
        ]);
    }
    let (messages, questions): (Vec<Message>, Vec<Value>) = cases.into_iter().unzip();
    for (message, theirs) in messages
        .into_iter()
        .zip(python::ask("speak_canopen.py", questions))
    {
        assert_eq!(describe(message), theirs, "{message:?}");
        assert_eq!(Message::decode(&frame(&theirs)), Some(message));
    }
}

#[test]
fn it_reads_our_frames_rightly() {
    let mut cases = Vec::new();
    for node in 1..=127 {
        let emergency = Message::Emergency(node, LIFE_GUARD_ERROR, COMMUNICATION_ERROR);
        cases.extend([
            (
                node,
                Message::GuardReply(node, State::Initialising, false),
                "booted",
                json!(true),
            ),
            (node, emergency, "emergencies", json!([[0x8130, 0x11]])),
            (
                node,
                Message::Position(node, -123_456_789),
                "position",
                json!(-123_456_789),
            ),
        ]);
        for (state, name) in [
            (State::Stopped, "STOPPED"),
            (State::Operational, "OPERATIONAL"),
            (State::PreOperational, "PRE-OPERATIONAL"),
        ] {
            let reply = |toggle| {
                (
                    node,
                    Message::GuardReply(node, state, toggle),
                    "state",
                    json!(name),
                )
            };
            cases.extend([false, true].map(reply));
        }
    }
    let questions = (cases.iter())
        .map(|(node, message, ..)| json!({ "node": node, "read": describe(*message) }));
    let answers = python::ask("speak_canopen.py", questions.collect());
    for ((_, message, key, expected), read) in cases.iter().zip(answers) {
        assert_eq!(&read[key], expected, "{message:?}");
    }
}
