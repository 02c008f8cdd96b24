//! Sentences for what the field systems report.

use ticklab_core::course::station::{self, REQUEST_BYTES};
use ticklab_core::node::event::Event;
use ticklab_core::node::fault::Fault;
use ticklab_core::textbook::protocols::canopen::{self, Message, State};
use ticklab_core::textbook::protocols::monitor;
use ticklab_core::textbook::protocols::voting::{self, Reason, Role, status};
use ticklab_scenario::duration::show;
use ticklab_scenario::{NodeSpec, console};

use crate::protocol_events;

pub fn sentence(node: &NodeSpec, event: Event) -> Option<String> {
    Some(match event {
        Event::Station(event) => of_station(event),
        Event::SelfTest(finding) => format!(
            "The test of the {} has {}.",
            protocol_events::test(finding.test()),
            protocol_events::of_finding(finding)
        ),
        Event::Monitor(monitor::MonitorEvent::Asked(request)) => format!(
            "The console sends `{}` to the module.",
            console::write_command(request)
        ),
        Event::Monitor(monitor::MonitorEvent::Answered(request, data)) => format!(
            "The reply has come, and the console prints {}.",
            protocol_events::answer(request, data)
        ),
        Event::Monitor(_) => format!(
            "No sound reply has come in {}, so the console gives up.",
            show(monitor::TIME_OUT)
        ),
        Event::Voting(event) => of_voting(event),
        Event::CanOpen(event) => of_canopen(node, event),
        Event::Fault(Fault::Mend) => "This node's faults are mended.".to_owned(),
        Event::Fault(_) => format!(
            "A fault is planted in this node: {}.",
            protocol_events::label(node, event)
        ),
        _ => return None,
    })
}

fn of_station(event: station::StationEvent) -> String {
    match event {
        station::StationEvent::Received => {
            format!("All {REQUEST_BYTES} bytes have been read in time, so the station replies.")
        }
        station::StationEvent::Lost(bytes) if usize::from(bytes) == REQUEST_BYTES => {
            "The message's checksum is wrong, so it is lost.".to_owned()
        }
        station::StationEvent::Lost(bytes) => format!(
            "The station has only {bytes} of {REQUEST_BYTES} bytes: the others came while the port was still full. The message is lost."
        ),
        station::StationEvent::Saturated(byte) => format!(
            "The reading is {byte:#04X}, which no sound sensor gives, so the station flags a fault."
        ),
        station::StationEvent::Retry => "The PC has had no reply, so it asks again.".to_owned(),
        station::StationEvent::Interpolated(value) => format!(
            "The PC fills a gap in its record with {value}, from the readings on either side."
        ),
        _ => "The PC has run out of tries, so its record has a gap.".to_owned(),
    }
}

fn of_voting(event: voting::VotingEvent) -> String {
    match event {
        voting::VotingEvent::Became(role, reason) => match (reason, role) {
            (Reason::Outvoted, _) => "No other module agrees with this one, so it goes off line and tests itself.",
            (Reason::BadWires, _) => "This module's wires do not show what it drives, so it goes off line and tests itself.",
            (Reason::Takeover, Role::Master) => "Both slaves disagree with the master. This is the lower one, so it takes over and tries again.",
            (Reason::Takeover, _) => "Both slaves disagree with the master, so this one votes for the lower of the two.",
            (Reason::Passed, _) => "The diagnosis has found nothing wrong, so this module waits as a spare.",
            (Reason::Reloaded, _) => "This spare has been given the filter's state, so it joins as a slave.",
            (Reason::NodeStopped, _) => "No two modules vote alike, so this one asks for a restart.",
            (_, Role::Master) => "Enough modules ask for a restart. This is the lowest, so it is master.",
            (_, Role::Slave) => "Enough modules ask for a restart, and this one becomes a slave.",
            _ => "The node is running without this module, which stays a spare.",
        }
        .to_owned(),
        voting::VotingEvent::Status(symbol) => {
            let meaning = match symbol {
                status::COMPARE => "the slaves are to check the value on the master channel",
                status::AGREE => "it has the same value as the master",
                status::DISAGREE => "its own value differs, or the master is silent",
                status::NULL => "it has nothing to say",
                status::WIRE_TEST => "all three are high, as in a test of the wires",
                _ => "that is no symbol",
            };
            format!("Its status wires show {symbol:03b}, {}: {meaning}.", protocol_events::status_symbol(symbol))
        }
        voting::VotingEvent::Assignment(symbol) => format!("Its assignment wires show {symbol:03b}: {}.", protocol_events::assignment_symbol(symbol)),
        voting::VotingEvent::Offered(word) => format!("It has two votes, so its word is on the master channel: {}.", protocol_events::word(word)),
        voting::VotingEvent::Output(value) => format!("A second module agrees, so the hardware lets the output {} leave the node.", protocol_events::number(value)),
        _ => "The diagnosis finds a bit that will not change, so this module stays off line.".to_owned(),
    }
}

fn of_canopen(node: &NodeSpec, event: canopen::CanOpenEvent) -> String {
    match event {
        canopen::CanOpenEvent::Sends(message) => {
            let id = message.encode().raw_id();
            match message {
                Message::GuardRequest(slave) => {
                    format!("A remote frame on {id:#05X} asks node {slave} for its state.")
                }
                Message::GuardReply(_, State::Initialising, _) => {
                    format!("The node announces itself with a boot-up message, 0x00 on {id:#05X}.")
                }
                Message::GuardReply(_, state, toggle) => format!(
                    "The node answers {:#04X} on {id:#05X}: {}.",
                    state.with_toggle(toggle),
                    protocol_events::message(message)
                ),
                _ => format!(
                    "The node sends {} on {id:#05X}.",
                    protocol_events::message(message)
                ),
            }
        }
        canopen::CanOpenEvent::Entered(state) => {
            format!("This node is now {}.", protocol_events::state(state))
        }
        canopen::CanOpenEvent::NodeLost(id) => {
            format!("Node {id} has not answered for a whole life time, so the master gives it up.")
        }
        canopen::CanOpenEvent::NodeBack(id) => format!("Node {id} answers again."),
        _ => format!(
            "Nobody has guarded this node for its life time of {}, so it takes the master for dead, and stops.",
            show(node.config.plan.life_time.nanos())
        ),
    }
}
