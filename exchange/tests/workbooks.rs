//! Workbooks, written by another library than the one that reads them.

mod common;

use common::*;
use rust_xlsxwriter::{Formula, Workbook, Worksheet};
use ticklab_exchange::{Question, import};

fn homework(sheet: &mut Worksheet, takes: f64) {
    sheet.write(0, 0, "Homework").unwrap();
    sheet
        .write_row(2, 1, ["Task", "WCET", "Period (ms)"])
        .unwrap();
    sheet
        .write(3, 1, "a & b")
        .unwrap()
        .write(3, 2, takes)
        .unwrap();
    sheet
        .write(3, 3, Formula::new("=2*5").set_result("10"))
        .unwrap();
    sheet.write_row(4, 1, ["c", "0,5", "20"]).unwrap();
}

#[test]
fn the_sheet_with_a_task_set_is_found_and_two_are_asked_about() {
    let mut book = Workbook::new();
    book.add_worksheet()
        .set_name("Notes")
        .unwrap()
        .write(0, 0, "Due on Friday")
        .unwrap();
    homework(book.add_worksheet().set_name("Set 1").unwrap(), 1.234);
    let imported = read(book.save_to_buffer().unwrap());
    assert_eq!(
        tasks(&imported),
        [
            ("a & b".to_owned(), 1234, 10_000),
            ("c".to_owned(), 500, 20_000)
        ]
    );
    says(&imported.report.ignored, "`Notes`");

    homework(book.add_worksheet().set_name("Set 2").unwrap(), 0.1 + 0.2);
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(
        refusal(&bytes).question,
        Some(Question::Sheet(vec!["Set 1".into(), "Set 2".into()]))
    );
    assert_eq!(
        tasks(&import("", &bytes, &options(|own| own.sheet = Some("Set 2".into()))).unwrap())[0].1,
        300
    );
    assert!(
        refusal(&bytes[..bytes.len() / 2])
            .problem
            .cause
            .contains("damaged")
    );
}

#[test]
fn a_small_file_cannot_expand_past_the_limit() {
    let refused = |fill: fn(&mut Worksheet)| {
        let mut book = Workbook::new();
        fill(book.add_worksheet());
        let bytes = book.save_to_buffer().unwrap();
        assert!(bytes.len() < 50_000);
        refusal(bytes).problem.cause
    };
    let distinct = |sheet: &mut Worksheet| {
        (0..40).for_each(|row| drop(sheet.write(row, 0, format!("{row}{}", "x".repeat(30_000)))))
    };
    let shared = |sheet: &mut Worksheet| {
        (0..40).for_each(|row| drop(sheet.write(row, 0, "x".repeat(30_000))))
    };
    assert!(refused(distinct).contains("1 MiB") && refused(shared).contains("1 MiB"));
    assert!(
        refused(|sheet| drop(sheet.write(0, 0, 1).unwrap().write(1_048_575, 16_383, 1)))
            .contains("64 columns")
    );
}
