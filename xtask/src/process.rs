//! Running other programs.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};

pub trait Run {
    /// Shows the command line, then starts the program.
    fn start(&mut self) -> Result<Child>;

    /// Runs the program to its end. Any status but success is an error.
    fn run(&mut self) -> Result<()>;

    /// Like `run`, and also returns a copy of what the program printed.
    fn run_and_record(&mut self) -> Result<String>;

    /// Shows nothing unless the program fails, and returns what it printed.
    fn run_quietly(&mut self) -> Result<String>;

    /// Asks quietly. A program that is absent or fails gives no answer.
    fn answer(&mut self) -> Option<String>;
}

impl Run for Command {
    fn start(&mut self) -> Result<Child> {
        println!("$ {}", command_line(self));
        self.spawn()
            .with_context(|| format!("cannot start `{}`", command_line(self)))
    }

    fn run(&mut self) -> Result<()> {
        let child = self.start()?;
        finish(self, child)
    }

    fn run_and_record(&mut self) -> Result<String> {
        let mut child = self.stdout(Stdio::piped()).start()?;
        let stdout = child.stdout.take().expect("stdout was piped");
        let mut record = String::new();
        for line in BufReader::new(stdout).split(b'\n') {
            let line = format!("{}\n", String::from_utf8_lossy(&line?));
            print!("{line}");
            record.push_str(&line);
        }
        finish(self, child)?;
        Ok(record)
    }

    fn run_quietly(&mut self) -> Result<String> {
        let output = self
            .output()
            .with_context(|| format!("cannot start `{}`", command_line(self)))?;
        ensure!(
            output.status.success(),
            "`{}` failed ({})\n{}",
            command_line(self),
            output.status,
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.stdin(Stdio::null()).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        output.status.success().then(|| text.trim().to_owned())
    }
}

pub fn is_root() -> bool {
    Command::new("id").arg("-u").answer().as_deref() == Some("0")
}

fn finish(command: &Command, mut child: Child) -> Result<()> {
    let status = child.wait()?;
    ensure!(
        status.success(),
        "`{}` failed ({status})",
        command_line(command)
    );
    Ok(())
}

fn command_line(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name();
    let words = program.into_iter().chain(command.get_args());
    words
        .map(|word| word.to_string_lossy())
        .collect::<Vec<_>>()
        .join(" ")
}
