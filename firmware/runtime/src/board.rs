//! What the runtime needs from a board.

use ticklab_core::Nanos;
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::peripherals::PortSettings;
use ticklab_core::node::stream::Transmitter;
use ticklab_core::textbook::drivers::watchdog::ResetCause;
use ticklab_core::textbook::protocols::can::Frame;

/// A reading of a board's timer, or a length of time, in microseconds.
pub type Micros = u64;

/// Later than any reading of the timer, with room to add to it.
pub(crate) const NEVER: Micros = Micros::MAX / 2;

pub(crate) const NANOS_A_MICRO: Nanos = 1000;

/// Whole microseconds, and the nanoseconds left over.
pub(crate) fn split(time: Nanos) -> (Micros, u32) {
    // Dividing 64 bits is slow, and most times are short.
    match u32::try_from(time) {
        Ok(short) => (
            (short / NANOS_A_MICRO as u32).into(),
            short % NANOS_A_MICRO as u32,
        ),
        Err(_) => (time / NANOS_A_MICRO, (time % NANOS_A_MICRO) as u32),
    }
}

/// Rounds up.
pub(crate) fn micros(time: Nanos) -> Micros {
    let (whole, odd) = split(time);
    whole + Micros::from(odd > 0)
}

/// What a link's receiver holds.
pub enum Reception {
    /// Eight or nine bits from a UART.
    Word(u16),
    /// A word with no stop bit.
    FramingError,
    /// A frame that passed the CAN controller's filter.
    Frame(Frame),
}

/// Clocks, pins and peripherals. Its [`Transmitter`] carries the trace. After time 0, only `sleep`
/// and `start_watchdog` may wait.
pub trait Board: Transmitter {
    /// The pin of the lamp on the board itself.
    const STATUS_LED: u8;

    /// Longer than any one piece of work on the trace. With less time than this to spare, none
    /// is begun, and the processor does not sleep.
    const SPARE_TIME: Micros;

    /// How long an interrupt waits for work that should have ended before it.
    const PATIENCE: Micros;

    /// Whether the reset button starts the scenario afresh. It must where a loss of power
    /// would take the trace's serial port with it.
    const BUTTON_IS_POWER_ON: bool;

    /// The timer, which never wraps.
    fn now() -> Micros;

    /// Sleeps until an interrupt is pending, or less. It is called with interrupts masked.
    fn sleep();

    /// The main loop calls this whenever it is awake, for a timer that cannot interrupt at
    /// every microsecond.
    fn poll_alarm() {}

    /// Asks for the interrupt at this time, or at once if it has passed, in place of any
    /// earlier request. An interrupt that comes too soon does no harm.
    fn set_alarm(&mut self, time: Micros);

    /// Withdraws the request, whether or not it has fallen due.
    fn clear_alarm(&mut self);

    /// Why the processor started.
    fn reset_cause(&self) -> ResetCause;

    /// Takes a pin into use. An output starts low, and a PWM unit stopped.
    fn connect(&mut self, gpio: u8, kind: SignalKind);

    /// Begins the first cycle of every connected PWM unit. This marks time 0, and it gives the
    /// timer's reading.
    fn start(&mut self) -> Micros;

    /// From now on, interrupts when this input is joined to ground.
    fn watch_pin(&mut self, gpio: u8);

    /// Whether that has happened since the last call.
    fn take_edge(&mut self, gpio: u8) -> bool;

    /// Takes the ADC and its one pin into use.
    fn open_adc(&mut self);

    /// Begins a conversion, and forgets any earlier result.
    fn start_conversion(&mut self);

    /// The result, once there is one.
    fn conversion(&mut self) -> Option<u16>;

    /// Takes a link's port and its pins into use. It interrupts while it holds a [`Reception`].
    fn open_port(&mut self, port: PortSettings);

    /// Returns whether the UART took the word.
    fn send_word(&mut self, word: u16) -> bool;

    /// A CAN controller that is still busy drops it, as does a board that has none.
    fn send_frame(&mut self, _frame: Frame) {}

    /// The oldest thing that the open port has received.
    fn receive(&mut self) -> Option<Reception>;

    /// Whether an input is joined to ground.
    fn is_grounded(&self, gpio: u8) -> bool;

    /// Drives an output.
    fn drive(&mut self, gpio: u8, high: bool);

    /// See [`ticklab_core::node::hardware::Hardware::set_duty`].
    fn set_duty(&mut self, gpio: u8, duty: u32);

    /// Starts the watchdog, which only a reset stops.
    fn start_watchdog(&mut self, timeout: Micros);

    /// Gives the watchdog its whole time-out again.
    fn feed_watchdog(&mut self);
}
