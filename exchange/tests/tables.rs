//! Tables as people type and save them.

mod common;

use common::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use ticklab_exchange::{Column, Question, Unit, import};

/// The tasks' worst responses under RM, in microseconds. In milliseconds they are 0.25, then 1.5 +
/// 0.25, then 2 + 1.5 + 2 × 0.25.
const RESPONSES: [u64; 3] = [250, 1750, 4000];

#[test]
fn one_task_set_is_read_from_every_layout() {
    for table in [
        "name,wcet,period\na,0.25,2\nb,1.5,5\nc,2,10\n",
        "Task, C, T, D\r\n a, .25, 2, 2\r\n b, 1.5, 5, 5\r\n c, 2., 10, 10",
        "\u{feff}sep=;\rWeek 3;;\r;;\rAufgabe;Dauer;Periode\ra;0,25;2\rb;1,5;5\rc;2;10\r",
        "id,name,\"Execution time (µs)\",period_ms,notes\r\r\n1,a,250,2,\"fast, small\"\r\r\n2,b,1500,5\r\r\n3,c,2000,10,\r\r\n",
        "name,takes,period\na,\"0,25\",2\nb,\"1,5\",5\nc,2,10\nTotal,\"3,75\",\n",
        "Ti\tCi\twho\n2 ms\t250 us\ta\n0.005s\t1.5MS\tb\n10\t2E+00\tc\n\t\t\nUtilisation: \t0.625\n",
        "# lab 2\nTask   Execution time   Period (ms)\n----   ---   ---\na   0.25   2\nb   1.5   5\nc   2   10\n",
        "task C [ms] T [ms]\na 0,25 2\nb 1,5 5 ms\nc 2 10\n",
        "| T | WCET | Period T |\n|---|---|---|\n| a | 0.25 | 2 |\n| b | 1.5 | 5 |\n| c | 2 | 10 |\n",
        "name;wcet;period\n;us;us\na;250,0;2 000\nb;1.500;5.000\nc;2.000,0;10'000\n",
    ] {
        let imported = read(table);
        let expected = [("a", 250, 2000), ("b", 1500, 5000), ("c", 2000, 10_000)]
            .map(|(name, takes, period)| (name.to_owned(), takes, period));
        assert_eq!(tasks(&imported), expected, "{table}");
        assert_eq!(responses(&imported), RESPONSES, "{table}");
    }
}

#[test]
fn other_encodings_keep_their_names() {
    let table = "name\twcet\tperiod\nGröße\t1\t4\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{table}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<_>>()
    };
    let windows: Vec<u8> = table.chars().map(|own| own as u8).collect();
    for bytes in [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows.clone(),
    ] {
        assert_eq!(tasks(&read(bytes))[0].0, "Größe");
    }
    says(&read(windows).report.assumed, "Windows-1252");
}

#[test]
fn priorities_offsets_and_processors_take_effect() {
    // The slow task has the highest priority. Of the two with equal priority, the upper row wins.
    assert_eq!(
        responses(&read("C,T,Prio\n1,8,1\n2,8,1\n3,16,0\n")),
        [4000, 6000, 3000]
    );
    assert_eq!(responses(&read("C,T,offset\n1,4,0\n2,8,1\n")), [1000, 2000]);
    assert_eq!(responses(&read("C,T,core\n3,4,A\n3,4,B\n")), [3000, 3000]);
    assert_eq!(
        responses(&read("Process,Arrival time,Burst time\nP1,0,5\nP2,1,3\n")),
        [5000, 7000]
    );
}

#[test]
fn what_is_assumed_and_ignored_is_said() {
    let report = read("My homework\nwho,BCET,WCET,P\nx,1,2,10\nx,1,2.125,20\n").report;
    says(&report.understood, "`WCET` as takes");
    for words in [
        "milliseconds",
        "`who` holds the names",
        "`P` is the period",
        "rate-monotonic",
        "`x_2`",
        "`2.125`",
        "lasts 20 ms",
    ] {
        says(&report.assumed, words);
    }
    says(&report.ignored, "`BCET`");
    says(&report.ignored, "1: My homework");
}

