//! System packages: installed on Debian given the rights, and named exactly everywhere else.

use std::fs;
use std::io::{BufRead, IsTerminal, stdin};
use std::process::Command;

use anyhow::{Result, anyhow, bail};

use super::{Scope, browser, debian_rust, python, qemu};
use crate::process::{Run, is_root};
use crate::project::Project;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Package {
    Node,
    Npm,
    Browser,
    Firefox,
    Sigrok,
    PythonCan,
    Python,
    Qemu,
    Cppcheck,
    ArmGcc,
    Rust,
}

impl Package {
    /// Never `Rust`, which is needed only once rustup has failed.
    pub fn missing(project: &Project, scope: Scope) -> Vec<Self> {
        let lacks_browser =
            || browser::chromium(project).is_err() || browser::driver(project).is_err();
        let lacks = |program: &str| match program {
            python::PROGRAM => !python::can_make_environment(project),
            "firefox" => browser::firefox(project).is_err(),
            // There it is a `Tool`.
            qemu::PROGRAM if is_debian() => false,
            _ => project.find(program).is_none(),
        };
        Self::needed(scope, lacks, lacks_browser)
    }

    fn needed(
        scope: Scope,
        lacks: impl Fn(&str) -> bool,
        lacks_browser: impl Fn() -> bool,
    ) -> Vec<Self> {
        let candidates = [
            (Self::Node, scope.site && lacks("node")),
            (Self::Npm, scope.site && lacks("npm")),
            (Self::Browser, scope.checks && lacks_browser()),
            (Self::Firefox, scope.checks && lacks("firefox")),
            (Self::Sigrok, scope.checks && lacks("sigrok-cli")),
            // Its own command, because the first `python3` on `PATH` may not be the system's.
            (Self::PythonCan, scope.checks && lacks("can_logconvert")),
            (Self::Python, scope.checks && lacks(python::PROGRAM)),
            (Self::Qemu, scope.checks && lacks(qemu::PROGRAM)),
            (Self::Cppcheck, scope.checks && lacks("cppcheck")),
            (Self::ArmGcc, scope.benchmarks && lacks("arm-none-eabi-gcc")),
        ];
        candidates
            .into_iter()
            .filter_map(|(package, missing)| missing.then_some(package))
            .collect()
    }

    pub fn describe(&self) -> String {
        let what = match self {
            Self::Node => "Node.js",
            Self::Npm => "npm",
            Self::Browser => "Chromium and its driver",
            Self::Firefox => "Firefox",
            Self::Sigrok => "sigrok-cli",
            Self::PythonCan => "python-can",
            Self::Python => "Python 3.11 or later, with venv",
            Self::Qemu => "QEMU for Arm",
            Self::Cppcheck => "Cppcheck",
            Self::ArmGcc => "GCC for Arm",
            Self::Rust => "Debian's Rust",
        };
        format!(
            "{what}, from system packages ({})",
            self.names(System::detect())
        )
    }

