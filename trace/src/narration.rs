//! One sentence that says what is happening and why. Names stand between `backticks`.

mod executives;
mod protocols;

use ticklab_core::node::config::{Executive, Role, SignalKind};
use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::pwm::FULL_DUTY;
use ticklab_core::textbook::drivers::watchdog::{FAST_TIMEOUT, Recovery, ResetCause};
use ticklab_core::textbook::error::{Error, port_value};
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_core::textbook::protocols::shared_clock::links::Medium;
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use ticklab_core::{Nanos, SignalId, TaskId};
use ticklab_scenario::duration::show;
use ticklab_scenario::{Device, NodeSpec};

use crate::stats::NodeStats;
use crate::status::Activity;
use crate::words;

/// Speaks of one node at one moment.
pub struct Narrator<'a> {
    node: &'a NodeSpec,
    stats: &'a NodeStats,
    now: Nanos,
}

impl<'a> Narrator<'a> {
    /// `stats` must hold every event up to the moment, and no later one.
    pub fn new(node: &'a NodeSpec, stats: &'a NodeStats, now: Nanos) -> Self {
        Narrator { node, stats, now }
    }

    /// What the node is in the middle of.
    pub fn situation(&self) -> String {
        let status = &self.stats.status;
        if let (Activity::Asleep, Some((_, message))) = (status.activity, status.sending) {
            return self.frame(message);
        }
        if let Some(sentence) = self.situation_of_executive() {
            return sentence;
        }
        let doing = match (status.activity, status.network) {
            (Activity::Astray, _) => {
                return "The processor has left its program, and runs whatever fills the memory."
                    .to_owned();
            }
            (Activity::Stopped, _) if !status.powered => {
                return "This node has no supply.".to_owned();
            }
            (Activity::Stopped, _) => {
                return "The oscillator has stopped, so no instruction can run.".to_owned();
            }
            _ if status.recovery == Recovery::FailSilent => {
                return recovery(status.recovery).to_owned();
            }
            (Activity::Task(task), _) if self.is_handler(task) && !status.hung.contains(&task) => {
                format!(
                    "{} is serving its interrupt, and a tick would have to wait",
                    self.name(task)
                )
            }
            (Activity::Scheduler, _) if !self.node.config.has_table() => {
                "The tick interrupt has just begun".to_owned()
            }
            (Activity::Task(task), _) if status.hung.contains(&task) => {
                format!("{} has hung", self.name(task))
            }
            (Activity::Task(task), _) if self.is_preemptive(task) => {
                format!("{} is running inside the tick interrupt", self.name(task))
            }
            (Activity::Task(task), _) => format!("{} is running", self.name(task)),
            (Activity::Scheduler, _) => "The tick interrupt is updating the table".to_owned(),
            (_, Some(state)) if state != NetworkState::Running => {
                return network_state(state).to_owned();
            }
            _ if self.longest_waiting().is_some() => {
                "The pass is over, so the processor sleeps".to_owned()
            }
            _ => "Nothing is due, so the processor sleeps".to_owned(),
        };
        match (status.preempted, self.longest_waiting()) {
            (Some(task), _) => format!("{doing}; {} is held up meanwhile.", self.name(task)),
            (_, Some((task, 0))) => format!("{doing}; {} is due.", self.name(task)),
            (_, Some((task, waited))) => {
                format!("{doing}; {} has waited {}.", self.name(task), show(waited))
            }
            _ if self.is_super_loop() => format!("{doing}; nothing else can start until it ends."),
            _ => format!("{doing}."),
        }
    }

