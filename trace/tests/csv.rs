//! The CSV export.

mod common;

use common::{SCENARIO, scenario, story};
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_trace::Record;
use ticklab_trace::export::to_csv;

fn rows(scenario: &Scenario, records: &[Record]) -> Vec<String> {
    to_csv(scenario, records)
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn there_is_a_header_and_then_a_row_for_each_event() {
    let rows = rows(&scenario(), &story());
    assert_eq!(rows.len(), 1 + story().len());
    assert_eq!(
        rows[..2],
        ["time_us,node,event,subject,value", "0,main,boot,power-on,"]
    );
    for row in [
        "1000,main,tick,,1",
        "1000,main,preempt,slow,",
        "1040,main,signal,led,1",
        "1040,main,watchdog,feed,",
        "4000,main,miss,slow,",
        "4040,main,reset,watchdog,",
    ] {
        assert!(rows.iter().any(|found| found == row), "{row}");
    }
}

#[test]
fn names_are_quoted_and_never_begin_a_formula() {
    let start = Record {
        time: 1_050,
        node: 0,
        event: Event::Start(0),
    };
    for (name, cell) in [
        ("=1+1", "'=1+1"),
        (" +a", "'+a"),
        ("-a", "'-a"),
        ("@a", "'@a"),
        ("a-b", "a-b"),
        ("a,\"b\"", "\"a,\"\"b\"\"\""),
    ] {
        let text = SCENARIO.replace("slow", name).replace("main", name);
        let rows = rows(&Scenario::parse(&text).unwrap(), &[start]);
        assert_eq!(rows[1], format!("1.05,{cell},start,{cell},"));
    }
}
