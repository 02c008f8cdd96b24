//! Reads a course, or one lesson, from its files.

use std::fmt;

use ticklab_core::Nanos;
use ticklab_scenario::fields::{Field, File, Table};
use ticklab_scenario::{Problem, Scenario, settings};

use crate::check::Check;
use crate::prose::Prose;
use crate::{Choice, Course, Exercise, FORMAT, Lesson, Prediction, Step, View};

const MAX: usize = 256;

/// Where lessons come from: the program itself, or a folder.
pub trait Files {
    /// The text at a path whose parts are joined by `/`.
    fn read(&self, path: &str) -> Result<String, Problem>;
}

/// A problem, and the file that it is in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileProblem {
    /// The path, as given to [`Files::read`].
    pub file: String,
    /// What is wrong with it.
    pub problem: Box<Problem>,
}

impl fmt::Display for FileProblem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.file, self.problem)
    }
}

impl std::error::Error for FileProblem {}

fn in_file(file: &str) -> impl Fn(Problem) -> FileProblem {
    move |problem| FileProblem {
        file: file.to_owned(),
        problem: Box::new(problem),
    }
}

impl Course {
    /// Loads `course.toml` and every lesson that it lists.
    pub fn load(files: &impl Files) -> Result<Course, FileProblem> {
        let listed = files
            .read("course.toml")
            .and_then(|text| listed_lessons(&text));
        let listed = listed.map_err(in_file("course.toml"))?;
        let lessons = listed
            .iter()
            .map(|(part, id)| Lesson::load(files, id, part));
        Ok(Course {
            lessons: lessons.collect::<Result<_, _>>()?,
        })
    }
}

/// Each lesson's part and id.
fn listed_lessons(text: &str) -> Result<Vec<(String, String)>, Problem> {
    let file = File::parse(text)?;
    let top = file.root(FORMAT)?;
    top.allow(&["format", "part"])?;
    let mut listed: Vec<(String, String)> = Vec::new();
    for part in top.tables("part", MAX)? {
        part.allow(&["title", "lessons"])?;
        let title = part.need("title", "\"Week 1\"")?.name()?;
        for field in part.list("lessons", MAX)? {
            let id = plain_name(&field)?;
            if listed.iter().any(|(_, taken)| *taken == id) {
                return Err(field.problem(format!("`{id}` is listed twice."), "Remove one."));
            }
            listed.push((title.clone(), id));
        }
    }
    if listed.is_empty() {
        return Err(top.problem(
            "The course has no lessons.",
            "Add a [[part]] with a title and a list of lessons.",
        ));
    }
    Ok(listed)
}

/// A name that is safe in a URL, and as a file's name cannot lead out of its folder.
fn plain_name(field: &Field) -> Result<String, Problem> {
    let name = field.name()?;
    if name.starts_with('.')
        || !name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    {
        return Err(field.problem(
            format!("`{name}` cannot be used here."),
            "Use letters, digits and hyphens.",
        ));
    }
    Ok(name)
}

impl Lesson {
    /// Loads the lesson in the folder called `id`.
    pub fn load(files: &impl Files, id: &str, part: &str) -> Result<Lesson, FileProblem> {
        let (prose_file, plan_file) = (format!("{id}/lesson.md"), format!("{id}/lesson.toml"));
        let prose = Prose::read(&files.read(&prose_file).map_err(in_file(&prose_file))?);
        prose.check_ids_differ().map_err(in_file(&prose_file))?;
        let plan = files.read(&plan_file).map_err(in_file(&plan_file))?;
        let plan = File::parse(&plan).map_err(in_file(&plan_file))?;
        let scenario = read_scenario(files, id, "scenario.toml")?;
        let mut steps: Vec<Step> = Vec::new();
        for (table, file) in step_tables(&plan).map_err(in_file(&plan_file))? {
            let start = file.map_or_else(
                || Ok(scenario.clone()),
                |file| read_scenario(files, id, &file),
            )?;
            steps.push(read_step(&table, start, &prose, &steps).map_err(in_file(&plan_file))?);
        }
        let opening = prose.opening().map_err(in_file(&prose_file))?;
        prose
            .check_all_is_shown(&steps)
            .map_err(in_file(&prose_file))?;
        Ok(Lesson {
            id: id.to_owned(),
            part: part.to_owned(),
            title: opening.title.clone(),
            summary: opening.body.clone(),
            credit: prose
                .section("credit")
                .map_or_else(|_| String::new(), |credit| credit.body.clone()),
            scenario,
            steps,
        })
    }
}

