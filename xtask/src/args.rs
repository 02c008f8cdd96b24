//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use crate::check::Stage;
use crate::setup::Scope;

const DEFAULT_PORT: u16 = 8080;

#[derive(Debug, PartialEq)]
pub enum Task {
    Help,
    Setup(Scope),
    Serve {
        port: u16,
    },
    Dist,
    Bench,
    Firmware,
    Test(Vec<Stage>),
    /// For `Trunk.toml`, and so left out of the usage.
    TrunkHook,
    /// For the command's build script: copy the checkout to this folder, and build the site there.
    SiteIn(PathBuf),
}

impl Task {
    pub fn parse(words: &[impl AsRef<str>]) -> Result<Self> {
        if let [task, folder] = words
            && task.as_ref() == "site-in"
        {
            return Ok(Self::SiteIn(folder.as_ref().into()));
        }
        // Splitting lets `--port=80` mean `--port 80`.
        let words: Vec<&str> = words
            .iter()
            .flat_map(|word| word.as_ref().splitn(2, '='))
            .collect();
        Ok(match words[..] {
            [] | ["help"] | [.., "--help" | "-h"] => Self::Help,
            ["setup"] => Self::Setup(Scope::EVERYTHING),
            ["setup", "--site-only"] => Self::Setup(Scope::SITE),
            ["serve"] => Self::Serve { port: DEFAULT_PORT },
            ["serve", "--port", port] => Self::Serve {
                port: parse_port(port)?,
            },
            ["bench"] => Self::Bench,
            ["dist"] => Self::Dist,
            ["firmware"] => Self::Firmware,
            ["trunk-hook"] => Self::TrunkHook,
            ["test", ref names @ ..] => Self::Test(Stage::select(names)?),
            _ => bail!("cannot understand `{}`", words.join(" ")),
        })
    }
}

fn parse_port(word: &str) -> Result<u16> {
    let port = word.parse().ok().filter(|&port| port != 0);
    port.with_context(|| format!("`{word}` is not a port: give a number from 1 to 65535"))
}

pub fn usage() -> String {
    format!(
        "\
Usage: cargo xtask COMMAND

  serve [--port N]     build the site and serve it on 127.0.0.1 (port {DEFAULT_PORT})
  test [STAGE...]      run every stage but the last two, or only the named ones
  dist                 build the site into dist/ and the command into target/release/
  bench                time the command, the page and the scheduler, beside their peers
  firmware             build each board's firmware into target/firmware/
  setup [--site-only]  install what is missing; every other command does this first

Stages: {}",
        Stage::names()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Task> {
        Task::parse(&line.split_whitespace().collect::<Vec<_>>())
    }

    #[test]
    fn a_port_may_follow_a_space_or_an_equals_sign() {
        for line in ["serve --port 9000", "serve --port=9000"] {
            assert_eq!(parse(line).unwrap(), Task::Serve { port: 9000 });
        }
    }

    #[test]
    fn a_bad_port_is_refused_with_the_range() {
        for port in ["0", "65536", "web"] {
            let error = parse(&format!("serve --port {port}")).unwrap_err();
            assert!(error.to_string().contains("1 to 65535"), "{error}");
        }
    }

    #[test]
    fn stages_run_once_each_in_their_own_order() {
        assert_eq!(
            parse("test e2e fmt e2e").unwrap(),
            Task::Test(vec![Stage::Fmt, Stage::E2e])
        );
    }

    #[test]
    fn naming_no_stage_runs_all_but_the_last_two() {
        let mut stages = Stage::ALL.to_vec();
        assert_eq!(stages.split_off(stages.len() - 2), Stage::ON_REQUEST);
        assert_eq!(parse("test").unwrap(), Task::Test(stages));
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