    /// What the event that has just happened means.
    pub fn event(&self, event: Event) -> String {
        if let Some(sentence) = self
            .event_of_executive(event)
            .or_else(|| protocols::sentence(self.node, event))
        {
            return sentence;
        }
        match event {
            Event::Boot(cause) => self.boot(cause),
            Event::Tick(_) if self.node.config.role == Role::Slave => {
                "A message from the master has arrived, and that is this slave's tick: every task comes one tick nearer to being due.".to_owned()
            }
            Event::Tick(_) if !self.node.config.has_table() => "The timer overflows, reloads itself, and interrupts the processor.".to_owned(),
            Event::Release(task) if self.is_handler(task) => format!("Another interrupt comes, and calls {}.", self.name(task)),
            Event::Release(task) if self.node.config.executive == Executive::OneTask && !self.is_super_loop() => format!("The interrupt calls its one task, {}.", self.name(task)),
            Event::Finish(task) if self.is_handler(task) || self.node.config.executive == Executive::OneTask => format!("{} finishes.", self.name(task)),
            Event::Resume(task) if self.node.config.executive == Executive::RoundRobin => format!("It is the turn of {}, which carries on where it stopped.", self.name(task)),
            Event::Forget { task, .. } => format!("The RunMe of {} is now lower than it should be, so a release will never be run.", self.name(task)),
            Event::PowerOff => "This node loses its supply, and all its outputs go dark.".to_owned(),
            Event::Heat(true) => "This node's oscillator is heated, and runs fast.".to_owned(),
            Event::Heat(false) => "This node's oscillator cools, and runs true again.".to_owned(),
            Event::Interference => "Interference strikes the wire that this node sends on.".to_owned(),
            Event::Line { level: 2.., .. } => "Two drivers pull the wire opposite ways, so it may read as anything.".to_owned(),
            Event::Line { level, .. } => format!("The wire goes to {level}."),
            Event::Drive(true) => "This node drives the bus to 0, the dominant level.".to_owned(),
            Event::Drive(false) => "This node lets go of the bus, which is 1 unless another drives it.".to_owned(),
            Event::FramingError => "This node finds no stop bit where it expects one, and drops the word.".to_owned(),
            Event::Can(event) => can_event(event),
            Event::Mask(true) => "Interrupts are masked: a tick must wait, and a second one would be lost.".to_owned(),
            Event::Mask(false) => "Interrupts are unmasked, so one waiting tick can be served.".to_owned(),
            Event::ForceReset => format!("The program knows that it is in trouble, and cuts the watchdog's time-out to {}.", show(FAST_TIMEOUT)),
            Event::Recover(way) => recovery(way).to_owned(),
            Event::Byte(byte) => format!("One byte, {:?}, goes from the buffer to the serial port.", char::from(byte)),
            Event::Jump { to, caught: true } => format!("The program counter is thrown to {to:#06X}, in filled memory, which leads to the error handler."),
            Event::Jump { to, caught: false } => format!("The program counter is thrown to {to:#06X}, and nothing there will notice."),
            Event::ClockStop => "The oscillator stops, and every pin stays just as it was.".to_owned(),
            Event::Held => "With no clock, the chip is held in reset, and its pins take their reset values.".to_owned(),
            Event::Tick(_) => "The timer interrupts, and every task comes one tick nearer to being due.".to_owned(),
            Event::Release(task) if self.is_super_loop() => format!("The loop comes round to {}.", self.name(task)),
            Event::Release(task) => {
                let run_me = self.stats.jobs.unfinished(task).len();
                format!("The Delay of {} has run out, so its RunMe goes up to {run_me}.", self.name(task))
            }
            Event::Overflow(task) => format!("{} is due with its RunMe already at 255, so this run is lost.", self.name(task)),
            Event::Start(task) => self.start(task),
            Event::Preempt(task) => format!("The tick interrupt takes the processor from {}.", self.name(task)),
            Event::Resume(task) => format!("The interrupt is over, so {} carries on where it stopped.", self.name(task)),
            Event::Finish(task) if self.is_super_loop() => format!("{} ends, and the loop moves straight on.", self.name(task)),
            Event::Finish(task) => {
                let run_me = self.stats.jobs.unfinished(task).len();
                format!("{} finishes, so its RunMe goes down to {run_me}.", self.name(task))
            }
            Event::Return => "The tick interrupt ends, and the main loop has the processor.".to_owned(),
            Event::Sleep => match self.longest_waiting() {
                Some((task, _)) => format!("The pass is over, so the processor sleeps; {} must wait for the next one.", self.name(task)),
                None => "The pass is over and nothing is due, so the processor sleeps until the next tick.".to_owned(),
            },
            Event::Hang(task) => format!("{} hangs: it will never finish, and no task behind it can start.", self.name(task)),
            Event::Miss(task) => format!("{} misses its deadline: a run is still unfinished.", self.name(task)),
            Event::Add(task) => format!("{} is added to the first free slot of the table.", self.name(task)),
            Event::Delete { task, .. } => format!("{} leaves the table, and its slot is free again.", self.name(task)),
            Event::Signal { signal, value } => self.signal(signal, value),
            Event::Duty { signal, duty } => {
                let share = words::percent(f64::from(duty) / f64::from(FULL_DUTY));
                format!("The PWM unit of `{}` is set to {share}, from its next cycle on.", self.node.signal(signal).name)
            }
            Event::Error(error) => error_port(error),
            Event::WatchdogStart => format!("The watchdog starts, and must be fed within {}.", self.timeout()),
            Event::Feed => format!("The watchdog is fed, so it has its whole {} again.", self.timeout()),
            Event::Network(state) => network_state(state).to_owned(),
            Event::Frame(message) => self.frame(message),
            Event::FrameEnd(delivery) => frame_end(delivery).to_owned(),
            Event::Ack { id, received: true } => format!("The master looks for the answer of slave {id} to the last message, and finds it."),
            Event::Ack { id, received: false } => format!("The master looks for the answer of slave {id}, and there is none."),
            Event::Cable(true) => "The cable is plugged in again.".to_owned(),
            Event::Cable(false) => "The cable is pulled out: this node can neither hear nor be heard.".to_owned(),
            _ => self.situation(),
        }
    }

