//! `INPUT` and the flags that change it, shared by every command that takes a scenario.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ticklab_exchange::{Form, link};
use ticklab_lessons::Lesson;
use ticklab_scenario::encoding::{self, Decoded};
use ticklab_scenario::{Problem, Scenario, edit, excerpt, fields, limits, policy, settings};

use crate::course::{load_course, load_lesson_at};
use crate::failure::Failure;
use crate::import;

#[derive(clap::Args)]
pub struct Input {
    /// A lesson's id (see `ticklab lessons`) or its folder, a scenario, a shared link, or a task set: a table, a workbook, a SimSo file or a C file
    #[arg(value_name = "INPUT")]
    source: PathBuf,
    /// Look for the lesson's id in this folder of lessons
    #[arg(long, value_name = "DIR")]
    pack: Option<PathBuf>,
    /// With a lesson: take the scenario of this step, by its id or number
    #[arg(long)]
    step: Option<String>,
    /// Use this scheduler on every node: fifo, round-robin, fp, rm, dm, edf, llf, cooperative, hybrid, or any other that a scenario can name
    #[arg(long, value_name = "SCHEDULER")]
    policy: Option<String>,
    /// Change a setting, such as tick=2ms or sample.period=5; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<String>,
    #[command(flatten)]
    import: import::Flags,
}

/// A value that a flag has put into the scenario's text.
struct Override {
    flag: String,
    path: ticklab_scenario::Path,
}

impl Input {
    /// Reads the scenario with the flags applied, and prints its notes on standard error.
    pub fn load(&self, duration: Option<&str>) -> Result<Scenario, Failure> {
        self.load_and(duration, Ok)
    }

    /// As [`Self::load`], with a further step whose problems get a line or a flag too.
    pub fn load_and<T>(
        &self,
        duration: Option<&str>,
        then: impl FnOnce(Scenario) -> Result<T, Problem>,
    ) -> Result<T, Failure> {
        self.load_with_text(duration, |scenario, _| then(scenario))
    }

    /// The file's name without its ending, or the lesson's id.
    pub fn name(&self) -> String {
        let stem = self
            .source
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        if self.is_link() {
            "Shared".to_owned()
        } else {
            stem.into_owned()
        }
    }

    fn is_link(&self) -> bool {
        self.source.to_string_lossy().contains(link::START)
    }

    /// As [`Self::load_and`], with the scenario's text as well.
    pub fn load_with_text<T>(
        &self,
        duration: Option<&str>,
        then: impl FnOnce(Scenario, &str) -> Result<T, Problem>,
    ) -> Result<T, Failure> {
        let (original, form) = self.text(duration.is_some())?;
        self.import.refuse_unused(form)?;
        let mut overrides = Vec::new();
        let mut text = original.clone();
        for (flag, path, value) in self.wanted(&original, duration)? {
            let node = (0..limits::NODES)
                .find(|node| path == ticklab_scenario::Path::node(*node).key("scheduler"));
            let changed = match node {
                Some(node) => policy::switch(&text, node, &value),
                None => edit::set(&text, &path, &value),
            };
            text = changed.map_err(|problem| self.in_source(&problem))?;
            overrides.push(Override { flag, path });
        }
        let scenario =
            Scenario::parse(&text).map_err(|problem| self.blame(problem, &original, &overrides))?;
        for note in &scenario.notes {
            eprintln!("note: {note}");
        }
        then(scenario, &text).map_err(|mut problem| {
            if let Some(culprit) = overrides.iter().rfind(|flag| flag.path == problem.path) {
                return Failure::at(&culprit.flag, &problem);
            }
            // The lines of a scenario that was made from a task set are not the file's.
            let file = fields::File::parse(&original)
                .ok()
                .filter(|_| form == Form::Scenario);
            problem.line = file.and_then(|file| file.line_of(&problem.path));
            self.in_source(&problem)
        })
    }

