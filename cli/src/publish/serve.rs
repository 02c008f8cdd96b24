//! `ticklab serve`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use oxhttp::Server;
use oxhttp::model::{Body, Request, Response};
use ticklab_scenario::Problem;
use ticklab_trace::export::escape;

use super::site::{PAGE, Site};
use crate::course::load_course;
use crate::failure::Failure;

const RELOAD: &str = "reload.js";

#[derive(Clone, clap::Args)]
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
fn is_addressed_to_loopback(request: &Request<Body>) -> bool {
    let host = request
        .headers()
        .get("Host")
        .and_then(|host| host.to_str().ok())
        .unwrap_or_default();
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    name == "localhost" || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
}

/// The site, kept up with its pack.
struct Served {
    arguments: Arguments,
    site: Site,
    version: String,
}

impl Served {
    fn new(arguments: Arguments, mut site: Site, version: String) -> Self {
        if arguments.pack.is_some() {
            let script = include_str!("reload.js").replace("VERSION_OF_THE_PACK", &version);
            site.add_script(RELOAD, &script);
            site.0.insert("version".to_owned(), version.clone().into());
        }
        Served {
            arguments,
            site,
            version,
        }
    }

    fn read_again_if_saved(&mut self) {
        let version = version_of(self.arguments.pack.as_deref());
        if version != self.version {
            let site = load(&self.arguments).unwrap_or_else(explain);
            *self = Served::new(self.arguments.clone(), site, version);
        }
    }

    fn answer(&mut self, request: &Request<Body>) -> Response<Body> {
        let path = match request.uri().path().trim_start_matches('/') {
            "" => PAGE,
            path => path,
        };
        if matches!(path, PAGE | "version") {
            self.read_again_if_saved();
        }
        let (status, body) = match self.site.0.get(path) {
            _ if self.arguments.host.is_loopback() && !is_addressed_to_loopback(request) => {
                (403, Vec::new())
            }
            Some(_) if request.method() == "HEAD" => (200, Vec::new()),
            Some(bytes) => (200, bytes.clone()),
            None => (404, Vec::new()),
        };
        Response::builder()
            .status(status)
            .header("Content-Type", content_type(path))
            .header("Cache-Control", "no-cache")
            .body(body.into())
            .expect("the status and the headers are sound")
    }
}

pub fn serve(arguments: &Arguments) -> Result<(), Failure> {
    let version = version_of(arguments.pack.as_deref());
    let served = Mutex::new(Served::new(arguments.clone(), load(arguments)?, version));
    let in_use = |error| {
        let cause = format!("Port {} cannot be opened: {error}.", arguments.port);
        Failure::at("--port", &Problem::new(cause, "Choose another."))
    };
    // The server would not say which port it had been given for 0.
    let address = TcpListener::bind((arguments.host, arguments.port))
        .and_then(|trial| trial.local_addr())
        .map_err(in_use)?;
    let server = Server::new(move |request| {
        served
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .answer(request)
    });
    let listening = server.bind(address).spawn().map_err(in_use)?;
    writeln!(
        io::stdout(),
        "The site is at http://{address}/ (Ctrl-C stops it)."
    )?;
    Ok(listening.join()?)
}
