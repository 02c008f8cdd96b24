//! Dotted names, and the differences between two scenarios.

use ticklab_scenario::{Path, Problem, Scenario, settings};

const TEXT: &str = include_str!("format-1/every-key.toml");

fn path_of(text: &str, name: &str) -> Result<Path, Problem> {
    settings::find(&settings::list(text)?, name).map(|setting| setting.path.clone())
}

fn changed_names(after: &str) -> Vec<String> {
    let changed = settings::differences(TEXT, after).unwrap();
    changed.into_iter().map(|setting| setting.name).collect()
}

#[test]
fn leading_parts_of_a_name_may_be_left_out() {
    let (root, master) = (Path::root(), Path::node(0));
    for (name, path) in [
        ("duration", root.key("duration")),
        ("baud", root.key("link").index(0).key("baud")),
        ("fault.2.at", root.key("fault").index(1).key("at")),
        ("master.guard.period", Path::task(0, 0).key("period")),
        ("spin.delay", Path::task(2, 0).key("delay")),
        ("duty", master.key("variable").index(0).key("starts")),
        (
            "master.watchdog.timeout",
            master.key("watchdog").key("timeout"),
        ),
        (
            "slaves.1.id",
            master.key("master").key("slaves").index(0).key("id"),
        ),
    ] {
        assert_eq!(path_of(TEXT, name), Ok(path), "{name}");
    }
}

#[test]
fn a_name_that_fits_several_settings_or_none_gets_suggestions() {
    let fix = |name| path_of(TEXT, name).unwrap_err().mend;
    assert_eq!(
        fix("timeout"),
        "Say which, such as master.watchdog.timeout or slave.watchdog.timeout."
    );
    assert_eq!(fix("guard.perod"), "Did you mean `guard.period`?");
    assert_eq!(fix("uard.period"), "Did you mean `guard.period`?");
}

#[test]
fn a_node_may_be_called_input() {
    let text = TEXT.replace("\"loop\"", "\"input\"");
    assert_eq!(
        path_of(&text, "input.spin.takes"),
        Ok(Path::task(2, 0).key("takes"))
    );
}

#[test]
fn spelling_comments_and_defaults_make_no_difference() {
    let respelled = TEXT
        .replace("\"40us\"", "'0.04 ms' # cheap")
        .replace("delay = 0\n", "")
        .replace("at_boot = false", "at_boot = false\npreemptive = false");
    assert_eq!(changed_names(&respelled), [""; 0]);
}

#[test]
fn a_value_that_is_changed_added_or_taken_out_is_a_difference() {
    assert_eq!(changed_names(&TEXT.replace("seed = 7", "")), ["seed"]);
    for (name, value) in [
        ("master.rest.takes", "1ms"),
        ("slave.lamps.steps", "[]"),
        ("master.duty", "0"),
    ] {
        assert_eq!(
            changed_names(&settings::set(TEXT, name, value).unwrap()),
            [name]
        );
    }
}

#[test]
fn a_change_of_table_order_is_a_difference() {
    let moved = ticklab_scenario::edit::move_task_up(TEXT, 0, 1).unwrap();
    assert_eq!(changed_names(&moved), ["master.task"]);
}

#[test]
fn a_whole_list_can_be_removed() {
    let without = settings::remove(TEXT, "fault").unwrap();
    assert_eq!(Scenario::parse(&without).unwrap().actions.len(), 2);
    assert_eq!(changed_names(&without)[0], "fault");
}
