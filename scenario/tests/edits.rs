//! Every edit changes only what it must, in either of TOML's two ways of writing tables.

use ticklab_scenario::duration::MILLISECOND;
use ticklab_scenario::{Path, Scenario, Stimulus, edit};

const HEADINGS: &str = r#"# Two boards.
format = 1
duration = "14ms"   # short

[[node]]
name = "left"
scheduler = "cooperative"
tick = "1ms"

# Reads the sensor.
[[node.task]]
name = "a"
period   = 2   # ticks
takes = "100us"

# Draws.
[[node.task]]
name = "b"
period = 5
takes = '1ms'

[[node.pin]]
name = "stop"
device = "button"

# The other board.
[[node]]
name = "right"
scheduler = "cooperative"
tick = "2ms"
"#;

const A: &str = "\n# Reads the sensor.\n[[node.task]]\nname = \"a\"\nperiod   = 2   # ticks\ntakes = \"100us\"\n";
const B: &str = "\n# Draws.\n[[node.task]]\nname = \"b\"\nperiod = 5\ntakes = '1ms'\n";
const ROW_A: &str = "  { name = \"a\", period = 2, takes = \"1us\" }, # first\n";
const ROW_B: &str = "  # Draws.\n  { name = \"b\", period = 5, takes = \"1us\" }, # second\n";
const NEW: &str = r#"{ name = "task_3", delay = 0, period = 10, takes = "100us" }"#;

fn with_list(tasks: &str) -> String {
    format!(
        "format = 1\nduration = '1s'\n[[node]]\nname = 'n'\nscheduler = 'hybrid'\ntick = '1ms'\n\
         task = {tasks} # end\n"
    )
}

fn with_rows(rows: &[&str]) -> String {
    with_list(&format!("[ # tasks\n{}]", rows.concat()))
}

fn add_task(text: &str, node: usize) -> String {
    edit::add_task(text, &Scenario::parse(text).unwrap(), node).unwrap()
}

#[test]
fn setting_a_value_keeps_its_spacing_and_its_comment() {
    let edited = edit::set(HEADINGS, &Path::task(0, 0).key("period"), " 7 ").unwrap();
    assert_eq!(edited, HEADINGS.replace("= 2   #", "= 7   #"));
}

#[test]
fn a_new_key_goes_at_the_end_of_its_own_table() {
    let edited = edit::set(HEADINGS, &Path::node(0).key("tick_cost"), "40us").unwrap();
    assert_eq!(
        edited,
        HEADINGS.replace("\"1ms\"\n", "\"1ms\"\ntick_cost = \"40us\"\n")
    );
}

#[test]
fn a_new_key_in_an_inline_table_is_spaced_like_the_others() {
    let text = with_rows(&[ROW_A, ROW_B]);
    let edited = edit::set(&text, &Path::task(0, 0).key("delay"), "3").unwrap();
    assert_eq!(
        edited,
        text.replace(" }, # first", ", delay = 3 }, # first")
    );
}

#[test]
fn whatever_is_typed_as_a_name_is_stored_as_that_text() {
    let path = Path::task(0, 0).key("name");
    for typed in ["7", "true", "a\"b", "x\"\nperiod = 9", "[[node]]", "a # b"] {
        let edited = edit::set(HEADINGS, &path, typed).unwrap();
        let values = edit::Values::of(&edited).unwrap();
        assert_eq!(values.get(&path).as_deref(), Some(typed));
        assert_eq!(
            values.get(&Path::task(0, 0).key("period")).as_deref(),
            Some("2")
        );
    }
}

#[test]
fn a_moved_task_takes_its_comments_with_it() {
    let moved = edit::move_task_up(HEADINGS, 0, 1).unwrap();
    assert_eq!(moved, HEADINGS.replace(&[A, B].concat(), &[B, A].concat()));
    let moved = edit::move_task_up(&with_rows(&[ROW_A, ROW_B]), 0, 1).unwrap();
    assert_eq!(moved, with_rows(&[ROW_B, ROW_A]));
}

#[test]
fn a_removed_task_takes_only_its_own_comments() {
    let remove = |text: &str, task| edit::remove(text, &Path::task(0, task)).unwrap();
    assert_eq!(remove(HEADINGS, 0), HEADINGS.replace(A, ""));
    assert_eq!(remove(&with_rows(&[ROW_A, ROW_B]), 0), with_rows(&[ROW_B]));
    assert_eq!(remove(&with_rows(&[ROW_A, ROW_B]), 1), with_rows(&[ROW_A]));
}

