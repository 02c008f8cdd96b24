//! The limit on what a student downloads before the first lesson shows.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::files;
use crate::process::Run;
use crate::project::Project;
use crate::setup::browser;

const LIMIT_BYTES: usize = 700_000;

/// Only a browser can tell which chunks the first step needs.
pub fn check(project: &Project) -> Result<()> {
    let fetched = browser::node(project)?
        .arg("checks/e2e/first-load.mjs")
        .run_quietly()?;
    let fetched: Vec<&str> = fetched.lines().collect();
    weigh(&project.root.join("dist"), &fetched)
}

fn weigh(site: &Path, fetched: &[&str]) -> Result<()> {
    ensure!(
        fetched.contains(&"index.html"),
        "the browser fetched no page"
    );
    let mut first_load = 0;
    for name in fetched {
        let size = gzipped_size(&site.join(name))?;
        println!("{size:>9}  {name}");
        first_load += size;
    }
    println!("{first_load:>9}  bytes gzipped in the first load; the limit is {LIMIT_BYTES}");
    let all = files::list(site)?;
    let total: Result<usize> = all.iter().map(|path| gzipped_size(path)).sum();
    println!("{:>9}  bytes gzipped in all {} files", total?, all.len());
    ensure!(
        first_load <= LIMIT_BYTES,
        "the first load is {} bytes over its limit",
        first_load - LIMIT_BYTES
    );
    Ok(())
}

/// Each file is compressed alone, as a web server would.
fn gzipped_size(path: &Path) -> Result<usize> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(&files::read(path)?)?;
    Ok(gzip.finish()?.len())
}

#[cfg(test)]
mod tests {
    use std::hash::{DefaultHasher, Hash, Hasher};

    use super::*;

    fn incompressible(length: usize) -> Vec<u8> {
        let byte = |index: usize| {
            let mut hasher = DefaultHasher::new();
            index.hash(&mut hasher);
            hasher.finish() as u8
        };
        (0..length).map(byte).collect()
    }

    #[test]
    fn the_limit_is_on_the_compressed_sum_of_what_was_fetched() {
        let folder = tempfile::tempdir().unwrap();
        let site = folder.path();
        files::write_if_changed(&site.join("index.html"), " ".repeat(2 * LIMIT_BYTES)).unwrap();
        for name in ["main.wasm", "plots.wasm"] {
            files::write_if_changed(&site.join(name), incompressible(LIMIT_BYTES / 2)).unwrap();
        }
        weigh(site, &["index.html", "main.wasm"]).unwrap();

        let error = weigh(site, &["index.html", "main.wasm", "plots.wasm"]).unwrap_err();
        assert!(error.to_string().contains("over its limit"), "{error}");
    }

    #[test]
    fn a_visit_that_fetched_nothing_does_not_pass() {
        assert!(weigh(tempfile::tempdir().unwrap().path(), &[]).is_err());
    }
}
