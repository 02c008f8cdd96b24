//! `cargo xtask serve`: the shortest way from a new checkout to a page, and from an edit to the screen.
//!
//! It does without Trunk and wasm-opt, which take minutes to install and to run. The server starts
//! first, so that the browser can say what is going on. This thread then builds the site, waits for
//! a file to change, and builds again whatever that file is part of.

mod page;
mod server;
mod site;
mod watch;

use std::sync::Arc;
use std::thread;
use std::time::Instant;

use anyhow::Result;

use crate::project::Project;
use server::Server;
use site::Builder;
use watch::Watcher;

pub fn run(project: Project, port: u16) -> Result<()> {
    let project = Arc::new(project);
    let server = Server::start(project.clone(), port)?;
    let address = format!("http://127.0.0.1:{port}/");
    println!("Building the site. Open {address} now, and it will appear when it is ready.");

    // The watcher starts before the build, so that it notices an edit made during the build.
    let mut watcher = Watcher::new(&project.root);
    let mut builder = Builder::new(&project);
    let mut has_started_firmware = false;
    loop {
        let started = Instant::now();
        match builder.build() {
            Ok(site) => {
                server.show(site);
                let seconds = started.elapsed().as_secs_f64();
                println!("Built in {seconds:.1} s. The site is at {address} (Ctrl-C stops it).");
                // Only a download for a board needs the firmware, so the page does not wait for it.
                if !has_started_firmware {
                    has_started_firmware = true;
                    let server = server.clone();
                    thread::spawn(move || server.build_firmware());
                }
            }
            Err(error) => {
                eprintln!("\nerror: {error:#}\nSave a file to try again.");
                server.show(page::problem(&format!("{error:#}")));
            }
        }
        builder.forget(watcher.wait_for_change());
    }
}
