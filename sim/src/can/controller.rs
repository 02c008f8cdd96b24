//! One controller: what it drives in each bit, and what it makes of the level that it sees.

use embedded_can::Frame as _;
use ticklab_core::textbook::protocols::can::{BusError, FaultState, Frame};

use super::counters::Counters;
use super::decoder::{Decoder, Field};
use super::encoding::{Encoded, Run, encode};
use super::state::{INTERMISSION, LAST_BIT, State};
use super::{ControllerEvent, DOMINANT, RECESSIVE, Setup, Version};

const FLAG_BITS: u8 = 6;
const BUS_FREE_BITS: u8 = 11;
const RECOVERY_SEQUENCES: u8 = 128;

#[derive(Clone, Debug)]
pub(super) struct Controller {
    setup: Setup,
    state: State,
    mailbox: Option<(Frame, Encoded)>,
    /// Lasts through any error and overload frames that follow its frame.
    is_transmitter: bool,
    /// A transmitter decodes too, since it may lose arbitration and have to receive.
    pub decoder: Decoder,
    pub counters: Counters,
    reported: Counters,
    /// The level that it drove in the latest bit.
    pub output: bool,
}

impl Controller {
    pub fn new(setup: Setup) -> Self {
        Controller {
            setup,
            state: State::Idle,
            mailbox: None,
            is_transmitter: false,
            decoder: Decoder::AFTER_SOF,
            counters: Counters::default(),
            reported: Counters::default(),
            output: RECESSIVE,
        }
    }

    pub fn submit(&mut self, frame: Frame) -> bool {
        let can_send =
            self.is_powered() && (self.setup.version == Version::B || !frame.is_extended());
        let accepted = can_send && self.mailbox.is_none();
        if accepted {
            self.mailbox = Some((frame, encode(&frame)));
        }
        accepted
    }

    pub fn restart(&mut self) {
        *self = Controller {
            state: State::Joining {
                recessive: 0,
                sequences: 1,
            },
            reported: self.reported,
            ..Controller::new(self.setup)
        };
    }

    pub fn power_off(&mut self) {
        (self.state, self.mailbox, self.output) = (State::Unpowered, None, RECESSIVE);
    }

    pub fn is_powered(&self) -> bool {
        self.state != State::Unpowered
    }

    pub fn is_idle(&self) -> bool {
        matches!(self.state, State::Idle | State::Unpowered)
            && self.mailbox.is_none()
            && self.counters == self.reported
    }

    /// Whether it is receiving the part of a frame that the transmitter alone drives.
    pub fn follows_transmitter(&self) -> bool {
        self.state == State::Receiving && self.decoder.field() < Field::AckSlot
    }

    /// Whether it will do nothing but decode until the ack slot, an error or the frame's end.
    #[inline]
    pub fn only_listens(&self) -> bool {
        let may_object = self.setup.version == Version::A && self.decoder.field() <= Field::Ide;
        self.state == State::Receiving && self.output == RECESSIVE && !may_object
    }

    /// If it is sending a frame, the level that it means to drive after the present bit.
    pub fn next_level(&self) -> Option<bool> {
        match (self.state, &self.mailbox) {
            (State::Sending { bit }, Some((_, encoded))) => Some(encoded.level(bit + 1)),
            _ => None,
        }
    }

    /// Begins a bit time.
    #[inline]
    pub fn drive(&mut self) -> bool {
        self.output = match (self.state, &self.mailbox) {
            (State::Idle, Some(_)) | (State::DominantFlag { .. }, _) => DOMINANT,
            (State::Sending { bit }, Some((_, encoded))) => encoded.level(bit),
            (State::Receiving, _) if self.decoder.acknowledges() => DOMINANT,
            _ => RECESSIVE,
        };
        self.output
    }

    /// Ends a bit time.
    #[inline]
    pub fn sample(&mut self, level: bool, report: &mut impl FnMut(ControllerEvent)) {
        self.state = self.state_after(level, report);
        if self.counters != self.reported {
            self.reported = self.counters;
            let (Counters { tec, rec }, state) = (self.counters, self.counters.state());
            if state == FaultState::BusOff && self.is_powered() {
                self.state = State::Joining {
                    recessive: 0,
                    sequences: RECOVERY_SEQUENCES,
                };
            }
            report(ControllerEvent::Counters { tec, rec, state });
        }
    }

