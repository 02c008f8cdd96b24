//! A scenario once it has been read and found sound.

use ticklab_core::node::config::{Config, SignalKind};
use ticklab_core::node::fault::Fault;
use ticklab_core::textbook::executives::frames::Primitive;
use ticklab_core::textbook::protocols::monitor::Request;
use ticklab_core::textbook::storage::{Item, Storage};
use ticklab_core::textbook::work::Work;
use ticklab_core::{Nanos, SignalId, TaskId};

use crate::duration::Takes;
use crate::kinds::{Device, SchedulerTraits};
use crate::{
    Adc, Battery, CanController, Coupling, LinkSpec, Memory, Notation, Path, PortKind, TimerSpec,
};

/// Lists as long as a scenario asks for.
#[derive(Clone, Debug)]
pub struct Heap;

impl Storage for Heap {
    type List<T: Item> = Vec<T>;
}

/// Everything that decides a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scenario {
    /// The run covers time 0 up to, but not including, this.
    pub duration: Nanos,
    /// The microcontrollers.
    pub nodes: Vec<NodeSpec>,
    /// The wires between them.
    pub links: Vec<LinkSpec>,
    /// What joins them mechanically.
    pub couplings: Vec<Coupling>,
    /// Inputs and faults, in order of time.
    pub actions: Vec<Action>,
    /// The speed of the car that the first node controls, in metres a second.
    pub car_speed: Option<f64>,
    /// Settings that were accepted but have no effect, for the user to see.
    pub notes: Vec<String>,
}

/// One microcontroller.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NodeSpec {
    /// Unique in the scenario.
    pub name: String,
    /// What the node itself knows. This is what goes into a board's flash.
    pub config: Config<Heap>,
    /// What only the world knows of each task in `config`.
    pub tasks: Vec<TaskSpec>,
    /// What only the world knows of each signal in `config`.
    pub signals: Vec<SignalSpec>,
    /// How fast its oscillator runs, in parts per million above the true rate.
    pub drift_ppm: i32,
    /// The same for its watchdog's own oscillator.
    pub watchdog_drift_ppm: i32,
    /// Its place in [`Scenario::links`], if it is on one.
    pub link: Option<usize>,
    /// The timer behind its tick, if the scenario spells that out.
    pub timer: Option<TimerSpec>,
    /// What it runs on, if the scenario says.
    pub battery: Option<Battery>,
    /// Its code memory, if the scenario says.
    pub memory: Option<Memory>,
    /// Whether a stopped oscillator holds it in reset.
    pub oscillator_watchdog: bool,
    /// Its ADC, if it has one.
    pub adc: Option<Adc>,
    /// Its CAN controller, which matters only on a CAN link.
    pub can: CanController,
    /// The id of the slave that it stands by to replace.
    pub backup_for: Option<u8>,
    /// How much faster its oscillator runs while heated, in parts per million.
    pub hot_ppm: i32,
    /// Whether it was made by another node's `count`, and so has no table of its own in the file.
    pub is_copy: bool,
    /// How it is joined to a link that has no shared clock.
    pub port: PortKind,
    /// If it has external memory, its red and green LEDs, which are on that bus too.
    pub leds: Option<[SignalId; 2]>,
}

impl NodeSpec {
    /// What its scheduler is like.
    pub fn scheduler(&self) -> &'static SchedulerTraits {
        SchedulerTraits::of(self.config.executive)
    }

    /// A task by its id.
    pub fn task(&self, task: TaskId) -> &TaskSpec {
        &self.tasks[usize::from(task)]
    }

    /// A pin or variable by its id.
    pub fn signal(&self, signal: SignalId) -> &SignalSpec {
        &self.signals[usize::from(signal)]
    }

    /// What sort of pin or variable a signal is.
    pub fn signal_kind(&self, signal: SignalId) -> SignalKind {
        self.config.signals[usize::from(signal)].kind
    }

    /// Whether it is a slave, of a shared clock or in CANopen.
    pub fn is_slave(&self) -> bool {
        self.config.ticks_from_link() || matches!(self.port, PortKind::CanOpenSlave { .. })
    }

    /// Whether anything makes it tick.
    pub fn has_ticks(&self) -> bool {
        self.config.ticks_from_timer() || self.config.ticks_from_link()
    }

    /// Whether a signal is a pin that the node drives.
    pub fn is_output(&self, signal: SignalId) -> bool {
        matches!(
            self.signal_kind(signal),
            SignalKind::Output | SignalKind::Pwm { .. }
        )
    }

    /// The names of the tasks, in the order of their ids.
    pub fn task_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.tasks.iter().map(|task| task.name.as_str())
    }

    /// The names of the pins and variables, in the order of their ids.
    pub fn signal_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.signals.iter().map(|signal| signal.name.as_str())
    }
}

/// A task, as the world sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TaskSpec {
    /// Unique on its node.
    pub name: String,
    /// The time of its plain `work` step.
    pub takes: Takes,
    /// How soon after its release a run must finish.
    pub deadline: Option<Nanos>,
    /// The text of each of its steps.
    pub steps: Vec<String>,
    /// For the handler of an interrupt that is not the port's, the times from one request to the next.
    pub requests: Option<Work>,
    /// Whether a finished run of it means that the car is under control.
    pub steers: bool,
    /// How long less urgent tasks can hold it up, beyond what their steps show. Only analysis uses it.
    pub blocking: Nanos,
    /// Whether it is a guard thread, which has no table of its own in the file.
    pub is_generated: bool,
}

/// A pin or a variable, as the world sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SignalSpec {
    /// Unique on its node.
    pub name: String,
    /// What to write beside it in a picture.
    pub label: String,
    /// What is connected to it.
    pub device: Device,
    /// The board's pin number, if the scenario chooses one.
    pub gpio: Option<u8>,
    /// The least that may be put in from outside.
    pub min: i32,
    /// The most that may be put in from outside.
    pub max: i32,
    /// Its table in the file.
    pub path: Path,
    /// How its whole numbers are read and written.
    pub notation: Notation,
    /// The ends of a slider for its starting value, if it has one.
    pub slider: Option<(i32, i32)>,
}

/// Something done to a node from outside.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// When.
    pub at: Nanos,
    /// To which of [`Scenario::nodes`].
    pub node: usize,
    /// What.
    pub deed: Stimulus,
    /// Its table in the file.
    pub path: Path,
}

/// An input or a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stimulus {
    /// An input pin or a variable takes a value.
    Set(SignalId, i32),
    /// The task's current or next run never ends.
    Hang(TaskId),
    /// The node's cable is pulled out.
    Unplug,
    /// The node's cable is put back.
    Plug,
    /// The node's reset button is pressed.
    Reset,
    /// As [`Stimulus::Hang`], and again after every reset.
    HangForGood(TaskId),
    /// One more tick comes, which under time slicing is a context switch.
    Switch,
    /// The program counter takes this address.
    Jump(u16),
    /// The oscillator stops.
    StopClock,
    /// The oscillator runs again.
    StartClock,
    /// The node loses its supply.
    Kill,
    /// It gets its supply back.
    Revive,
    /// Its crystal is heated.
    Heat,
    /// Its crystal cools again.
    Cool,
    /// One bit is inverted on the wire that it sends on.
    Flip,
    /// There is noise on that wire for this long.
    Noise(Nanos),
    /// A primitive of its foreground/background executive is called.
    Call(Primitive),
    /// A command is typed at its monitor's console.
    Type(Request),
    /// A fault is planted in its hardware, or all such faults are mended.
    Plant(Fault),
}
