//! The master and the slave, each against a node that only takes notes.

use ticklab_core::textbook::error::Error;
use ticklab_core::textbook::protocols::shared_clock::links::{NineBit, Uart};
use ticklab_core::textbook::protocols::shared_clock::{
    Link, Master, Message, NetworkState, OnLoss, Slave, Station,
};

const OUTGOING: u32 = 40;

#[derive(Default)]
struct Bench {
    ids: Vec<u8>,
    arrived: Option<Message>,
    sent: Vec<Message>,
    delivered: Vec<(usize, u32)>,
    error: Option<Error>,
    feeds: u32,
    watchdog_runs: bool,
    safe: bool,
}

impl Bench {
    fn with_ids(ids: &[u8]) -> Self {
        Bench {
            ids: ids.to_vec(),
            ..Bench::default()
        }
    }

    /// Forgets what was sent before.
    fn hearing(&mut self, message: Message) -> &mut Self {
        self.sent.clear();
        self.arrived = Some(message);
        self
    }
}

impl Link for Bench {
    fn send(&mut self, message: Message) {
        self.sent.push(message);
    }

    fn receive(&mut self) -> Option<Message> {
        self.arrived.take()
    }
}

impl Station for Bench {
    fn slave_id(&self, mailbox: usize) -> Option<u8> {
        self.ids.get(mailbox).copied()
    }

    fn outgoing(&mut self, mailbox: usize) -> u32 {
        OUTGOING + mailbox as u32
    }

    fn deliver(&mut self, mailbox: usize, data: u32) {
        self.delivered.push((mailbox, data));
    }

    fn switch_to_backup(&mut self, _: usize) -> bool {
        false
    }

    fn enable_driver(&mut self, _: bool) {}

    fn restart(&mut self) {}

    fn note_ack(&mut self, _: u8, _: bool) {}

    fn report(&mut self, _: NetworkState, error: Option<Error>) {
        self.error = error;
    }

    fn enter_safe_state(&mut self) {
        self.safe = true;
    }

    fn start_watchdog(&mut self) {
        self.watchdog_runs = true;
    }

    fn feed_watchdog(&mut self) {
        self.feeds += 1;
    }
}

fn message(id: u8, data: u32) -> Message {
    Message::Whole { id, data }
}

/// Its slaves are 7 and 9, and it has just addressed 7.
fn running_master() -> (Master, Bench) {
    let mut bench = Bench::with_ids(&[7, 9]);
    let mut master = Master::boot(0, OnLoss::ShutDown, &mut bench);
    assert!(!master.on_timer(&mut bench));
    assert!(!master.on_timer(bench.hearing(Message::Start(7))));
    assert!(master.on_timer(bench.hearing(Message::Start(9))));
    (master, bench)
}

fn running_slave() -> (Slave, Bench) {
    let mut bench = Bench::with_ids(&[7]);
    let mut slave = Slave::boot(7, &mut bench);
    assert!(!slave.on_message(bench.hearing(Message::Start(7))));
    (slave, bench)
}

#[test]
fn the_master_is_silent_and_then_starts_its_first_slave() {
    let mut bench = Bench::with_ids(&[7, 9]);
    let mut master = Master::boot(3, OnLoss::ShutDown, &mut bench);
    assert!((0..3).all(|_| !master.on_timer(&mut bench)));
    assert_eq!((bench.sent.len(), bench.feeds), (0, 3));
    master.on_timer(&mut bench);
    assert_eq!(bench.sent, [Message::Start(7)]);
    assert_eq!(bench.error, Some(Error::WaitingForSlaves));
}

#[test]
fn a_wrong_echo_shuts_the_network_down() {
    let mut bench = Bench::with_ids(&[7, 9]);
    let mut master = Master::boot(0, OnLoss::ShutDown, &mut bench);
    master.on_timer(&mut bench);
    master.on_timer(bench.hearing(Message::Start(9)));
    assert_eq!(master.state(), NetworkState::ShutDown);
    assert_eq!(
        (bench.error, bench.safe),
        (Some(Error::SlaveDidNotStart), true)
    );
}

#[test]
fn the_master_addresses_its_slaves_in_turn_and_keeps_their_data_apart() {
    let (mut master, mut bench) = running_master();
    assert_eq!(bench.sent, [message(7, OUTGOING)]);
    assert!(master.on_timer(bench.hearing(message(7, 70))));
    assert_eq!(bench.sent, [message(9, OUTGOING + 1)]);
    assert!(master.on_timer(bench.hearing(message(9, 90))));
    assert_eq!(bench.sent, [message(7, OUTGOING)]);
    assert_eq!(bench.delivered, [(0, 70), (1, 90)]);
}

#[test]
fn an_ack_from_the_wrong_slave_stops_the_master_for_good() {
    let (mut master, mut bench) = running_master();
    assert!(!master.on_timer(bench.hearing(message(9, 0))));
    assert_eq!((bench.error, bench.safe), (Some(Error::LostSlave), true));
    assert!(!master.on_timer(bench.hearing(message(7, 0))));
    assert_eq!((bench.sent.len(), bench.delivered.len()), (0, 0));
}

#[test]
fn a_waiting_slave_heeds_only_its_own_start_message() {
    let mut bench = Bench::with_ids(&[7]);
    let mut slave = Slave::boot(7, &mut bench);
    for other in [message(7, 7), Message::Start(9)] {
        assert!(!slave.on_message(bench.hearing(other)));
        assert!(bench.sent.is_empty() && !bench.watchdog_runs);
    }
    slave.on_message(bench.hearing(Message::Start(7)));
    assert_eq!(bench.sent, [Message::Start(7)]);
    assert!(bench.watchdog_runs);
}

#[test]
fn a_slave_ticks_on_every_tick_message_but_acks_and_feeds_only_on_its_own() {
    let (mut slave, mut bench) = running_slave();
    assert!(!slave.on_message(bench.hearing(Message::Start(9))));
    assert!(slave.on_message(bench.hearing(message(9, 1))));
    assert_eq!((bench.sent.len(), bench.feeds), (0, 0));
    assert!(slave.on_message(bench.hearing(message(7, 2))));
    assert_eq!(bench.sent, [message(7, OUTGOING)]);
    assert_eq!((bench.delivered, bench.feeds), (vec![(0, 2)], 1));
}

#[test]
fn a_slave_stops_feeding_while_its_main_loop_is_stuck() {
    let (mut slave, mut bench) = running_slave();
    for _ in 0..3 {
        slave.on_message(bench.hearing(message(7, 0)));
    }
    assert_eq!(bench.feeds, 1);
    slave.on_pass_end();
    slave.on_message(bench.hearing(message(7, 0)));
    assert_eq!(bench.feeds, 2);
}

#[test]
fn a_nine_bit_link_takes_two_ticks_a_turn() {
    struct Dead;
    impl Uart for Dead {
        fn write_words(&mut self, _: &[u16]) {}
        fn read_word(&mut self) -> Option<u16> {
            None
        }
    }
    assert!(NineBit(&mut Dead).takes_two_ticks());
}
