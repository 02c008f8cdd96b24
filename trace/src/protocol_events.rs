//! Names for what the field systems report: the station, the self-test, the monitor, the voting
//! node and CANopen.

use ticklab_core::course::station;
use ticklab_core::node::event::Event;
use ticklab_core::node::fault::{Channel, Fault};
use ticklab_core::textbook::control::filter;
use ticklab_core::textbook::drivers::self_test::{Finding, Test};
use ticklab_core::textbook::protocols::canopen::{self, Command, Message, State};
use ticklab_core::textbook::protocols::monitor;
use ticklab_core::textbook::protocols::voting::{self, Role, Subject, Word, assignment, status};
use ticklab_scenario::{NodeSpec, Notation, console};

/// Whether an event is rare and telling enough to be marked in a lane of its own.
pub fn is_notable(event: Event) -> bool {
    match event {
        Event::Voting(event) => matches!(event, voting::VotingEvent::DiagnosisFailed),
        Event::CanOpen(canopen::CanOpenEvent::Sends(message)) => {
            matches!(message, Message::Emergency(..) | Message::Nmt(..))
        }
        Event::CanOpen(event) => !matches!(event, canopen::CanOpenEvent::Entered(_)),
        Event::Station(_)
        | Event::SelfTest(_)
        | Event::Monitor(_)
        | Event::Fault(_)
        | Event::Call(_)
        | Event::Overrun => true,
        _ => false,
    }
}

/// Whether it tells of something that has gone wrong.
pub fn is_bad(event: Event) -> bool {
    use canopen::CanOpenEvent::{LifeTimeOver, NodeLost, Sends};
    use station::StationEvent::{Gap, Lost, Saturated};
    match event {
        Event::SelfTest(finding) => !matches!(finding, Finding::Passed(_)),
        Event::Fault(fault) => fault != Fault::Mend,
        Event::Station(Lost(_) | Gap | Saturated(_))
        | Event::CanOpen(LifeTimeOver | NodeLost(_) | Sends(Message::Emergency(..)))
        | Event::Monitor(monitor::MonitorEvent::TimedOut)
        | Event::Voting(voting::VotingEvent::DiagnosisFailed)
        | Event::Overrun => true,
        _ => false,
    }
}

/// Such an event in a few words.
pub fn label(node: &NodeSpec, event: Event) -> String {
    let (kind, subject, value) = columns(node, event);
    match event {
        Event::Call(_)
        | Event::Monitor(monitor::MonitorEvent::Asked(_))
        | Event::CanOpen(canopen::CanOpenEvent::Sends(_)) => value,
        Event::Overrun => kind.to_owned(),
        _ => format!("{subject} {value}").trim_end().to_owned(),
    }
}

/// Its name, subject and value in an export.
pub(crate) fn columns(node: &NodeSpec, event: Event) -> (&'static str, &'static str, String) {
    let (kind, (subject, value)) = match event {
        Event::Overrun => ("overrun", bare("")),
        Event::Call(primitive) => ("call", ("", console::write_call(primitive, node))),
        Event::Station(event) => ("station", of_station(event)),
        Event::SelfTest(finding) => ("self-test", (test(finding.test()), of_finding(finding))),
        Event::Monitor(monitor::MonitorEvent::Asked(request)) => {
            ("monitor", ("asked", console::write_command(request)))
        }
        Event::Monitor(monitor::MonitorEvent::Answered(request, data)) => {
            ("monitor", ("answered", answer(request, data)))
        }
        Event::Monitor(_) => ("monitor", bare("timed out")),
        Event::Voting(event) => ("voting", of_voting(event)),
        Event::CanOpen(event) => ("canopen", of_canopen(event)),
        Event::Fault(planted) => ("fault", of_fault(node, planted)),
        _ => ("unknown", bare("")),
    };
    (kind, subject, value)
}

fn bare(subject: &'static str) -> (&'static str, String) {
    (subject, String::new())
}

fn of_station(event: station::StationEvent) -> (&'static str, String) {
    match event {
        station::StationEvent::Received => bare("received"),
        station::StationEvent::Lost(_) => bare("lost"),
        station::StationEvent::Saturated(byte) => ("saturated", format!("{byte:#04X}")),
        station::StationEvent::Retry => bare("retry"),
        station::StationEvent::Interpolated(value) => ("interpolated", value.to_string()),
        _ => bare("gap"),
    }
}

/// A built-in test's name.
pub fn test(test: Test) -> &'static str {
    match test {
        Test::Ram => "RAM",
        Test::AddressLines => "address lines",
        _ => "ROM",
    }
}

/// What a test found.
pub fn of_finding(finding: Finding) -> String {
    match finding {
        Finding::BadCell {
            address,
            wrote,
            read,
        } => format!("failed at {address:#06X}: wrote {wrote:#04X}, read {read:#04X}"),
        Finding::BadLine(line) => format!("failed: A{line} is stuck"),
        Finding::BadSum { stored, found } => {
            format!("failed: the sum is {found:#06X}, not {stored:#06X}")
        }
        _ => "passed".to_owned(),
    }
}

/// What the console prints for a reply.
pub fn answer(request: monitor::Request, data: u16) -> String {
    match request {
        monitor::Request::Read(_) => format!("{data:#06X}"),
        monitor::Request::ReadByte(_) => format!("{data:#04X}"),
        _ => "OK".to_owned(),
    }
}