    fn name(&self, task: TaskId) -> String {
        format!("`{}`", self.node.task(task).name)
    }

    fn is_super_loop(&self) -> bool {
        self.node.config.executive == Executive::SuperLoop
            || self.stats.status.recovery == Recovery::LimpHome
    }

    fn is_handler(&self, task: TaskId) -> bool {
        self.node.config.tasks[usize::from(task)].handler
    }

    fn is_preemptive(&self, task: TaskId) -> bool {
        self.node.config.kind_of(task) == Kind::Preemptive
    }

    fn timeout(&self) -> String {
        show(self.stats.status.timeout)
    }

    fn longest_waiting(&self) -> Option<(TaskId, Nanos)> {
        let waiting =
            (0..self.node.tasks.len() as TaskId).filter_map(|task| self.stats.jobs.waiting(task));
        let others = waiting.filter(|job| self.stats.status.activity != Activity::Task(job.task));
        let oldest = others.min_by_key(|job| job.released)?;
        Some((oldest.task, self.now - oldest.released))
    }

    fn boot(&self, cause: ResetCause) -> String {
        match cause {
            ResetCause::Watchdog => format!(
                "Nothing has fed the watchdog for {}, so it resets the processor.",
                self.stats
                    .last_bite
                    .map_or_else(|| self.timeout(), |bite| show(bite.length))
            ),
            ResetCause::ClockRestart => {
                "The oscillator runs again, and the program starts from the top.".to_owned()
            }
            ResetCause::Button => {
                "The reset button is pressed, and the program starts from the top.".to_owned()
            }
            _ => "The power comes on, and the program starts from the top.".to_owned(),
        }
    }

    fn start(&self, task: TaskId) -> String {
        let name = self.name(task);
        let job = self.stats.jobs.unfinished(task).front();
        match job.map_or(0, |job| self.now - job.released) {
            _ if self.is_super_loop() => format!("{name} starts, because it is next in the loop."),
            _ if self.is_handler(task) || !self.node.config.has_table() => {
                format!("{name} starts, inside the interrupt.")
            }
            _ if self.is_preemptive(task) => {
                format!("{name} is pre-emptive, so it starts inside the tick interrupt.")
            }
            0 => format!("The dispatcher finds the RunMe of {name} above 0, and starts it."),
            waited => format!(
                "The dispatcher reaches {name} and starts it, {} after its release.",
                show(waited)
            ),
        }
    }

    fn signal(&self, signal: SignalId, value: i32) -> String {
        let spec = self.node.signal(signal);
        let (name, on) = (&spec.name, value != 0);
        #[deny(clippy::wildcard_enum_match_arm)]
        let change = match spec.device {
            Device::Button if on => {
                return format!(
                    "The button `{name}` is down; only a task that reads it will know."
                );
            }
            Device::Button => return format!("The button `{name}` is up."),
            Device::BulbSensor if on => {
                return format!("The red bulb has blown, so the sensor `{name}` reads 1.");
            }
            Device::BulbSensor | Device::Switch => {
                return format!("The input `{name}` reads {value}.");
            }
            Device::Wire => {
                return format!(
                    "The wire `{name}` goes {}.",
                    if on { "high" } else { "low" }
                );
            }
            Device::Memory | Device::Knob => format!("`{name}` to {value}"),
            Device::Led(_) | Device::Motor | Device::Control => {
                format!("`{name}` {}", if on { "on" } else { "off" })
            }
            _ => unreachable!(),
        };
        match (self.node.signal_kind(signal), self.stats.status.activity) {
            (SignalKind::Pwm { .. }, _) => {
                format!("The PWM unit switches {change}, with no help from the processor.")
            }
            (SignalKind::Variable, _) => format!(
                "The variable `{name}` is now {}.",
                spec.notation.show(value)
            ),
            (_, Activity::Task(task)) => format!("{} switches {change}.", self.name(task)),
            (_, Activity::Stopped) => format!("The reset value has {change}."),
            _ if self.stats.status.network == Some(NetworkState::ShutDown)
                || self.stats.status.recovery == Recovery::FailSilent =>
            {
                format!("The safe state has {change}.")
            }
            _ if self.node.config.watchdog_pin == Some(signal)
                && self.stats.status.network.is_some() =>
            {
                format!("The program toggles `{name}`, which feeds the external watchdog.")
            }
            _ if self.node.config.driver_enable == Some(signal)
                && self.stats.status.network.is_some() =>
            {
                format!("The slave switches {change}, and with it its line driver.")
            }
            _ => format!("The program starts with {change}."),
        }
    }

