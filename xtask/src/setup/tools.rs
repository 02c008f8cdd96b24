//! The tools that need no rights to install.

use anyhow::Result;

use super::{Scope, node, packages, python, qemu};
use crate::files;
use crate::process::Run;
use crate::project::Project;

const TRUNK_VERSION: &str = "0.21.14";
/// Must equal the version of the `wasm-bindgen` library in the root workspace.
const WASM_BINDGEN_VERSION: &str = "0.2.130";
const WASM_TEST_RUNNER: &str = "wasm-bindgen-test-runner";
const SEMVER_CHECKS: &str = "cargo-semver-checks";
const SEMVER_CHECKS_VERSION: &str = "0.51.0";
pub const BINARYEN_VERSION: &str = "132.0.0";

#[derive(Clone, Copy)]
pub enum Tool {
    RecentNode,
    WasmOpt,
    NodeModules,
    PythonPackages,
    Qemu,
    Trunk,
    WasmTestRunner,
    SemverChecks,
}

impl Tool {
    /// In order of installation: the quick ones first, so that their failures come early.
    pub fn missing(project: &Project, scope: Scope) -> Vec<Self> {
        let wanted = [
            (Self::RecentNode, scope.checks),
            (Self::WasmOpt, scope.site),
            (Self::NodeModules, scope.checks),
            (Self::PythonPackages, scope.checks),
            (Self::Qemu, scope.checks && packages::is_debian()),
            (Self::Trunk, scope.site),
            (Self::WasmTestRunner, scope.checks),
            (Self::SemverChecks, scope.semver),
        ];
        let tools = wanted
            .into_iter()
            .filter_map(|(tool, wanted)| wanted.then_some(tool));
        tools.filter(|tool| !tool.is_installed(project)).collect()
    }

    pub fn describe(&self) -> String {
        match self {
            Self::RecentNode => format!(
                "Node.js {} from npm, if the system's is too old for the checks",
                node::FALLBACK_VERSION
            ),
            Self::WasmOpt => format!("wasm-opt, from npm's binaryen {BINARYEN_VERSION}"),
            Self::NodeModules => {
                "the emulator, browser driver and linters of checks/package.json".into()
            }
            Self::PythonPackages => {
                "the references and linters of checks/requirements.txt, in a Python environment"
                    .into()
            }
            Self::Qemu => "QEMU for Arm, unpacked from Debian's packages".into(),
            Self::Trunk => {
                format!("Trunk {TRUNK_VERSION}, built by Cargo (about 5 min on two cores)")
            }
            Self::WasmTestRunner => format!(
                "wasm-bindgen's test runner {WASM_BINDGEN_VERSION}, built by Cargo (about 4 min on two cores)"
            ),
            Self::SemverChecks => {
                format!("{SEMVER_CHECKS} {SEMVER_CHECKS_VERSION}, built by Cargo")
            }
        }
    }

    pub fn install(self, project: &Project) -> Result<()> {
        match self {
            Self::RecentNode => node::install_recent(project),
            Self::WasmOpt => node::install_in_cache(project, "binaryen", BINARYEN_VERSION),
            Self::NodeModules => node::install_modules(project),
            Self::PythonPackages => python::install_packages(project),
            Self::Qemu => qemu::unpack(project),
            // Trunk mostly waits for other tools, and optimising it triples its build time.
            Self::Trunk => cargo_install(project, "trunk", TRUNK_VERSION, &["--locked", "--debug"]),
            // Not `--locked`: some mirrors lack one of the versions in its lock file.
            Self::WasmTestRunner => cargo_install(
                project,
                "wasm-bindgen-cli",
                WASM_BINDGEN_VERSION,
                &["--bin", WASM_TEST_RUNNER],
            ),
            Self::SemverChecks => {
                cargo_install(project, SEMVER_CHECKS, SEMVER_CHECKS_VERSION, &["--locked"])
            }
        }
    }

    fn is_installed(self, project: &Project) -> bool {
        match self {
            Self::RecentNode => node::is_recent(project),
            Self::WasmOpt => node::is_in_cache(project, "binaryen", BINARYEN_VERSION),
            Self::NodeModules => node::has_modules(project),
            Self::PythonPackages => python::has_packages(project),
            Self::Qemu => qemu::works(project),
            Self::Trunk => has_version(project, "trunk", TRUNK_VERSION),
            Self::WasmTestRunner => has_version(project, WASM_TEST_RUNNER, WASM_BINDGEN_VERSION),
            // Any version counts, because a newer Rust may need a newer one than ours.
            Self::SemverChecks => project.find(SEMVER_CHECKS).is_some(),
        }
    }
}

/// A user's own copy counts, which saves minutes of building.
fn has_version(project: &Project, program: &str, version: &str) -> bool {
    let answer = project.command(program).arg("--version").answer();
    answer.is_some_and(|answer| answer.split_whitespace().any(|word| word == version))
}

fn cargo_install(project: &Project, package: &str, version: &str, options: &[&str]) -> Result<()> {
    // Kept until the install succeeds, so that an interrupted build resumes.
    let build = project.cache.join("build").join(package);
    project
        .command("cargo")
        .args(["install", package, "--version", version, "--force"])
        .args(options)
        .arg("--root")
        .arg(project.cache.join("tools"))
        .env("CARGO_TARGET_DIR", &build)
        .env("CARGO_PROFILE_DEV_DEBUG", "0")
        .run()?;
    files::remove_folder(&build)
}
