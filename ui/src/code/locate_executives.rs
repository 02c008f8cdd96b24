//! The places in the executives that keep no task table, and in the systems that run on them.

use ticklab_core::TaskId;
use ticklab_core::canopen::{self, Message, Service};
use ticklab_core::config::{Executive, Mistake};
use ticklab_core::event::Event;
use ticklab_core::frames::Primitive;
use ticklab_core::plan::Duty;
use ticklab_core::priority::Policy;
use ticklab_core::self_test::Test;
use ticklab_core::self_test::boot::Boot;
use ticklab_core::step::Step;
use ticklab_core::tasks::station;
use ticklab_core::voting::{self, Reason, status};
use ticklab_scenario::NodeSpec;

use super::listings::*;

/// The line that chose a task, unless it is not the executive's to choose.
pub fn caller_of(node: &NodeSpec, task: TaskId) -> Option<Place> {
    Some(
        match (
            node.config.plan.duties.get(usize::from(task))?,
            node.config.executive,
        ) {
            (Duty::None, _) => return None,
            (Duty::Flag(_), _) => BIT_SET,
            (Duty::Foreground(_), _) => FOREGROUND,
            (Duty::Background, _) => BACKGROUND,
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
pub fn in_place_of(executive: Executive, place: Place) -> Place {
    match (executive, place) {
        (Executive::Priority(_), RELEASE) => KERNEL_RELEASE,
        (Executive::Priority(_), OVERFLOW) => KERNEL_OVERFLOW,
        (Executive::Priority(_), FINISH) => KERNEL_FINISH,
        (Executive::Priority(_), PREEMPT) => SHOULD_SWITCH,
        (Executive::Priority(_), COUNT_DOWN) => KERNEL_DISPATCH,
        (Executive::Priority(_), ASLEEP | GO_TO_SLEEP) => NEXT_ALARM,
        (Executive::Flags, RELEASE | OVERFLOW) => RAISE,
        (Executive::Flags, FINISH | COUNT_DOWN) => TEST_BIT,
        (Executive::Flags, ASLEEP | GO_TO_SLEEP) => ALL_CLEAR,
        (Executive::ForegroundBackground, COUNT_DOWN | PREEMPT) => BEGIN_FRAME,
        (Executive::ForegroundBackground, RELEASE | FINISH) => FOREGROUND,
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
        Event::Station(station::News::Received) => RECEIVED,
        Event::Station(station::News::Lost(_)) => MESSAGE_LOST,
        Event::Station(station::News::Retry) => POLL_AGAIN,
        Event::Station(station::News::Gap) => POLL_GAP,
        Event::Station(station::News::Interpolated(_)) => INTERPOLATE,
        Event::Station(_) => SATURATION,
        Event::SelfTest(finding) => match finding.test() {
            Test::Ram => TEST_RAM,
            Test::Rom => TEST_ROM,
            _ if node.config.mistake == Some(Mistake::TwelveLines) => HANDOUT_LINES,
            _ => TEST_LINES,
        },
        Event::Monitor(_) => CONSOLE,
        Event::Voting(news) => of_voting(news)?,
        Event::CanOpen(canopen::News::Sends(Message::GuardRequest(_))) => GUARD,
        Event::CanOpen(canopen::News::Sends(Message::GuardReply(..))) => ANSWER_GUARD,
        Event::CanOpen(canopen::News::Sends(Message::Sync)) => SEND_SYNC,
        Event::CanOpen(
            canopen::News::Sends(Message::Emergency(..)) | canopen::News::LifeTimeOver,
        ) => LIFE_TIME_OVER,
        Event::CanOpen(canopen::News::Entered(_)) => OBEY_NMT,
        Event::CanOpen(canopen::News::NodeLost(_)) => NODE_LOST,
        _ => return None,
    })
}

fn of_primitive(primitive: Primitive) -> Place {
    match primitive {
        Primitive::Start(_) => CALL_START,
        Primitive::When(..) => CALL_WHEN,
        Primitive::End(_) => CALL_END,
        Primitive::Wait(..) => CALL_WAIT,
        Primitive::BackgroundStart(_) => CALL_BKSTART,
        _ => CALL_BKEND,
    }
}

fn of_voting(news: voting::News) -> Option<Place> {
    Some(match news {
        voting::News::Offered(_) | voting::News::Status(status::COMPARE) => OFFER,
        voting::News::Output(_) | voting::News::Status(status::AGREE | status::DISAGREE) => ANSWER,
        voting::News::Status(status::NULL) => ACCEPT,
        voting::News::Became(_, Reason::Takeover) => TAKE_OVER,
        voting::News::Became(_, Reason::Outvoted) => OUTVOTED,
        voting::News::Became(_, Reason::BadWires) => READ_BACK,
        voting::News::Became(_, Reason::Reloaded) => RELOAD,
        voting::News::Became(_, Reason::Passed) | voting::News::DiagnosisFailed => DIAGNOSE,
        voting::News::Became(..) => IS_UP,
        _ => return None,
    })
}

pub fn of_step(step: &Step) -> Option<Place> {
    Some(match step {
        Step::Call(primitive) => of_primitive(*primitive),
        Step::Receive(_) => RECEIVE,
        Step::TestSaturation(_) => SATURATION,
        Step::Poll(_) => POLL,
        Step::Boot(Boot::Bootstrap) => BOOTSTRAP,
        Step::Boot(Boot::ViaVector(..)) => VIA_VECTOR,
        Step::Boot(Boot::FlashLeds(_)) => FLASH_LEDS,
        Step::Boot(Boot::TestRam(..)) => TEST_RAM,
        Step::Boot(Boot::TestAddressLines(_)) => TEST_LINES,
        Step::Boot(Boot::HandoutAddressLines(_)) => HANDOUT_LINES,
        Step::Boot(Boot::TestRom(_)) => TEST_ROM,
        Step::Boot(Boot::ShowVerdict(_)) => VERDICT,
        Step::ServeMonitor(_) => SERVE_MONITOR,
        Step::Console(_) => CONSOLE,
        Step::Vote(_) => RUN_PHASE,
        Step::Filter(..) => FILTER,
        Step::CanOpen(Service::Guard(_)) => GUARD,
        Step::CanOpen(Service::Listen(..)) => LISTEN,
        Step::CanOpen(Service::Serve(_)) => SERVE,
        Step::CanOpen(Service::Watch(_)) => WATCH,
        Step::CanOpen(Service::Encoder(..)) => SEND_SYNC,
        _ => return None,
    })
}
