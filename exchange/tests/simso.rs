//! SimSo's files.

mod common;

use common::*;
use ticklab_exchange::{Question, import};

fn file(sched: &str, processors: &str, tasks: &[&str]) -> String {
    let tasks: String = (1..)
        .zip(tasks)
        .map(|(id, own)| format!("<task name='T&amp;{id}' {own}/>\n"))
        .collect();
    format!(
        "<?xml version='1.0'?>\n<simulation duration='40000' cycles_per_ms='1000'>\n<sched {sched}/>\n<processors>{processors}</processors>\n<tasks>\n{tasks}</tasks></simulation>"
    )
}

const ONE: &str = "<processor speed='1.0'/>";
const FAST: &str = "WCET='1' period='4' deadline='4' priority='1'";
const SLOW: &str = "WCET='2.0' period='10' deadline='10' priority='5'";

#[test]
fn schedulers_priorities_and_speed_mean_what_they_do_in_simso() {
    let with = |sched, processor| responses(&read(file(sched, processor, &[FAST, SLOW])));
    assert_eq!(with("class='simso.schedulers.RM'", ONE), [1000, 3000]);
    assert_eq!(with(r"className='C:\simso\FP.py'", ONE), [3000, 2000]);
    assert_eq!(
        with("class='simso.schedulers.P_EDF'", "<processor speed='2'/>"),
        [500, 1500]
    );
    let imported = read(file(
        "class='simso.schedulers.LLF' overhead='3'",
        ONE,
        &[FAST],
    ));
    assert!(imported.text.contains("duration = \"40ms\"") && tasks(&imported)[0].0 == "T&1");
    says(&imported.report.ignored, "`overhead`");
}

#[test]
fn a_late_job_is_aborted_unless_the_file_says_not() {
    let late = |flag: &str| {
        responses(&read(file(
            "class='RM'",
            ONE,
            &[&format!("WCET='3' period='10' deadline='2' {flag}")],
        )))
    };
    assert_eq!(
        (late(""), late("abort_on_miss='no'")),
        (vec![0], vec![3000])
    );
}

#[test]
fn a_sporadic_job_comes_at_its_dates() {
    // From 8 ms, the sporadic job gets 3 ms in every 4. It runs from 9 to 12 ms, and from 13 to 15
    // ms.
    let sporadic =
        "task_type='Sporadic' list_activation_dates='8.0' WCET='5' period='1' deadline='20'";
    assert_eq!(
        responses(&read(file("class='EDF'", ONE, &[FAST, sporadic]))),
        [1000, 7000]
    );
}

#[test]
fn what_cannot_be_run_is_refused() {
    let cause = |text: String| refusal(text).problem.cause;
    assert!(
        cause(file("class='P_RM'", &ONE.repeat(2), &[FAST]))
            .contains("global and partitioned multiprocessor policies are not supported")
    );
    assert_eq!(
        refusal(file("class='RM'", ONE, &[FAST, "WCET='x' period='1'"]))
            .problem
            .line,
        Some(7)
    );
    assert!(
        cause(file("class='RM'", ONE, &[FAST]).replace("</tasks></simulation>", ""))
            .contains("cut short")
    );
    assert!(cause("<!DOCTYPE a [<!ENTITY b 'bb'>]><a>&b;</a>".into()).contains("DOCTYPE"));
    assert!(cause("<a>".repeat(300_000)).contains("damaged"));
    let own = file("className='mine.py'", ONE, &[FAST]);
    assert_eq!(refusal(&own).question, Some(Question::Scheduler));
    assert!(
        import(
            "",
            own.as_bytes(),
            &options(|own| own.scheduler = Some("rm".into()))
        )
        .is_ok()
    );
}
