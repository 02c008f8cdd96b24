//! Answers the browser from the latest build, and tells it when to reload.

use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use anyhow::{Context, Result};
use oxhttp::model::{Body, Response};

use super::page::{self, PAGE};
use super::site::Site;
use crate::project::Project;
use crate::{build, files};

pub struct Server {
    project: Arc<Project>,
    site: Mutex<Site>,
    /// Held while the firmware is being built, so that a download waits for the result.
    firmware_lock: Mutex<()>,
}

impl Server {
    /// Listens on other threads until the program ends.
    pub fn start(project: Arc<Project>, port: u16) -> Result<Arc<Self>> {
        let server = Arc::new(Self::new(project));
        let shared = server.clone();
        oxhttp::Server::new(move |request| shared.answer(request.uri().path()))
            .bind((Ipv4Addr::LOCALHOST, port))
            .spawn()
            .with_context(|| format!("cannot serve on port {port}; choose another with --port"))?;
        Ok(server)
    }

    fn new(project: Arc<Project>) -> Self {
        Self {
            project,
            site: Mutex::new(with_reloading(page::waiting())),
            firmware_lock: Mutex::new(()),
        }
    }

    /// Replaces the site, which makes every open page reload.
    pub fn show(&self, site: Site) {
        *self.site.lock().expect("no holder of the lock panics") = with_reloading(site);
    }

    /// Returns whether it succeeded. Cargo has nothing to do unless the firmware's source has changed.
    pub fn build_firmware(&self) -> bool {
        let _lock = self.firmware_lock.lock();
        let outcome = build::firmware_in_background(&self.project);
        match &outcome {
            Ok(()) => println!("The firmware is ready."),
            Err(error) => eprintln!("\nerror: the firmware did not build: {error:#}"),
        }
        outcome.is_ok()
    }

    fn answer(&self, path: &str) -> Response<Body> {
        let path = match path.trim_start_matches('/') {
            "" => PAGE,
            path => path,
        };
        let found = match path.strip_prefix("firmware/") {
            Some(name) => self.firmware(name),
            None => {
                let site = self.site.lock().expect("no holder of the lock panics");
                site.get(path).map(|bytes| bytes.to_vec())
            }
        };
        // The program's folder is named by its contents, so a reload need not fetch it again.
        let caching = match found.is_some() && path.starts_with("program-") {
            true => "max-age=86400, immutable",
            false => "no-store",
        };
        Response::builder()
            .status(if found.is_some() { 200 } else { 404 })
            .header("Content-Type", content_type(path))
            .header("Cache-Control", caching)
            .body(found.unwrap_or_default().into())
            .expect("the status and the headers are valid")
    }

    /// Builds first, so that a board never gets firmware that is older than the source.
    fn firmware(&self, name: &str) -> Option<Vec<u8>> {
        let paths = build::firmware_files(&self.project);
        let path = paths.iter().find(|path| files::name(path) == name)?;
        self.build_firmware().then(|| files::read(path).ok())?
    }
}

/// The time serves as the version, so that a page left open also reloads when the server restarts.
fn with_reloading(mut site: Site) -> Site {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let version = now.as_nanos().to_string();
    let script =
        format!(r#"<script type="module" src="reload.js?version={version}"></script></head>"#);
    let html = String::from_utf8_lossy(&site[PAGE]).replacen("</head>", &script, 1);
    for (path, text) in [
        (PAGE, html.as_str()),
        ("reload.js", include_str!("reload.mjs")),
        ("version", &version),
    ] {
        site.insert(path.to_owned(), text.as_bytes().into());
    }
    site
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

#[cfg(test)]
mod tests {
    use super::*;

    fn server() -> Server {
        Server::new(Arc::new(Project::locate().unwrap()))
    }

    #[test]
    fn each_build_has_a_new_version_which_its_page_knows() {
        let server = server();
        let text = |path| server.answer(path).into_body().to_string().unwrap();
        let first = text("/version");
        assert!(text("/").contains(&format!("?version={first}\"")));

        server.show(page::problem("line 3"));
        assert_ne!(text("/version"), first);
        assert!(text("/").contains("line 3"));
    }

    #[test]
    fn nothing_but_the_site_is_served() {
        for path in ["/Cargo.toml", "/../README.md", "/firmware/../../Cargo.toml"] {
            assert_eq!(server().answer(path).status(), 404, "{path}");
        }
    }
}
