//! The twin of `checks/bench/plain.c`, on Ticklab's scheduler. `TASKS` in the environment sizes its table.

#![no_std]
#![no_main]

use core::hint::black_box;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use ticklab_core::textbook::executives::cooperative::StaticScheduler;

const TASKS: usize = match option_env!("TASKS") {
    Some(count) => match usize::from_str_radix(count, 10) {
        Ok(count) => count,
        Err(_) => panic!("TASKS is not a number"),
    },
    None => 1,
};

static SCHEDULER: StaticScheduler<TASKS> = StaticScheduler::new();
static RUNS: AtomicU32 = AtomicU32::new(0);

fn count_a_run() {
    RUNS.store(runs_so_far() + 1, Relaxed);
}

extern "C" fn add(_slot: u16, period: u16) {
    // `black_box` keeps the call to the task indirect, as it is in C. The benchmark counts the
    // runs, so it would notice a task that had not been added.
    let _ = SCHEDULER.add_task(black_box(count_a_run), 0, period);
}

extern "C" fn tick() {
    SCHEDULER.tick();
}

extern "C" fn dispatch() {
    SCHEDULER.dispatch();
}

extern "C" fn runs_so_far() -> u32 {
    RUNS.load(Relaxed)
}

#[repr(C)]
struct Entries(
    extern "C" fn(u16, u16),
    extern "C" fn(),
    extern "C" fn(),
    extern "C" fn() -> u32,
);

#[unsafe(link_section = ".entries")]
#[unsafe(export_name = "_start")]
static ENTRIES: Entries = Entries(add, tick, dispatch, runs_so_far);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::asm::udf()
}
