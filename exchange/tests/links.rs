//! Links that hold a scenario.

mod common;

use proptest::prelude::*;
use ticklab_exchange::link::Shared;

/// A version 1 link, made with Python's zlib and base64. Never change it: later releases must go on
/// opening it.
const VERSION_1: &str =
    "https://example.org/course/#/open/1.eJwzMjUAAS6fxCQFE4XDK7nS8otyE0sUbBUMuQBpXAec";

fn cause(link: &str) -> String {
    Shared::from_link(link).unwrap_err().cause
}

#[test]
fn version_1_opens_whole_even_after_a_trip_through_mail() {
    let expected = Shared {
        name: "Lab 4 é".into(),
        text: "format = 1\n".into(),
        cursor: 2_500_000,
    };
    let (start, end) = VERSION_1.split_at(50);
    for link in [
        VERSION_1.to_owned(),
        format!("<{start}\r\n{end}>."),
        format!("{start}%20{end})"),
    ] {
        assert_eq!(Shared::from_link(&link).as_ref(), Ok(&expected));
    }
    assert!(cause(&VERSION_1.replace("/1.", "/2.")).contains("newer"));
}

#[test]
fn a_link_cannot_expand_past_the_limit() {
    let link = |length| {
        Shared {
            name: String::new(),
            text: "#".repeat(length),
            cursor: 0,
        }
        .to_fragment()
    };
    assert!(Shared::from_link(&link(1 << 20)).is_ok());
    assert!(
        cause(&link((1 << 20) + 1)).contains("1 MiB") && cause(&link(4 << 20)).contains("1 MiB")
    );
}

proptest! {
    #![proptest_config(common::seeded(60))]

    #[test]
    fn a_link_opens_whole_and_says_so_wherever_it_is_cut(name in "\\PC{0,30}", text in "(?s).{0,200}", cursor: u64, changed: prop::sample::Index) {
        let shared = Shared { name, text, cursor };
        let link = shared.to_fragment();
        prop_assert_eq!(Shared::from_link(&link), Ok(shared.clone()));
        for length in 0..link.len() {
            prop_assert_eq!(cause(&link[..length]), "This link has been cut short.");
        }
        let (mut damaged, place) = (link.clone(), changed.index(link.len()));
        damaged.replace_range(place..=place, "A");
        prop_assert!(Shared::from_link(&damaged).map_or(true, |read| read == shared));
    }
}
