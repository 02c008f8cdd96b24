//! `ticklab serve`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr};
use std::path::{Path, PathBuf};
use std::thread;

use ticklab_scenario::Problem;
use tiny_http::{Header, Request, Response, Server};

use super::site::{PAGE, Site};
use crate::course::load_course;
use crate::failure::Failure;
use crate::markup::escape;

const RELOAD: &str = "reload.js";

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of lessons, which is read again on each save. Without it, the built-in course
    #[arg(value_name = "DIR")]
    pack: Option<PathBuf>,
    /// With 0, any that is free
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// The address to listen on. With 0.0.0.0, anyone on your network can open the site
    #[arg(long, default_value_t = Ipv4Addr::LOCALHOST.into())]
    host: IpAddr,
    /// Leave out each exercise's solution and explanation
    #[arg(long)]
    no_solutions: bool,
}

/// Changes when any file of a pack does. Lessons lie no deeper than one folder down.
fn version_of(pack: Option<&Path>) -> String {
    let list = |folder: &Path| {
        folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect::<Vec<_>>()
    };
    let mut paths: Vec<PathBuf> = pack
        .map(list)
        .unwrap_or_default()
        .into_iter()
        .flat_map(|path| {
            if path.is_dir() {
                list(&path)
            } else {
                vec![path]
            }
        })
        .collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|ending| ending == "md" || ending == "toml")
    });
    paths.sort();
    let mut hasher = DefaultHasher::new();
    for path in paths {
        (
            path.metadata()
                .ok()
                .map(|file| (file.len(), file.modified().ok())),
            path,
        )
            .hash(&mut hasher);
    }
    format!("{:x}", hasher.finish())
}

fn load(arguments: &Arguments) -> Result<Site, Failure> {
    let mut course = load_course(arguments.pack.as_deref())?;
    if arguments.no_solutions {
        course.leave_out_solutions();
    }
    let mut site = Site::of(course)?;
    site.stay_online();
    Ok(site)
}

fn explain(failure: Failure) -> Site {
    let message = if let Failure::BadInput(message) = failure {
        message
    } else {
        "The pack cannot be read.".to_owned()
    };
    eprintln!("error: {message}");
    let page = format!(
        r#"<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Ticklab</title></head><body style="font: 16px system-ui; margin: 3em"><main><h1>The pack has a problem</h1><pre style="white-space: pre-wrap">{}</pre><p>Save the file again, and this page will reload.</p></main></body></html>"#,
        escape(&message)
    );
    Site([(PAGE.to_owned(), page.into_bytes())].into())
}

fn content_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    }
}

/// Another site's name can be pointed at this machine, and its pages could then read the pack.
fn is_addressed_to_loopback(request: &Request) -> bool {
    let host = request
        .headers()
        .iter()
        .find(|header| header.field.equiv("Host"))
        .map_or("", |header| header.value.as_str());
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    name == "localhost" || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
}

pub fn serve(arguments: &Arguments) -> Result<(), Failure> {
    let pack = arguments.pack.as_deref();
    let watched = |mut site: Site, version: &str| {
        if pack.is_some() {
            site.add_script(
                RELOAD,
                &include_str!("reload.js").replace("VERSION_OF_THE_PACK", version),
            );
            site.0.insert("version".to_owned(), version.into());
        }
        site
    };
    let mut version = version_of(pack);
    let mut site = watched(load(arguments)?, &version);
    let in_use = |error| {
        Failure::at(
            "--port",
            &Problem::new(
                format!("Port {} cannot be opened: {error}.", arguments.port),
                "Choose another.",
            ),
        )
    };
    let server = Server::http((arguments.host, arguments.port)).map_err(in_use)?;
    writeln!(
        io::stdout(),
        "The site is at http://{}/ (Ctrl-C stops it).",
        server.server_addr()
    )?;
    for request in server.incoming_requests() {
        let path = Some(
            request
                .url()
                .split('?')
                .next()
                .unwrap_or_default()
                .trim_start_matches('/'),
        )
        .filter(|path| !path.is_empty())
        .unwrap_or(PAGE);
        if let Some(newer) = matches!(path, PAGE | "version")
            .then(|| version_of(pack))
            .filter(|now| *now != version)
        {
            site = watched(load(arguments).unwrap_or_else(explain), &newer);
            version = newer;
        }
        let (status, body) = match site.0.get(path) {
            _ if arguments.host.is_loopback() && !is_addressed_to_loopback(&request) => {
                (403, Vec::new())
            }
            Some(bytes) => (200, bytes.clone()),
            None => (404, Vec::new()),
        };
        let headers = [
            ("Content-Type", content_type(path)),
            ("Cache-Control", "no-cache"),
        ]
        .map(|(name, value)| Header::from_bytes(name, value).expect("both are ASCII"));
        let response = headers.into_iter().fold(
            Response::from_data(body).with_status_code(status),
            Response::with_header,
        );
        // So that one slow reader holds up no other. If it has gone, there is nobody to tell.
        thread::spawn(move || drop(request.respond(response)));
    }
    Ok(())
}
