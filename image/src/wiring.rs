//! What to connect to each pin.

use ticklab_core::SignalId;
use ticklab_scenario::duration::show;
use ticklab_scenario::{Device, LinkKind, NodeSpec, Scenario};

use crate::board::{Facts, Place};

/// One connection to the board.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wire {
    /// The pin's name in the scenario, or the port's.
    pub name: String,
    /// The chip's number for it.
    pub gpio: u8,
    /// Its number on the board's header. A header with labels has none, nor has the board's own LED.
    pub header_pin: Option<u8>,
    /// The chip's name for it, such as `GP2` or `PA5`.
    pub pin: String,
    /// Where to find it, such as `pin 4` or `D13`. Empty if it is wired on the board itself.
    pub place: String,
    /// What to connect, in words.
    pub connect: String,
}

impl Wire {
    fn new(board: &Facts, name: String, gpio: u8, place: Option<Place>, connect: String) -> Self {
        let (header_pin, place) = match place {
            Some(Place::Number(number)) => (Some(number), format!("pin {number}")),
            Some(Place::Label(label)) => (None, label.into()),
            None => (None, String::new()),
        };
        let pin = (board.pin_name)(gpio);
        Wire {
            name,
            gpio,
            header_pin,
            pin,
            place,
            connect,
        }
    }
}

pub fn of_pins(board: &Facts, node: &NodeSpec, gpios: &[Option<u8>]) -> Vec<Wire> {
    let wires = (0..).zip(gpios).filter_map(|(signal, &gpio)| {
        let (gpio, name) = (gpio?, node.signal(signal).name.clone());
        let connect = for_pin(board, node, signal, gpio);
        Some(Wire::new(board, name, gpio, board.place(gpio), connect))
    });
    wires.collect()
}

#[deny(clippy::wildcard_enum_match_arm)]
fn for_pin(board: &Facts, node: &NodeSpec, signal: SignalId, gpio: u8) -> String {
    let config = &node.config;
    if let Some(watchdog) = config
        .watchdog
        .filter(|_| config.watchdog_pin == Some(signal))
    {
        let (timeout, reset) = (show(watchdog.timeout), board.reset_pin);
        return format!(
            "WDI of a watchdog chip that waits {timeout}; its open-drain reset output goes to {reset}"
        );
    }
    match node.signal(signal).device {
        _ if config.driver_enable == Some(signal) => {
            "DE of the RS-485 transceiver, with 10 kilohms to ground"
        }
        _ if gpio == board.led => "nothing: it is the LED on the board",
        _ if Some(gpio) == board.button => "nothing: it is the blue button on the board",
        Device::Led(_) => "an LED and 330 ohms in series, to ground",
        Device::Motor => "a motor driver's input, or an LED; never the motor itself",
        Device::Button => "a push button, to ground",
        Device::Control => "the input of the chip that it controls",
        Device::Switch | Device::BulbSensor => "a switch to ground, closed for 1",
        Device::Memory | Device::Knob | Device::Wire => "nothing: it has no pin of its own",
        _ => unreachable!(),
    }
    .into()
}

/// The ADC and the link, whose GPIOs are fixed.
pub fn of_ports(board: &Facts, scenario: &Scenario, node: &NodeSpec) -> Vec<Wire> {
    let wire = |name, gpio, connect| Wire::new(board, name, gpio, board.place(gpio), connect);
    let mut wires = Vec::new();
    if let Some(adc) = node.adc {
        let connect = "the wiper of a 10 kilohm potentiometer between 3.3 V and ground; never more than 3.3 V";
        wires.push(wire(
            node.signal(adc.input).name.clone(),
            board.adc,
            connect.into(),
        ));
    }
    if let Some(link) = node.link.map(|link| &scenario.links[link]) {
        let can = board.can.filter(|_| link.kind == LinkKind::Can);
        let pins = can.map_or(board.uart, |can| can.0);
        let [tx, rx] = for_link(link.kind, node);
        wires.push(wire(format!("{} TX", link.name), pins.tx, tx.into()));
        wires.push(wire(
            format!("{} RX", link.name),
            pins.rx,
            format!("{rx}; join all the grounds"),
        ));
    }
    wires
}

/// What to connect to the TX pin, and what to connect to the RX pin.
#[deny(clippy::wildcard_enum_match_arm)]
fn for_link(kind: LinkKind, node: &NodeSpec) -> [&'static str; 2] {
    match kind {
        LinkKind::Can => [
            "TXD of a 3.3 V CAN transceiver; join every CANH and every CANL, with 120 ohms across each end of the bus",
            "RXD of that transceiver",
        ],
        LinkKind::Terminal => [
            "RX of the other board, or of a 3.3 V serial adapter",
            "TX of that board or adapter",
        ],
        LinkKind::Rs232 => [
            "T1IN of a 3.3 V RS-232 transceiver, whose T1OUT goes to the other node's R1IN",
            "R1OUT of that transceiver, whose R1IN comes from the other node's T1OUT",
        ],
        LinkKind::Rs485 if !node.is_slave() => [
            "DI of a 3.3 V full-duplex RS-485 transceiver, with DE high; its Y and Z go to every slave's A and B, with 120 ohms across the far end",
            "RO of that transceiver, with /RE low; put 120 ohms across its A and B, and 560 ohms from A to 3.3 V and from B to ground",
        ],
        LinkKind::Rs485 => [
            "DI of a 3.3 V full-duplex RS-485 transceiver; its Y and Z go to the master's A and B",
            "RO of that transceiver, with /RE low; its A and B come from the master's Y and Z",
        ],
        LinkKind::Serial | LinkKind::Uart if !node.is_slave() => [
            "RX of every slave",
            "TX of every slave, each through its diode, with 2.2 kilohms to 3.3 V",
        ],
        LinkKind::Serial | LinkKind::Uart => [
            "the master's RX, through a Schottky diode with its band at this end, since slaves share that wire",
            "the master's TX",
        ],
        LinkKind::Wire | LinkKind::Channels => ["nothing: the firmware lacks this link"; 2],
        _ => unreachable!(),
    }
}

pub fn trace(board: &Facts) -> Wire {
    let (gpio, place, connect) = board.trace;
    Wire::new(board, "event stream".into(), gpio, place, connect.into())
}
