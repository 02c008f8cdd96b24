//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::check::Stage;

/// Sets up, builds, serves and checks Ticklab. Each command first installs what it lacks.
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
pub struct Arguments {
    #[command(subcommand)]
    pub task: Option<Task>,
}

#[derive(Debug, PartialEq, Subcommand)]
pub enum Task {
    /// Make a quick build of the site, serve it on 127.0.0.1, and reload it when a file changes
    Serve {
        /// The port to listen on
        #[arg(long, default_value_t = 8080, value_parser = clap::value_parser!(u16).range(1..))]
        port: u16,
    },
    /// Run the usual checks, or only the named stages
    Test {
        #[arg(value_name = "STAGE")]
        stages: Vec<Stage>,
    },
    /// Build the site into dist/ and the command into target/release/
    Dist,
    /// Build the command and its release archive from the site and firmware that are already built
    Archive,
    /// Time the command, the page and the scheduler, beside their peers
    Bench,
    /// Build each board's firmware into target/firmware/
    Firmware,
    /// Only install what is missing
    Setup {
        /// Install only what building the site needs, and nothing for the tests
        #[arg(long)]
        site_only: bool,
    },
    /// For `Trunk.toml`: add the program and the lessons to the site that Trunk is building
    #[command(hide = true)]
    TrunkHook,
    /// For the command's build script: copy the checkout to this folder, and build the site there
    #[command(hide = true)]
    SiteIn { folder: PathBuf },
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    fn parse(line: &str) -> Result<Task, clap::Error> {
        let words = ["xtask"].into_iter().chain(line.split_whitespace());
        Ok(Arguments::try_parse_from(words)?.task.unwrap())
    }

    fn stages(line: &str) -> Vec<Stage> {
        match parse(line).unwrap() {
            Task::Test { stages } => Stage::select(&stages),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_port_may_follow_a_space_or_an_equals_sign() {
        for line in ["serve --port 9000", "serve --port=9000"] {
            assert_eq!(parse(line).unwrap(), Task::Serve { port: 9000 });
        }
    }

    #[test]
    fn a_bad_port_is_refused() {
        for port in ["0", "65536", "web"] {
            let error = parse(&format!("serve --port {port}")).unwrap_err();
            assert_eq!(error.kind(), clap::error::ErrorKind::ValueValidation);
        }
    }

    #[test]
    fn stages_run_once_each_in_their_own_order() {
        assert_eq!(stages("test e2e fmt e2e"), [Stage::Fmt, Stage::E2e]);
    }

    #[test]
    fn the_slow_stages_run_only_by_name() {
        let usual = stages("test");
        let slow = stages("test firefox-sweeps install serve semver");
        assert_eq!([usual, slow].concat(), Stage::value_variants());
    }

    #[test]
    fn a_misspelt_word_is_never_ignored() {
        for line in [
            "test fmt clipy",
            "setup --site",
            "dist now",
            "serve --port",
            "serv",
        ] {
            assert!(parse(line).is_err(), "{line}");
        }
    }
}
