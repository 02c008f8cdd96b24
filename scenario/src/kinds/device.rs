//! The things that a node's pins and variables can be connected to.

/// What a signal is connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(serde::Deserialize))]
#[non_exhaustive]
pub enum Device {
    /// A lamp.
    Led(Colour),
    /// A motor that turns while the pin is high.
    Motor,
    /// A push button: 1 while held.
    Button,
    /// A switch that stays where it is put.
    Switch,
    /// A sensor on a traffic light's red bulb: 1 once it has blown.
    BulbSensor,
    /// Nothing: it is a variable.
    Memory,
    /// A variable with a slider.
    Knob,
    /// A wire to an ADC.
    Wire,
    /// An output that goes to another chip, with nothing to see.
    Control,
}

/// The colour of a lamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(serde::Deserialize))]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Colour {
    Red,
    Amber,
    Green,
    Blue,
    White,
}

/// How a device is joined to its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attachment {
    /// By a pin that the node drives.
    Output,
    /// By a pin that the node reads.
    Input,
    /// By a wire that either end can drive.
    Bus,
    /// By no pin: it is in the node's memory.
    Variable,
}

/// What the reader and the site must know of a device.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DeviceTraits {
    /// Its name. For an input or an output, this is what a pin's `device` key says.
    pub name: &'static str,
    /// How it is joined to its node.
    pub attachment: Attachment,
    /// The word that the timeline writes while its pin is high. It may be empty.
    pub high_level: &'static str,
    /// Whether it appears in or under the picture of the board.
    pub is_drawn: bool,
    /// Whether it springs back after a click, as opposed to staying where it is put.
    pub is_momentary: bool,
    /// Whether the sandbox offers it for a new pin.
    pub is_in_sandbox: bool,
}

impl DeviceTraits {
    /// Whether it is on a pin that the node reads.
    pub fn is_input(self) -> bool {
        self.attachment == Attachment::Input
    }

    /// Whether it is on a pin that the node drives.
    pub fn is_output(self) -> bool {
        self.attachment == Attachment::Output
    }

    /// Whether it is a variable, and so has no pin.
    pub fn is_variable(self) -> bool {
        self.attachment == Attachment::Variable
    }
}

impl Device {
    /// The devices that a `[[node.pin]]` can name. The LED has its default colour.
    pub const ON_PINS: &[Device] = &[
        Device::Led(Colour::Green),
        Device::Motor,
        Device::Control,
        Device::Button,
        Device::Switch,
        Device::BulbSensor,
    ];

    /// What it is like.
    pub const fn traits(self) -> DeviceTraits {
        match self {
            Device::Led(_) => DeviceTraits {
                name: "led",
                attachment: Attachment::Output,
                high_level: "on",
                is_drawn: true,
                is_momentary: false,
                is_in_sandbox: true,
            },
            Device::Motor => DeviceTraits {
                name: "motor",
                attachment: Attachment::Output,
                high_level: "on",
                is_drawn: true,
                is_momentary: false,
                is_in_sandbox: true,
            },
            Device::Control => DeviceTraits {
                name: "control",
                attachment: Attachment::Output,
                high_level: "",
                is_drawn: false,
                is_momentary: false,
                is_in_sandbox: false,
            },
            Device::Button => DeviceTraits {
                name: "button",
                attachment: Attachment::Input,
                high_level: "pressed",
                is_drawn: true,
                is_momentary: true,
                is_in_sandbox: true,
            },
            Device::Switch => DeviceTraits {
                name: "switch",
                attachment: Attachment::Input,
                high_level: "on",
                is_drawn: true,
                is_momentary: false,
                is_in_sandbox: true,
            },
            Device::BulbSensor => DeviceTraits {
                name: "bulb-sensor",
                attachment: Attachment::Input,
                high_level: "blown",
                is_drawn: true,
                is_momentary: false,
                is_in_sandbox: false,
            },
            Device::Wire => DeviceTraits {
                name: "wire",
                attachment: Attachment::Bus,
                high_level: "",
                is_drawn: false,
                is_momentary: false,
                is_in_sandbox: false,
            },
            Device::Memory => DeviceTraits {
                name: "variable",
                attachment: Attachment::Variable,
                high_level: "",
                is_drawn: false,
                is_momentary: false,
                is_in_sandbox: false,
            },
            Device::Knob => DeviceTraits {
                name: "knob",
                attachment: Attachment::Variable,
                high_level: "",
                is_drawn: true,
                is_momentary: false,
                is_in_sandbox: false,
            },
        }
    }
}