    fn frame(&self, message: Message) -> String {
        let has_data = self.node.config.medium != Medium::TickWire;
        match (self.node.config.role == Role::Slave, message) {
            (_, Message::Bytes(count)) => format!("It sends {count} bytes down the serial line."),
            (_, Message::Other(id)) => {
                format!("Its CAN controller has the frame {id:#05X} to send.")
            }
            (false, Message::Start(id)) => {
                format!("The master sends a start message to slave {id}.")
            }
            (true, Message::Start(id)) => {
                format!("Slave {id} has heard its start message, and echoes it.")
            }
            (false, Message::Address(id)) => {
                format!("The master sends the address {id}, with the ninth bit set.")
            }
            (true, Message::Address(id)) => {
                format!("Slave {id} has heard its own address, and echoes it.")
            }
            (false, Message::Data(byte)) => {
                format!("The master sends the data {byte}, for the slave that it addressed last.")
            }
            (true, Message::Data(byte)) => {
                format!("This slave was addressed, so it answers with its own data, {byte}.")
            }
            (false, Message::Whole { id, data }) if has_data => {
                format!(
                    "The master sends a tick message to all; it is the turn of slave {id}, which gets the data {data}."
                )
            }
            (true, Message::Whole { id, data }) if has_data => {
                format!("Slave {id} was addressed, so it sends an ack with the data {data}.")
            }
            (false, _) => "The master sends a pulse down the tick wire.".to_owned(),
            (true, _) => "The slave answers with a pulse of its own.".to_owned(),
        }
    }
}

fn can_event(event: CanEvent) -> String {
    match event {
        CanEvent::Sent(frame) => format!("Its frame {:#05X} has crossed the bus, and was acknowledged.", frame.raw_id()),
        CanEvent::Accepted(id) => format!("Its controller accepts the frame {id:#05X}."),
        CanEvent::Ignored(id) => format!("Its controller finds the frame {id:#05X} sound, but does not pass it on."),
        CanEvent::LostArbitration => "It sent a 1 and read a 0, so a lower identifier is on the bus: it stops, and will try again.".to_owned(),
        CanEvent::Error(error) => format!("Its controller finds an error ({}), and will signal that to all.", words::bus_error(error)),
        CanEvent::Counters { tec, rec, state } => {
            format!("Its error counts are now {tec} for sending and {rec} for receiving, so it is {}.", words::fault_state(state))
        }
        _ => "Its CAN controller has something to report.".to_owned(),
    }
}

fn error_port(error: Option<Error>) -> String {
    let port = port_value(error);
    match error {
        None => format!("The error is cleared, and the port goes back to {port}."),
        Some(shown) => format!(
            "Error {0}, {1}: the port shows 255 − {0} = {port}.",
            shown.code(),
            words::error(error)
        ),
    }
}

fn recovery(way: Recovery) -> &'static str {
    match way {
        Recovery::FailSilent => {
            "After a watchdog reset this program makes its pins safe, and stops for good."
        }
        _ => {
            "After a watchdog reset this program leaves its scheduler off, and runs a simple loop."
        }
    }
}

fn network_state(state: NetworkState) -> &'static str {
    match state {
        NetworkState::Silent => {
            "The master keeps silent, so that any slave still running times out."
        }
        NetworkState::Starting => "The master is starting its slaves, one on each tick.",
        NetworkState::Replacing => {
            "A slave did not answer, so the master starts a backup while the others run on."
        }
        NetworkState::Restarting => {
            "A slave did not answer, so the master resets itself, to start the whole network again."
        }
        NetworkState::Waiting => {
            "This slave is in its safe state, and waits for its start message."
        }
        NetworkState::ShutDown => {
            "A slave did not answer, so the master has stopped all ticks and stays safe."
        }
        _ => "Start-up is complete here, and tasks run from the next tick message on.",
    }
}

fn frame_end(delivery: Delivery) -> &'static str {
    match delivery {
        Delivery::Delivered => "The last bit of this node's message leaves the wire.",
        Delivery::Collided => "Two slaves sent at once, so neither message can be read.",
        Delivery::Damaged => "This node's message ends, but interference has changed it.",
        Delivery::Overrun => "The line is still busy with the last message, so this one is lost.",
        _ => "This node's message was cut off, so nobody receives it.",
    }
}
