//! The VCD export.

mod common;

use common::{SCENARIO, US, records, scenario, story};
use ticklab_core::node::event::Event;
use ticklab_scenario::Scenario;
use ticklab_trace::export::to_vcd;

fn changes(vcd: &str) -> String {
    vcd.split_once("$enddefinitions $end\n")
        .unwrap()
        .1
        .replace('\n', " ")
}

#[test]
fn a_task_is_high_only_while_it_has_the_processor() {
    let vcd = to_vcd(&scenario(), &story(), 5000 * US);
    assert!(vcd.contains(
        "$scope module main $end
$var wire 1 A main_slow $end
$var wire 1 B main_fast $end
$var wire 1 C main_led $end
$upscope $end"
    ));
    assert_eq!(
        changes(&vcd),
        "#0 $dumpvars 0A 0B 0C $end #40000 1A #1000000 0A #1040000 1B 1C #1140000 1A 0B \
         #1180000 0A #2050000 1A #4000000 0A #5000000 "
    );
}

#[test]
fn a_variable_is_a_real_in_its_own_unit() {
    let text = format!("{SCENARIO}\nvariable = [{{ name = 'volts', decimals = 3 }}]");
    let fall = Event::Signal {
        signal: 1,
        value: -1250,
    };
    let vcd = to_vcd(
        &Scenario::parse(&text).unwrap(),
        &records(&[(7, &[fall])]),
        7 * US,
    );
    assert!(vcd.contains("$var real 64 D main_volts $end"));
    assert!(
        changes(&vcd).ends_with("r0 D $end #7000 r-1.25 D "),
        "{vcd}"
    );
}

#[test]
fn any_names_become_legal_and_unique() {
    let text = SCENARIO
        .replace("main", "1 $end")
        .replace("slow", "é b")
        .replace("fast", "ü-b")
        .replace("led", "__b_2");
    let vcd = to_vcd(&Scenario::parse(&text).unwrap(), &[], 1);
    let declarations = vcd
        .lines()
        .filter(|line| line.starts_with("$var") || line.starts_with("$scope"));
    let names: Vec<_> = declarations
        .map(|line| line.rsplit(' ').nth(1).unwrap())
        .collect();
    assert_eq!(
        names,
        ["_1__end", "_1__end___b", "_1__end___b_2", "_1__end___b_2_2"]
    );
}
