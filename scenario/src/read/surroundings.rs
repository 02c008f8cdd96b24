//! What the reader of one node needs from the rest of the file.

use ticklab_core::Nanos;

use crate::LinkSpec;

pub struct Surroundings<'a> {
    pub seed: u32,
    pub links: &'a [LinkSpec],
    /// The tick of each link's master.
    pub link_ticks: &'a [Option<Nanos>],
    /// Collects a sentence for each setting that is accepted but has no effect.
    pub notes: Vec<String>,
}
