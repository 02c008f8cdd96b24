//! What the reader refuses in a network, what it only warns of, and what it fills in.

mod manual;

use manual::MANUAL;
use ticklab_scenario::Scenario;

/// A master with a 5 ms tick, and slaves `a`, `b` and so on. `rest` follows the last one's keys.
fn network(link: &str, slaves: &[&str], rest: &str) -> String {
    let mut text = format!(
        "format = 1\nduration = '1s'\nlink = [{{ name = 'bus', {link} }}]
        [[node]]\nname = 'master'\nscheduler = 'cooperative'\ntick = '5ms'
        variable = [{{ name = 'v' }}]\nmaster = {{ link = 'bus', silence = 0 }}\n"
    );
    for (name, keys) in ('a'..).zip(slaves) {
        text += &format!(
            "[[node]]\nname = '{name}'\nscheduler = 'cooperative'
            pin = [{{ name = 'p' }}]\nvariable = [{{ name = 'v' }}]
            slave = {{ link = 'bus', {keys} }}\n"
        );
    }
    text + rest
}

fn serial(slaves: &[&str], rest: &str) -> String {
    network("baud = 9600", slaves, rest)
}

fn coupling(from: &str, to: &str) -> String {
    format!("[[coupling]]\nfrom = {from}\nto = {to}\n")
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let problem = Scenario::parse(text).unwrap_err();
    assert!(problem.cause.contains(cause), "{problem}");
}

#[track_caller]
fn assert_notes(text: &str, words: &[&str]) {
    let notes = Scenario::parse(text).unwrap().notes;
    let fit = notes
        .iter()
        .zip(words)
        .all(|(note, words)| note.contains(words));
    assert!(fit && notes.len() == words.len(), "{notes:?}");
}

#[test]
fn the_id_0_is_refused_and_a_shared_id_gets_a_note() {
    assert_refused(&serial(&["id = 0"], ""), "the id 0");
    assert_notes(
        &serial(&["id = 7", "id = 7"], ""),
        &["`a` and `b` both have the id 7"],
    );
}

#[test]
fn a_link_that_is_too_slow_gets_a_note_with_the_rate_that_it_needs() {
    for (kind, bits) in [
        ("serial", 22),
        ("uart", 11),
        ("rs485", 11),
        ("can", 80 + 10 * 5),
    ] {
        let needed = 2 * bits * 200;
        let at = |baud| network(&format!("kind = '{kind}', baud = {baud}"), &["id = 1"], "");
        assert_notes(&at(needed), &[]);
        assert_notes(&at(needed - 1), &[&format!(" {needed} b")]);
    }
}

#[test]
fn a_link_refuses_what_its_kind_cannot_have() {
    for link in ["kind = 'wire'", "kind = 'rs232', baud = 9600"] {
        assert_refused(&network(link, &["id = 1", "id = 2"], ""), "just two nodes");
    }
    assert_refused(
        &network("kind = 'wire', baud = 9600", &["id = 1"], ""),
        "no baud rate",
    );
    assert_refused(&serial(&[], ""), "no slaves");
}

#[test]
fn a_master_with_no_list_takes_every_slave_but_the_backups() {
    let text = serial(&["id = 5", "id = 9, backup_for = 2", "id = 2"], "");
    let master = &Scenario::parse(&text).unwrap().nodes[0];
    let turns = master
        .config
        .mailboxes
        .iter()
        .map(|turn| (turn.id, turn.backup));
    assert_eq!(Vec::from_iter(turns), [(5, None), (2, Some(9))]);
}

#[test]
fn a_backup_that_could_never_be_started_gets_a_note() {
    assert_notes(
        &serial(&["id = 1", "id = 9, backup_for = 2"], ""),
        &["`b` can never"],
    );
    let two = ["id = 1", "id = 8, backup_for = 1", "id = 9, backup_for = 1"];
    assert_notes(&serial(&two, ""), &["`c` can never"]);
}

#[test]
fn count_makes_slaves_whose_names_and_ids_count_up() {
    let scenario = Scenario::parse(&serial(&["id = 253"], "count = 3")).unwrap();
    assert_eq!(
        Vec::from_iter(scenario.node_names()),
        ["master", "a1", "a2", "a3"]
    );
    let ids = scenario.nodes[0]
        .config
        .mailboxes
        .iter()
        .map(|turn| turn.id);
    assert_eq!(Vec::from_iter(ids), [253, 254, 255]);
    assert_refused(&serial(&["id = 253"], "count = 4"), "count");
    let on_master = serial(&["id = 1"], "").replace("tick =", "count = 2\ntick =");
    assert_refused(&on_master, "the last node");
}

#[test]
fn a_coupling_ends_in_a_variable_and_starts_no_chain() {
    let coupled = |couplings: &str| serial(&["id = 1"], couplings);
    let there = coupling("['master', 'v']", "['a', 'v']");
    let found = Scenario::parse(&coupled(&there)).unwrap().couplings[0];
    assert_eq!((found.from, found.to), ((0, 0), (1, 1)));
    let back = coupling("['a', 'v']", "['master', 'v']");
    for bad in [there + &back, coupling("['master', 'v']", "['a', 'p']")] {
        assert_refused(&coupled(&bad), "ends in a variable");
    }
    assert_refused(
        &coupled(&coupling("['a']", "['a', 'v']")),
        "a node and a signal",
    );
}

#[test]
fn the_manual_names_every_kind_of_link() {
    for (name, _) in ticklab_scenario::LinkKind::NAMES {
        assert!(
            [format!("| `{name}` |"), format!("`kind = \"{name}\"`")]
                .iter()
                .any(|spelling| MANUAL.contains(spelling)),
            "{name}"
        );
    }
}