fn read_scenario(files: &impl Files, lesson: &str, name: &str) -> Result<String, FileProblem> {
    let path = format!("{lesson}/{name}");
    let text = files.read(&path).map_err(in_file(&path))?;
    Scenario::parse(&text).map_err(in_file(&path))?;
    Ok(text)
}

/// Each step's table, and the scenario file that it names.
fn step_tables<'a>(plan: &'a File) -> Result<Vec<(Table<'a>, Option<String>)>, Problem> {
    let top = plan.root(FORMAT)?;
    top.allow(&["format", "step"])?;
    let tables = top.tables("step", MAX)?;
    if tables.is_empty() {
        return Err(top.problem("The lesson has no steps.", "Add a [[step]] with an id."));
    }
    let with_file = |table: Table<'a>| {
        table.allow(&[
            "id", "scenario", "without", "add", "set", "view", "claims", "predict", "hunt",
            "exercise",
        ])?;
        let file = table.maybe("scenario", plain_name)?;
        Ok((table, file))
    };
    tables.into_iter().map(with_file).collect()
}

fn read_step(
    table: &Table,
    mut text: String,
    prose: &Prose,
    earlier: &[Step],
) -> Result<Step, Problem> {
    let id_field = table.need("id", "\"first-look\"")?;
    let id = plain_name(&id_field)?;
    if earlier.iter().any(|step| step.id == id) {
        return Err(id_field.problem(format!("Two steps are called `{id}`."), "Rename one."));
    }
    let section = prose
        .section(&id)
        .map_err(|problem| id_field.locate(problem))?;
    for field in table.list("without", MAX)? {
        text = settings::remove(&text, field.text()?).map_err(|problem| field.locate(problem))?;
    }
    if let Some(more) = table.maybe("add", Field::text)? {
        text = format!("{text}\n{more}");
    }
    let in_step = |problem: Problem| id_field.locate(problem);
    Scenario::parse(&text).map_err(in_step)?;
    if let Some(changes) = table.get("set") {
        text = with_changes(text, &changes)?;
    }
    let scenario = Scenario::parse(&text).map_err(in_step)?;
    let exercise = |field: &Field| read_exercise(field, &text, &scenario, prose);
    Ok(Step {
        id,
        title: section.title.clone(),
        text: section.body.clone(),
        view: table
            .maybe("view", |view| {
                View::read(&view.table()?, &scenario.nodes[0])
            })?
            .unwrap_or_default(),
        claims: read_checks(table, "claims", &scenario)?,
        prediction: table.maybe("predict", |predict| read_prediction(&predict.table()?))?,
        hunt: table.maybe("hunt", |hunt| read_hunt(&hunt.table()?, &scenario))?,
        exercise: table.maybe("exercise", exercise)?,
        scenario: text,
    })
}

/// Applies a table of settings, and makes sure that the result is still sound.
fn with_changes(mut text: String, changes: &Field) -> Result<String, Problem> {
    let mut pending = vec![(String::new(), changes.table()?)];
    while let Some((prefix, table)) = pending.pop() {
        for (key, field) in table.entries() {
            let name = format!("{prefix}{key}");
            match field.table() {
                // A dotted name without quotes is, to TOML, a table within a table.
                Ok(inner) => pending.push((format!("{name}."), inner)),
                Err(_) => {
                    text = settings::set(&text, &name, &field.typed())
                        .map_err(|problem| field.locate(problem))?
                }
            }
        }
    }
    Scenario::parse(&text).map_err(|problem| changes.locate(problem))?;
    Ok(text)
}

fn read_checks(table: &Table, key: &str, scenario: &Scenario) -> Result<Vec<Check>, Problem> {
    table
        .tables(key, MAX)?
        .iter()
        .map(|check| Check::read(check, scenario))
        .collect()
}

fn read_prediction(table: &Table) -> Result<Prediction, Problem> {
    table.allow(&["question", "hide_after", "choice"])?;
    read_question(table, table.need("hide_after", "\"2.5ms\"")?.duration()?)
}

fn read_hunt(table: &Table, scenario: &Scenario) -> Result<Prediction, Problem> {
    table.allow(&["question", "choice"])?;
    if scenario.nodes[0].config.mistake.is_none() {
        return Err(table.problem(
            "There is no bug to hunt.",
            "Set a `mistake` on the step's first node.",
        ));
    }
    read_question(table, scenario.duration)
}

