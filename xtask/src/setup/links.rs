//! Puts the site's tools on the user's own `PATH`, so that a plain `trunk serve` works.

use std::env;
use std::path::Path;

use anyhow::Result;

use crate::files;
use crate::project::{Project, cargo_home};

const PROGRAMS: [&str; 3] = ["trunk", "wasm-bindgen-test-runner", "wasm-opt"];

/// xtask does not need the links itself, so a failure here only earns advice.
pub fn expose_site_tools(project: &Project) {
    let mut unreachable = Vec::new();
    for program in PROGRAMS {
        let Some(ours) = project
            .find(program)
            .filter(|path| path.starts_with(&project.cache))
        else {
            continue;
        };
        if let Ok(home) = cargo_home()
            && which::which(program).is_err()
            && let Err(error) = link_if_free(&ours, &home.join("bin").join(files::name(&ours)))
        {
            println!("{error:#}");
        }
        if !which::which(program)
            .is_ok_and(|found| found.canonicalize().ok() == ours.canonicalize().ok())
        {
            unreachable.push(program);
        }
    }
    if !unreachable.is_empty()
        && let Ok(folders) = env::join_paths(project.tool_folders())
    {
        println!(
            "Your PATH does not lead to Ticklab's {}. If a plain `trunk serve` fails, run:\n\n    export PATH=\"{}:$PATH\"\n",
            unreachable.join(", "),
            folders.display()
        );
    }
}

/// Never replaces anything of the user's, not even a broken link.
fn link_if_free(tool: &Path, link: &Path) -> Result<()> {
    if link.symlink_metadata().is_err() {
        files::symlink(tool, link)?;
        println!("Linked {}", link.display());
    }
    Ok(())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_link_takes_only_a_free_name() {
        let folder = tempfile::tempdir().unwrap();
        let [tool, free, taken] =
            ["tool", "bin/free", "bin/taken"].map(|name| folder.path().join(name));
        files::write_if_changed(&tool, "ours").unwrap();
        files::write_if_changed(&taken, "the user's").unwrap();

        link_if_free(&tool, &free).unwrap();
        link_if_free(&tool, &taken).unwrap();

        assert_eq!(files::read(&free).unwrap(), b"ours");
        assert_eq!(files::read(&taken).unwrap(), b"the user's");
    }
}
