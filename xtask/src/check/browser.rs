//! Checks that run in a headless browser.

use anyhow::{Result, ensure};

use crate::files;
use crate::process::{Run, is_root};
use crate::project::{Project, WASM, Workspace};
use crate::setup::browser;

const CHROMIUM_FLAGS: &[&str] = &[
    "--headless",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    // A test has no business on the network.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
];

pub fn same_trace(project: &Project) -> Result<()> {
    let settings = project.root.join("target/webdriver.json");
    let chromium = browser::chromium(project)?;
    files::write_if_changed(
        &settings,
        webdriver_settings(&chromium.to_string_lossy(), is_root()),
    )?;
    let native_traces = project
        .cargo(
            Workspace::Root,
            "run -p ticklab-lessons --example trace_digests",
        )
        .run_and_record()?;
    let output = project
        .cargo(
            Workspace::Root,
            &format!("test -p ticklab-lessons --target {WASM} --test same_trace"),
        )
        .env("TICKLAB_NATIVE_TRACES", native_traces.replace('\n', ";"))
        .env("CHROMEDRIVER", browser::driver(project)?)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", settings)
        .env("WASM_BINDGEN_USE_BROWSER", "1")
        // Seconds. The default of 20 is too few for unoptimised code on a busy machine.
        .env("WASM_BINDGEN_TEST_TIMEOUT", "300")
        .run_and_record()?;
    // The runner succeeds when it finds nothing to run.
    ensure!(
        number_after(&output, "test result: ok.") > 0,
        "no test ran in the browser"
    );
    Ok(())
}

/// The files that go through the whole course, and take as long as all the others.
pub fn is_a_sweep(file: &str) -> bool {
    file.starts_with("every-")
}

pub fn end_to_end(project: &Project, browser: &str, is_wanted: fn(&str) -> bool) -> Result<()> {
    let mut tests = files::list(&project.root.join("checks/e2e"))?;
    tests.retain(|path| files::name(path).ends_with(".test.mjs") && is_wanted(files::name(path)));
    ensure!(!tests.is_empty(), "checks/e2e/ holds no *.test.mjs file");
    let output = browser::node(project)?
        .args(["--test", "--test-reporter=spec", "--test-concurrency=2"])
        .args(
            tests
                .iter()
                .map(|path| path.strip_prefix(&project.root).unwrap_or(path)),
        )
        .env("TICKLAB_BROWSER", browser)
        .run_and_record()?;
    ensure!(
        number_after(&output, "ℹ pass") > 0,
        "no end-to-end test ran"
    );
    Ok(())
}

fn webdriver_settings(chromium: &str, as_root: bool) -> String {
    let mut flags = CHROMIUM_FLAGS.to_vec();
    if as_root {
        // Chromium will not start as root with its sandbox on. Everyone else keeps it.
        flags.push("--no-sandbox");
    }
    let chromium = chromium.replace('\\', r"\\").replace('"', r#"\""#);
    format!(r#"{{"goog:chromeOptions": {{"binary": "{chromium}", "args": {flags:?}}}}}"#)
}

/// The count that follows the last `label` in a test runner's output, or 0.
fn number_after(output: &str, label: &str) -> usize {
    let rest = output
        .rsplit_once(label)
        .map_or("", |(_, rest)| rest.trim_start());
    let digits: String = rest.chars().take_while(char::is_ascii_digit).collect();
    digits.parse().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_root_loses_the_sandbox() {
        assert!(webdriver_settings("chromium", true).contains("--no-sandbox"));
        assert!(!webdriver_settings("chromium", false).contains("--no-sandbox"));
    }

    #[test]
    fn a_run_without_tests_counts_as_none_passed() {
        let passed = |output| number_after(output, "test result: ok.");
        assert_eq!(
            passed("test result: ok. 12 passed; 0 failed; 0 ignored"),
            12
        );
        assert_eq!(passed("test result: ok. 0 passed; 0 failed; 6 ignored"), 0);
        assert_eq!(passed("no tests to run!"), 0);
    }
}
