//! `lesson.md`, as sections that steps find by their ids.

use std::collections::BTreeSet;

use ticklab_scenario::{Problem, excerpt};

use crate::Step;
use crate::markdown::{self, Section};

pub struct Prose(Vec<Section>);

impl Prose {
    pub fn read(markdown: &str) -> Self {
        Prose(markdown::sections(markdown))
    }

    pub fn opening(&self) -> Result<&Section, Problem> {
        let first = self.0.first().filter(|section| section.id.is_none());
        first.ok_or_else(|| {
            Problem::new(
                "The lesson has no title.",
                "Begin with a line such as: # My lesson",
            )
            .on_line(1)
        })
    }

    pub fn section(&self, id: &str) -> Result<&Section, Problem> {
        self.0
            .iter()
            .find(|section| section.id.as_deref() == Some(id))
            .ok_or_else(|| {
                let cause = format!("lesson.md has no section for `{id}`.");
                Problem::new(
                    cause,
                    format!("Add a heading there such as: ## A title {{#{id}}}"),
                )
            })
    }

    /// Refuses a second section with the same id, since only the first would be shown.
    pub fn check_ids_differ(&self) -> Result<(), Problem> {
        for (place, section) in self.0.iter().enumerate() {
            let first = self.0[..place].iter().find(|other| other.id == section.id);
            if let (Some(first), Some(id)) = (first, &section.id) {
                let cause = format!(
                    "`{{#{}}}` is repeated: line {} has it too.",
                    excerpt(id),
                    first.line
                );
                let fix = match id.as_str() {
                    "hint" | "explanation" => {
                        "All of a lesson's exercises share one such section. Join the two."
                    }
                    _ => "Join the two sections, or give this one an id of its own.",
                };
                return Err(Problem::new(cause, fix).on_line(section.line));
            }
        }
        Ok(())
    }

    /// Refuses a section that no student would ever see.
    pub fn check_all_is_shown(&self, steps: &[Step]) -> Result<(), Problem> {
        let mut unused: BTreeSet<&str> = steps.iter().map(|step| step.id.as_str()).collect();
        unused.extend(["hint", "explanation", "credit"]);
        for section in self.0.iter().skip(1) {
            if !section.id.as_deref().is_some_and(|id| unused.remove(id)) {
                let cause = format!("No step shows the section `{}`.", excerpt(&section.title));
                let fix = "Give it an {#id} of its own and a [[step]], or make it a ### heading.";
                return Err(Problem::new(cause, fix).on_line(section.line));
            }
        }
        Ok(())
    }
}
