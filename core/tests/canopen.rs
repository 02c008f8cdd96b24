//! CANopen's frames, read back.

use embedded_can::{Frame as _, StandardId};
use ticklab_core::textbook::protocols::can::Frame;
use ticklab_core::textbook::protocols::canopen::{Command, Message, State};

#[test]
fn each_message_is_read_back_from_its_frame() {
    let replies = [false, true].map(|toggle| Message::GuardReply(9, State::Operational, toggle));
    let others = [
        Message::Nmt(0, Command::Stop),
        Message::Sync,
        Message::Emergency(3, 0x8130, 0x11),
        Message::Position(127, -70_000),
        Message::Speed(1, -20),
        Message::GuardRequest(5),
    ];
    for message in others.into_iter().chain(replies) {
        assert_eq!(Message::decode(&message.encode()), Some(message));
    }
}

#[test]
fn a_remote_frame_with_the_identifier_of_sync_is_no_sync() {
    assert_eq!(
        Message::decode(&Frame::new_remote(StandardId::new(0x080).unwrap(), 0).unwrap()),
        None
    );
}