    /// Each flag as typed, with the place and the value that it sets.
    fn wanted(
        &self,
        text: &str,
        duration: Option<&str>,
    ) -> Result<Vec<(String, ticklab_scenario::Path, String)>, Failure> {
        let mut wanted = Vec::new();
        if let Some(duration) = duration {
            let path = ticklab_scenario::Path::root().key("duration");
            wanted.push((
                format!("--for {}", excerpt(duration)),
                path,
                duration.to_owned(),
            ));
        }
        if self.policy.is_none() && self.changes.is_empty() {
            return Ok(wanted);
        }
        let all = settings::list(text).map_err(|problem| self.in_source(&problem))?;
        if let Some(policy) = &self.policy {
            let schedulers = all
                .iter()
                .filter(|setting| setting.path.last_key() == "scheduler");
            wanted.extend(schedulers.map(|s| {
                (
                    format!("--policy {}", excerpt(policy)),
                    s.path.clone(),
                    policy.clone(),
                )
            }));
        }
        for change in &self.changes {
            let flag = format!("--set {}", excerpt(change));
            let no_value =
                || Problem::new("There is no `=`.", "Write KEY=VALUE, such as tick=2ms.");
            let (name, value) = change
                .split_once('=')
                .ok_or_else(|| Failure::at(&flag, &no_value()))?;
            let setting = settings::find(&all, name.trim())
                .map_err(|problem| Failure::at(&flag, &problem))?;
            wanted.push((flag, setting.path.clone(), value.to_owned()));
        }
        Ok(wanted)
    }

    /// A flag can add a line to the text, so only a problem in the original has a true line number.
    fn blame(&self, mut problem: Problem, original: &str, overrides: &[Override]) -> Failure {
        let own = Scenario::parse(original)
            .err()
            .filter(|own| own.path == problem.path);
        let culprit = overrides.iter().rfind(|flag| flag.path == problem.path);
        problem.line = None;
        match (culprit, own) {
            (Some(culprit), _) => Failure::at(&culprit.flag, &problem),
            (None, Some(own)) => self.in_source(&own),
            (None, None) => {
                let flags: Vec<&str> = overrides.iter().map(|flag| flag.flag.as_str()).collect();
                Failure::at(
                    format!("{} with {}", self.source.display(), flags.join(" ")),
                    &problem,
                )
            }
        }
    }

    fn in_source(&self, problem: &Problem) -> Failure {
        if self.is_link() {
            Failure::at("the link", problem)
        } else {
            Failure::at(self.source.display(), problem)
        }
    }

    fn text(&self, has_duration: bool) -> Result<(String, Form), Failure> {
        let name = self.source.to_string_lossy();
        if let Some(lesson) = self.lesson()? {
            return Ok((self.lesson_text(&lesson)?, Form::Scenario));
        }
        if self.step.is_some() {
            return Err(Failure::at(
                "--step",
                &Problem::new("Only a lesson has steps.", "Leave out --step."),
            ));
        }
        if self.is_link() {
            return Ok((
                link::Shared::from_link(&name)
                    .map_err(|problem| self.in_source(&problem))?
                    .text,
                Form::Scenario,
            ));
        }
        let options = self.import.options(self.policy.as_deref())?;
        let bytes = read_bytes(&self.source).map_err(|problem| self.in_source(&problem))?;
        let imported = ticklab_exchange::import(&name, &bytes, &options)
            .map_err(|refusal| self.in_source(&refusal.problem))?;
        import::tell(&imported, has_duration);
        Ok((imported.text, imported.form))
    }

    /// The lesson that the input names, or `None` if it names something else.
    fn lesson(&self) -> Result<Option<Lesson>, Failure> {
        let name = self.source.to_string_lossy();
        let looks_like_a_path = name.contains(['.', '/', '\\']);
        if self.pack.is_some() || !looks_like_a_path {
            let course = load_course(self.pack.as_deref())?;
            if let Some(lesson) = course.lesson(&name) {
                return Ok(Some(lesson.clone()));
            }
            if self.pack.is_some() || !self.source.exists() {
                let what = if self.pack.is_some() {
                    "lesson"
                } else {
                    "lesson or file"
                };
                let ids = course.lessons.iter().map(|lesson| lesson.id.as_str());
                return Err(self.in_source(&Problem::unknown(what, &name, ids)));
            }
        }
        load_lesson_at(&self.source)
    }

    fn lesson_text(&self, lesson: &Lesson) -> Result<String, Failure> {
        let Some(step) = &self.step else {
            return Ok(lesson.scenario.clone());
        };
        let unknown = || {
            Problem::unknown(
                "step",
                step,
                lesson.steps.iter().map(|step| step.id.as_str()),
            )
        };
        let index = lesson
            .step_index(step)
            .ok_or_else(|| Failure::at("--step", &unknown()))?;
        Ok(lesson.steps[index].scenario.clone())
    }
}

pub fn read_text(path: &Path) -> Result<Decoded, Problem> {
    encoding::decode(&read_bytes(path)?)
}

/// Reads no more than it takes to know that a file is over the limit.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| {
        file.take(limits::FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    });
    read.map_err(|error| {
        Problem::new(
            format!("The file cannot be read: {error}."),
            "Check its name and its folder.",
        )
    })?;
    Ok(bytes)
}
