//! A node on a board. Each method is one short critical section, and none waits.

use ticklab_core::node::flash::Cue;
use ticklab_core::node::{Next, Node};

use crate::arena::Arena;
use crate::board::{Board, Micros, NEVER};
use crate::chip::Chip;
use crate::requests::{Request, Requests};
use crate::script::Script;
use crate::timeline::Timeline;

/// A node with no time to spare still gives the trace one turn in this many, or its losses
/// would never be reported.
const MAX_TURNS_WITHOUT_TRACE: u8 = 32;

/// What the processor does before the next turn, with interrupts unmasked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wait {
    No,
    Until(Micros),
    Sleep,
    Return,
}

// The small fields stay first, where a Cortex-M0 reaches them in one instruction.
#[repr(C)]
pub struct Machine<B, const EVENTS: usize> {
    asleep: bool,
    /// Whether a request is waiting for the main loop to catch up.
    request_held: bool,
    /// Whether a port or a pin can interrupt.
    listens: bool,
    /// Whether the executive is one that sets alarms.
    has_alarms: bool,
    /// As the timeline last heard.
    masked: bool,
    turns_without_trace: u8,
    node: &'static mut Node<Arena>,
    timeline: Timeline,
    script: Script,
    requests: Requests,
    chip: Chip<B, EVENTS>,
}

impl<B: Board, const EVENTS: usize> Machine<B, EVENTS> {
    /// Fills `place`, and makes this moment time 0.
    #[inline(never)]
    pub fn start(
        place: &mut Option<Self>,
        node: &'static mut Node<Arena>,
        chip: Chip<B, EVENTS>,
        requests: Requests,
        script: Script,
    ) {
        let machine = Machine {
            asleep: false,
            request_held: false,
            listens: false,
            has_alarms: requests.has_alarms(),
            masked: false,
            turns_without_trace: 0,
            timeline: Timeline::new(),
            script,
            requests,
            chip,
            node,
        };
        place.insert(machine).begin();
    }

    fn begin(&mut self) {
        self.script
            .broken_tasks()
            .for_each(|task| self.node.hang(task));
        let (timer, handlers) = (self.node.wants_timer(), self.node.wants_handlers());
        self.requests.enable(timer, handlers, &mut self.chip.board);
        self.listens = self.chip.link.is_open() || self.requests.come_from_outside();
        let now = self.chip.start();
        self.timeline.start(now);
        self.script.start(now);
        self.requests.start(now);
        self.review_requests();
        self.book_request();
    }

    /// Does the next small thing for the code on top: the interrupt, or else the main loop.
    #[inline(never)]
    pub fn turn(&mut self) -> Wait {
        // Nothing interrupts an interrupt, and a UART holds only one word.
        let must_poll = self.listens && self.timeline.in_interrupt();
        let now = B::now();
        if must_poll {
            self.listen(now);
        }
        let next_time = self.timeline.next_time();
        if self.script.next_time() <= now {
            self.play_script(now.min(next_time));
        }
        if self.chip.link.next_time() <= now {
            self.chip.send_next_word();
        }
        if now < next_time || !self.timeline.code_is_next() {
            let wait = self.pass_time(now, next_time.min(self.next_chore()));
            return if must_poll { Wait::No } else { wait };
        }
        self.turns_without_trace += 1;
        if self.turns_without_trace == MAX_TURNS_WITHOUT_TRACE {
            self.send_some_trace();
        }
        self.chip.node_time = self.timeline.exactly_due();
        if self.timeline.in_interrupt() {
            self.run_interrupt(now)
        } else {
            self.run_main_loop()
        }
    }

    /// Begins one of the node's interrupts, if one is due.
    pub fn answer_interrupt(&mut self) -> Wait {
        self.chip.board.clear_alarm();
        let now = B::now();
        if self.listens {
            self.listen(now);
            self.review_requests();
        }
        if now < self.timeline.request_served_at(B::PATIENCE) {
            self.book_request();
            return Wait::Return;
        }
        self.play_script(self.timeline.next_request());
        self.timeline.enter_interrupt(now);
        (self.asleep, self.request_held) = (false, false);
        self.serve_request_before(self.timeline.due() + 1)
    }

