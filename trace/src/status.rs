//! What a node is doing at one moment, as far as its events tell.

use ticklab_core::node::event::Event;
use ticklab_core::textbook::drivers::watchdog::{FAST_TIMEOUT, Recovery, ResetCause};
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::protocols::can::{CanEvent, FaultState};
use ticklab_core::textbook::protocols::shared_clock::{Delivery, Message, NetworkState};
use ticklab_core::textbook::protocols::{canopen, voting};
use ticklab_core::{Nanos, TaskId};
use ticklab_scenario::NodeSpec;

/// What has the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// Nothing: it sleeps.
    Asleep,
    /// The tick interrupt or the dispatcher.
    Scheduler,
    /// A task.
    Task(TaskId),
    /// Whatever lies where a corrupted program counter landed.
    Astray,
    /// Nothing, because its oscillator has stopped.
    Stopped,
}

/// A voting module, as seen from its wires and its own reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Voter {
    /// What it takes itself to be.
    pub role: voting::Role,
    /// The symbol on its status wires.
    pub status: u8,
    /// The symbol on its assignment wires.
    pub assignment: u8,
    /// What it last put on the master channel, until its status changed to null.
    pub offer: Option<voting::Word>,
}

/// A node's state after the events seen so far.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// What has the processor.
    pub activity: Activity,
    /// The task that an interrupt has pushed aside.
    pub preempted: Option<TaskId>,
    /// The tasks that have hung: at most one in the main loop and one in the interrupt.
    pub hung: Vec<TaskId>,
    /// The number of the latest tick since boot.
    pub tick: Option<u32>,
    /// Why it last started.
    pub cause: ResetCause,
    /// The value of each pin and variable. For a hardware PWM pin, its level.
    pub values: Vec<i32>,
    /// What the error port shows.
    pub error: Option<Error>,
    /// When a running watchdog last got its whole time-out.
    pub fed_at: Option<Nanos>,
    /// Its state in its network.
    pub network: Option<NetworkState>,
    /// Whether its cable is in.
    pub plugged: bool,
    /// The message that it has on the wire, and since when.
    pub sending: Option<(Nanos, Message)>,
    /// Its watchdog's time-out, as last set.
    pub timeout: Nanos,
    /// The way that it took after its last reset.
    pub recovery: Recovery,
    /// Since when it has not been doing its job, after a hang or the like.
    pub out_of_control_since: Option<Nanos>,
    usual_timeout: Nanos,
    /// Each sampled variable and its start, which no event carries.
    sampled: Vec<(usize, i32)>,
    /// The tasks whose finishing shows that it is back in control. With none, a reset does.
    steering: Vec<TaskId>,
    /// Whether it has its supply.
    pub powered: bool,
    /// Whether its crystal is being heated.
    pub heated: bool,
    /// Its CAN controller's counts of errors in sending and in receiving, and what they make it.
    pub can: (u16, u16, FaultState),
    /// The task that a context switch is under way to.
    pub switching_to: Option<TaskId>,
    /// Its part in a voting node.
    pub voter: Voter,
    /// Its state, if it is a CANopen slave that has booted.
    pub canopen: Option<canopen::State>,
}

impl Status {
    /// Before the node's first event.
    pub fn new(node: &NodeSpec) -> Self {
        let timeout = node.config.watchdog.map_or(0, |watchdog| watchdog.timeout);
        let steering = (0..).zip(&node.tasks).filter(|(_, task)| task.steers);
        let signals = node.config.signals.iter().enumerate();
        let sampled = signals.filter(|(_, signal)| signal.sampled);
        Status {
            timeout,
            usual_timeout: timeout,
            sampled: sampled.map(|(id, signal)| (id, signal.starts)).collect(),
            recovery: Recovery::Reset,
            out_of_control_since: None,
            steering: steering.map(|(id, _)| id).collect(),
            activity: Activity::Asleep,
            preempted: None,
            hung: Vec::new(),
            tick: None,
            cause: ResetCause::PowerOn,
            // A sampled variable is silent at boot, so its start has to come from the scenario.
            values: node
                .config
                .signals
                .iter()
                .map(|signal| if signal.sampled { signal.starts } else { 0 })
                .collect(),
            error: None,
            fed_at: None,
            network: None,
            plugged: true,
            powered: true,
            heated: false,
            can: (0, 0, FaultState::Active),
            sending: None,
            switching_to: None,
            voter: Voter::default(),
            canopen: None,
        }
    }

