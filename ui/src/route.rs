//! The site's URLs. They live in the fragment, so the site works from any path of any server.

use ticklab_lessons::{Course, Lesson};

pub const HOME: &str = "#/";
pub const GLOSSARY: &str = "#/glossary";
pub const SANDBOX: &str = "#/sandbox";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Route {
    Home,
    Step {
        lesson: usize,
        step: usize,
    },
    /// The sandbox reads the rest of the fragment itself.
    Sandbox,
    Glossary,
    NotFound,
}

impl Route {
    /// Reads `#/lesson/ID`, or `#/lesson/ID/STEP` with the step's id or number.
    pub fn parse(fragment: &str, course: &Course) -> Route {
        let parts: Vec<&str> = fragment
            .split(['#', '/'])
            .filter(|part| !part.is_empty())
            .collect();
        let (id, step) = match parts[..] {
            [] => return Route::Home,
            ["sandbox" | "open", ..] => return Route::Sandbox,
            ["glossary"] => return Route::Glossary,
            ["lesson", id] => (id, "1"),
            ["lesson", id, step] => (id, step),
            _ => return Route::NotFound,
        };
        let found = || {
            let lesson = course.lessons.iter().position(|lesson| lesson.id == id)?;
            let step = course.lessons[lesson].step_index(step)?;
            Some(Route::Step { lesson, step })
        };
        found().unwrap_or(Route::NotFound)
    }
}

pub fn sandbox_url(id: &str) -> String {
    format!("{SANDBOX}/{id}")
}

pub fn step_url(lesson: &Lesson, step: usize) -> String {
    format!("#/lesson/{}/{}", lesson.id, lesson.steps[step].id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_step_is_found_by_its_url_and_by_its_number() {
        let course = Course::built_in();
        for (lesson, content) in course.lessons.iter().enumerate() {
            for step in 0..content.steps.len() {
                let by_number = format!("#/lesson/{}/{}/", content.id, step + 1);
                assert_eq!(
                    Route::parse(&step_url(content, step), &course),
                    Route::Step { lesson, step }
                );
                assert_eq!(
                    Route::parse(&by_number, &course),
                    Route::Step { lesson, step }
                );
            }
        }
    }

    #[test]
    fn other_fragments_lead_home_or_nowhere() {
        let course = Course::built_in();
        assert_eq!(Route::parse("", &course), Route::Home);
        assert_eq!(Route::parse(HOME, &course), Route::Home);
        for fragment in [
            "#/lesson",
            "#/lesson/nothing",
            "#/lesson/hybrid/0",
            "#/lesson/hybrid/99",
            "#/x",
        ] {
            assert_eq!(
                Route::parse(fragment, &course),
                Route::NotFound,
                "{fragment}"
            );
        }
    }
}