    /// Returns whether there is still nothing to do, with an alarm set for when there is.
    pub fn prepare_to_sleep(&mut self) -> bool {
        let chore = self.next_chore();
        let wake_at = chore.min(self.timeline.next_request());
        if !self.asleep || self.chip.has_trace_to_send() || wake_at < B::now() + B::SPARE_TIME {
            return false;
        }
        if wake_at == chore {
            self.set_alarm(chore);
        }
        true
    }

    /// When the runtime next has something to do that the node does not know of.
    fn next_chore(&self) -> Micros {
        self.script.next_time().min(self.chip.link.next_time())
    }

    #[inline(never)]
    fn listen(&mut self, now: Micros) {
        let has_received = self.chip.receive();
        let board = &mut self.chip.board;
        self.requests.gather(now, has_received, board);
    }

    fn serve_request_before(&mut self, end: Micros) -> Wait {
        self.chip.node_time = self.timeline.exactly_due();
        let next = match self.requests.take_before(end) {
            Request::Tick => self.node.enter_interrupt(&mut self.chip),
            Request::Handler(task) => self.node.enter_handler(task, &mut self.chip),
            Request::Alarm => self.node.enter_alarm(&mut self.chip),
        };
        self.timeline.obey(next);
        Wait::No
    }

    fn run_interrupt(&mut self, now: Micros) -> Wait {
        match self.node.run_interrupt(&mut self.chip) {
            Next::Return => {}
            Next::Switch => self.node.switch_task(self.timeline.take_work_left()),
            next => {
                self.timeline.obey(next);
                return Wait::No;
            }
        }
        self.review_requests();
        if !self.masked && self.requests.is_pending_at(self.timeline.due()) {
            self.timeline.limit_lag(now);
            return self.serve_request_before(self.timeline.due());
        }
        self.timeline.obey(Next::Return);
        self.set_alarm(self.timeline.next_request());
        Wait::Return
    }

    fn run_main_loop(&mut self) -> Wait {
        let next = self.node.run_main_loop(&mut self.chip);
        self.asleep = next == Next::Sleep;
        self.timeline.obey(next);
        // Most steps can have changed nothing, and a review of each would add to every task.
        let may_have_moved = self.has_alarms || self.masked != self.node.is_masked();
        if (may_have_moved && self.review_requests())
            || (self.request_held && !self.timeline.code_is_next())
        {
            self.book_request();
        }
        Wait::No
    }

    /// The node may have moved its alarm or its mask. Returns whether the next request has moved.
    fn review_requests(&mut self) -> bool {
        if self.has_alarms {
            self.requests.follow_alarm(self.node.next_alarm());
        }
        self.masked = self.node.is_masked();
        self.timeline.expect_request(if self.masked {
            NEVER
        } else {
            self.requests.next_time()
        })
    }

    /// Sets the alarm for the next request, later if the main loop has to go first.
    fn book_request(&mut self) {
        self.request_held = self.timeline.code_is_next();
        self.set_alarm(self.timeline.request_served_at(B::PATIENCE));
    }

    fn set_alarm(&mut self, time: Micros) {
        if time < NEVER {
            self.chip.board.set_alarm(time);
        }
    }

    fn pass_time(&mut self, now: Micros, until: Micros) -> Wait {
        // Nor may a reset find the sender half changed.
        let bite = self.chip.watchdog_bites_at();
        let free_until = if now < bite + B::SPARE_TIME {
            until.min(bite)
        } else {
            until
        };
        if free_until < now + B::SPARE_TIME {
            return Wait::Until(free_until);
        }
        if self.chip.has_trace_to_send() {
            self.send_some_trace();
            return Wait::No;
        }
        self.turns_without_trace = 0;
        if self.asleep {
            Wait::Sleep
        } else {
            Wait::Until(until)
        }
    }

    #[inline(never)]
    fn send_some_trace(&mut self) {
        self.turns_without_trace = 0;
        self.chip.send_some_trace();
    }

    fn play_script(&mut self, until: Micros) {
        while let Some(cue) = self.script.take_due(until) {
            match cue {
                Cue::Hang(task) | Cue::HangForGood(task) => self.node.hang(task),
                Cue::Set(variable, value) => {
                    self.node.set_variable(variable, value, &mut self.chip);
                }
                Cue::Call(primitive) => self.node.call(primitive, &mut self.chip),
                _ => unreachable!("the runtime lacks a cue that core has"),
            }
        }
    }
}