/// A voting module's role.
pub fn role(role: Role) -> &'static str {
    match role {
        Role::Master => "master",
        Role::Slave => "slave",
        Role::Spare => "spare",
        Role::Restarting => "restarting",
        _ => "testing",
    }
}

/// What a symbol on the status channel means.
pub fn status_symbol(symbol: u8) -> &'static str {
    match symbol {
        status::NULL => "null",
        status::AGREE => "agree",
        status::DISAGREE => "disagree",
        status::COMPARE => "compare",
        status::WIRE_TEST => "wire test",
        _ => "nonsense",
    }
}

/// What a symbol on the assignment channel means. People count modules from 1.
pub fn assignment_symbol(symbol: u8) -> String {
    match symbol {
        assignment::TESTING => "testing".to_owned(),
        assignment::SPARE => "spare".to_owned(),
        assignment::RESTART => "restart".to_owned(),
        0b100.. => format!("vote for {}", (symbol & 0b11) + 1),
        _ => "nonsense".to_owned(),
    }
}

/// One of the voting node's numbers, to six places.
pub fn number(value: i32) -> String {
    let mut notation = Notation::default();
    notation.decimals = 6;
    let dropped = 10i32.pow((filter::DECIMALS - notation.decimals).into());
    notation.decimal(value.saturating_add(dropped / 2).div_euclid(dropped))
}

/// A word on the master channel.
pub fn word(word: Word) -> String {
    let subject = match word.subject {
        Subject::Input => "input",
        Subject::Output => "output",
        Subject::LastInput => "last input",
        Subject::LastOutput => "last output",
        _ => {
            let on_line = (0..voting::MODULES).filter(|module| word.value & (1 << module) != 0);
            return on_line.fold("roster".to_owned(), |text, module| {
                format!("{text} {}", module + 1)
            });
        }
    };
    format!("{subject} {}", number(word.value))
}

fn of_voting(event: voting::VotingEvent) -> (&'static str, String) {
    match event {
        voting::VotingEvent::Became(new, _) => ("role", role(new).to_owned()),
        voting::VotingEvent::Status(symbol) => {
            ("status", format!("{symbol:03b} {}", status_symbol(symbol)))
        }
        voting::VotingEvent::Assignment(symbol) => (
            "assignment",
            format!("{symbol:03b} {}", assignment_symbol(symbol)),
        ),
        voting::VotingEvent::Offered(offer) => ("offered", word(offer)),
        voting::VotingEvent::Output(value) => ("output", number(value)),
        _ => bare("diagnosis failed"),
    }
}

/// A CANopen slave's state.
pub fn state(state: State) -> &'static str {
    match state {
        State::Operational => "operational",
        State::PreOperational => "pre-operational",
        State::Stopped => "stopped",
        _ => "initialising",
    }
}

/// A CANopen message in a few words.
pub fn message(message: Message) -> String {
    match message {
        Message::Nmt(id, command) => {
            let verb = match command {
                Command::Start => "start",
                Command::Stop => "stop",
                Command::PreOperational => "pre-operational",
                _ => "reset",
            };
            if id == 0 {
                format!("NMT {verb} all")
            } else {
                format!("NMT {verb} {id}")
            }
        }
        Message::Emergency(_, code, _) => format!("EMCY {code:#06X}"),
        Message::Position(_, position) => format!("PDO position {position}"),
        Message::Speed(id, speed) => format!("PDO speed {speed} to {id}"),
        Message::GuardRequest(id) => format!("guard {id}?"),
        Message::GuardReply(_, State::Initialising, _) => "boot-up".to_owned(),
        Message::GuardReply(_, own, toggle) => {
            format!("{}, toggle {}", state(own), u8::from(toggle))
        }
        _ => "SYNC".to_owned(),
    }
}

fn of_canopen(event: canopen::CanOpenEvent) -> (&'static str, String) {
    match event {
        canopen::CanOpenEvent::Sends(sent) => ("sends", message(sent)),
        canopen::CanOpenEvent::Entered(new) => ("state", state(new).to_owned()),
        canopen::CanOpenEvent::NodeLost(id) => ("lost node", id.to_string()),
        canopen::CanOpenEvent::NodeBack(id) => ("found node", id.to_string()),
        _ => bare("life time over"),
    }
}

fn of_fault(node: &NodeSpec, fault: Fault) -> (&'static str, String) {
    match fault {
        Fault::DataBit {
            bit,
            high,
            cell: None,
        } => ("stuck", format!("D{bit} at {}", u8::from(high))),
        Fault::DataBit {
            bit,
            high,
            cell: Some(cell),
        } => (
            "stuck",
            format!("D{bit} of {cell:#06X} at {}", u8::from(high)),
        ),
        Fault::AddressLine { line, high } => ("stuck", format!("A{line} at {}", u8::from(high))),
        Fault::RomByte(address) => ("corrupt", format!("ROM at {address:#06X}")),
        Fault::Corrupt {
            variable,
            permanent,
        } => (
            if permanent { "stuck" } else { "corrupt" },
            format!("bit in {}", node.signal(variable).name),
        ),
        Fault::Babble(Channel::Master) => ("babble", "on the master channel".to_owned()),
        Fault::Babble(Channel::Status) => ("babble", "on the status channel".to_owned()),
        Fault::Babble(Channel::Assignment) => ("babble", "on the assignment channel".to_owned()),
        Fault::Babble(_) => ("babble", "on every channel".to_owned()),
        _ => bare("mended"),
    }
}