fn read_question(table: &Table, hide_after: Nanos) -> Result<Prediction, Problem> {
    let choice = |choice: &Table| {
        choice.allow(&["answer", "right", "reply"])?;
        Ok(Choice {
            answer: choice.need("answer", "\"3 ms\"")?.name()?,
            right: choice.maybe("right", Field::boolean)?.unwrap_or(false),
            reply: choice.need("reply", "\"Because…\"")?.text()?.to_owned(),
        })
    };
    let choices: Vec<Choice> = table
        .tables("choice", MAX)?
        .iter()
        .map(choice)
        .collect::<Result<_, Problem>>()?;
    if choices.len() < 2 || choices.iter().filter(|choice| choice.right).count() != 1 {
        let cause = "A prediction needs at least two choices, of which one is right.";
        return Err(table.problem(
            cause,
            "Mark exactly one [[step.predict.choice]] with right = true.",
        ));
    }
    Ok(Prediction {
        question: table
            .need("question", "\"When does it run?\"")?
            .text()?
            .to_owned(),
        hide_after,
        choices,
    })
}

fn read_exercise(
    field: &Field,
    start: &str,
    scenario: &Scenario,
    prose: &Prose,
) -> Result<Exercise, Problem> {
    let table = field.table()?;
    table.allow(&[
        "may_change",
        "solution",
        "solution_adds",
        "check",
        "variant",
    ])?;
    let all = settings::list(start)?;
    let changeable = |name: &Field| {
        let setting =
            settings::find_any(&all, name.text()?).map_err(|problem| name.locate(problem))?;
        Ok(setting.clone())
    };
    let may_change = table.need("may_change", "[\"sample.delay\"]")?.list()?;
    let checks = read_demands(&table, scenario)?;
    let prose = |id| {
        prose
            .section(id)
            .map(|section| section.body.clone())
            .map_err(|problem| field.locate(problem))
    };
    let exercise = Exercise {
        start: start.to_owned(),
        may_change: may_change
            .iter()
            .map(changeable)
            .collect::<Result<_, Problem>>()?,
        solution: read_solution(&table, start)?,
        hint: prose("hint")?,
        explanation: prose("explanation")?,
        checks,
        variants: Vec::new(),
    };
    let variants = table.tables("variant", MAX)?;
    let variants = variants
        .iter()
        .map(|variant| read_variant(variant, &table, &exercise))
        .collect::<Result<_, _>>()?;
    Ok(Exercise {
        variants,
        ..exercise
    })
}

fn read_demands(table: &Table, scenario: &Scenario) -> Result<Vec<Check>, Problem> {
    let checks = read_checks(table, "check", scenario)?;
    if checks.is_empty() {
        return Err(table.problem(
            "The exercise checks nothing.",
            "Add a [[step.exercise.check]].",
        ));
    }
    if let Some(unnamed) = checks.iter().position(|check| check.says.is_empty()) {
        let cause = format!(
            "Check {} does not tell the student what it wants.",
            unnamed + 1
        );
        return Err(table.problem(
            cause,
            "Give it a line such as: says = \"No deadline is missed\"",
        ));
    }
    Ok(checks)
}

/// It has the exercise's own checks and solution, unless it gives others.
fn read_variant(table: &Table, outer: &Table, exercise: &Exercise) -> Result<Exercise, Problem> {
    table.allow(&["set", "solution", "solution_adds", "check"])?;
    let start = with_changes(
        exercise.start.clone(),
        &table.need("set", "{ \"sample.takes\" = \"2ms\" }")?,
    )?;
    let giving = |keys: &[&str]| {
        if keys.iter().any(|key| table.get(key).is_some()) {
            table
        } else {
            outer
        }
    };
    Ok(Exercise {
        checks: read_demands(giving(&["check"]), &Scenario::parse(&start)?)?,
        solution: read_solution(giving(&["solution", "solution_adds"]), &start)?,
        start,
        ..exercise.clone()
    })
}

fn read_solution(table: &Table, start: &str) -> Result<String, Problem> {
    let Some(more) = table.get("solution_adds") else {
        return with_changes(
            start.to_owned(),
            &table.need("solution", "{ \"sample.delay\" = 1 }")?,
        );
    };
    let text = format!("{start}\n{}", more.text()?);
    Scenario::parse(&text).map_err(|problem| more.locate(problem))?;
    Ok(table
        .maybe("solution", |changes| with_changes(text.clone(), changes))?
        .unwrap_or(text))
}
