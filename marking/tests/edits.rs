//! Marks survive edits to a lesson, and changes to what an exercise keeps fixed gain nothing.

mod common;

use common::{PLAIN_ID, STEP, VARIANT_ID, edit, lab, mark, worked};
use ticklab_exchange::work::LessonProgress;
use ticklab_lessons::Course;
use ticklab_scenario::settings;

const RIGHT: &[(&str, &str)] = &[("sample.delay", "3")];
const NEW_LABEL: (&str, &str) = ("\"Go\"", "\"Start\"");
const LONGER_DISPLAY: (&str, &str) = ("takes = \"2.5ms\"", "takes = \"3.5ms\"");

/// As the first release stored it.
fn without_origins(mut progress: LessonProgress) -> LessonProgress {
    (progress.passed_origins, progress.draft_origins) = Default::default();
    progress
}

#[test]
fn an_edit_that_leaves_the_answer_right_keeps_the_mark() {
    let new_task = "[[node.task]]\nname = \"log\"\ndelay = 8\nperiod = 10\ntakes = \"1ms\"\n\n[[node.task]]\nname = \"display\"";
    for change in [
        NEW_LABEL,
        ("40ms", "60ms"),
        ("takes = \"2.5ms\"", "takes = \"2.7ms\""),
        ("[[node.task]]\nname = \"display\"", new_task),
        ("sample", "probe"),
        ("\"main\"", "\"board\""),
    ] {
        for mut progress in [worked(0, RIGHT), without_origins(worked(0, RIGHT))] {
            let lesson = lab(&[change]);
            assert!(
                mark(&lesson, PLAIN_ID, &mut progress).passed(),
                "{change:?}"
            );
            // The step opens on the new scenario, solved, and blames the student for nothing.
            let exercise = lesson.steps[1].exercise.as_ref().unwrap();
            assert!(
                exercise
                    .attempt(&progress.drafts[STEP].text)
                    .unwrap()
                    .passed(),
                "{change:?}"
            );
            assert_eq!(progress.replaced[STEP], progress.passed[STEP]);
        }
    }
}

#[test]
fn an_edit_that_makes_the_answer_wrong_voids_it_until_the_edit_is_undone() {
    let mut progress = worked(0, RIGHT);
    let judgement = mark(&lab(&[LONGER_DISPLAY]), PLAIN_ID, &mut progress);
    assert!(progress.is_void(STEP));
    assert_eq!(judgement.updated, ["main.display.takes"]);
    // Released at 3 ms, it starts when `display` ends at 3.5 ms.
    assert!(
        judgement.failures[0]
            .sentence
            .replace('\u{a0}', " ")
            .contains("waits 500 µs"),
        "{judgement:?}"
    );
    assert!(mark(&lab(&[]), PLAIN_ID, &mut progress).passed());
}

#[test]
fn a_stricter_check_or_a_closed_setting_voids_an_answer() {
    let closed = (
        "may_change = [\"sample.delay\"]",
        "may_change = [\"display.delay\"]",
    );
    for change in [("before = \"4ms\"", "before = \"3ms\""), closed] {
        let mut progress = worked(0, RIGHT);
        let judgement = mark(&lab(&[change]), PLAIN_ID, &mut progress);
        assert!(progress.is_void(STEP), "{change:?}");
        assert!(
            !judgement.failures[0].sentence.contains("was changed"),
            "{judgement:?}"
        );
    }
}

#[test]
fn a_draft_that_an_edit_makes_right_earns_the_mark_in_the_page_too() {
    let mut progress = worked(0, &[("sample.delay", "2")]);
    assert!(!mark(&lab(&[]), PLAIN_ID, &mut progress).passed());
    let shorter = ("takes = \"2.5ms\"", "takes = \"1.5ms\"");
    assert!(mark(&lab(&[shorter]), PLAIN_ID, &mut progress).passed());
}

#[test]
fn changing_a_fixed_setting_gains_nothing_whatever_the_work_claims() {
    let cheat = || worked(0, &[("display.takes", "0ms")]);
    let mut forged = cheat();
    let mut origin = forged.draft_origins[STEP];
    origin.edition = 7;
    forged.record_pass(STEP, forged.drafts[STEP].text.clone(), origin);
    for progress in [cheat(), without_origins(cheat()), forged] {
        for lesson in [lab(&[]), lab(&[NEW_LABEL])] {
            assert!(!mark(&lesson, PLAIN_ID, &mut progress.clone()).passed());
        }
    }
    let sentence = &mark(&lab(&[]), PLAIN_ID, &mut cheat()).failures[0].sentence;
    assert!(
        sentence.starts_with("`main.display.takes` was changed"),
        "{sentence}"
    );
}

#[test]
fn typing_in_another_variants_numbers_gains_nothing() {
    for lesson in [lab(&[]), lab(&[NEW_LABEL])] {
        let mut progress = worked(1, &[("display.takes", "2.5ms"), ("sample.delay", "3")]);
        let judgement = mark(&lesson, VARIANT_ID, &mut progress);
        assert_eq!((judgement.passed(), judgement.variant), (false, 1));
    }
}

#[test]
fn an_id_that_is_given_after_solving_keeps_the_mark_and_the_numbers() {
    for mut progress in [worked(0, RIGHT), without_origins(worked(0, RIGHT))] {
        for lesson in [lab(&[]), lab(&[NEW_LABEL])] {
            let judgement = mark(&lesson, VARIANT_ID, &mut progress);
            assert_eq!((judgement.passed(), judgement.variant), (true, 0));
            assert_eq!(progress.draft_origins[STEP].variant, 0);
        }
    }
}

#[test]
fn an_id_that_is_given_before_solving_moves_the_draft_to_its_own_numbers() {
    let mut progress = worked(0, &[("sample.delay", "2")]);
    assert_eq!(mark(&lab(&[]), VARIANT_ID, &mut progress).variant, 1);
    let text = &progress.drafts[STEP].text;
    assert!(
        text.contains("4.5ms") && text.contains("delay = 2"),
        "{text}"
    );
}

#[test]
fn a_mark_survives_variants_being_reordered() {
    let first = "[[step.exercise.variant]]\nset = { \"display.takes\" = \"6.5ms\" }\n\n[[step.exercise.variant]]";
    let reordered = ("[[step.exercise.variant]]", first);
    for lesson in [lab(&[reordered]), lab(&[reordered, NEW_LABEL])] {
        let judgement = mark(
            &lesson,
            VARIANT_ID,
            &mut worked(1, &[("sample.delay", "5")]),
        );
        assert_eq!((judgement.passed(), judgement.variant), (true, 2));
    }
}

/// This covers every kind of open setting that the course has, with the open lists of faults and inputs.
#[test]
fn every_built_in_solution_is_carried_over_to_an_edited_lesson() {
    for mut lesson in Course::built_in().lessons {
        let mut progress = LessonProgress::default();
        edit(&mut progress, &lesson, 0, &[], 1000);
        let exercise = lesson
            .steps
            .iter_mut()
            .find_map(|step| step.exercise.as_mut())
            .unwrap();
        progress.drafts.get_mut(STEP).unwrap().text =
            settings::set(&exercise.solution, "duration", "29y").unwrap();
        exercise.start += "\n# An edit.\n";
        let judgement = mark(&lesson, "", &mut progress);
        assert!(judgement.passed(), "{}: {judgement:?}", lesson.id);
    }
}