    #[inline]
    fn state_after(&mut self, level: bool, report: &mut impl FnMut(ControllerEvent)) -> State {
        match (self.state, level) {
            (State::Unpowered, _) => State::Unpowered,
            (State::Joining { sequences, .. }, DOMINANT) => State::Joining {
                recessive: 0,
                sequences,
            },
            (
                State::Joining {
                    recessive,
                    sequences,
                },
                RECESSIVE,
            ) => self.join(recessive + 1, sequences),

            (State::Idle, _) if self.output == DOMINANT => self.begin_sending(level, report),
            (State::Idle, RECESSIVE) => State::Idle,
            (State::Idle | State::Suspended { .. }, DOMINANT) => self.begin_receiving(),
            (State::Sending { bit }, _) => self.send(bit, level, report),
            (State::Receiving, _) => self.receive(level, report),

            (State::DominantFlag { .. }, RECESSIVE) => self.flag(BusError::Bit, 8, report),
            (State::DominantFlag { left: 1, is_error }, _) => State::AfterFlag {
                dominant: 0,
                is_error,
            },
            (State::DominantFlag { left, is_error }, _) => State::DominantFlag {
                left: left - 1,
                is_error,
            },
            (State::PassiveFlag { run, excused }, _) => self.passive_flag(run, excused, level),
            (State::AfterFlag { dominant, is_error }, DOMINANT) => {
                self.outlasted(dominant, is_error)
            }
            // That was the first of the delimiter's eight bits, and the last is `LAST_BIT`.
            (State::AfterFlag { .. }, RECESSIVE) => State::Delimiter { left: 6 },
            (State::Delimiter { .. }, DOMINANT) => self.error(BusError::Form, report),
            (State::Delimiter { left: 1 }, _) => LAST_BIT,
            (State::Delimiter { left }, _) => State::Delimiter { left: left - 1 },

            (State::Intermission { left: 1 }, _) => self.end_intermission(level, report),
            (State::Intermission { .. }, DOMINANT) => State::DominantFlag {
                left: FLAG_BITS,
                is_error: false,
            },
            (State::Intermission { left }, _) => State::Intermission { left: left - 1 },
            (State::Suspended { left: 1 }, _) => State::Idle,
            (State::Suspended { left }, _) => State::Suspended { left: left - 1 },
        }
    }

    fn join(&mut self, recessive: u8, sequences: u8) -> State {
        if recessive < BUS_FREE_BITS {
            State::Joining {
                recessive,
                sequences,
            }
        } else if sequences > 1 {
            State::Joining {
                recessive: 0,
                sequences: sequences - 1,
            }
        } else {
            self.counters = Counters::default();
            State::Idle
        }
    }

    fn end_intermission(&mut self, level: bool, report: &mut impl FnMut(ControllerEvent)) -> State {
        let must_wait = self.is_transmitter && self.counters.state() == FaultState::Passive;
        match level {
            RECESSIVE if must_wait => State::Suspended { left: 8 },
            RECESSIVE => State::Idle,
            // A dominant third bit is a SOF, which a waiting transmitter takes as its own.
            DOMINANT if self.mailbox.is_some() && !must_wait => self.begin_sending(level, report),
            DOMINANT => self.begin_receiving(),
        }
    }

    fn begin_sending(&mut self, level: bool, report: &mut impl FnMut(ControllerEvent)) -> State {
        (self.is_transmitter, self.decoder) = (true, Decoder::AFTER_SOF);
        report(ControllerEvent::Began);
        match level {
            DOMINANT => State::Sending { bit: 1 },
            RECESSIVE => self.error(BusError::Bit, report),
        }
    }

    fn begin_receiving(&mut self) -> State {
        (self.is_transmitter, self.decoder) = (false, Decoder::AFTER_SOF);
        State::Receiving
    }

    #[inline]
    fn send(&mut self, bit: u32, level: bool, report: &mut impl FnMut(ControllerEvent)) -> State {
        let Some((frame, encoded)) = &self.mailbox else {
            return State::Idle;
        };
        let field = self.decoder.field();
        if field == Field::AckSlot {
            if level == RECESSIVE {
                return self.unacknowledged(report);
            }
        } else if level != self.output {
            let last_contested = if frame.is_extended() {
                Field::Rtr
            } else {
                Field::RtrOrSrr
            };
            return self.contradicted(field <= last_contested, level, report);
        }
        if encoded.ends_at(bit) {
            report(ControllerEvent::Sent(*frame));
            self.mailbox = None;
            self.counters.sent();
            return INTERMISSION;
        }
        match self.decoder.push(level) {
            Ok(()) => State::Sending { bit: bit + 1 },
            Err(error) => self.error(error, report),
        }
    }

