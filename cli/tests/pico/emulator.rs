//! Makes an image with the real command, and runs it in rp2040js.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use ticklab_core::node::config::SignalKind;
use ticklab_core::node::stream::{Decoder, Report};
use ticklab_lessons::Course;
use ticklab_scenario::{NodeSpec, Scenario, Stimulus};

/// Time for the events at the very end of a run to get out.
const EXTRA_US: f64 = 3000.0;

/// How much of a real chip the emulator stands in for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Chip {
    /// rp2040js as it comes: an instant UART, and only the cause kept over a reset.
    Plain,
    /// With the line's speed, and the memory and registers that a real reset keeps.
    Silicon,
}

pub struct Flashed {
    pub scenario: Scenario,
    pub node: usize,
    /// How far from its simulated time anything may be.
    pub tolerance_us: f64,
    pub uf2: Vec<u8>,
    /// Each signal's GPIO, as the command printed it.
    pub gpios: Vec<Option<u8>>,
}

pub struct Boot {
    pub length_us: f64,
    pub asleep_us: f64,
    pub baud: f64,
    /// Each level that a pin was driven to: the GPIO, the time and whether it was high.
    pub levels: Vec<(u8, f64, bool)>,
}

pub struct Run {
    /// What it sent on its link, with the ninth bit.
    pub words: Vec<u16>,
    pub boots: Vec<Boot>,
    pub stream: Vec<u8>,
    pub reports: Vec<Report>,
}

impl Flashed {
    pub fn lesson(id: &str) -> Self {
        Self::make(id, &Course::built_in().lesson(id).unwrap().scenario, 0)
    }

    pub fn scenario(text: &str) -> Self {
        Self::node(text, 0)
    }

    pub fn node(text: &str, node: usize) -> Self {
        Self::make("scenario.toml", text, node)
    }

    pub fn spec(&self) -> &NodeSpec {
        &self.scenario.nodes[self.node]
    }

    fn make(input: &str, text: &str, node: usize) -> Self {
        let scenario = Scenario::parse(text).unwrap();
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("scenario.toml"), text).unwrap();
        let mut ticklab = Command::new(env!("CARGO_BIN_EXE_ticklab"));
        ticklab.args(["image", input, "--board", "pico", "-o", "x.uf2"]);
        ticklab.args(["--node", &scenario.nodes[node].name]);
        let wiring = succeed(ticklab.current_dir(&folder));
        let gpio = |name: &str| {
            let mut rows = wiring.lines().map(str::split_whitespace);
            rows.find_map(|mut row| (row.next()? == name).then(|| row.next()?.parse().ok())?)
        };
        Flashed {
            node,
            tolerance_us: crate::compare::TOLERANCE_US,
            uf2: fs::read(folder.path().join("x.uf2")).unwrap(),
            gpios: scenario.nodes[node].signal_names().map(gpio).collect(),
            scenario,
        }
    }

    /// Works the buttons as the scenario says.
    pub fn run(&self, chip: Chip) -> Run {
        emulate(&self.uf2, &self.request(chip))
    }

    pub fn request(&self, chip: Chip) -> Value {
        let node = self.spec();
        let mut changes: Vec<_> = (0..)
            .zip(&node.config.signals)
            .map(|(signal, at_rest)| (0, Stimulus::Set(signal, at_rest.starts)))
            .collect();
        let actions = self.scenario.actions.iter().filter(|a| a.node == self.node);
        changes.extend(actions.map(|a| (a.at, a.deed)));
        let (mut inputs, mut voltages, mut resets) = (Vec::new(), Vec::new(), Vec::new());
        let mut unplugged = None;
        for (at, stimulus) in changes {
            match stimulus {
                Stimulus::Set(pin, value) if node.signal_kind(pin) == SignalKind::Input => {
                    let gpio = self.gpios[usize::from(pin)];
                    inputs.push(json!({"at": micros(at), "gpio": gpio, "grounded": value != 0}));
                }
                Stimulus::Set(input, value) if node.adc.is_some_and(|adc| adc.input == input) => {
                    voltages.push(json!({"at": micros(at), "millivolts": value}));
                }
                Stimulus::Unplug => unplugged = Some(micros(at)),
                Stimulus::Reset => resets.push(micros(at)),
                _ => {}
            }
        }
        json!({
            "duration": micros(self.scenario.duration) + EXTRA_US,
            "silicon": chip == Chip::Silicon,
            "inputs": inputs,
            "voltages": voltages,
            "resets": resets,
            "unplugged": unplugged,
            "enable": node.config.driver_enable.map(|pin| self.gpios[usize::from(pin)]),
        })
    }
}

/// `checks/emulator/run.mjs` says what a request holds.
pub fn emulate(uf2: &[u8], request: &Value) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let image = folder.path().join("x.uf2");
    fs::write(&image, uf2).unwrap();
    read_run(&run_script("run.mjs", Some(&image), request))
}

/// Every node of the scenario, each on a Pico of its own, joined by their UARTs.
pub fn emulate_network(text: &str) -> Vec<(Flashed, Run)> {
    let folder = tempfile::tempdir().unwrap();
    let count = Scenario::parse(text).unwrap().nodes.len();
    let boards: Vec<_> = (0..count).map(|node| Flashed::node(text, node)).collect();
    let request = |board: &Flashed| {
        let image = folder.path().join(format!("{}.uf2", board.node));
        fs::write(&image, &board.uf2).unwrap();
        let mut request = board.request(Chip::Silicon);
        request["image"] = json!(image);
        request
    };
    let nodes: Vec<_> = boards.iter().map(request).collect();
    let request = json!({"duration": nodes[0]["duration"], "nodes": nodes});
    let results = run_script("network.mjs", None, &request);
    boards
        .into_iter()
        .zip(list(&results).map(read_run))
        .collect()
}

fn run_script(name: &str, image: Option<&Path>, request: &Value) -> Value {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, request.to_string()).unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../checks/emulator");
    let mut node = Command::new("node");
    node.arg(folder.join(name)).args(image);
    serde_json::from_str(&succeed(node.stdin(File::open(&input).unwrap()))).unwrap()
}

fn read_run(result: &Value) -> Run {
    let stream: Vec<u8> = serde_json::from_value(result["stream"].clone()).unwrap();
    let mut reports = Vec::new();
    Decoder::default().feed(&stream, |report| reports.push(report));
    let words: Option<_> = serde_json::from_value(result["words"].clone()).unwrap();
    Run {
        words: words.unwrap_or_default(),
        boots: list(&result["boots"]).map(read_boot).collect(),
        stream,
        reports,
    }
}

pub fn micros(nanos: u64) -> f64 {
    nanos as f64 / 1000.0
}

fn read_boot(boot: &Value) -> Boot {
    let number = |value: &Value| value.as_f64().unwrap();
    let level = |level: &Value| {
        let gpio = number(&level["gpio"]) as u8;
        (gpio, number(&level["at"]), level["high"] == true)
    };
    Boot {
        length_us: number(&boot["length"]),
        asleep_us: number(&boot["asleep"]),
        baud: number(&boot["baud"]),
        levels: list(&boot["levels"]).map(level).collect(),
    }
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

fn succeed(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|e| panic!("{command:?}: {e}. Run `cargo xtask setup`."));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {complaint}");
    String::from_utf8(output.stdout).unwrap()
}
