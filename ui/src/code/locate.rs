//! Which line of `core` the processor is at.

use ticklab_core::TaskId;
use ticklab_core::course::lock::Line;
use ticklab_core::course::sampler::Driver;
use ticklab_core::node::Job;
use ticklab_core::node::config::{Executive, Mistake, Role, SignalKind};
use ticklab_core::node::event::Event;
use ticklab_core::node::step::Step;
use ticklab_core::textbook::drivers::watchdog::Recovery;
use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::executives::cooperative::Kind;
use ticklab_core::textbook::protocols::shared_clock::NetworkState;
use ticklab_scenario::NodeSpec;
use ticklab_sim::Moment;
use ticklab_trace::status::{Activity, Status};

use super::listings::*;
use super::locate_executives as executives;
use crate::session::Now;

/// The run of the task that has the processor.
pub fn running_job(now: &Now, moment: &Moment) -> Option<Job> {
    let Activity::Task(task) = moment.stats().nodes[now.node].status.activity else {
        return None;
    };
    moment.engine().node(now.node).job_of(task)
}

pub fn place(now: &Now) -> Place {
    let (node, status) = (
        &now.scenario.nodes[now.node],
        &now.described().stats().nodes[now.node].status,
    );
    let of_event = now.event.and_then(|event| {
        executives::of_event(node, event).or_else(|| place_of_event(node, status, event))
    });
    let place = of_event.unwrap_or_else(|| {
        match (
            running_job(now, now.described()),
            status.activity,
            status.network,
        ) {
            (Some(job), ..) => place_of_job(node, job),
            (_, Activity::Scheduler, _) => COUNT_DOWN,
            (_, _, Some(NetworkState::Silent)) => SILENCE,
            (_, _, Some(NetworkState::Starting)) => SEND_START,
            (_, _, Some(NetworkState::Waiting)) => WAIT_FOR_START,
            (_, _, Some(NetworkState::ShutDown)) => SHUT_DOWN,
            (_, _, Some(NetworkState::Replacing)) => REPLACE,
            (_, _, Some(NetworkState::Restarting)) => RESTART,
            _ if node.config.role == Role::Alone && status.sending.is_some() => ASLEEP,
            _ if status.sending.is_some() && node.config.role == Role::Slave => SEND_ACK,
            _ if status.sending.is_some() => SEND_TICK,
            (_, Activity::Astray, _) => FORCE_RESET,
            _ if status.recovery == Recovery::FailSilent => FAIL_SILENT,
            _ => ASLEEP,
        }
    });
    executives::in_place_of(node.config.executive, as_this_node_has_it(node, place))
}

/// Some nodes run other code in place of the usual update and dispatcher.
fn as_this_node_has_it(node: &NodeSpec, place: Place) -> Place {
    match (node.config.mistake, place) {
        (_, COUNT_DOWN | RELEASE) if node.config.executive == Executive::OneTask => ONE_TASK,
        (Some(Mistake::WrongSlave), CHECK_ACK | SEND_TICK | REPLACE | SHUT_DOWN) => HANDOUT_ACK,
        (Some(Mistake::LateReload), COUNT_DOWN) => HANDOUT_COUNT,
        (Some(Mistake::LateReload), RELEASE | OVERFLOW) => HANDOUT_RELEASE,
        (Some(Mistake::UnguardedRunMe), COUNT_DOWN) => UNGUARDED_COUNT,
        (Some(Mistake::UnguardedRunMe), RELEASE) => UNGUARDED_RELEASE,
        (Some(Mistake::UnguardedRunMe), FINISH) => STORE_RUN_ME,
        _ => place,
    }
}

