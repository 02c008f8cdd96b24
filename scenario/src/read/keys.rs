//! The keys that each kind of table may have.

pub const TOP: &[&str] = &[
    "format", "duration", "seed", "node", "link", "input", "fault", "car", "coupling",
];
pub const CAR: &[&str] = &["speed_kmh"];
pub const NODE: &[&str] = &[
    "name",
    "scheduler",
    "tick",
    "tick_cost",
    "slots",
    "drift_ppm",
    "task",
    "pin",
    "variable",
    "watchdog",
    "master",
    "slave",
    "timer",
    "battery",
    "memory",
    "adc",
    "oscillator_watchdog",
    "can",
    "count",
    "hot_ppm",
    "mistake",
    "preemption",
    "ties",
    "switch_cost",
    "quantum",
    "on_miss",
    "test_cost",
    "mode",
    "serial",
    "external_memory",
    "voting",
    "canopen",
    "guarding",
];
pub const TIMER: &[&str] = &[
    "clock_hz",
    "clocks_a_count",
    "register",
    "thermometer",
    "ppm_a_degree",
];
pub const ADC: &[&str] = &["chip", "input", "ohms", "killed_by"];
pub const BATTERY: &[&str] = &["capacity_mah", "awake_ma", "asleep_ma"];
pub const MEMORY: &[&str] = &["bytes", "program_bytes", "fill"];
pub const TASK: &[&str] = &[
    "name",
    "delay",
    "period",
    "takes",
    "preemptive",
    "deadline",
    "priority",
    "at_boot",
    "steps",
    "interrupt",
    "limp_home",
    "steers",
    "jitter",
    "releases",
    "on_miss",
    "blocking",
    "raised_by",
    "frame_mask",
    "modes",
    "background",
];
pub const PIN: &[&str] = &[
    "name",
    "device",
    "label",
    "colour",
    "starts",
    "pwm_period",
    "safe",
    "gpio",
];
pub const VARIABLE: &[&str] = &[
    "name", "label", "starts", "min", "max", "knob", "decimals", "unit", "hex", "slider", "sampled",
];
pub const WATCHDOG: &[&str] = &["timeout", "fed_by", "drift_ppm", "recovery", "toggled_by"];
pub const MASTER: &[&str] = &["link", "silence", "slaves", "send", "receive", "on_loss"];
pub const CAN: &[&str] = &["link", "version", "filter", "mask"];
pub const COUPLING: &[&str] = &["from", "to"];
pub const MAILBOX: &[&str] = &["id", "send", "receive"];
pub const SLAVE: &[&str] = &[
    "link",
    "id",
    "send",
    "receive",
    "backup_for",
    "driver_enable",
];
pub const LINK: &[&str] = &["name", "kind", "baud", "output"];
pub const SERIAL: &[&str] = &["link", "fifo"];
pub const EXTERNAL_MEMORY: &[&str] = &["red", "green"];
pub const VOTING: &[&str] = &["link"];
pub const CANOPEN: &[&str] = &["link", "id", "guard_time", "life_factor"];
pub const GUARDING: &[&str] = &[
    "link",
    "method",
    "takes",
    "hold_up",
    "period",
    "priority",
    "life_factor",
];
pub const INPUT: &[&str] = &["at", "node", "set", "to", "for", "call", "type"];
pub const FAULT: &[&str] = &[
    "at",
    "node",
    "kind",
    "task",
    "permanent",
    "to",
    "for",
    "line",
    "address",
    "variable",
    "channel",
];
