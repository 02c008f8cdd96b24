//! The source of `core`, cut out and coloured by `build/main.rs`.

pub struct Listing {
    pub name: &'static str,
    pub file: &'static str,
    pub first_line: usize,
    pub html: Html,
}

/// Each line is whole HTML.
pub enum Html {
    BuiltIn(&'static str),
    /// An index into [`ON_DEMAND_HTML`].
    OnDemand(usize),
}

/// A line of one of the [`LISTINGS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub listing: usize,
    pub line: usize,
}

include!(concat!(env!("OUT_DIR"), "/listings.rs"));
