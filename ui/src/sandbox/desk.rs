//! Which scenario is open, and how it is saved.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_exchange::link::{self, Shared};
use ticklab_exchange::work::{Draft, SandboxEntry};
use wasm_bindgen::JsValue;

use super::importer::Attempt;
use crate::progress::Trouble;
use crate::work::Work;
use crate::{route, shelf, store};

pub const BLANK: &str = include_str!("blank.toml");

/// A scenario as it is opened.
#[derive(Clone)]
pub struct Opened {
    pub draft: Draft,
    /// Without one, it stands at the right of the timeline, where the figures have filled in.
    pub cursor: Option<Nanos>,
}

#[derive(Clone, Copy)]
pub struct Desk {
    pub opened: RwSignal<Opened>,
    pub id: RwSignal<String>,
    pub name: RwSignal<String>,
    pub notice: RwSignal<Option<String>>,
    pub import: RwSignal<Option<Attempt>>,
    /// The id and the stored text of the scenario that was deleted last.
    pub deleted: RwSignal<Option<(String, String)>>,
    /// Ids and names, the latest first.
    pub shelved: RwSignal<Vec<(String, String)>>,
    draft: StoredValue<Draft>,
    /// What this tab last read or wrote under the id. Anything else there is not its own.
    stored: StoredValue<Option<String>>,
    pub work: Work,
}

fn shelved() -> Vec<(String, String)> {
    let describe = |id: String| {
        let entry = shelf::read(&id).and_then(|stored| SandboxEntry::decode(&stored));
        let (changed, name) = entry.map_or((0, "(cannot be read)".to_owned()), |entry| {
            (entry.changed, entry.name)
        });
        (std::cmp::Reverse(changed), id, name)
    };
    let mut all: Vec<_> = shelf::ids().into_iter().map(describe).collect();
    all.sort();
    all.into_iter().map(|(_, id, name)| (id, name)).collect()
}

fn show_in_url(fragment: &str) {
    let _ = window()
        .history()
        .map(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(fragment)));
}

impl Desk {
    /// Opens what the URL names, or else the scenario that was changed last.
    pub fn new() -> Self {
        let blank = Draft::of(BLANK.to_owned());
        let desk = Desk {
            opened: RwSignal::new(Opened {
                draft: blank.clone(),
                cursor: None,
            }),
            id: RwSignal::new(shelf::new_id()),
            name: RwSignal::new("Untitled".to_owned()),
            notice: RwSignal::new(None),
            import: RwSignal::new(None),
            deleted: RwSignal::new(None),
            shelved: RwSignal::new(shelved()),
            draft: StoredValue::new(blank),
            stored: StoredValue::new(None),
            work: expect_context(),
        };
        let fragment = window().location().hash().unwrap_or_default();
        let named = fragment
            .strip_prefix(route::SANDBOX)
            .map(|rest| rest.trim_matches('/').to_owned())
            .filter(|id| !id.is_empty());
        if fragment.starts_with(link::START.trim_end_matches('/')) {
            desk.open_link(&fragment);
        } else if let Some(id) =
            named.or_else(|| Some(desk.shelved.read_untracked().first()?.0.clone()))
        {
            desk.open_stored(&id);
        }
        desk
    }

    fn show(self, id: String, name: &str, draft: Draft, cursor: Option<Nanos>) {
        self.id.set(id);
        self.name.set(name.to_owned());
        self.notice.set(None);
        self.import.set(None);
        self.stored.set_value(None);
        self.draft.set_value(draft.clone());
        self.opened.set(Opened { draft, cursor });
    }

    fn open_link(self, link: &str) {
        match Shared::from_link(link) {
            Ok(Shared { name, text, cursor }) => {
                self.show(shelf::new_id(), &name, Draft::of(text), Some(cursor));
                self.notice.set(Some(
                    "This scenario came from a link. Change it, and it is saved beside your own."
                        .to_owned(),
                ));
            }
            Err(problem) => self.notice.set(Some(problem.to_string())),
        }
    }

