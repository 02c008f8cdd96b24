//! The schedulers that a scenario can name, and the settings that each one uses.

use ticklab_core::node::config::Executive;
use ticklab_core::textbook::executives::priority::Policy;

/// What a scenario's reader, and a form that edits it, must know of a scheduler.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SchedulerTraits {
    /// Its name in a file.
    pub name: &'static str,
    /// Its name on screen.
    pub title: &'static str,
    /// The code that runs it.
    pub executive: Executive,
    /// Whether a node must have a tick to use it.
    pub needs_tick: bool,
    /// Whether its node can be the master or a slave of a shared clock.
    pub can_share_clock: bool,
    /// Whether its tasks wait in a table, with a Delay and a RunMe counter each.
    pub has_table: bool,
    /// Whether the timing of its tasks is kept in the node's plan, as opposed to counts of ticks.
    pub has_plan: bool,
    /// Whether its tasks are usually timed by a `delay` and a `period`.
    pub has_periods: bool,
    /// Whether a task that is marked `preemptive` can pre-empt another.
    pub allows_preemptive_tasks: bool,
    /// Whether a task's `priority` decides its turn.
    pub ranks_by_priority: bool,
    /// Whether the node's `quantum` decides when tasks take turns.
    pub has_quantum: bool,
    /// The keys that it uses, out of those that only some schedulers have. A scenario that gives
    /// it another scheduler's key gets a note.
    pub keys: &'static [&'static str],
}

/// The keys, on a node or on a task, that ask for something which only the priority kernel does.
pub(crate) const KERNEL_KEYS: &[&str] = &[
    "preemption",
    "ties",
    "switch_cost",
    "quantum",
    "on_miss",
    "jitter",
    "releases",
];

/// The other schedulers with a task table are described by how they differ from this one.
const COOPERATIVE: SchedulerTraits = SchedulerTraits {
    name: "cooperative",
    title: "co-operative",
    executive: Executive::Cooperative,
    needs_tick: true,
    can_share_clock: true,
    has_table: true,
    has_plan: false,
    has_periods: true,
    allows_preemptive_tasks: false,
    ranks_by_priority: false,
    has_quantum: false,
    keys: &[],
};

/// What all the policies of the priority kernel have in common.
const fn kernel(name: &'static str, title: &'static str, policy: Policy) -> SchedulerTraits {
    SchedulerTraits {
        name,
        title,
        executive: Executive::Priority(policy),
        needs_tick: false,
        can_share_clock: false,
        has_table: false,
        has_plan: true,
        has_periods: true,
        allows_preemptive_tasks: true,
        ranks_by_priority: false,
        has_quantum: false,
        keys: KERNEL_KEYS,
    }
}

/// A file cannot name this one. The reader chooses it when `round-robin` is given one of
/// [`KERNEL_KEYS`].
const ROUND_ROBIN_ON_KERNEL: SchedulerTraits = SchedulerTraits {
    has_quantum: true,
    ..kernel("round-robin", "round robin", Policy::RoundRobin)
};

impl SchedulerTraits {
    /// Every scheduler that a file can name.
    pub const ALL: &[SchedulerTraits] = &[
        SchedulerTraits {
            name: "super-loop",
            title: "super loop",
            executive: Executive::SuperLoop,
            needs_tick: false,
            can_share_clock: false,
            has_table: false,
            has_periods: false,
            ..COOPERATIVE
        },
        COOPERATIVE,
        SchedulerTraits {
            name: "hybrid",
            title: "hybrid",
            executive: Executive::Hybrid,
            allows_preemptive_tasks: true,
            ..COOPERATIVE
        },
        SchedulerTraits {
            name: "one-task",
            title: "one-task",
            executive: Executive::OneTask,
            has_table: false,
            has_periods: false,
            ..COOPERATIVE
        },
        SchedulerTraits {
            name: "255-tick",
            title: "255-tick",
            executive: Executive::ByteCooperative,
            ..COOPERATIVE
        },
        SchedulerTraits {
            name: "round-robin",
            title: "round robin",
            executive: Executive::RoundRobin,
            has_quantum: true,
            ..COOPERATIVE
        },
        kernel("fifo", "FIFO", Policy::Fifo),
        SchedulerTraits {
            ranks_by_priority: true,
            ..kernel("fp", "fixed priority", Policy::FixedPriority)
        },
        kernel("rm", "rate-monotonic", Policy::RateMonotonic),
        kernel("dm", "deadline-monotonic", Policy::DeadlineMonotonic),
        kernel("edf", "EDF", Policy::EarliestDeadline),
        SchedulerTraits {
            has_quantum: true,
            ..kernel("llf", "least laxity", Policy::LeastLaxity)
        },
        SchedulerTraits {
            name: "flags",
            title: "flags",
            executive: Executive::Flags,
            needs_tick: false,
            can_share_clock: false,
            has_table: false,
            has_plan: true,
            has_periods: true,
            allows_preemptive_tasks: false,
            ranks_by_priority: true,
            has_quantum: false,
            keys: &["releases", "test_cost", "raised_by"],
        },
        SchedulerTraits {
            name: "foreground-background",
            title: "frames",
            executive: Executive::ForegroundBackground,
            needs_tick: true,
            can_share_clock: false,
            has_table: false,
            has_plan: true,
            has_periods: false,
            allows_preemptive_tasks: false,
            ranks_by_priority: false,
            has_quantum: false,
            keys: &["mode", "modes", "frame_mask", "background"],
        },
    ];

    /// The traits of an executive.
    ///
    /// # Panics
    /// If the executive is missing from [`Self::ALL`]. A test checks that none is.
    pub fn of(executive: Executive) -> &'static SchedulerTraits {
        Self::ALL
            .iter()
            .chain([&ROUND_ROBIN_ON_KERNEL])
            .find(|scheduler| scheduler.executive == executive)
            .expect("every executive needs an entry in SchedulerTraits::ALL")
    }

    /// The traits of the scheduler that has this name in a file.
    pub fn named(name: &str) -> Option<&'static SchedulerTraits> {
        Self::ALL.iter().find(|scheduler| scheduler.name == name)
    }

    /// Whether it is one of the policies of the priority kernel.
    pub fn is_kernel(&self) -> bool {
        matches!(self.executive, Executive::Priority(_))
    }
}

/// Each scheduler's name in a file.
pub const SCHEDULERS: &[(&str, Executive)] = &{
    // A constant cannot use an iterator, so the list is filled by index.
    let mut names = [("", Executive::SuperLoop); SchedulerTraits::ALL.len()];
    let mut index = 0;
    while index < names.len() {
        let scheduler = &SchedulerTraits::ALL[index];
        names[index] = (scheduler.name, scheduler.executive);
        index += 1;
    }
    names
};