#[test]
fn what_is_ambiguous_is_asked_and_an_option_settles_it() {
    let columns = |list| options(|own| own.columns = Column::parse_list(list).ok());
    for (table, flag, answer, takes) in [
        (
            "0,2,6\n1,3,9\n",
            "--columns",
            columns("delay,takes,period"),
            2000,
        ),
        (
            "koszt (us) okres\n2 6\n",
            "--columns",
            columns("takes,period"),
            2,
        ),
        ("C,T,P\n2,6,1\n", "--columns", columns("c,t,priority"), 2000),
        (
            "wcet;period\n1,200;6000\n",
            "--decimal",
            options(|own| own.decimal = Some(',')),
            1200,
        ),
        (
            "wcet;period\n1.200;6000\n",
            "--decimal",
            options(|own| own.decimal = Some(',')),
            1_200_000,
        ),
        (
            "wcet (ticks),period (ticks)\n1,6\n",
            "--tick",
            options(|own| own.tick = Some(10_000_000)),
            10_000,
        ),
    ] {
        let asked = refusal(table);
        assert!(
            asked.question.is_some() && asked.problem.mend.contains(flag),
            "{table}: {}",
            asked.problem
        );
        assert_eq!(
            tasks(&import("", table.as_bytes(), &answer).unwrap())[0].1,
            takes,
            "{table}"
        );
    }
    let Some(Question::Columns(samples)) = refusal("0,2,6\n1,3,9\n").question else {
        panic!()
    };
    assert_eq!(samples[1].cells, ["2", "3"]);
    let in_micros = import(
        "",
        b"C,T (ms)\n200,1\n",
        &options(|own| own.unit = Unit::named("us")),
    )
    .unwrap();
    assert_eq!(tasks(&in_micros), [("task_1".to_owned(), 200, 1000)]);
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    for (row, cause) in [
        ("b,1,5,4", "4 cells"),
        ("b,two,4", "`two` is not a number"),
        ("b,1,", "no period"),
        ("b,-1,4", "-1"),
        ("b,1,1e30", "30 simulated years"),
        ("b,1,0.0001", "no time between"),
    ] {
        let problem = refusal(format!("name,wcet,period\n\na,1,4\n\n{row}\n")).problem;
        assert!(
            problem.cause.contains(cause) && problem.line == Some(5),
            "{row}: {problem}"
        );
    }
    assert!(
        refusal("wcet (cycles),period\n1,4\n")
            .problem
            .cause
            .contains("unit of `wcet (cycles)`")
    );
    assert!(refusal("Dear diary\n").problem.cause.contains("No task"));
}

#[test]
fn the_limits_hold() {
    let rows = |count| format!("C,T\n{}", "0.001,10\n".repeat(count));
    assert_eq!(tasks(&read(rows(1024))).len(), 1024);
    assert!(refusal(rows(1025)).problem.cause.contains("limit of 1024"));
    assert!(refusal(rows(100_000)).problem.cause.contains("2048 rows"));
    assert!(refusal(rows(200_000)).problem.cause.contains("1 MiB"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_written_table_reads_back(
        rows in vec(("[a-zé=\"'<;,|]{1,3} ?[x-z]{1,4}", 1..99_999u64, 100..99_999u64), 1..6),
        (separator, mark) in select(vec![(b',', "."), (b',', ","), (b';', ","), (b'\t', "."), (b'\t', ",")]),
        order in Just([0, 1, 2, 3]).prop_shuffle(),
    ) {
        let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
        writer.write_record(order.map(|place| ["Name", "WCET (ms)", "Period", "Remark"][place])).unwrap();
        let written = |micros: u64| format!("{}{mark}{:03}0", micros / 1000, micros % 1000);
        let rows: Vec<_> = (0..).zip(rows).map(|(index, (name, takes, period))| (format!("{name}{index}"), takes, period)).collect();
        for (name, takes, period) in &rows {
            writer.write_record(order.map(|place| [name.clone(), written(*takes), written(*period), "fine".to_owned()][place].clone())).unwrap();
        }
        prop_assert_eq!(tasks(&read(writer.into_inner().unwrap())), rows);
    }

    #[test]
    fn any_cells_give_a_sound_scenario_or_a_reason(pieces in vec(select(vec!["C", "T", "name", "prio", "ms", "(", "1", "0", ".", "000", "e9", "-", ",", ";", "\t", " ", "\n", "\"", "é", "\u{1b}"]), 0..40)) {
        match import("a.csv", format!("C,T\n{}", pieces.concat()).as_bytes(), &Default::default()) {
            Ok(imported) => prop_assert!(!tasks(&imported).is_empty() && !imported.report.ignored.concat().contains(char::is_control)),
            Err(refusal) => prop_assert!(!refusal.problem.mend.is_empty() && !refusal.problem.cause.contains(char::is_control)),
        }
    }
}

#[test]
fn a_title_can_give_the_unit() {
    for title in ["All times in microseconds", "Task set 2 (µs)", "Unit: us"] {
        let imported = read(format!("{title}\nTask,C,T\na,100,1000\n"));
        assert_eq!(tasks(&imported), [("a".to_owned(), 100, 1000)], "{title}");
        says(&imported.report.assumed, "the unit that line 1 names");
    }
    let imported = read("Homework for us\nTask,C,T\na,1,10\n");
    assert_eq!(tasks(&imported), [("a".to_owned(), 1000, 10_000)]);
}

#[test]
fn a_header_can_say_that_the_larger_priority_wins() {
    let table = |header| read(format!("Task,C,T,{header}\na,1,10,3\nb,2,20,1\n"));
    for header in ["Priority (higher = more urgent)", "Priority (larger wins)"] {
        assert_eq!(responses(&table(header)), [1000, 3000], "{header}");
    }
    for header in [
        "Priority",
        "Priority (lower = higher)",
        "Priority (high is less urgent)",
    ] {
        assert_eq!(responses(&table(header)), [3000, 2000], "{header}");
    }
}

#[test]
fn a_second_table_and_a_sideways_one_are_refused() {
    for (table, words) in [
        (
            "Task,C,T\na,1,10\n\nSet 2\nTask,T,C\nx,30,3\n",
            "second table",
        ),
        ("  T1 T2 T3\nC 1 2 3\nT 4 6 12\n", "a column for each task"),
    ] {
        says(&[refusal(table).problem.cause], words);
    }
}