    /// The transmitter saw the opposite of what it sent.
    fn contradicted(
        &mut self,
        in_arbitration: bool,
        level: bool,
        report: &mut impl FnMut(ControllerEvent),
    ) -> State {
        let is_stuff_bit = self.decoder.expects_stuff_bit();
        if in_arbitration && level == DOMINANT {
            if is_stuff_bit {
                // Exempt from counting, by the second exception to the transmitter's rule.
                return self.flag(BusError::Stuff, 0, report);
            }
            report(ControllerEvent::LostArbitration);
            self.is_transmitter = false;
            self.receive(level, report)
        } else if self.decoder.field() > Field::Crc && !is_stuff_bit {
            self.error(BusError::Form, report)
        } else {
            self.error(BusError::Bit, report)
        }
    }

    /// A passive transmitter may merely be alone, which must not take it off the bus.
    fn unacknowledged(&mut self, report: &mut impl FnMut(ControllerEvent)) -> State {
        if self.counters.state() == FaultState::Active {
            return self.error(BusError::Ack, report);
        }
        report(ControllerEvent::Error(BusError::Ack));
        State::PassiveFlag {
            run: Run::default(),
            excused: true,
        }
    }

    #[inline]
    fn receive(&mut self, level: bool, report: &mut impl FnMut(ControllerEvent)) -> State {
        if self.decoder.acknowledges() {
            if level == RECESSIVE {
                return self.error(BusError::Bit, report);
            }
            self.counters.received();
        }
        if let Err(error) = self.decoder.push(level) {
            return self.error(error, report);
        }
        if self.setup.version == Version::A && self.decoder.is_extended() {
            return self.error(BusError::Form, report);
        }
        let Some(frame) = self.decoder.frame() else {
            return State::Receiving;
        };
        let Setup { version, filter } = self.setup;
        let wanted = (version == Version::B || !frame.is_extended())
            && filter.is_none_or(|filter| (frame.raw_id() ^ filter.id) & filter.mask == 0);
        report(if wanted {
            ControllerEvent::Received(frame)
        } else {
            ControllerEvent::Ignored(frame)
        });
        LAST_BIT
    }

    fn error(&mut self, error: BusError, report: &mut impl FnMut(ControllerEvent)) -> State {
        self.flag(error, if self.is_transmitter { 8 } else { 1 }, report)
    }

    fn flag(
        &mut self,
        error: BusError,
        points: u16,
        report: &mut impl FnMut(ControllerEvent),
    ) -> State {
        report(ControllerEvent::Error(error));
        // The error that makes a controller passive still gets an active flag.
        let was_active = self.counters.state() == FaultState::Active;
        self.counters.add(self.is_transmitter, points);
        if was_active {
            State::DominantFlag {
                left: FLAG_BITS,
                is_error: true,
            }
        } else {
            State::PassiveFlag {
                run: Run::default(),
                excused: false,
            }
        }
    }

    /// A passive flag ends after six equal bits, whoever drives them.
    fn passive_flag(&mut self, mut run: Run, excused: bool, level: bool) -> State {
        if excused && level == DOMINANT {
            self.counters.add(self.is_transmitter, 8);
        }
        run.push(level);
        if run.length == FLAG_BITS {
            State::AfterFlag {
                dominant: 0,
                is_error: true,
            }
        } else {
            State::PassiveFlag {
                run,
                excused: excused && level == RECESSIVE,
            }
        }
    }

    /// The bus is still dominant after its own flag and `earlier` more bits.
    fn outlasted(&mut self, earlier: u8, is_error: bool) -> State {
        // A receiver that objected before the others is probably the one at fault.
        let objected_first = earlier == 0 && is_error && !self.is_transmitter;
        let dominant = earlier % 8 + 1;
        if objected_first || dominant == 8 {
            self.counters.add(self.is_transmitter, 8);
        }
        State::AfterFlag { dominant, is_error }
    }
}
