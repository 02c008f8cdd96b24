//! Finds the browsers that the tests drive.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::project::{Project, path_from_env};

const CHROMIUM_NAMES: &[&str] = &[
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
];

const FIREFOX_NAMES: &[&str] = &[
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
];

pub fn firefox(project: &Project) -> Result<PathBuf> {
    locate(project, "TICKLAB_FIREFOX", FIREFOX_NAMES)
}

/// Node.js, told where the browsers are.
pub fn node(project: &Project) -> Result<Command> {
    let mut node = project.command("node");
    node.env("TICKLAB_CHROMIUM", chromium(project)?)
        .env("TICKLAB_FIREFOX", firefox(project)?)
        .env_remove("TICKLAB_BROWSER");
    Ok(node)
}

pub fn chromium(project: &Project) -> Result<PathBuf> {
    locate(project, "TICKLAB_CHROMIUM", CHROMIUM_NAMES)
}

pub fn driver(project: &Project) -> Result<PathBuf> {
    locate(project, "CHROMEDRIVER", &["chromedriver"])
}

fn locate(project: &Project, variable: &str, names: &[&str]) -> Result<PathBuf> {
    match path_from_env(variable) {
        // Checked by whoever starts it: a wrong setting is no reason to install a browser.
        Some(chosen) => Ok(project.find(&chosen).unwrap_or(chosen)),
        None => names
            .iter()
            .find_map(|name| project.find(name))
            .with_context(|| format!("cannot find {}: put it on PATH or set {variable}", names[0])),
    }
}
