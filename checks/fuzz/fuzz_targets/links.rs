//! Links: as they are, and packed soundly, since no fuzzer gets past a checksum.

#![no_main]

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use ticklab_exchange::link::{START, Shared};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let packed = [
        bytes.to_vec(),
        miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0),
    ];
    let links = packed.map(|packed| format!("{START}1.{}", BASE64_URL_SAFE_NO_PAD.encode(packed)));
    for link in links
        .into_iter()
        .chain([String::from_utf8_lossy(bytes).into_owned()])
    {
        if let Ok(shared) = Shared::from_link(&link) {
            assert!(!shared.name.contains(char::is_control));
            assert_eq!(Shared::from_link(&shared.to_fragment()), Ok(shared));
        }
    }
});
