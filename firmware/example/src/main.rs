//! A firmware that takes only the scheduler from Ticklab: two tasks on an STM32F103.

#![no_std]
#![no_main]

use core::cell::RefCell;

use cortex_m::peripheral::syst::SystClkSource;
use critical_section::Mutex;
use ticklab_core::scheduler::{Kind, Scheduler, Slot};

/// A task's id is its place here. Each has a delay and a period, in ticks.
const TASKS: [(fn(), u16, u16); 2] = [(blink, 0, 500), (report, 300, 1000)];

type Table = Scheduler<[Slot; TASKS.len()]>;

static SCHEDULER: Mutex<RefCell<Option<Table>>> = Mutex::new(RefCell::new(None));

/// The interrupt and the main loop both change RunMe, so each call is a critical section.
fn with_scheduler<T>(action: impl FnOnce(&mut Table) -> T) -> Option<T> {
    critical_section::with(|section| SCHEDULER.borrow_ref_mut(section).as_mut().map(action))
}

#[cortex_m_rt::exception]
fn SysTick() {
    with_scheduler(|scheduler| scheduler.update(|_| {}));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut scheduler = Scheduler::new([Slot::EMPTY; TASKS.len()]);
    for (id, (_, delay, period)) in (0..).zip(TASKS) {
        assert!(
            scheduler
                .add_task(id, delay, period, Kind::Cooperative)
                .is_ok()
        );
    }
    critical_section::with(|section| SCHEDULER.replace(section, Some(scheduler)));
    start_hardware();
    loop {
        while let Some(Some(id)) = with_scheduler(|table| table.next_task(Kind::Cooperative)) {
            TASKS[usize::from(id)].0();
            with_scheduler(|table| table.task_finished(Kind::Cooperative));
        }
        cortex_m::asm::wfi();
    }
}

// Your own firmware would use its chip's HAL from here on.

/// None of the chip's own interrupts is used, but the linker wants a table.
#[unsafe(link_section = ".vector_table.interrupts")]
#[unsafe(no_mangle)]
static __INTERRUPTS: [usize; 1] = [0];

const RCC_APB2ENR: usize = 0x4002_1018;
const RCC_APB1ENR: usize = 0x4002_101C;
const GPIOA_CRL: usize = 0x4001_0800;
const GPIOA_ODR: usize = 0x4001_080C;
const USART2_DR: usize = 0x4000_4404;
const USART2_BRR: usize = 0x4000_4408;
const USART2_CR1: usize = 0x4000_440C;
const CLOCK_HZ: u32 = 8_000_000;

/// Toggles PA5, the Nucleo's LED.
fn blink() {
    // SAFETY: the register is always there.
    let levels = unsafe { (GPIOA_ODR as *const u32).read_volatile() };
    write(GPIOA_ODR, levels ^ 1 << 5);
}

fn report() {
    write(USART2_DR, b'.'.into());
}

fn start_hardware() {
    write(RCC_APB2ENR, 1 << 2); // Port A.
    write(RCC_APB1ENR, 1 << 17); // USART2.
    write(GPIOA_CRL, 0x4424_4A44); // PA5 is an output, and PA2 the USART's.
    write(USART2_BRR, CLOCK_HZ / 9600);
    write(USART2_CR1, 1 << 13 | 1 << 3); // On, and sending.
    let Some(mut core) = cortex_m::Peripherals::take() else {
        return;
    };
    core.SYST.set_clock_source(SystClkSource::Core);
    core.SYST.set_reload(CLOCK_HZ / 1000 - 1);
    core.SYST.clear_current();
    core.SYST.enable_interrupt();
    core.SYST.enable_counter();
}

fn write(register: usize, value: u32) {
    // SAFETY: each caller names one of the registers above.
    unsafe { (register as *mut u32).write_volatile(value) };
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::asm::udf()
}
