//! Imports run one way: down `core`'s layers, and with no cycle among files.

mod imports;

use imports::{Graph, Name};

/// Each may import only itself and those before it.
const LAYERS: [&str; 3] = ["textbook", "course", "node"];

const NONE: [&str; 0] = [];

fn is_in(module: &Name, folder: &str) -> bool {
    folder.is_empty() || format!("{}::", module.join("::")).starts_with(&format!("{folder}::"))
}

fn within(source: &str, folder: &str) -> Graph {
    let mut graph = imports::of(source).0;
    graph.retain(|module, _| is_in(module, folder));
    assert!(
        graph.values().flatten().count() > 10,
        "{source} was not read"
    );
    graph
}

#[test]
fn each_layer_of_core_names_only_itself_and_those_above_it() {
    let layer_of = |name: &Name| LAYERS.iter().position(|layer| is_in(name, layer));
    let (_, written) = imports::of("src");
    for (module, paths) in &written {
        let Some(own) = layer_of(module) else {
            assert!(
                module.is_empty() || module == &["released"],
                "{module:?} is in no layer"
            );
            continue;
        };
        for path in paths {
            // The first release's paths, at the top of the crate, would be a way round the rule.
            let is_number_type = matches!(path[0].as_str(), "Nanos" | "TaskId" | "SignalId");
            let is_allowed = is_number_type || layer_of(path).is_some_and(|layer| layer <= own);
            assert!(
                is_allowed,
                "{} names {}",
                module.join("::"),
                path.join("::")
            );
        }
    }
    assert!(written.len() > 50);
}

#[test]
fn no_protocol_knows_of_another_except_that_canopen_runs_on_can() {
    let protocol = |module: &Name| {
        module
            .get(2)
            .cloned()
            .filter(|_| is_in(module, "textbook::protocols"))
    };
    for (module, imports) in within("src", "textbook") {
        for other in imports.iter().filter_map(protocol) {
            let own = protocol(&module).unwrap_or_default();
            assert!(
                own == other || (own == "canopen" && other == "can"),
                "{module:?} imports {other}"
            );
        }
    }
}

#[test]
fn core_has_no_cycle() {
    for layer in LAYERS {
        let mut graph = within("src", layer);
        // These files are the parts of one type, `Node`, so they count as one.
        let join = |module: Name| match is_in(&module, "node::program") {
            true => module[..2].to_vec(),
            false => module,
        };
        let mut joined = Graph::new();
        while let Some((module, imports)) = graph.pop_first() {
            let module = join(module);
            let imports = imports
                .into_iter()
                .map(join)
                .filter(|other| *other != module);
            joined.entry(module.clone()).or_default().extend(imports);
        }
        assert_eq!(imports::in_cycles(joined), NONE);
    }
}

#[test]
fn the_scenario_reader_and_the_firmware_runtime_have_no_cycle() {
    for (source, folder) in [("../scenario/src", "read"), ("../firmware/runtime/src", "")] {
        assert_eq!(imports::in_cycles(within(source, folder)), NONE, "{source}");
    }
}

#[test]
fn a_cycle_is_found() {
    let name = |name: &str| vec![name.to_owned()];
    let edges = [("top", "a"), ("a", "b"), ("b", "a")];
    let graph = edges.map(|(from, to)| (name(from), [name(to)].into()));
    assert_eq!(imports::in_cycles(graph.into()), ["a", "b"]);
}