    /// Takes in the node's next event.
    #[inline(always)]
    pub fn observe(&mut self, time: Nanos, event: Event) {
        self.observe_control(time, event);
        self.observe_executive(event);
        match event {
            Event::ForceReset => (self.fed_at, self.timeout) = (Some(time), FAST_TIMEOUT),
            Event::Recover(recovery) => self.recovery = recovery,
            Event::Jump { caught: true, .. } => self.activity = Activity::Astray,
            Event::ClockStop => self.activity = Activity::Stopped,
            Event::Held | Event::PowerOff => {
                self.boot(self.cause);
                self.activity = Activity::Stopped;
                self.powered = event == Event::Held;
                self.network = None;
            }
            Event::Heat(heated) => self.heated = heated,
            Event::Can(CanEvent::Counters { tec, rec, state }) => self.can = (tec, rec, state),
            Event::Boot(cause) => self.boot(cause),
            Event::Tick(number) => {
                self.tick = Some(number);
                if self.activity == Activity::Asleep {
                    self.activity = Activity::Scheduler;
                }
            }
            Event::Start(task) => self.activity = Activity::Task(task),
            Event::Resume(task) => (self.activity, self.preempted) = (Activity::Task(task), None),
            Event::Preempt(task) => {
                (self.activity, self.preempted) = (Activity::Scheduler, Some(task))
            }
            Event::Finish(_) => self.activity = Activity::Scheduler,
            Event::Sleep => {
                // A run that was set aside and then deleted has no other end.
                (self.activity, self.preempted) = (Activity::Asleep, None);
                self.hung.clear();
            }
            Event::Hang(task) => self.hung.push(task),
            Event::Signal { signal, value } => self.values[usize::from(signal)] = value,
            Event::Error(error) => self.error = error,
            Event::WatchdogStart | Event::Feed => self.fed_at = Some(time),
            Event::Network(state) => self.network = Some(state),
            Event::Cable(plugged) => self.plugged = plugged,
            Event::Frame(message) => drop(self.sending.get_or_insert((time, message))),
            Event::FrameEnd(delivery) if delivery != Delivery::Overrun => self.sending = None,
            _ => {}
        }
    }

    #[inline(always)]
    fn observe_executive(&mut self, event: Event) {
        match event {
            Event::Switch(task) => {
                (self.activity, self.switching_to) = (Activity::Scheduler, Some(task))
            }
            Event::Start(_) | Event::Resume(_) | Event::Sleep => self.switching_to = None,
            Event::Abort(task) => {
                self.hung.retain(|hung| *hung != task);
                self.preempted.take_if(|preempted| *preempted == task);
                if self.activity == Activity::Task(task) {
                    self.activity = Activity::Scheduler;
                }
            }
            Event::Voting(voting::VotingEvent::Became(role, _)) => self.voter.role = role,
            Event::Voting(voting::VotingEvent::Status(symbol)) => {
                self.voter.status = symbol;
                self.voter.offer.take_if(|_| symbol == voting::status::NULL);
            }
            Event::Voting(voting::VotingEvent::Assignment(symbol)) => {
                self.voter.assignment = symbol
            }
            Event::Voting(voting::VotingEvent::Offered(word)) => self.voter.offer = Some(word),
            Event::CanOpen(canopen::CanOpenEvent::Entered(state)) => self.canopen = Some(state),
            _ => {}
        }
    }

    #[inline(always)]
    fn observe_control(&mut self, time: Nanos, event: Event) {
        let since = &mut self.out_of_control_since;
        match event {
            Event::Hang(_) | Event::ClockStop | Event::Jump { caught: true, .. } => {
                *since = since.or(Some(time))
            }
            Event::Finish(task) if self.steering.contains(&task) => *since = None,
            Event::Boot(_) if self.steering.is_empty() => *since = None,
            Event::Recover(Recovery::FailSilent) | Event::Held | Event::PowerOff => *since = None,
            _ => {}
        }
    }

    fn boot(&mut self, cause: ResetCause) {
        (self.timeout, self.recovery) = (self.usual_timeout, Recovery::Reset);
        (self.cause, self.powered, self.can) = (cause, true, (0, 0, FaultState::Active));
        self.activity = Activity::Asleep;
        self.preempted = None;
        self.hung.clear();
        (self.switching_to, self.canopen, self.voter.role) = (None, None, voting::Role::Testing);
        self.tick = None;
        self.error = None;
        self.fed_at = None;
        for &(signal, starts) in &self.sampled {
            self.values[signal] = starts;
        }
    }
}