    pub fn open_stored(self, id: &str) {
        let Some(stored) = shelf::read(id) else {
            return self.notice.set(Some(
                "This browser has no scenario at that address. To send one to someone, use Share."
                    .to_owned(),
            ));
        };
        match SandboxEntry::decode(&stored) {
            Some(SandboxEntry {
                name,
                text,
                last_good,
                ..
            }) => {
                self.show(id.to_owned(), &name, Draft { text, last_good }, None);
                self.stored.set_value(Some(stored));
            }
            None => {
                self.show(id.to_owned(), "Recovered", Draft::of(stored), None);
                self.notice.set(Some("This scenario is damaged, or from a newer Ticklab. It is left as it is. What was stored is in the Scenario tab, and any change makes a copy.".to_owned()));
            }
        }
        show_in_url(&route::sandbox_url(id));
    }

    pub fn open_new(self, name: &str, text: String) {
        let is_free = |name: &String| {
            self.shelved
                .read_untracked()
                .iter()
                .all(|(_, taken)| taken != name)
        };
        let name = [name.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{name} {number}")))
            .find(is_free);
        self.show(
            shelf::new_id(),
            &name.unwrap_or_default(),
            Draft::of(text),
            None,
        );
        self.save();
    }

    /// In place of the open scenario, which must hold nothing of the student's own.
    pub fn replace(self, text: String) {
        let draft = Draft::of(text);
        self.keep(draft.clone());
        self.opened.set(Opened {
            draft,
            cursor: None,
        });
    }

    pub fn text(self) -> String {
        self.draft.read_value().text.clone()
    }

    pub fn keep(self, draft: Draft) {
        self.draft.set_value(draft);
        self.save();
    }

    pub fn save(self) {
        if shelf::read(&self.id.get_untracked())
            .is_some_and(|stored| Some(stored) != self.stored.get_value())
        {
            let name = format!("{} (copy)", self.name.get_untracked());
            if self.stored.read_value().is_some() {
                self.notice.set(Some(format!("Another tab has changed this scenario. Its version is kept, and yours is now “{name}”.")));
            }
            self.id.set(shelf::new_id());
            self.name.set(name);
        }
        let (id, stored) = (
            self.id.get_untracked(),
            SandboxEntry::new(
                &self.name.get_untracked(),
                self.draft.get_value(),
                store::now(),
            )
            .encode(),
        );
        self.write(&id, &stored);
        if self
            .stored
            .try_update_value(|old| old.replace(stored))
            .is_some()
            && window().location().hash().ok() != Some(route::sandbox_url(&id))
        {
            show_in_url(&route::sandbox_url(&id));
        }
    }

    fn write(self, id: &str, stored: &str) {
        if !shelf::write(id, stored) {
            self.work.progress.trouble.set(Some(Trouble::Unwritable));
        }
        self.look_at_shelf();
    }

    pub fn look_at_shelf(self) {
        let all = shelved();
        if *self.shelved.read_untracked() != all {
            self.shelved.set(all);
        }
    }

    pub fn delete(self) {
        let id = self.id.get_untracked();
        self.deleted
            .set(shelf::read(&id).map(|stored| (id.clone(), stored)));
        shelf::remove(&id);
        self.look_at_shelf();
        let next = self.shelved.read_untracked().first().cloned();
        match next {
            Some((id, _)) => self.open_stored(&id),
            None => {
                self.show(
                    shelf::new_id(),
                    "Untitled",
                    Draft::of(BLANK.to_owned()),
                    None,
                );
                show_in_url(route::SANDBOX);
            }
        }
    }

    pub fn bring_back(self) {
        if let Some(Some((id, stored))) = self.deleted.try_update(Option::take) {
            let id = if shelf::read(&id).is_some() {
                shelf::new_id()
            } else {
                id
            };
            self.write(&id, &stored);
            self.open_stored(&id);
        }
    }
}
