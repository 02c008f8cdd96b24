//! Turns `ticklab-ui` into the files that a browser runs: a main module, and the chunks that it
//! loads on demand. Trunk cannot split a module, so it calls this as a hook.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, thread};

use anyhow::{Context, Result, anyhow, ensure};

use crate::files;
use crate::process::Run;
use crate::project::{Project, WASM, Workspace, path_from_env};
use crate::setup::BINARYEN_VERSION;

/// Stands for the program's folder in `index.html`.
const FOLDER_PLACEHOLDER: &str = "PROGRAM_FOLDER";

/// Most chunks are smaller, and wasm-opt would take half a second to save a few bytes of each.
const SMALLEST_OPTIMISED: u64 = 8192;

const WASM_OPT_FLAGS: &[&str] = &[
    "-Oz",
    "--enable-bulk-memory",
    "--enable-nontrapping-float-to-int",
    "--zero-filled-memory",
    // Sorting functions by name puts like ones side by side, where gzip finds them. Inlining and
    // merging would part them.
    "--reorder-functions-by-name",
    "--one-caller-inline-max-function-size=40",
    "--skip-pass=merge-similar-functions",
];

pub fn add_to_staged_site(project: &Project) -> Result<()> {
    let site = path_from_env("TRUNK_STAGING_DIR").context("only Trunk runs this, as a hook")?;
    let is_release = env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "release");
    let folder = site.join("program");
    let whole = compile(project, is_release)?;
    let (main, chunks) = split(&whole, &folder)?;
    let main = bind(project, &main, &folder)?;
    if is_release {
        optimise(project, &main, &chunks)?;
    }
    name_by_contents(&folder, &site)?;
    remove_rust_link(&site.join("index.html"))?;
    // Last, since it lists the site's files.
    project
        .cargo(
            Workspace::Root,
            "run --quiet -p ticklab-lessons --example write_for_site",
        )
        .run()
}

fn compile(project: &Project, is_release: bool) -> Result<PathBuf> {
    let (profile, output) = if is_release {
        ("web", "web")
    } else {
        ("dev", "debug")
    };
    // The splitter finds what uses what from the relocations.
    let arguments = format!(
        "rustc -p ticklab-ui --bin ticklab-ui --target {WASM} --profile {profile} -- -Clink-arg=--emit-relocs"
    );
    project.cargo(Workspace::Root, &arguments).run()?;
    Ok(project
        .root
        .join(format!("target/{WASM}/{output}/ticklab-ui.wasm")))
}

/// Returns the main module and the chunks, and also writes the script that loads those.
fn split(whole: &Path, folder: &Path) -> Result<(PathBuf, Vec<PathBuf>)> {
    let (whole, main) = (files::read(whole)?, folder.join("unbound.wasm"));
    let mut options = wasm_split_cli_support::Options::new(&whole);
    options.output_dir = folder;
    options.main_out_path = &main;
    options.main_module = "./main.js";
    options.link_name = "./chunks.js";
    let pieces = wasm_split_cli_support::transform(options)
        .map_err(|error| anyhow!("cannot split the program: {error:#}"))?;
    accept_any_content_type(&folder.join("chunks.js"))?;
    Ok((main, pieces.split_modules))
}

/// The splitter's loader insists on `application/wasm`. wasm-bindgen's, for the main module, does not.
fn accept_any_content_type(loader: &Path) -> Result<()> {
    const STRICT: &str = "WebAssembly.instantiateStreaming(";
    let script = String::from_utf8(files::read(loader)?)?;
    ensure!(
        script.contains(STRICT),
        "the splitter's loader no longer calls {STRICT}…)"
    );
    let script = script.replace(STRICT, "instantiateAnyType(");
    files::write_if_changed(loader, script + include_str!("instantiate.js"))
}

/// Chunks reach JavaScript through the main module, so only that needs bindings.
fn bind(project: &Project, unbound: &Path, folder: &Path) -> Result<PathBuf> {
    project
        .command("wasm-bindgen")
        .args(["--target=web", "--no-typescript", "--out-name=main"])
        // Chunks link to the main module's exports, under their mangled names.
        .args(["--keep-lld-exports", "--no-demangle"])
        .arg("--out-dir")
        .args([folder, unbound])
        .run()?;
    files::remove(unbound)?;
    Ok(folder.join("main_bg.wasm"))
}

