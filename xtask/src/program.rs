//! Turns `ticklab-ui` into the files that a browser runs: a main module, and the chunks that it
//! loads on demand.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::thread;

use anyhow::{Result, anyhow, ensure};
use serde_json::Value;
use wasm_bindgen_cli_support::Bindgen;

use crate::files;
use crate::process::Run;
use crate::project::{Project, WASM, Workspace};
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

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// Soon built, but large and slow.
    Quick,
    /// The site as it is published.
    Web,
}

/// What Cargo made of `ticklab-ui`.
pub struct Compiled {
    /// The whole program as one module, or why there is none.
    pub module: Result<PathBuf>,
    /// The crate's build script, if Cargo got that far. `serve` runs it to compile the lessons.
    pub build_script: Option<PathBuf>,
}

pub fn compile(project: &Project, profile: Profile) -> Result<Compiled> {
    let profile = match profile {
        Profile::Quick => "quick",
        Profile::Web => "web",
    };
    let arguments =
        format!("rustc -p ticklab-ui --bin ticklab-ui --target {WASM} --profile {profile}");
    let output = project
        .cargo(Workspace::Root, &arguments)
        .arg("--message-format=json-render-diagnostics")
        // The splitter finds what uses what from the relocations.
        .args(["--", "-Clink-arg=--emit-relocs"])
        .stdout(Stdio::piped())
        .start()?
        .wait_with_output()?;
    let module = match output.status.success() {
        true => Ok(project
            .root
            .join(format!("target/{WASM}/{profile}/ticklab-ui.wasm"))),
        false => Err(anyhow!(
            "The site's Rust did not compile. The terminal has Cargo's messages."
        )),
    };
    let manifest = project.root.join("ui").join("Cargo.toml");
    let build_script = find_build_script(&String::from_utf8_lossy(&output.stdout), &manifest);
    Ok(Compiled {
        module,
        build_script,
    })
}

/// Cargo reports each file that it has made, or found up to date, as a line of JSON.
fn find_build_script(report: &str, manifest: &Path) -> Option<PathBuf> {
    let mut messages = report
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let script = messages.find(|message| {
        message["target"]["kind"][0] == "custom-build"
            && message["manifest_path"].as_str().map(Path::new) == Some(manifest)
    })?;
    script["filenames"][0].as_str().map(PathBuf::from)
}

/// Makes the files for the browser in a new folder inside `site`, and returns that folder's name.
pub fn package(project: &Project, whole: &Path, profile: Profile, site: &Path) -> Result<String> {
    let folder = site.join("program");
    println!("Splitting the program, and writing its JavaScript.");
    let (main, chunks) = split(whole, &folder)?;
    let main = bind(&main, &folder)?;
    if profile == Profile::Web {
        optimise(project, &main, &chunks)?;
    }
    name_by_contents(&folder, site)
}

/// Makes the text of `index.html` start the program in the folder that [`package`] named.
pub fn link(html: &str, folder: &str) -> Result<String> {
    ensure!(
        html.contains(FOLDER_PLACEHOLDER),
        "index.html has no {FOLDER_PLACEHOLDER}, so it would not start the program"
    );
    // One link tells Trunk to leave the Rust alone. It means nothing to a browser.
    let lines = html.split_inclusive('\n');
    let kept: String = lines
        .filter(|line| !line.contains("data-trunk-skip"))
        .collect();
    Ok(kept.replace(FOLDER_PLACEHOLDER, folder))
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
    let script = files::read_text(loader)?;
    ensure!(
        script.contains(STRICT),
        "the splitter's loader no longer calls {STRICT}…)"
    );
    let script = script.replace(STRICT, "instantiateAnyType(");
    files::write_if_changed(loader, script + include_str!("instantiate.js"))
}

/// Chunks reach JavaScript through the main module, so only that needs bindings.
fn bind(unbound: &Path, folder: &Path) -> Result<PathBuf> {
    Bindgen::new()
        .input_path(unbound)
        .web(true)?
        .out_name("main")
        .omit_default_module_path(false)
        // Chunks link to the main module's exports, under their mangled names.
        .keep_lld_exports(true)
        .demangle(false)
        .generate(folder)?;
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
fn name_by_contents(folder: &Path, site: &Path) -> Result<String> {
    let mut hasher = DefaultHasher::new();
    for path in files::list(folder)? {
        (path.strip_prefix(folder)?, files::read(&path)?).hash(&mut hasher);
    }
    let name = format!("program-{:016x}", hasher.finish());
    files::replace_folder(folder, &site.join(&name))?;
    Ok(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The page's link to the main module, in a build with this chunk.
    fn link_in(page: &str, chunk: &str) -> Result<String> {
        let site = tempfile::tempdir()?;
        let site = site.path();
        files::write_if_changed(&site.join("program/main.js"), "main")?;
        files::write_if_changed(&site.join("program/plots.wasm"), chunk)?;
        let link = link(page, &name_by_contents(&site.join("program"), site)?)?;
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

    #[test]
    fn the_build_script_is_told_from_other_crates_and_other_files() {
        let made = |manifest, kind, file| {
            let message = serde_json::json!({"manifest_path": manifest, "target": {"kind": [kind]}, "filenames": [file]});
            format!("{message}\n")
        };
        let find = |report: &str| find_build_script(report, Path::new("ui/Cargo.toml"));
        let others = made("lessons/Cargo.toml", "custom-build", "other")
            + &made("ui/Cargo.toml", "bin", "module");
        assert_eq!(find(&others), None);
        let all = others + &made("ui/Cargo.toml", "custom-build", "script");
        assert_eq!(find(&all), Some("script".into()));
    }

    #[test]
    fn the_link_for_trunk_does_not_reach_the_browser() {
        let page = "<head>\n  <link data-trunk rel=\"rust\" data-trunk-skip />\nPROGRAM_FOLDER\n";
        assert_eq!(link(page, "program-1").unwrap(), "<head>\nprogram-1\n");
    }
}
