//! Runs a script in the environment that `cargo xtask setup` makes.

use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

fn interpreter() -> PathBuf {
    let setting = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    setting("TICKLAB_PYTHON").unwrap_or_else(|| {
        let caches = setting("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        let program = if cfg!(windows) {
            "Scripts/python.exe"
        } else {
            "bin/python"
        };
        caches
            .unwrap_or_default()
            .join("ticklab/python")
            .join(program)
    })
}

/// The script reads a list of questions, and prints a list with an answer to each.
pub fn ask(script: &str, questions: Vec<Value>) -> Vec<Value> {
    let (python, count) = (interpreter(), questions.len());
    let fix = "`cargo xtask setup` installs Python and the packages of checks/requirements.txt";
    let mut child = Command::new(&python)
        .arg(Path::new("tests/references").join(script))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run {}: {error}\n{fix}", python.display()));
    // A script that fails early stops reading, and its complaint says more than the broken pipe.
    let input = Value::from(questions).to_string();
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{script}: {complaint}\n{fix}");
    let answers: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answers.len(), count);
    answers
}