fn optimise(project: &Project, main: &Path, chunks: &[PathBuf]) -> Result<()> {
    // It takes over a minute, so each module's latest result is kept, after its input's hash.
    let wasm_opt = |module: &Path| {
        let kept = project
            .root
            .join("target/optimised")
            .join(files::name(module));
        let mut hasher = DefaultHasher::new();
        (WASM_OPT_FLAGS, BINARYEN_VERSION, files::read(module)?).hash(&mut hasher);
        let hash = hasher.finish().to_le_bytes();
        if let Some(result) = files::read(&kept).unwrap_or_default().strip_prefix(&hash) {
            return files::write_if_changed(module, result);
        }
        let mut command = project.command("wasm-opt");
        command.args(WASM_OPT_FLAGS).arg(module);
        command.arg("-o").arg(module).run_quietly()?;
        // Renamed into place, so that an interruption leaves no half of one.
        let part = kept.with_extension("part");
        files::write_if_changed(&part, [&hash[..], &files::read(module)?].concat())?;
        Ok(std::fs::rename(part, kept)?)
    };
    let is_worth_it = |chunk: &&PathBuf| {
        chunk
            .metadata()
            .is_ok_and(|file| file.len() >= SMALLEST_OPTIMISED)
    };
    let chunks: Vec<_> = chunks.iter().filter(is_worth_it).collect();
    println!("Optimising the main module and {} chunks.", chunks.len());
    thread::scope(|scope| {
        let main = scope.spawn(|| wasm_opt(main));
        chunks.iter().try_for_each(|chunk| wasm_opt(chunk))?;
        main.join().expect("running a command does not panic")
    })
}

/// A chunk fits only the main module that it was cut from. So one hash of all the files names
/// their folder, and no cache can pair the files of two builds.
fn name_by_contents(folder: &Path, site: &Path) -> Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in files::list(folder)? {
        (path.strip_prefix(folder)?, files::read(&path)?).hash(&mut hasher);
    }
    let name = format!("program-{:016x}", hasher.finish());
    files::replace_folder(folder, &site.join(&name))?;

    let page = site.join("index.html");
    let html = String::from_utf8(files::read(&page)?)?;
    ensure!(
        html.contains(FOLDER_PLACEHOLDER),
        "index.html has no {FOLDER_PLACEHOLDER}, so it would not start the program"
    );
    files::write_if_changed(&page, html.replace(FOLDER_PLACEHOLDER, &name))
}

/// The page has a link that tells Trunk to leave the Rust alone. Trunk then leaves the link too.
fn remove_rust_link(page: &Path) -> Result<()> {
    let html = String::from_utf8(files::read(page)?)?;
    let lines = html.split_inclusive('\n');
    let kept: String = lines
        .filter(|line| !line.contains("data-trunk-skip"))
        .collect();
    files::write_if_changed(page, kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page's link to the main module, in a build with this chunk.
    fn link_in(page: &str, chunk: &str) -> Result<String> {
        let site = tempfile::tempdir()?;
        let site = site.path();
        files::write_if_changed(&site.join("index.html"), page)?;
        files::write_if_changed(&site.join("program/main.js"), "main")?;
        files::write_if_changed(&site.join("program/plots.wasm"), chunk)?;
        name_by_contents(&site.join("program"), site)?;
        let link = std::fs::read_to_string(site.join("index.html"))?;
        assert!(site.join(&link).is_file(), "{link}");
        Ok(link)
    }

    #[test]
    fn a_change_to_one_chunk_moves_the_whole_program() {
        let link = |chunk| link_in("PROGRAM_FOLDER/main.js", chunk).unwrap();
        assert_eq!(link("first"), link("first"));
        assert_ne!(link("first"), link("second"));
    }

    #[test]
    fn a_page_that_would_not_start_the_program_is_refused() {
        assert!(link_in("main.js", "first").is_err());
    }
}