#[test]
fn a_list_on_one_line_stays_tidy() {
    let (a, b) = (
        "{ name = 'a', period = 1, takes = 0 }",
        "{ name = 'b', period = 1, takes = 0 }",
    );
    for pad in ["", " "] {
        let list = |entries: &[&str]| with_list(&format!("[{pad}{}{pad}]", entries.join(", ")));
        let text = list(&[a, b]);
        assert_eq!(edit::move_task_up(&text, 0, 1).unwrap(), list(&[b, a]));
        assert_eq!(edit::remove(&text, &Path::task(0, 0)).unwrap(), list(&[b]));
        assert_eq!(add_task(&text, 0), list(&[a, b, NEW]));
    }
}

#[test]
fn a_comment_never_swallows_the_entry_after_it() {
    let text = with_list(
        "[{ name = 'a', period = 1, takes = 0 }, { name = 'b', period = 1, takes = 0 } # b\n]",
    );
    let moved = Scenario::parse(&edit::move_task_up(&text, 0, 1).unwrap()).unwrap();
    assert_eq!(Vec::from_iter(moved.nodes[0].task_names()), ["b", "a"]);
}

#[test]
fn an_added_task_follows_the_last_one_of_its_own_node() {
    let new = |name, takes| {
        format!("\n[[node.task]]\nname = \"{name}\"\ndelay = 0\nperiod = 10\ntakes = \"{takes}\"\n")
    };
    let in_first = HEADINGS.replace(B, &format!("{B}{}", new("task_3", "100us")));
    assert_eq!(add_task(HEADINGS, 0), in_first);
    assert_eq!(
        add_task(HEADINGS, 1),
        format!("{HEADINGS}{}", new("task_1", "200us"))
    );
    let longer = with_rows(&[ROW_A, ROW_B, &format!("  {NEW},\n")]);
    assert_eq!(add_task(&with_rows(&[ROW_A, ROW_B]), 0), longer);
}

#[test]
fn a_node_in_an_inline_table_can_be_given_its_first_task() {
    let text = "format = 1\nduration = '1s'\nnode = [{ name = 'n', scheduler = 'hybrid', tick = '1ms' }]\n";
    let tasks = format!(", task = [{}] }}", NEW.replace("task_3", "task_1"));
    assert_eq!(add_task(text, 0), text.replace(" }", &tasks));
}

#[test]
fn an_added_task_takes_a_name_that_is_free() {
    let scenario = Scenario::parse(&add_task(&HEADINGS.replace("\"b\"", "\"task_3\""), 0)).unwrap();
    assert_eq!(scenario.nodes[0].tasks[2].name, "task_4");
}

#[test]
fn each_added_action_reads_back_and_can_be_removed_without_trace() {
    let text = include_str!("format-1/every-key.toml");
    let scenario = Scenario::parse(text).unwrap();
    for stimulus in [
        Stimulus::Set(3, 1),
        Stimulus::Hang(0),
        Stimulus::Unplug,
        Stimulus::Plug,
        Stimulus::Reset,
    ] {
        let edited = edit::add_action(text, &scenario, 1_234_567, 1, stimulus, None).unwrap();
        let added = &Scenario::parse(&edited).unwrap().actions[0];
        assert_eq!((added.at, added.node, added.deed), (1_234_567, 1, stimulus));
        assert_eq!(edit::remove(&edited, &added.path).unwrap(), text);
    }
}

#[test]
fn the_first_input_goes_at_the_end_of_the_file() {
    let scenario = Scenario::parse(HEADINGS).unwrap();
    let edited = edit::add_action(
        HEADINGS,
        &scenario,
        0,
        0,
        Stimulus::Set(0, 1),
        Some(MILLISECOND),
    );
    let input =
        "\n[[input]]\nat = \"0ms\"\nnode = \"left\"\nset = \"stop\"\nto = 1\nfor = \"1ms\"\n";
    assert_eq!(edited.unwrap(), format!("{HEADINGS}{input}"));
}

#[test]
fn an_edit_to_something_that_is_gone_is_refused() {
    for text in [HEADINGS, &with_rows(&[ROW_A, ROW_B])] {
        assert!(edit::set(text, &Path::task(0, 2).key("period"), "1").is_err());
        assert!(edit::remove(text, &Path::task(0, 2)).is_err());
        assert!(edit::move_task_up(text, 0, 0).is_err());
        assert!(edit::move_task_up(text, 0, 2).is_err());
    }
}
