//! The ways in which a command ends badly, and their exit statuses.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use ticklab_scenario::Problem;

#[derive(Debug)]
pub enum Failure {
    /// A whole message, with the place, the cause and the fix.
    BadInput(String),
    /// The details have been printed already.
    FailedCheck,
    Output(io::Error),
}

/// A problem as the command prints it. `place` is a file or a flag.
pub fn located(place: impl Display, problem: &Problem) -> String {
    let line = problem
        .line
        .map_or(String::new(), |line| format!(", line {line}"));
    format!("{place}{line}: {}\n  {}", problem.cause, problem.mend)
}

impl Failure {
    pub fn at(place: impl Display, problem: &Problem) -> Self {
        Failure::BadInput(located(place, problem))
    }

    pub fn report(self) -> ExitCode {
        match self {
            Failure::FailedCheck => return ExitCode::from(1),
            // The reader, such as `head`, has all that it wants.
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Failure::Output(error) => eprintln!("error: cannot write the output: {error}"),
            Failure::BadInput(message) => eprintln!("error: {message}"),
        }
        ExitCode::from(2)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}
