//! The service worker with which a site works offline.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// Its name in a site.
pub const WORKER: &str = "offline.js";

/// The worker for a site of these files. It changes whenever one of them does, which is how a
/// browser learns of an update.
pub fn worker_for(files: &BTreeMap<String, Vec<u8>>) -> String {
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    // Firmware is fetched only when an image is asked for.
    let paths: Vec<&String> = files
        .keys()
        .filter(|path| !path.starts_with("firmware/"))
        .collect();
    let paths = format!("{paths:?}");
    include_str!("offline.js")
        .replace("VERSION_OF_THE_SITE", &format!("{:016x}", hasher.finish()))
        .replace(r#"["FILES_OF_THE_SITE"]"#, &paths)
}
