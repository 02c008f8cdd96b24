//! A site as a SCORM 1.2 package.

use std::io;

use ticklab_trace::export::escape;

use super::site::{PAGE, Site};

pub fn package(mut site: Site, title: &str) -> io::Result<Vec<u8>> {
    // A platform has its own addresses and sessions, which a cache would outlive.
    site.stay_online();
    site.add_script("scorm.js", include_str!("scorm.js"));
    let files: String = site
        .0
        .keys()
        .map(|path| format!("      <file href=\"{}\"/>\n", escape(path)))
        .collect();
    let title = escape(title);
    let manifest = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="ticklab" version="1" xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata><schema>ADL SCORM</schema><schemaversion>1.2</schemaversion></metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>{title}</title>
      <item identifier="lessons" identifierref="site"><title>{title}</title></item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="site" type="webcontent" adlcp:scormtype="sco" href="{PAGE}">
{files}    </resource>
  </resources>
</manifest>
"#
    );
    site.0
        .insert("imsmanifest.xml".to_owned(), manifest.into_bytes());
    site.zip()
}
