//! Sentences for the priority, flag and foreground executives, where a task table's would be wrong.

use ticklab_core::TaskId;
use ticklab_core::node::config::Executive;
use ticklab_core::node::event::Event;
use ticklab_core::node::plan::Activation;
use ticklab_core::textbook::executives::frames::FRAMES;
use ticklab_core::textbook::executives::priority::{OnMiss, Policy};
use ticklab_scenario::console::write_call;
use ticklab_scenario::duration::show;

use super::Narrator;
use crate::status::Activity;

impl Narrator<'_> {
    fn activation(&self, task: TaskId) -> Option<&Activation> {
        self.node
            .config
            .plan
            .duties
            .get(usize::from(task))
            .filter(|activation| !matches!(activation, Activation::None))
    }

    fn has_duties(&self) -> bool {
        !self.node.config.plan.duties.is_empty() && !self.is_super_loop()
    }

    pub(super) fn situation_of_executive(&self) -> Option<String> {
        let status = Some(&self.stats.status).filter(|_| self.has_duties())?;
        let is_testing = self.node.config.executive == Executive::Flags;
        Some(match (status.activity, status.switching_to) {
            (Activity::Scheduler, Some(task)) => format!(
                "The kernel is switching to {}, and meanwhile no task runs.",
                self.name(task)
            ),
            (Activity::Scheduler | Activity::Asleep, _)
                if is_testing && self.longest_waiting().is_some() =>
            {
                "A bit is set, and the loop is on its way to it.".to_owned()
            }
            (Activity::Scheduler, _) if is_testing => {
                "The loop has begun again from the top, and finds every bit clear.".to_owned()
            }
            (Activity::Scheduler, _) => "The tick interrupt has the processor.".to_owned(),
            (Activity::Asleep, _) if is_testing => {
                "Every bit is clear, so the loop waits for an interrupt.".to_owned()
            }
            (Activity::Asleep, _)
                if status.recovery
                    == ticklab_core::textbook::drivers::watchdog::Recovery::Reset =>
            {
                "No job is ready, so the processor sleeps.".to_owned()
            }
            (Activity::Task(task), _)
                if matches!(self.activation(task), Some(Activation::Background))
                    && !status.hung.contains(&task) =>
            {
                format!(
                    "The foreground is done, so {} has the rest of the frame.",
                    self.name(task)
                )
            }
            _ => return None,
        })
    }

    pub(super) fn event_of_executive(&self, event: Event) -> Option<String> {
        let executive = Some(self.node.config.executive).filter(|_| self.has_duties())?;
        match (event, executive) {
            (Event::Release(task) | Event::Start(task) | Event::Finish(task), _)
                if self.activation(task).is_none() =>
            {
                None
            }
            (Event::Return, _) => Some("The interrupt ends.".to_owned()),
            (Event::Sleep, _) => self.situation_of_executive(),
            (Event::Preempt(task), _) => Some(format!(
                "An interrupt takes the processor from {}.",
                self.name(task)
            )),
            _ => self.under(executive, event),
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn under(&self, executive: Executive, event: Event) -> Option<String> {
        match executive {
            Executive::Priority(policy) => self.under_kernel(event, policy),
            Executive::Flags => self.under_flags(event),
            Executive::ForegroundBackground => self.under_frames(event),
            // The parent module has the sentences for these.
            Executive::SuperLoop
            | Executive::Cooperative
            | Executive::Hybrid
            | Executive::OneTask
            | Executive::ByteCooperative
            | Executive::RoundRobin => None,
            _ => unreachable!(),
        }
    }

    /// Why the policy prefers this task's job.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn reason(&self, task: TaskId, policy: Policy) -> String {
        let released = self
            .stats
            .jobs
            .unfinished(task)
            .front()
            .map_or(self.now, |job| job.released);
        let deadline = self
            .node
            .task(task)
            .deadline
            .map(|allowed| released + allowed);
        let by_priority = || "no ready task has a higher priority".to_owned();
        match policy {
            Policy::Fifo => "it has been ready longest".to_owned(),
            Policy::RoundRobin => "it is its turn".to_owned(),
            Policy::FixedPriority => by_priority(),
            Policy::RateMonotonic => "no ready task has a shorter period".to_owned(),
            Policy::DeadlineMonotonic => "no ready task has a shorter relative deadline".to_owned(),
            Policy::EarliestDeadline => deadline.map_or_else(by_priority, |at| {
                format!("no ready job is due before its deadline, {}", show(at))
            }),
            Policy::LeastLaxity => deadline.map_or_else(by_priority, |at| {
                format!(
                    "no ready job has less time to spare than it has before {}",
                    show(at)
                )
            }),
            _ => unreachable!(),
        }
    }

    fn under_kernel(&self, event: Event, policy: Policy) -> Option<String> {
        Some(match event {
            Event::Tick(_) => {
                "The timer ticks, and its interrupt takes some of the processor's time.".to_owned()
            }
            Event::Release(task) => match self.node.task(task).deadline {
                Some(allowed) => format!(
                    "A job of {} is released, and must finish by {}.",
                    self.name(task),
                    show(self.now + allowed)
                ),
                None => format!("A job of {} is released.", self.name(task)),
            },
            Event::Ready(task) => format!(
                "The jitter of {} is over, so its job is ready at last.",
                self.name(task)
            ),
            Event::Switch(task) => format!(
                "The kernel begins to switch to {}, because {}.",
                self.name(task),
                self.reason(task, policy)
            ),
            Event::Start(task) => format!(
                "{} starts, because {}.",
                self.name(task),
                self.reason(task, policy)
            ),
            Event::Resume(task) => format!(
                "{} carries on where it stopped, because {}.",
                self.name(task),
                self.reason(task, policy)
            ),
            Event::Finish(task) => format!("{} finishes its job.", self.name(task)),
            Event::Abort(task) => format!(
                "{} has reached its deadline unfinished, so the kernel stops that job.",
                self.name(task)
            ),
            Event::Overflow(task) if self.node.config.thread(task)?.on_miss == OnMiss::Skip => {
                format!(
                    "{} is due again before its last job has ended, so this release is skipped.",
                    self.name(task)
                )
            }
            Event::Overflow(task) => format!(
                "{} has as many unfinished jobs as the kernel can count, so this one is lost.",
                self.name(task)
            ),
            Event::Hang(task) => format!(
                "{} hangs, and no less urgent task can run while it does.",
                self.name(task)
            ),
            Event::SchedulerLock(true) => {
                "The running job locks the scheduler, so no other can pre-empt it.".to_owned()
            }
            Event::SchedulerLock(false) => {
                "The scheduler is unlocked, so a more urgent job may run again.".to_owned()
            }
            _ => return None,
        })
    }

    fn under_flags(&self, event: Event) -> Option<String> {
        Some(match event {
            Event::Release(task) if self.node.config.plan.on_port == Some(task) => format!(
                "A first byte has arrived, and its interrupt sets bit {task}, for {}.",
                self.name(task)
            ),
            Event::Release(task) => format!(
                "Bit {task} of the status register is set, which asks for {}.",
                self.name(task)
            ),
            Event::Overflow(task) => format!(
                "The bit of {} is still set from last time, so this request is lost.",
                self.name(task)
            ),
            Event::Start(task) => {
                let waited = self
                    .stats
                    .jobs
                    .unfinished(task)
                    .front()
                    .map_or(0, |job| self.now - job.released);
                format!(
                    "The loop finds bit {task} set, clears it, and calls {}, {} after it was set.",
                    self.name(task),
                    show(waited)
                )
            }
            Event::Finish(task) => format!(
                "{} returns, and the loop begins again from the top.",
                self.name(task)
            ),
            _ => return None,
        })
    }

    fn under_frames(&self, event: Event) -> Option<String> {
        let frame = self.stats.status.tick.unwrap_or(0) % FRAMES;
        let is_background = |task| matches!(self.activation(task), Some(Activation::Background));
        Some(match event {
            Event::Tick(_) => format!("The real-time interrupt comes, for frame {frame}."),
            Event::Overrun => format!(
                "The foreground is still running, so frame {frame} is skipped. That is overrun {}.",
                self.stats.overruns
            ),
            Event::Release(task) | Event::Start(task) if is_background(task) => format!(
                "The foreground is done, and it is the turn of {} in the background.",
                self.name(task)
            ),
            Event::Release(task) | Event::Start(task) => format!(
                "{} is active, and its mask has this frame's bit, so the foreground runs it.",
                self.name(task)
            ),
            Event::Resume(task) if is_background(task) => format!(
                "The foreground is done, so {} carries on where it stopped.",
                self.name(task)
            ),
            Event::Finish(task) => format!("{} returns.", self.name(task)),
            Event::Call(primitive) => format!(
                "The executive carries out `{}`.",
                write_call(primitive, self.node)
            ),
            _ => return None,
        })
    }
}
