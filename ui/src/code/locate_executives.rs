//! The places in the executives that keep no task table, and in the systems that run on them.

use ticklab_core::TaskId;
use ticklab_core::course::canopen::Service;
use ticklab_core::course::start_up::Boot;
use ticklab_core::course::station;
use ticklab_core::node::config::{Executive, Mistake};
use ticklab_core::node::event::Event;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::drivers::self_test::Test;
use ticklab_core::textbook::executives::frames::Primitive;
use ticklab_core::textbook::executives::priority::Policy;
use ticklab_core::textbook::protocols::canopen::{self, Message};
use ticklab_core::textbook::protocols::voting::{self, Reason, status};
use ticklab_scenario::NodeSpec;

use super::listings::*;

/// The line that chose a task, unless it is not the executive's to choose.
pub fn caller_of(node: &NodeSpec, task: TaskId) -> Option<Place> {
    Some(
        match (
            node.config.plan.duties.get(usize::from(task))?,
            node.config.executive,
        ) {
            (Activation::None, _) => return None,
            (Activation::Flag(_), _) => BIT_SET,
            (Activation::Foreground(_), _) => FOREGROUND,
            (Activation::Background, _) => BACKGROUND,
            (_, Executive::Priority(Policy::Fifo)) => RANK_FIFO,
            (_, Executive::Priority(Policy::FixedPriority)) => RANK_FIXED,
            (_, Executive::Priority(Policy::RateMonotonic)) => RANK_RATE,
            (_, Executive::Priority(Policy::DeadlineMonotonic)) => RANK_DEADLINE,
            (_, Executive::Priority(Policy::EarliestDeadline)) => RANK_EARLIEST,
            (_, Executive::Priority(Policy::LeastLaxity)) => RANK_LAXITY,
            _ => KERNEL_DISPATCH,
        },
    )
}

/// The executive's own line for what a task table would be doing.
#[deny(
    clippy::wildcard_enum_match_arm,
    reason = "a new executive must be given its places here"
)]
pub fn in_place_of(executive: Executive, place: Place) -> Place {
    match executive {
        Executive::Priority(_) => match place {
            RELEASE => KERNEL_RELEASE,
            OVERFLOW => KERNEL_OVERFLOW,
            FINISH => KERNEL_FINISH,
            PREEMPT => SHOULD_SWITCH,
            COUNT_DOWN => KERNEL_DISPATCH,
            ASLEEP | GO_TO_SLEEP => NEXT_ALARM,
            _ => place,
        },
        Executive::Flags => match place {
            RELEASE | OVERFLOW => RAISE,
            FINISH | COUNT_DOWN => TEST_BIT,
            ASLEEP | GO_TO_SLEEP => ALL_CLEAR,
            _ => place,
        },
        Executive::ForegroundBackground => match place {
            COUNT_DOWN | PREEMPT => BEGIN_FRAME,
            RELEASE | FINISH => FOREGROUND,
            _ => place,
        },
        Executive::SuperLoop
        | Executive::Cooperative
        | Executive::Hybrid
        | Executive::OneTask
        | Executive::ByteCooperative
        | Executive::RoundRobin => place,
        _ => place,
    }
}

pub fn of_event(node: &NodeSpec, event: Event) -> Option<Place> {
    Some(match event {
        Event::Resume(task) | Event::Switch(task) => caller_of(node, task)?,
        Event::Abort(_) => ABORT,
        Event::Ready(_) => READY,
        Event::Overrun => OVERRUN,
        Event::Call(primitive) => of_primitive(primitive),
        Event::Station(station::StationEvent::Received) => RECEIVED,
        Event::Station(station::StationEvent::Lost(_)) => MESSAGE_LOST,
        Event::Station(station::StationEvent::Retry) => POLL_AGAIN,
        Event::Station(station::StationEvent::Gap) => POLL_GAP,
        Event::Station(station::StationEvent::Interpolated(_)) => INTERPOLATE,
        Event::Station(_) => SATURATION,
        Event::SelfTest(finding) => match finding.test() {
            Test::Ram => TEST_RAM,
            Test::Rom => TEST_ROM,
            _ if node.config.mistake == Some(Mistake::TwelveLines) => HANDOUT_LINES,
            _ => TEST_LINES,
        },
        Event::Monitor(_) => CONSOLE,
        Event::Voting(event) => of_voting(event)?,
        Event::CanOpen(canopen::CanOpenEvent::Sends(Message::GuardRequest(_))) => GUARD,
        Event::CanOpen(canopen::CanOpenEvent::Sends(Message::GuardReply(..))) => ANSWER_GUARD,
        Event::CanOpen(canopen::CanOpenEvent::Sends(Message::Sync)) => SEND_SYNC,
        Event::CanOpen(
            canopen::CanOpenEvent::Sends(Message::Emergency(..))
            | canopen::CanOpenEvent::LifeTimeOver,
        ) => LIFE_TIME_OVER,
        Event::CanOpen(canopen::CanOpenEvent::Entered(_)) => OBEY_NMT,
        Event::CanOpen(canopen::CanOpenEvent::NodeLost(_)) => NODE_LOST,
        _ => return None,
    })
}

pub fn of_primitive(primitive: Primitive) -> Place {
    match primitive {
        Primitive::Start(_) => CALL_START,
        Primitive::When(..) => CALL_WHEN,
        Primitive::End(_) => CALL_END,
        Primitive::Wait(..) => CALL_WAIT,
        Primitive::BackgroundStart(_) => CALL_BKSTART,
        _ => CALL_BKEND,
    }
}

fn of_voting(event: voting::VotingEvent) -> Option<Place> {
    Some(match event {
        voting::VotingEvent::Offered(_) | voting::VotingEvent::Status(status::COMPARE) => OFFER,
        voting::VotingEvent::Output(_)
        | voting::VotingEvent::Status(status::AGREE | status::DISAGREE) => ANSWER,
        voting::VotingEvent::Status(status::NULL) => ACCEPT,
        voting::VotingEvent::Became(_, Reason::Takeover) => TAKE_OVER,
        voting::VotingEvent::Became(_, Reason::Outvoted) => OUTVOTED,
        voting::VotingEvent::Became(_, Reason::BadWires) => READ_BACK,
        voting::VotingEvent::Became(_, Reason::Reloaded) => RELOAD,
        voting::VotingEvent::Became(_, Reason::Passed) | voting::VotingEvent::DiagnosisFailed => {
            DIAGNOSE
        }
        voting::VotingEvent::Became(..) => IS_UP,
        _ => return None,
    })
}

pub fn of_start_up(step: &Boot) -> Option<Place> {
    Some(match step {
        Boot::Bootstrap => BOOTSTRAP,
        Boot::ViaVector(..) => VIA_VECTOR,
        Boot::FlashLeds(_) => FLASH_LEDS,
        Boot::TestRam(..) => TEST_RAM,
        Boot::TestAddressLines(_) => TEST_LINES,
        Boot::HandoutAddressLines(_) => HANDOUT_LINES,
        Boot::TestRom(_) => TEST_ROM,
        Boot::ShowVerdict(_) => VERDICT,
        _ => return None,
    })
}

pub fn of_canopen(service: &Service) -> Option<Place> {
    Some(match service {
        Service::Guard(_) => GUARD,
        Service::Listen(..) => LISTEN,
        Service::Serve(_) => SERVE,
        Service::Watch(_) => WATCH,
        Service::Encoder(..) => SEND_SYNC,
        _ => return None,
    })
}
