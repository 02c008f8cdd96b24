//! The release archive: the command, which holds everything, and its licences.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::files;

/// Gives its path from the root.
pub fn write(root: &Path) -> Result<String> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    // Without the builder's user name and times.
    archive.mode(tar::HeaderMode::Deterministic);
    let command = format!("target/release/ticklab{EXE_SUFFIX}");
    for path in [command.as_str(), "LICENSE-APACHE", "LICENSE-MIT"].map(|path| root.join(path)) {
        archive
            .append_path_with_name(&path, format!("ticklab/{}", files::name(&path)))
            .with_context(|| format!("cannot read {}", path.display()))?;
    }
    let path = format!("target/ticklab-{OS}-{ARCH}.tar.gz");
    files::write_if_changed(&root.join(&path), archive.into_inner()?.finish()?)?;
    Ok(path)
}