/// `None` for an event that comes from outside the program, or from the running task.
fn place_of_event(node: &NodeSpec, status: &Status, event: Event) -> Option<Place> {
    let is_slave = node.config.role == Role::Slave;
    let is_loop =
        node.config.executive == Executive::SuperLoop || status.recovery == Recovery::LimpHome;
    let in_task = matches!(status.activity, Activity::Task(_));
    Some(match event {
        Event::Boot(_) => BOOT,
        Event::Release(_) | Event::Start(_) if is_loop => LOOP_STARTS,
        Event::Finish(_) if is_loop => LOOP_RUNS,
        Event::Tick(_) if is_slave => SLAVE_TICKS,
        Event::Tick(_) => COUNT_DOWN,
        Event::Release(task) if node.config.tasks[usize::from(task)].handler => HANDLER,
        Event::Finish(task)
            if node.config.tasks[usize::from(task)].handler
                || node.config.executive == Executive::OneTask =>
        {
            RUN_PREEMPTIVE
        }
        Event::Resume(_) if node.config.executive == Executive::RoundRobin => NEXT_TURN,
        Event::Forget { .. } => STORE_RUN_ME,
        Event::ForceReset => FORCE_RESET,
        Event::Recover(Recovery::FailSilent) => FAIL_SILENT,
        Event::Recover(_) => LIMP_HOME,
        Event::Release(_) => RELEASE,
        Event::Overflow(_) => OVERFLOW,
        Event::Start(task) => caller_of(node, task),
        Event::Finish(_) => FINISH,
        Event::Preempt(_) => PREEMPT,
        Event::Return => RETURN,
        Event::Resume(_) => RESUME,
        Event::Sleep => GO_TO_SLEEP,
        Event::Add(_) | Event::Error(Some(Error::TooManyTasks)) => ADD,
        Event::Delete { .. } if in_task => DELETE,
        Event::Delete { .. } => FREE_SLOT,
        Event::Error(Some(Error::CannotDeleteTask)) => CANNOT_DELETE,
        Event::Error(_) => SHOW_ERROR,
        Event::WatchdogStart => START_WATCHDOG,
        Event::Feed if is_slave && !in_task => SLAVE_FEEDS,
        Event::Feed => FEED,
        Event::Network(NetworkState::Running) | Event::Frame(_)
            if is_slave && status.tick.is_none() =>
        {
            SEND_ECHO
        }
        Event::Network(NetworkState::Running) => ALL_STARTED,
        Event::Ack { .. } if status.network == Some(NetworkState::Starting) => CHECK_ECHO,
        Event::Ack { .. } => CHECK_ACK,
        Event::Signal { signal, .. }
            if node.config.driver_enable == Some(signal) && status.network.is_some() =>
        {
            ENABLE_DRIVER
        }
        Event::Signal { signal, .. }
            if node.config.watchdog_pin == Some(signal) && status.network.is_some() =>
        {
            SLAVE_FEEDS
        }
        Event::Signal { signal, .. } if !in_task => {
            match (node.signal_kind(signal), status.network) {
                (SignalKind::Variable, Some(NetworkState::Running)) if is_slave => TAKE_TICK_DATA,
                (SignalKind::Variable, Some(NetworkState::Running)) => TAKE_ACK_DATA,
                (SignalKind::Output, network) if network != Some(NetworkState::ShutDown) => {
                    START_SIGNALS
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn caller_of(node: &NodeSpec, task: TaskId) -> Place {
    if let Some(place) = executives::caller_of(node, task) {
        return place;
    }
    match node.config.kind_of(task) {
        _ if node.config.tasks[usize::from(task)].handler => RUN_DIRECTLY,
        _ if node.config.executive == Executive::SuperLoop
            || node.config.tasks[usize::from(task)].limp_home =>
        {
            LOOP_RUNS
        }
        _ if node.config.executive == Executive::OneTask => RUN_DIRECTLY,
        Kind::Preemptive => RUN_PREEMPTIVE,
        Kind::Cooperative => DISPATCH,
    }
}

/// A `work` step stands for the time of the function beside it, so that function is shown.
fn place_of_job(node: &NodeSpec, job: Job) -> Place {
    if job.is_between_read_and_write() {
        return LOAD_RUN_ME;
    }
    let task = node.config.tasks[usize::from(job.task())];
    let steps = node.config.steps_of(&task);
    let (begun, to_come) = steps.split_at(job.step().map_or(0, |step| usize::from(step) + 1));
    // Nor is a step that only hands a result to the hardware the point of its task.
    let is_hand_over = |step: &&Step| steps.len() > 2 && matches!(step, Step::HardwarePwm(_));
    begun
        .iter()
        .rev()
        .chain(to_come)
        .filter(|step| !is_hand_over(step))
        .find_map(place_of_step)
        .unwrap_or_else(|| caller_of(node, job.task()))
}

#[deny(
    clippy::wildcard_enum_match_arm,
    reason = "a new step must be given its place here"
)]
fn place_of_step(step: &Step) -> Option<Place> {
    Some(match step {
        Step::Toggle(_) => TOGGLE,
        Step::Own(own) => OWN_TASKS[own.index()],
        Step::Feed => FEED,
        Step::IfPressed(_) => READ_BUTTON,
        Step::EmergencyStop(..) => READ_STOP,
        Step::ShowResetCause(_) => SHOW_RESET_CAUSE,
        Step::SoftwarePwm(..) => SOFTWARE_PWM,
        Step::HardwarePwm(_) => HARDWARE_PWM,
        Step::Junction(_) => GIVE_ORDERS,
        Step::ShowOrder(_) => SHOW_ORDER,
        Step::WaitFor(_) => WAIT,
        Step::ForceReset => FORCE_RESET,
        Step::Lock(Line::Check, _) => CHECK_LOCK,
        Step::Lock(Line::Lock, _) => TAKE_LOCK,
        Step::Lock(Line::Enter, _) => ENTER,
        Step::Lock(Line::Leave, _) => LEAVE,
        Step::Lock(..) => RELEASE_LOCK,
        Step::Compensate(_) => COMPENSATE,
        Step::Cruise(_) => PID,
        Step::Car(_) => CAR,
        Step::Follow(..) => FOLLOW,
        Step::CountFrames(_) => COUNT_FRAMES,
        Step::Motor(_) => TURN_MOTOR,
        Step::CountPulses(_) => COUNT_PULSES,
        Step::MotorControl(_) => INTEGER_PID,
        Step::SendNext => SEND_NEXT,
        Step::HandoutPwm(..) => HANDOUT_PWM,
        Step::ScaleLoop(..) => SCALE_LOOP,
        Step::Sample(sampler) => match sampler.driver {
            Driver::Max150(_) => MAX150,
            Driver::Max1110(_) => MAX1110,
            Driver::Max127(_) => MAX127,
            Driver::HandoutMax150(_) => HANDOUT_MAX150,
            Driver::OnChip(_) => ON_CHIP,
            _ => return None,
        },
        Step::Call(primitive) => executives::of_primitive(*primitive),
        Step::Receive(_) => RECEIVE,
        Step::TestSaturation(_) => SATURATION,
        Step::Poll(_) => POLL,
        Step::Boot(step) => return executives::of_start_up(step),
        Step::ServeMonitor(_) => SERVE_MONITOR,
        Step::Console(_) => CONSOLE,
        Step::Vote(_) => RUN_PHASE,
        Step::Filter(..) => FILTER,
        Step::CanOpen(service) => return executives::of_canopen(service),
        // These have no function of their own to show.
        Step::Work(_)
        | Step::Hang
        | Step::Set(..)
        | Step::Add(_)
        | Step::Delete(_)
        | Step::IfOn(_)
        | Step::Mask(_)
        | Step::SendFrame(_)
        | Step::FeelThrottle(_)
        | Step::Copy(..)
        | Step::LockScheduler(_)
        | Step::Raise(_)
        | Step::Count(_)
        | Step::Referee(_) => return None,
        _ => return None,
    })
}
