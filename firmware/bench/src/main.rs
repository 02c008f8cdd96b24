//! The twin of `bench/plain.c`, on Ticklab's scheduler. `TASKS` in the environment sizes its table.

#![no_std]
#![no_main]

use core::arch::asm;
use core::mem::MaybeUninit;

use ticklab_core::scheduler::{Kind, Scheduler, Slot};

const TASKS: usize = match option_env!("TASKS") {
    Some(count) => match usize::from_str_radix(count, 10) {
        Ok(count) => count,
        Err(_) => panic!("TASKS is not a number"),
    },
    None => 1,
};

type Table = Scheduler<[Slot; TASKS]>;

static mut SCHEDULER: MaybeUninit<Table> = MaybeUninit::uninit();
static mut FUNCTIONS: [Option<fn()>; TASKS] = [None; TASKS];
static mut RUNS: u32 = 0;

/// The caller must be the tick interrupt, or have it masked.
unsafe fn scheduler() -> &'static mut Table {
    // SAFETY: the first call of `add` has written it, and the caller keeps all others out.
    unsafe { &mut *(&raw mut SCHEDULER).cast() }
}

fn masked<T>(action: impl FnOnce(&mut Table) -> T) -> T {
    // SAFETY: the interrupt is masked for as long as the reference lives.
    unsafe {
        asm!("cpsid i");
        let result = action(scheduler());
        asm!("cpsie i");
        result
    }
}

fn count_a_run() {
    // SAFETY: only the main loop touches it.
    unsafe { (&raw mut RUNS).write_volatile(runs_so_far() + 1) }
}

extern "C" fn add(slot: u16, period: u16) {
    // SAFETY: the tick has not begun. The volatile write keeps the call indirect, as it is in C.
    unsafe {
        if slot == 0 {
            SCHEDULER = MaybeUninit::new(Scheduler::new([Slot::EMPTY; TASKS]));
        }
        (&raw mut FUNCTIONS[usize::from(slot)]).write_volatile(Some(count_a_run));
    }
    let _ = masked(|table| table.add_task(slot, 0, period, Kind::Cooperative));
}

extern "C" fn tick() {
    // SAFETY: this is the tick interrupt.
    unsafe { scheduler() }.update(|_| {});
}

extern "C" fn dispatch() {
    while let Some(task) = masked(|table| table.next_task(Kind::Cooperative)) {
        // SAFETY: nothing writes it after `add`.
        if let Some(run) = unsafe { FUNCTIONS[usize::from(task)] } {
            run();
        }
        masked(|table| table.task_finished(Kind::Cooperative));
    }
}

extern "C" fn runs_so_far() -> u32 {
    // SAFETY: only the main loop touches it.
    unsafe { (&raw const RUNS).read_volatile() }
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
    // SAFETY: it stops the emulator.
    unsafe { asm!("udf #0", options(noreturn)) }
}
