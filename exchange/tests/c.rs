//! Labs' C files, in and out.

mod common;

use common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use ticklab_exchange::{Imported, Unit, import, to_c};
use ticklab_scenario::Scenario;

/// Each task's name, delay and period, in ticks.
fn table(imported: &Imported) -> Vec<(String, u16, u16)> {
    let node = Scenario::parse(&imported.text).unwrap().nodes.remove(0);
    node.task_names()
        .zip(&node.config.tasks)
        .map(|(name, task)| (name.to_owned(), task.delay, task.period))
        .collect()
}

fn period_of(before: &str, expression: &str) -> u16 {
    table(&read(format!(
        "{before}\nvoid main(void) {{ SCH_Add_Task(f, 0, {expression}); }}"
    )))[0]
        .2
}

#[test]
fn only_the_calls_that_a_compiler_would_see_are_taken() {
    let imported = read(
        r#"#include <stdint.h>
        extern tByte SCH_Add_Task(void (code *)(), const tWord, const tWord);
        #define EVERY(job, n) sch_add_task(job, 1, \
            n)
        void chime(void) { puts("SCH_Add_Task(quoted, 0, 1); /*"); SCH_Add_Task(echo, 5, 0); }
        void setup() {
            // SCH_Add_Task(old, 0, 1); \
               SCH_Add_Task(older, 0, 1);
            if (c == '"') id = SCH_AddTask((void (*)(void)) &chime, /* at once, */ 0UL, 0x20);
        #if 0
            SCH_Add_Task(off, 0, 1);
        #elif defined(FAST) || !defined EVERY
            SCH_Add_Task(fast, 0, 1);
        #else
            EVERY(scan, 7);
        #endif
            SCH_Add_Task(scan, 2, 0, 300, 100);
        }"#,
    );
    assert_eq!(
        table(&imported),
        [("chime", 0, 32), ("scan", 1, 7), ("scan_2", 2, 0)].map(|(name, delay, period)| (
            name.to_owned(),
            delay,
            period
        ))
    );
    for words in [
        "tick is 1 ms",
        "takes 100 µs",
        "count ticks",
        "`FAST`",
        "`setup`",
    ] {
        says(&imported.report.assumed, words);
    }
    says(&imported.report.ignored, "`echo`");
    says(&imported.report.ignored, "Further arguments");
}

#[test]
fn constants_have_the_values_that_c_gives_them() {
    assert_eq!(period_of("#define A 2 + 3", "A * 4"), 14);
    assert_eq!(
        period_of(
            "#define MS(x) ((x) / TICK)\n#define TICK 10u",
            "MS(MS(2500))"
        ),
        25
    );
    assert_eq!(
        period_of(
            "enum { A = 4, B, C = B << 1 };\nstatic const uint16_t D = (C) - 1;",
            "(uint32_t) D * 010 % 50"
        ),
        22
    );
}

#[test]
fn the_hybrid_flag_the_unit_and_the_tick_are_heeded() {
    let source = "hSCH_Add_Task(urgent, 0, 20, 0); hSCH_Add_Task(calm, 40, 100, 1);";
    let node = Scenario::parse(&read(source).text).unwrap().nodes.remove(0);
    assert!(node.config.tasks[0].preemptive && !node.config.tasks[1].preemptive);
    let periods = |unit, tick| {
        let imported = import(
            "",
            source.as_bytes(),
            &options(|own| (own.unit, own.tick) = (Unit::named(unit), tick)),
        )
        .unwrap();
        (table(&imported)[1].2, tasks(&imported)[1].2 / 1000)
    };
    assert_eq!(
        [
            periods("", Some(10_000_000)),
            periods("ms", Some(10_000_000)),
            periods("ms", None)
        ],
        [(100, 1000), (10, 100), (5, 100)]
    );
}

#[test]
fn what_cannot_be_worked_out_is_refused_with_its_line() {
    let doubling: String = (1..30)
        .map(|level| format!("#define M{level} M{0} M{0}\n", level - 1))
        .collect();
    for (before, period, cause) in [
        ("", "SLOW", "`SLOW`"),
        ("", "1 / 0", "`/`"),
        ("", "70000", "65535"),
        ("#define A A", "A", "`A`"),
        ("int v = 5;", "v", "`v`"),
        (&doubling, "M29", "1 MiB"),
    ] {
        let problem = refusal(format!("{before}\nSCH_Add_Task(f, 0, {period});")).problem;
        assert!(
            problem.to_string().contains(cause)
                && problem.line == Some(before.split('\n').count() + 1),
            "{period}: {problem}"
        );
    }
}

#[test]
fn exported_names_are_identifiers_and_nothing_more() {
    let imported = read(
        "name\tC\tT\nx, 0, 0); evil(\t1\t10\n*/ int\t1\t15\nint\t1\t20\nx, 0, 0)! evil(\t1\t25\n",
    );
    let lines = to_c(&Scenario::parse(&imported.text).unwrap()).unwrap();
    let calls: Vec<&str> = lines.lines().skip(2).collect();
    assert_eq!(
        calls,
        [
            "SCH_Add_Task(x__0__0___evil_, 0, 2);",
            "SCH_Add_Task(task____int_, 0, 3);",
            "SCH_Add_Task(task_int_, 0, 4);",
            "SCH_Add_Task(x__0__0___evil__2, 0, 5);"
        ]
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_exported_table_reads_back(timings in vec((0..500u16, 0..500u16, any::<bool>()), 1..8), tick in 1..20u64) {
        let task = |(index, (delay, period, preemptive)): (usize, &(u16, u16, bool))| format!("{{ name = 't{index}', delay = {delay}, period = {period}, preemptive = {preemptive}, takes = '1us' }},");
        let tasks: String = timings.iter().enumerate().map(task).collect();
        let text = format!("format = 1\nduration = '1s'\nnode = [{{ name = 'n', scheduler = 'hybrid', tick = '{tick}ms', task = [{tasks}] }}]");
        let again = Scenario::parse(&read(to_c(&Scenario::parse(&text).unwrap()).unwrap()).text).unwrap().nodes.remove(0).config;
        prop_assert_eq!(again.tick, tick * 1_000_000);
        prop_assert_eq!(again.tasks.iter().map(|task| (task.delay, task.period, task.preemptive)).collect::<Vec<_>>(), timings);
    }

    #[test]
    fn any_tokens_give_a_sound_scenario_or_a_reason(pieces in vec(select(vec!["SCH_Add_Task(f,0,", "1);", "(", ")", ",", "A", "\n#define A", "\n#if ", "\n#else", "\n", "/*", "\"", "\\", "<<", "99", " ", "é", "{", "enum"]), 0..30)) {
        match import("a.c", pieces.concat().as_bytes(), &Default::default()) {
            Ok(imported) => prop_assert!(!table(&imported).is_empty()),
            Err(refusal) => prop_assert!(!refusal.problem.mend.is_empty()),
        }
    }
}
