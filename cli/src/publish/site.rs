//! The site that the command carries, with a course put into it.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use ticklab_lessons::{Course, offline};
use ticklab_scenario::Problem;
use zip::write::SimpleFileOptions;

use crate::failure::Failure;

/// Empty if the site had not been built when this command was.
const BUILT: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/site.rs"));

pub const PAGE: &str = "index.html";

/// Each file's path and bytes.
pub struct Site(pub BTreeMap<String, Vec<u8>>);

impl Site {
    pub fn of(course: Course) -> Result<Site, Failure> {
        if BUILT.is_empty() {
            let fix = "In the checkout, run `cargo xtask dist`, and use target/release/ticklab.";
            return Err(Failure::at(
                "ticklab",
                &Problem::new("This command was built without the site.", fix),
            ));
        }
        let compiled = course.compile();
        let program = BUILT
            .iter()
            .filter(|(path, _)| !path.starts_with("lessons/") && *path != offline::WORKER);
        let mut site = Site(
            program
                .map(|(path, bytes)| ((*path).to_owned(), bytes.to_vec()))
                .chain(compiled.lessons)
                .collect(),
        );
        site.add_to_head(&format!(
            r#"<meta name="ticklab-course" content="{}" />"#,
            BASE64_STANDARD.encode(compiled.outline)
        ));
        Ok(site)
    }

    fn add_to_head(&mut self, html: &str) {
        let page = String::from_utf8_lossy(&self.0[PAGE]).replacen(
            "</head>",
            &format!("{html}\n</head>"),
            1,
        );
        self.0.insert(PAGE.to_owned(), page.into_bytes());
    }

    /// It runs before the program does.
    pub fn add_script(&mut self, name: &str, script: &str) {
        self.add_to_head(&format!(r#"<script src="{name}"></script>"#));
        self.0.insert(name.to_owned(), script.into());
    }

    /// Call it last, since the worker lists the files.
    pub fn keep_offline(&mut self) {
        self.0.insert(
            offline::WORKER.to_owned(),
            offline::worker_for(&self.0).into_bytes(),
        );
    }

    /// The bytes of a zip file that has the page at its top.
    pub fn zip(&self) -> io::Result<Vec<u8>> {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in &self.0 {
            zip.start_file(path, SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    }

    pub fn stay_online(&mut self) {
        self.add_to_head(r#"<meta name="ticklab-online" />"#);
    }
}
