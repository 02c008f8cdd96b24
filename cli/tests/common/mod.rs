//! Runs the real command in a folder of its own.

#![allow(dead_code, reason = "each test file uses its own part")]

pub mod networks;

use std::process::{Command, Stdio};
use std::{fs, io};

use tempfile::TempDir;

pub struct Folder(TempDir);

pub struct Ended {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// `arguments` is split at spaces.
    pub fn run(&self, arguments: &str) -> Ended {
        self.run_into(arguments, Stdio::piped())
    }

    /// As if the output went to a program that has already left.
    pub fn run_into_closed_pipe(&self, arguments: &str) -> Ended {
        let (_, writer) = io::pipe().unwrap();
        self.run_into(arguments, writer.into())
    }

    /// Runs another project's program here, and gives what it printed. It must succeed.
    #[track_caller]
    pub fn tool(&self, program: &str, arguments: &str) -> String {
        let output = Command::new(program)
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .output()
            .unwrap_or_else(|error| {
                panic!("this test needs `{program}`, which `cargo xtask setup` installs: {error}")
            });
        let complaint = String::from_utf8_lossy(&output.stderr);
        // sigrok-cli reports an unknown channel, and then goes on with another.
        assert!(
            output.status.success() && complaint.is_empty(),
            "{program} {arguments}: {complaint}"
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// Adds a copy of a folder of the repository, given by its path from this package.
    pub fn with_copy(mut self, name: &str, original: &str) -> Self {
        for entry in fs::read_dir(original).unwrap() {
            let inner = entry.unwrap().file_name().into_string().unwrap();
            let (from, to) = (format!("{original}/{inner}"), format!("{name}/{inner}"));
            self = match fs::read(&from) {
                Ok(bytes) => self.with(&to, bytes),
                Err(_) => self.with_copy(&to, &from),
            };
        }
        self
    }

    fn run_into(&self, arguments: &str, out: Stdio) -> Ended {
        let output = Command::new(env!("CARGO_BIN_EXE_ticklab"))
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .stdout(out)
            .output()
            .unwrap();
        Ended {
            status: output.status.code().expect("it was killed by a signal"),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Ended {
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        assert_eq!(self.status, 0, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, parts: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (2, ""), "{}", self.err);
        assert!(
            parts.iter().all(|part| self.err.contains(part)),
            "{}",
            self.err
        );
    }
}
