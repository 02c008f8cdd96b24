//! The built-in lessons' runs, and a small pack that a test can change.

#![allow(dead_code, reason = "each test file uses its own part")]

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use ticklab_core::node::event::Event;
use ticklab_lessons::{Course, FileProblem, Files, Lesson, Step};
use ticklab_scenario::{Problem, Scenario, settings};
use ticklab_trace::Record;
use ticklab_trace::export::columns;
use ticklab_trace::stats::Stats;

pub static COURSE: LazyLock<Course> = LazyLock::new(Course::built_in);
static FROZEN: Dir = include_dir!("$CARGO_MANIFEST_DIR/tests/format-1");

pub fn lesson(id: &str) -> &'static Lesson {
    COURSE.lesson(id).expect(id)
}

pub fn step(lesson_id: &str, id: &str) -> &'static Step {
    let lesson = lesson(lesson_id);
    &lesson.steps[lesson.step_index(id).expect(id)]
}

/// `changes` is like `tick=2ms; sample.period=5`.
pub fn changed(text: &str, changes: &str) -> String {
    let pairs = changes
        .split(';')
        .filter_map(|change| change.split_once('='));
    pairs.fold(text.to_owned(), |text, (name, value)| {
        settings::set(&text, name.trim(), value).unwrap()
    })
}

pub struct Run {
    pub scenario: Scenario,
    pub records: Vec<Record>,
}

impl Run {
    pub fn of(text: &str) -> Run {
        let scenario = Scenario::parse(text).unwrap();
        let records = ticklab_sim::run(&scenario);
        Run { scenario, records }
    }

    pub fn of_step(lesson: &str, id: &str, changes: &str) -> Run {
        Run::of(&changed(&step(lesson, id).scenario, changes))
    }

    /// In microseconds, rounded down, for the records whose CSV cells begin with these words.
    pub fn times(&self, words: &str) -> Vec<u64> {
        let words = format!("{words} ");
        let fits = |record: &&Record| {
            let node = &self.scenario.nodes[record.node];
            let (event, subject, value) = columns(node, record.event);
            format!("{} {event} {subject} {value} ", node.name).starts_with(&words)
        };
        self.records
            .iter()
            .filter(fits)
            .map(|record| record.time / 1000)
            .collect()
    }

    /// Each value that the first node's signal is given, in its own unit.
    pub fn values(&self, name: &str) -> Vec<f64> {
        let cells = self
            .records
            .iter()
            .filter(|record| record.node == 0)
            .map(|record| columns(&self.scenario.nodes[0], record.event));
        let own = cells.filter(|cells| (cells.0, cells.1) == ("signal", name));
        own.map(|cells| cells.2.parse().unwrap()).collect()
    }

    /// The code of each error that comes on a port.
    pub fn errors(&self) -> Vec<u8> {
        let code = |record: &Record| match record.event {
            Event::Error(error) => Some(error?.code()),
            _ => None,
        };
        self.records.iter().filter_map(code).collect()
    }

    pub fn stats(&self) -> Stats {
        Stats::of(&self.scenario, &self.records)
    }
}

/// The frozen pack, with each first text replaced by the second in whichever file has it.
pub struct Pack<'a>(pub &'a [(&'a str, &'a str)]);

impl Files for Pack<'_> {
    fn read(&self, path: &str) -> Result<String, Problem> {
        let file = FROZEN
            .get_file(path)
            .ok_or(Problem::new("Missing.", "Add it."))?;
        let text = file.contents_utf8().unwrap().to_owned();
        Ok(self
            .0
            .iter()
            .fold(text, |text, (old, new)| text.replacen(old, new, 1)))
    }
}

impl Pack<'_> {
    pub fn lesson(&self) -> Result<Lesson, FileProblem> {
        Course::load(self).map(|mut course| course.lessons.remove(0))
    }
}
