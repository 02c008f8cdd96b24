//! Work that comes from another computer, in a hand-in or through a platform.

mod common;

use std::collections::BTreeMap;

use common::{PLAIN_ID, STEP, edit, lab, mark, released, worked};
use ticklab_exchange::hand_in::HandIn;
use ticklab_exchange::work::{LessonProgress, Origin};
use ticklab_lessons::Course;
use ticklab_marking::suspend::{self, Brief, Unreadable};

fn at(time: u64, delay: &str) -> LessonProgress {
    let mut progress = LessonProgress::default();
    edit(
        &mut progress,
        &lab(&[]),
        0,
        &[("sample.delay", delay)],
        time,
    );
    progress
}

#[test]
fn a_merge_keeps_the_newer_draft_and_the_mark_and_gives_back_the_older_draft() {
    let (older, newer) = (at(1000, "1"), at(3000, "2"));
    let mut solved = at(2000, "3");
    for (mut ours, theirs) in [(older.clone(), &newer), (newer.clone(), &older)] {
        let displaced = ours.merge(theirs);
        assert_eq!(ours.drafts, newer.drafts);
        assert!(matches!(&displaced[..], [only] if only.draft == older.drafts[STEP]));
        assert_eq!(ours.merge(&solved), [], "what passed is kept as that");
        assert_eq!(ours.drafts, newer.drafts);
        assert!(mark(&lab(&[]), PLAIN_ID, &mut ours).passed());
    }
    assert_eq!(solved.merge(&solved.clone()), []);
}

#[test]
fn a_merge_does_not_undo_a_later_fresh_start() {
    let mut restarted = LessonProgress::default();
    restarted
        .draft_origins
        .insert(STEP.to_owned(), Origin::new(0, 0, 2000));
    assert_eq!(restarted.merge(&at(1000, "1")).len(), 1);
    assert!(restarted.drafts.is_empty());
}

#[test]
fn a_later_void_answer_does_not_replace_one_that_passes() {
    let mut void = at(5000, "1");
    void.record_pass(
        STEP,
        void.drafts[STEP].text.clone(),
        void.draft_origins[STEP],
    );
    assert!(!mark(&lab(&[]), PLAIN_ID, &mut void).passed());
    for (mut ours, theirs) in [(at(1000, "3"), void.clone()), (void, at(1000, "3"))] {
        ours.merge(&theirs);
        assert!(mark(&lab(&[]), PLAIN_ID, &mut ours).passed());
    }
}

#[test]
fn the_first_releases_hand_in_loads_with_every_mark() {
    let mut hand_in = HandIn::read_with_work(&released("hand-in.json")).unwrap();
    assert_eq!(hand_in.work.lessons.len(), 30);
    let course = Course::built_in();
    for (id, progress) in &mut hand_in.work.lessons {
        assert!(
            mark(course.lesson(id).unwrap(), &hand_in.student, progress).passed(),
            "{id}"
        );
    }
}