    fn names(self, system: System) -> &'static str {
        match (self, system) {
            (Self::Rust, _) => debian_rust::PACKAGES,
            (Self::Node | Self::Npm, System::MacOs) => "node",
            (Self::Node | Self::Npm, System::Windows) => "OpenJS.NodeJS.LTS",
            (Self::Node, _) => "nodejs",
            (Self::Npm, _) => "npm",
            (Self::Browser, System::Debian) => "chromium chromium-driver fonts-dejavu-core",
            (Self::Browser, System::Ubuntu) => "chromium-browser chromium-chromedriver",
            (Self::Browser, System::Arch) => "chromium",
            (Self::Browser, System::MacOs) => "google-chrome chromedriver",
            (Self::Browser, System::Windows) => "Google.Chrome Chromium.ChromeDriver",
            (Self::Browser, System::Fedora | System::Unknown) => "chromium chromedriver",
            (Self::Firefox, System::Debian) => "firefox-esr",
            (Self::Firefox, System::Windows) => "Mozilla.Firefox",
            (Self::Firefox, _) => "firefox",
            (Self::Cppcheck, _) => "cppcheck",
            (Self::ArmGcc, System::Debian | System::Ubuntu) => "gcc-arm-none-eabi",
            (Self::ArmGcc, _) => "arm-none-eabi-gcc",
            (Self::Sigrok, _) => "sigrok-cli",
            (Self::Qemu, System::MacOs) => "qemu",
            (Self::Qemu, System::Windows) => "SoftwareFreedomConservancy.QEMU",
            (Self::Qemu, _) => qemu::PROGRAM,
            (Self::PythonCan, System::Debian | System::Ubuntu | System::Fedora) => "python3-can",
            (Self::PythonCan, _) => "python-can",
            (Self::Python, System::Debian | System::Ubuntu) => "python3 python3-venv",
            (Self::Python, System::Arch | System::MacOs) => "python",
            (Self::Python, System::Windows) => "Python.Python.3.11",
            (Self::Python, System::Fedora | System::Unknown) => "python3",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum System {
    Debian,
    Ubuntu,
    Fedora,
    Arch,
    MacOs,
    Windows,
    Unknown,
}

impl System {
    fn detect() -> Self {
        match std::env::consts::OS {
            "macos" => Self::MacOs,
            "windows" => Self::Windows,
            _ => Self::from_os_release(&fs::read_to_string("/etc/os-release").unwrap_or_default()),
        }
    }

    fn from_os_release(text: &str) -> Self {
        let field = |key| {
            text.lines()
                .find_map(|line| line.strip_prefix(key))
                .unwrap_or_default()
        };
        // The system's own name comes first, then its ancestors from the nearest.
        let mut lineage = ["ID=", "ID_LIKE="]
            .into_iter()
            .flat_map(|key| field(key).trim_matches(['"', '\'']).split(' '));
        let known = lineage.find_map(|name| match name {
            "debian" => Some(Self::Debian),
            "ubuntu" => Some(Self::Ubuntu),
            "fedora" => Some(Self::Fedora),
            "arch" => Some(Self::Arch),
            _ => None,
        });
        known.unwrap_or(Self::Unknown)
    }

    fn instructions(self, packages: &[Package]) -> String {
        // These systems' own installers cannot be counted on to have python-can or sigrok-cli.
        let elsewhere = |package: &Package| match (package, self) {
            (Package::PythonCan, Self::Arch | Self::MacOs | Self::Windows) => {
                Some("pipx install python-can")
            }
            (Package::Sigrok, Self::Windows) => {
                Some("(install sigrok-cli from sigrok.org, and put it on PATH)")
            }
            _ => None,
        };
        let mut own = packages.to_vec();
        own.retain(|package| elsewhere(package).is_none());
        let names = self.names(&own).join(" ");
        let installer = match self {
            Self::Debian | Self::Ubuntu => "sudo apt-get update && sudo apt-get install",
            Self::Fedora => "sudo dnf install",
            Self::Arch => "sudo pacman -S",
            Self::MacOs => "brew install",
            Self::Windows => "winget install",
            Self::Unknown => {
                return format!("Install these with your package manager, then try again: {names}");
            }
        };
        let install = (!own.is_empty()).then(|| format!("{installer} {names}"));
        let others = packages.iter().filter_map(elsewhere).map(str::to_owned);
        let lines: Vec<_> = install.into_iter().chain(others).collect();
        format!("Run this, then try again:\n\n    {}", lines.join("\n    "))
    }

    fn names(self, packages: &[Package]) -> Vec<&'static str> {
        let mut names: Vec<_> = packages
            .iter()
            .flat_map(|package| package.names(self).split(' '))
            .collect();
        names.dedup();
        names
    }
}

pub fn is_debian() -> bool {
    System::detect() == System::Debian
}

pub fn install(project: &Project, packages: &[Package]) -> Result<()> {
    if packages.is_empty() {
        return Ok(());
    }
    let system = System::detect();
    let instructions = system.instructions(packages);
    if project.is_copy {
        bail!("the site needs system packages. {instructions}");
    }
    if system != System::Debian {
        bail!("set-up installs system packages only on Debian. {instructions}");
    }
    let names = system.names(packages);
    // Without a terminal, as in CI, there is nobody to ask.
    if stdin().is_terminal() && !user_agrees(&names, stdin().lock())? {
        bail!("no system package was installed. {instructions}");
    }
    if !is_root() && !can_sudo(project) {
        bail!("installing system packages needs root or sudo. {instructions}");
    }
    apt_install(&names).map_err(|error| anyhow!("{error:#}. {instructions}"))
}

/// The question goes to standard error, so that it is seen even when the output goes to a file.
fn user_agrees(names: &[&str], mut keyboard: impl BufRead) -> Result<bool> {
    eprint!(
        "Ticklab needs these system packages: {}\nInstall them with apt-get? [y/N] ",
        names.join(" ")
    );
    let mut answer = String::new();
    keyboard.read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}

fn can_sudo(project: &Project) -> bool {
    let without_password = project
        .command("sudo")
        .args(["-n", "true"])
        .answer()
        .is_some();
    without_password || (stdin().is_terminal() && project.command("sudo").arg("-v").run().is_ok())
}

fn apt_install(names: &[&str]) -> Result<()> {
    // dpkg leaves a journal here when interrupted, and apt refuses to run until it is replayed.
    if fs::read_dir("/var/lib/dpkg/updates").is_ok_and(|mut journal| journal.next().is_some()) {
        as_root().args(["dpkg", "--configure", "-a"]).run()?;
    }
    update_lists();
    as_root()
        // Whether a conflicting package may go is for the user to say, hence `--no-remove`.
        .args([
            "apt-get",
            "install",
            "--yes",
            "--no-remove",
            "--no-install-recommends",
        ])
        .args(["-o", "DPkg::Lock::Timeout=300"])
        .args(names)
        .run()
}

/// Does nothing for a user who would have to give a password.
pub fn refresh_lists(project: &Project) {
    let mut sudo = project.command("sudo");
    if is_root() || sudo.args(["-n", "true"]).answer().is_some() {
        update_lists();
    }
}

/// One unreachable source fails the update, though the packages may come from another.
fn update_lists() {
    if let Err(error) = as_root().args(["apt-get", "update"]).run() {
        println!("{error:#}; trying with the package lists as they are.");
    }
}

fn as_root() -> Command {
    let mut command = Command::new(if is_root() { "env" } else { "sudo" });
    command.arg("DEBIAN_FRONTEND=noninteractive");
    command
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derived_system_counts_as_its_nearest_ancestor() {
        let cases = [
            ("VERSION_ID=\"12\"\nID=debian\n", System::Debian),
            ("ID_LIKE=debian\nID=ubuntu\n", System::Ubuntu),
            ("ID=linuxmint\nID_LIKE=\"ubuntu debian\"\n", System::Ubuntu),
            (
                "ID=\"rocky\"\nID_LIKE=\"rhel centos fedora\"\n",
                System::Fedora,
            ),
            ("ID=alpine\n", System::Unknown),
            ("", System::Unknown),
        ];
        for (text, system) in cases {
            assert_eq!(System::from_os_release(text), system, "{text}");
        }
    }

    #[test]
    fn only_the_checks_need_sigrok_and_python() {
        use Package::*;
        let on_a_bare_machine = |scope| Package::needed(scope, |_| true, || true);
        assert_eq!(on_a_bare_machine(Scope::QUICK_SITE), []);
        assert_eq!(on_a_bare_machine(Scope::SITE), [Node, Npm]);
        assert_eq!(
            on_a_bare_machine(Scope::TESTS),
            [
                Node, Npm, Browser, Firefox, Sigrok, PythonCan, Python, Qemu, Cppcheck
            ]
        );
    }

    #[test]
    fn only_a_yes_allows_an_install() {
        let agrees = |typed: &str| user_agrees(&["cppcheck"], typed.as_bytes()).unwrap();
        for typed in ["y\n", "Yes\r\n"] {
            assert!(agrees(typed), "{typed:?}");
        }
        for typed in ["n\n", "\n", "", "you tell me\n"] {
            assert!(!agrees(typed), "{typed:?}");
        }
    }

    #[test]
    fn a_tool_that_is_there_is_not_installed_again() {
        let needed = Package::needed(Scope::TESTS, |name| name == "can_logconvert", || false);
        assert_eq!(System::Debian.names(&needed), ["python3-can"]);
    }

    #[test]
    fn what_the_systems_installer_lacks_gets_a_line_of_its_own() {
        let both = System::MacOs.instructions(&[Package::Sigrok, Package::PythonCan]);
        assert!(
            both.ends_with("    brew install sigrok-cli\n    pipx install python-can"),
            "{both}"
        );
        assert!(
            !System::MacOs
                .instructions(&[Package::PythonCan])
                .contains("brew")
        );
    }

    #[test]
    fn one_command_names_each_package_once() {
        let instructions =
            System::MacOs.instructions(&[Package::Node, Package::Npm, Package::Browser]);
        assert!(
            instructions.ends_with("    brew install node google-chrome chromedriver"),
            "{instructions}"
        );
    }
}
