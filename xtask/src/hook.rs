//! Trunk cannot split a WebAssembly module, so it builds only the page, and then calls this.

use std::env;

use anyhow::{Context, Result};

use crate::files;
use crate::process::Run;
use crate::program::{self, Profile};
use crate::project::{Project, Workspace, path_from_env};

pub fn add_to_staged_site(project: &Project) -> Result<()> {
    let site = path_from_env("TRUNK_STAGING_DIR").context("only Trunk runs this, as a hook")?;
    let profile = match env::var("TRUNK_PROFILE").as_deref() {
        Ok("release") => Profile::Web,
        _ => Profile::Quick,
    };
    let module = program::compile(project, profile)?.module?;
    let folder = program::package(project, &module, profile, &site)?;
    let page = site.join("index.html");
    files::write_if_changed(&page, program::link(&files::read_text(&page)?, &folder)?)?;
    // Last, since it lists the site's files.
    project
        .cargo(
            Workspace::Root,
            "run --quiet -p ticklab-lessons --example write_for_site",
        )
        .run()
}