#[test]
fn damage_to_the_rest_of_a_hand_in_stops_a_load_and_costs_no_mark() {
    let text = released("hand-in.json").replacen('{', r#"{"work": {"lessons": 7},"#, 1);
    assert_eq!(HandIn::read(&text).unwrap().attempts.len(), 30);
    assert!(
        HandIn::read_with_work(&text)
            .unwrap_err()
            .cause
            .contains("damaged")
    );
}

/// The first release's storage of a student who solved everything, as if they had also seen every
/// step and answered every prediction, each lesson at a time of its own.
fn finished_course(course: &Course) -> BTreeMap<String, LessonProgress> {
    let storage: BTreeMap<String, String> =
        serde_json::from_str(&released("storage.json")).unwrap();
    let mut time = 1_797_811_200_000;
    let lessons = storage.iter().filter_map(|(key, stored)| {
        let lesson = course.lesson(key.strip_prefix("ticklab/lesson/")?).unwrap();
        let mut progress: LessonProgress = serde_json::from_str(stored).unwrap();
        assert!(mark(lesson, "s2001", &mut progress).passed(), "{key}");
        for step in &lesson.steps {
            progress.seen.insert(step.id.clone());
            for question in step.prediction.iter().chain(&step.hunt) {
                progress
                    .answers
                    .insert(step.id.clone(), question.choices[0].answer.clone());
            }
        }
        time += 123_456_789 + time % 99_991;
        progress.visited = time;
        progress.passed_origins.get_mut(STEP).unwrap().changed = time + time % 77_773;
        Some((lesson.id.clone(), progress))
    });
    lessons.collect()
}

#[test]
fn every_mark_of_a_finished_course_follows_a_learner_in_suspend_data() {
    let course = Course::built_in();
    let finished = finished_course(&course);
    let brief = |(id, progress): (&String, &LessonProgress)| {
        (id.clone(), Brief::of(course.lesson(id).unwrap(), progress))
    };
    let text = suspend::write(finished.iter().map(brief).collect());
    assert!(text.len() <= 4096 && text.is_ascii(), "{}", text.len());
    let briefs = suspend::read(&text).unwrap();
    assert_eq!(briefs.len(), 30);
    for (id, brief) in briefs {
        let lesson = course.lesson(&id).unwrap();
        let mut progress = brief.expand(lesson);
        assert!(mark(lesson, "s2001", &mut progress).passed(), "{id}");
        assert_eq!(progress.last_step, finished[&id].last_step);
        assert_eq!(progress.answers, finished[&id].answers);
    }
}

#[test]
fn what_does_not_fit_in_suspend_data_is_given_up_before_any_mark() {
    let (lesson, mut progress) = (lab(&[]), worked(1, &[("sample.delay", "5")]));
    let scattered = |number: u64| format!("{:x}", number.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    progress.seen.extend((0..1000).map(scattered));
    let brief = Brief::of(&lesson, &progress);
    let text = suspend::write([(lesson.id.clone(), brief.clone())].into());
    let mut resumed = suspend::read(&text).unwrap()[&lesson.id].expand(&lesson);
    assert_eq!(resumed.seen.len(), 1);
    assert!(mark(&lesson, PLAIN_ID, &mut resumed).passed());

    let text = suspend::write(
        (0..600)
            .map(|number| (scattered(number), brief.clone()))
            .collect(),
    );
    assert!(text.len() <= 4096 && suspend::read(&text).unwrap().len() > 100);
}

#[test]
fn suspend_data_of_version_1_opens_and_a_newer_one_is_told_from_damage() {
    // Frozen. Python's zlib and base64 made it from the format's description.
    let frozen = "ticklab1.eJx9jcEKwjAQRH9F5hxL2uIlv1KCrMmKgTQN3SBK6b-bqDfB07Az83Y2CLsl-WOkC8xWL04wE1wkucEqVC1nKZxhvqbCPUgo7GFGrbVCXtkHV8KSpL34tAzGwyzYa0wirbyBH7y6IFwHetU3dpowU0id0Jwjd54jPevACdbaivqVrkV-0OEPOrzRfX8BS4VGtg";
    let lesson = lab(&[]);
    let mut progress = suspend::read(frozen).unwrap()[&lesson.id].expand(&lesson);
    let judgement = mark(&lesson, PLAIN_ID, &mut progress);
    assert_eq!((judgement.passed(), judgement.variant), (true, 1));
    assert!(progress.seen.contains("clash") && progress.drafts[STEP].text.contains("delay = 2"));
    assert_eq!(
        (progress.last_step.as_deref(), &*progress.answers["clash"]),
        (Some("clash"), "3 ms")
    );
    assert_eq!(suspend::read(&frozen[..40]), Err(Unreadable::Damaged));
    assert_eq!(suspend::read("ticklab2.abc"), Err(Unreadable::Newer));
}
