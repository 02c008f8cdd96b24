//! The candump export.

mod common;

use common::{SCENARIO, records, scenario, story};
use embedded_can::{ExtendedId, Frame as _, StandardId};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::{CanEvent, Frame};
use ticklab_scenario::Scenario;
use ticklab_trace::export::to_candump;

#[test]
fn each_sort_of_frame_is_written_as_candump_writes_it() {
    let text = format!(
        "{SCENARIO}\ncan = {{ link = 'bus' }}\n[[link]]\nname = 'bus'\nkind = 'can'\nbaud = 500000"
    );
    let sent = |frame: Option<Frame>| Event::Can(CanEvent::Sent(frame.unwrap()));
    let trace = records(&[
        (7, &[sent(Frame::new(ExtendedId::ZERO, &[2, 0, 0xAB]))]),
        (8, &[Event::Can(CanEvent::Accepted(0))]),
        (1_000_000, &[sent(Frame::new_remote(StandardId::MAX, 0))]),
        (61_000_050, &[sent(Frame::new_remote(StandardId::ZERO, 3))]),
    ]);
    assert_eq!(
        to_candump(&Scenario::parse(&text).unwrap(), &trace).unwrap(),
        "(0.000007) can0 00000000#0200AB\n(1.000000) can0 7FF#R\n(61.000050) can0 000#R3\n"
    );
}

#[test]
fn a_scenario_with_no_can_link_is_refused() {
    let problem = to_candump(&scenario(), &story()).unwrap_err();
    assert!(problem.cause.contains("no CAN link"));
}
