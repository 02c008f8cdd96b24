//! Reads which files of a crate import which.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

/// A module's path from the top of its crate, or an item's.
pub type Name = Vec<String>;

/// For each file's module, the modules of the files that it imports from.
pub type Graph = BTreeMap<Name, BTreeSet<Name>>;

/// What one file names, with every path made to start at the top of the crate.
#[derive(Default)]
struct Named {
    module: Name,
    children: BTreeSet<String>,
    paths: Vec<Name>,
    /// The full path of each name that a `use` brings in, which others may then import from here.
    aliases: BTreeMap<String, Name>,
}

impl Named {
    /// `None` for a path into another crate, or for a local name.
    fn absolute(&self, path: &[String]) -> Option<Name> {
        let supers = path.iter().take_while(|part| *part == "super").count();
        let (start, rest) = match path[0].as_str() {
            "crate" => (&[][..], &path[1..]),
            "self" if path.len() > 1 => (&self.module[..], &path[1..]),
            "super" => (&self.module[..self.module.len() - supers], &path[supers..]),
            child if path.len() > 1 && self.children.contains(child) => (&self.module[..], path),
            _ => return None,
        };
        Some([start, rest].concat())
    }

    fn note_use(&mut self, mut path: Name, tree: &UseTree) {
        let (last, alias) = match tree {
            UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                return self.note_use(path, &inner.tree);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|item| self.note_use(path.clone(), item));
            }
            UseTree::Name(name) => (name.ident.to_string(), name.ident.to_string()),
            UseTree::Rename(name) => (name.ident.to_string(), name.rename.to_string()),
            UseTree::Glob(_) => ("*".to_owned(), "*".to_owned()),
        };
        path.push(last);
        if let Some(path) = self.absolute(&path) {
            self.aliases.insert(alias, path.clone());
            self.paths.push(path);
        }
    }
}

impl Visit<'_> for Named {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.note_use(Vec::new(), &item.tree);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        self.module.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.module.pop();
    }

    /// `pub(super)` is no import.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let parts: Name = path
            .segments
            .iter()
            .map(|part| part.ident.to_string())
            .collect();
        self.paths.extend(self.absolute(&parts));
        visit::visit_path(self, path);
    }
}

fn read_folder(folder: &Path, module: &[String], files: &mut BTreeMap<Name, Named>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.to_vec();
        module.extend((!["mod", "lib"].contains(&stem)).then(|| stem.to_owned()));
        if path.is_dir() {
            read_folder(&path, &module, files);
            continue;
        }
        if path.extension().is_none_or(|ending| ending != "rs") {
            continue;
        }
        let file = syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap();
        let children = file.items.iter().filter_map(|item| match item {
            syn::Item::Mod(child) => Some(child.ident.to_string()),
            _ => None,
        });
        let mut named = Named {
            module: module.clone(),
            children: children.collect(),
            ..Named::default()
        };
        named.visit_file(&file);
        files.insert(module, named);
    }
}

/// The module of the file that defines what a path names. Re-exports are followed, so that they
/// cannot hide a cycle.
fn home_of(path: &[String], files: &BTreeMap<Name, Named>) -> Name {
    let length = (0..=path.len())
        .rfind(|length| files.contains_key(&path[..*length]))
        .unwrap();
    let module = &path[..length];
    match path
        .get(length)
        .and_then(|name| files[module].aliases.get(name))
    {
        Some(original) if !original.ends_with(&["*".to_owned()]) && !path.starts_with(original) => {
            home_of(original, files)
        }
        _ => module.to_vec(),
    }
}

/// `source` is a crate's `src` folder, from this package. Also gives every path as it is written.
pub fn of(source: &str) -> (Graph, BTreeMap<Name, Vec<Name>>) {
    let mut files = BTreeMap::new();
    read_folder(Path::new(source), &[], &mut files);
    let imports = |(module, named): (&Name, &Named)| {
        let homes = named.paths.iter().map(|path| home_of(path, &files));
        (
            module.clone(),
            homes.filter(|home| home != module).collect(),
        )
    };
    let graph = files.iter().map(imports).collect();
    (
        graph,
        files
            .into_iter()
            .map(|(module, named)| (module, named.paths))
            .collect(),
    )
}

/// The modules that are on a cycle of imports, or between two cycles.
pub fn in_cycles(mut graph: Graph) -> Vec<String> {
    loop {
        let before = graph.clone();
        graph.retain(|module, imports| {
            let is_imported = before.values().any(|others| others.contains(module));
            is_imported && imports.iter().any(|other| before.contains_key(other))
        });
        if graph.len() == before.len() {
            return graph.keys().map(|module| module.join("::")).collect();
        }
    }
}
