//! Adds a slave to a scenario's text, or takes the last one out.

use ticklab_core::SignalId;
use ticklab_core::node::config::{Mailbox, Role};

use crate::duration::show;
use crate::edit::{self, Values};
use crate::{NodeSpec, Path, Problem, Scenario};

/// The last node's `count`, with its path, if it has one.
fn count(text: &str, scenario: &Scenario) -> Result<Option<(Path, usize)>, Problem> {
    let tables = scenario.nodes.iter().filter(|node| !node.is_copy).count();
    let path = Path::node(tables - 1).key("count");
    let is_given = Values::of(text)?.get(&path).is_some();
    Ok(is_given.then(|| (path, scenario.nodes.len() + 1 - tables)))
}

/// Rewrites the master's list of slaves, unless it has none and so takes all that are there.
fn with_list(
    text: &str,
    scenario: &Scenario,
    master: usize,
    mailboxes: &[Mailbox],
) -> Result<String, Problem> {
    let path = Path::node(master).key("master").key("slaves");
    if Values::of(text)?.get(&path.index(0).key("id")).is_none() {
        return Ok(text.to_owned());
    }
    let named = |key: &str, signal: Option<SignalId>| {
        signal.map_or(String::new(), |signal| {
            format!(
                ", {key} = {}",
                quoted(&scenario.nodes[master].signal(signal).name)
            )
        })
    };
    let entry = |own: &Mailbox| {
        format!(
            "  {{ id = {}{}{} }},\n",
            own.id,
            named("send", own.send),
            named("receive", own.receive)
        )
    };
    edit::set(
        text,
        &path,
        &format!("[\n{}]", mailboxes.iter().map(entry).collect::<String>()),
    )
}

fn quoted(name: &str) -> String {
    toml_edit::Value::from(name).to_string()
}

fn slaves_of(
    scenario: &Scenario,
    master: usize,
) -> impl DoubleEndedIterator<Item = (usize, &NodeSpec)> {
    let link = scenario.nodes[master].link;
    scenario
        .nodes
        .iter()
        .enumerate()
        .filter(move |(_, node)| node.link == link && node.config.role == Role::Slave)
}

/// One more of the last node if it has a `count`, and otherwise a slave that flashes an LED.
pub fn add(text: &str, scenario: &Scenario, master: usize) -> Result<String, Problem> {
    if let Some((path, count)) = count(text, scenario)? {
        return edit::set(text, &path, &(count + 1).to_string());
    }
    let spec = &scenario.nodes[master];
    let is_free = |id: &u8| {
        slaves_of(scenario, master).all(|(_, slave)| slave.config.mailboxes[0].id != *id)
            && scenario
                .node_names()
                .all(|name| name != format!("slave{id}"))
    };
    let (Some(link), Some(id)) = (
        spec.link.map(|link| &scenario.links[link]),
        (1..=u8::MAX).find(is_free),
    ) else {
        return Err(Problem::new(
            "There is no id left for another slave.",
            "Remove one first.",
        ));
    };
    let mut mailboxes: Vec<Mailbox> = spec.config.mailboxes.to_vec();
    mailboxes.push(Mailbox {
        id,
        send: None,
        receive: None,
        backup: None,
    });
    let (enable, enable_pin) = if link.kind.traits().drives_both_levels {
        (
            "driver_enable = \"enable\"\n",
            "\n[[node.pin]]\nname = \"enable\"\ndevice = \"control\"\n",
        )
    } else {
        ("", "")
    };
    // Long enough for the start of every slave, and then a round.
    let timeout =
        show((2 * mailboxes.len() as u64 * link.kind.ticks_a_turn() + 1) * spec.config.tick);
    Ok(format!(
        "{}\n\n[[node]]\nname = \"slave{id}\"\nscheduler = \"cooperative\"\n\n\
         [node.slave]\nlink = {}\nid = {id}\n{enable}\n\
         [node.watchdog]\ntimeout = \"{timeout}\"\n{enable_pin}\n\
         [[node.pin]]\nname = \"led\"\n\n\
         [[node.task]]\nname = \"flash\"\nperiod = 10\ntakes = \"100us\"\nsteps = [\"toggle(led)\"]\n",
        with_list(text, scenario, master, &mailboxes)?.trim_end(),
        quoted(&link.name),
    ))
}

/// Takes out the master's last slave, with its inputs and faults.
pub fn remove_last(text: &str, scenario: &Scenario, master: usize) -> Result<String, Problem> {
    let mut slaves = slaves_of(scenario, master);
    let (Some((index, last)), Some(_)) = (slaves.next_back(), slaves.next()) else {
        return Err(Problem::new(
            "A master needs at least one slave.",
            "Add another first.",
        ));
    };
    let (mut shorter, mut now) = (text.to_owned(), scenario.clone());
    // Each removal renumbers the entries after it.
    while let Some(action) = now.actions.iter().find(|action| action.node == index) {
        shorter = edit::remove(&shorter, &action.path)?;
        now = Scenario::parse(&shorter)?;
    }
    let mut mailboxes: Vec<Mailbox> = scenario.nodes[master].config.mailboxes.to_vec();
    mailboxes.retain(|mailbox| mailbox.id != last.config.mailboxes[0].id);
    let shorter = with_list(&shorter, scenario, master, &mailboxes)?;
    match count(text, scenario)? {
        Some((path, count)) if last.is_copy => edit::set(&shorter, &path, &(count - 1).to_string()),
        _ => edit::remove(&shorter, &Path::node(index)),
    }
}
