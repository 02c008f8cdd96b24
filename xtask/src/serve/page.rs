//! The served page: `index.html` with its `data-trunk` links followed, as Trunk would follow them.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};

use super::site::Site;
use crate::{files, program};

pub const PAGE: &str = "index.html";

/// The page, and the files that it links to.
pub fn assemble(root: &Path, program_folder: &str, outline: &[u8]) -> Result<Site> {
    let source = program::link(&files::read_text(&root.join(PAGE))?, program_folder)?;
    let mut site = Site::new();
    let mut html = String::new();
    for line in source.split_inclusive('\n') {
        if line.contains("data-trunk") {
            html += &follow_link(root, line, &mut site)
                .with_context(|| format!("{PAGE}: {}", line.trim()))?;
        } else {
            html += line;
        }
    }
    ensure!(html.contains("</head>"), "{PAGE} has no </head>");
    // The first tag replaces the outline that was compiled into the program. The second stops the
    // page from keeping an offline copy of the site.
    let tags = format!(
        r#"<meta name="ticklab-course" content="{}" /><meta name="ticklab-online" /></head>"#,
        BASE64_STANDARD.encode(outline)
    );
    let html = html.replacen("</head>", &tags, 1);
    site.insert(PAGE.to_owned(), html.into_bytes().into());
    Ok(site)
}

/// Returns the HTML that takes the link's place, and adds any file that it needs to `site`.
fn follow_link(root: &Path, link: &str, site: &mut Site) -> Result<String> {
    match (attribute(link, "rel"), attribute(link, "href")) {
        (Some("inline"), Some(path)) if path.ends_with(".css") => Ok(format!(
            "<style>{}</style>\n",
            files::read_text(&root.join(path))?
        )),
        (Some("icon"), Some(path)) => {
            site.insert(path.to_owned(), files::read(&root.join(path))?.into());
            Ok(format!("<link rel=\"icon\" href=\"{path}\" />\n"))
        }
        // The server builds the firmware when it is asked for it.
        (Some("copy-dir"), Some("target/firmware")) => Ok(String::new()),
        _ => bail!(
            "`cargo xtask serve` cannot follow this link. Keep each link on one line, and add any new kind to xtask/src/serve/page.rs"
        ),
    }
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let (_, rest) = tag.split_once(&format!(" {name}=\""))?;
    rest.split('"').next()
}

/// What the browser shows until the first build has ended.
pub fn waiting() -> Site {
    notice(
        "Ticklab is being built",
        "The first build takes some minutes, and the terminal shows its progress.",
        "This page will reload when the site is ready.",
    )
}

/// What the browser shows after a build has failed.
pub fn problem(message: &str) -> Site {
    notice(
        "The site has a problem",
        message,
        "Save the file again, and this page will reload.",
    )
}

fn notice(title: &str, message: &str, advice: &str) -> Site {
    let message = message.replace('&', "&amp;").replace('<', "&lt;");
    let html = format!(
        r#"<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{title}</title><link rel="icon" href="data:,"></head>
<body style="font: 16px system-ui; margin: 3em">
<h1>{title}</h1><pre style="white-space: pre-wrap">{message}</pre><p>{advice}</p>
</body>
</html>"#
    );
    Site::from([(PAGE.to_owned(), html.into_bytes().into())])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::Project;

    fn html(site: &Site) -> String {
        String::from_utf8(site[PAGE].to_vec()).unwrap()
    }

    #[test]
    fn every_link_of_the_real_page_is_followed() {
        let root = Project::locate().unwrap().root;
        let site = assemble(&root, "program-1", b"outline").unwrap();
        let html = html(&site);
        assert!(!html.contains("data-trunk"));
        assert!(html.contains(&files::read_text(&root.join("ui/style/base.css")).unwrap()));
        assert!(html.contains("./program-1/main.js"));
        assert!(html.contains(r#"name="ticklab-course" content="b3V0bGluZQ==""#));
        assert!(site.contains_key("ui/style/icon.svg"));
    }

    #[test]
    fn a_kind_of_link_that_only_trunk_knows_is_refused() {
        let link = r#"<link data-trunk rel="sass" href="new.scss" />"#;
        let error = follow_link(Path::new("."), link, &mut Site::new()).unwrap_err();
        assert!(error.to_string().contains("cannot follow"), "{error}");
    }

    #[test]
    fn a_message_is_shown_as_text() {
        assert!(html(&problem("<b> & c")).contains("&lt;b> &amp; c"));
    }
}
