//! A firmware that takes only the scheduler from Ticklab: two tasks on an STM32F103.

#![no_std]
#![no_main]

use cortex_m::peripheral::syst::SystClkSource;
use ticklab_core::textbook::executives::cooperative::StaticScheduler;

static SCHEDULER: StaticScheduler<2> = StaticScheduler::new();

#[cortex_m_rt::exception]
fn SysTick() {
    SCHEDULER.tick();
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // Each task has a delay and a period, in ticks of 1 ms.
    assert!(SCHEDULER.add_task(blink, 0, 500).is_ok());
    assert!(SCHEDULER.add_task(report, 300, 1000).is_ok());
    start_hardware();
    loop {
        SCHEDULER.dispatch();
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
